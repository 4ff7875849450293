"""Guards what serves long lines: bounds from a line's ends, and the searches that work on a few stations at a time."""

import random
import time
from dataclasses import replace
from functools import partial

import pytest
from oracle import conveyor, floating, two_sided
from oracle.lines import Facts, middling_line, random_line, simple_line

from mmal_core import Balance, Conveyor, Floating, TwoSided, solve
from mmal_core.engine.problem import problem_named
from mmal_core.engine.run import Run
from mmal_core.problems.balance.search import prove_by_ends as prove_stations
from mmal_core.problems.conveyor.bounds import prove_by_ends as prove_cost
from mmal_core.problems.conveyor.search import Stages
from mmal_core.problems.conveyor.stretches import Stretches
from mmal_core.problems.floating.reading import as_it_was
from mmal_core.problems.floating.search import mend_long_line
from mmal_core.problems.two_sided.chain_fill import ChainFill


def case_and_run(line, settings):
    problem = problem_named(settings.problem)
    case = problem.case(line, settings)
    run = Run(partial(problem.evaluate, case), settings, time.time() + 600)
    run.prove(case.bound)
    return case, run


@pytest.mark.parametrize("assignment", ["fixed", "model"])
def test_the_ends_never_bound_a_conveyor_above_its_optimum(assignment):
    lifted = 0
    for seed in range(16):
        line = replace(random_line(seed, 5, 2), cycle_time=5 + seed % 2)
        settings = Conveyor(stations=3, station_cost=8, assignment=assignment)
        best = conveyor.best(line, settings)
        if best is not None:
            case, run = case_and_run(line, settings)
            Stages(case, run).construct(1)
            proved = []
            run.prove = proved.append
            prove_cost(case, run)
            assert all(case.objective(bound) <= best + 1e-9 for bound in proved), seed
            lifted += any(bound > run.bound for bound in proved)
    assert lifted


def test_the_ends_never_bound_a_balance_above_its_optimum():
    lifted = 0
    for seed in range(12):
        line = replace(middling_line(seed, 20), cycle_time=10 + seed % 4, restrictions=[])
        case, run = case_and_run(line, Balance(load="peak"))
        run.offer(case.packing.by_item(list(range(len(case.packing)))))
        proved = [run.bound]
        run._on_bound = proved.append
        prove_stations(case, run)
        assert max(proved) <= solve(line, Balance(load="peak", method="mip", time_limit=60)).objective, seed
        lifted += len(proved) > 1
    assert lifted


@pytest.mark.parametrize("seed", range(8))
def test_stretches_keep_the_rules_and_know_the_lengths(seed):
    line = replace(middling_line(seed, 30), cycle_time=18)
    case, run = case_and_run(line, Conveyor(assignment="fixed", iterations=1))
    Stages(case, run).construct(1)
    first = run.score
    stretches = Stretches(case, seed)
    stretches.improve(run, run, 1)
    stretches.improve(run, run, 100_000)
    stations = run.figures.metrics["stations"]
    assert run.evaluate(stretches.plan) and run.score < first
    assert run.score == case.least_score(stations) + case.length_price * stretches.least_excess


@pytest.mark.parametrize("seed", range(3))
def test_a_long_conveyor_is_what_its_rows_say(seed):
    line = replace(middling_line(seed, 60), cycle_time=24)
    result = solve(line, Conveyor(assignment="fixed", iterations=10))
    conveyor.check(Facts(line), result)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("backward", [False, True])
def test_a_fill_along_the_chains_is_valid(seed, backward):
    line = replace(middling_line(seed, 60), cycle_time=15, restrictions=[])
    case, run = case_and_run(line, TwoSided())
    assert run.offer(ChainFill(case, backward, random.Random(seed)).plan(run, 2))


def test_a_fill_starts_the_long_chain_first():
    line = simple_line([5, 5, 5, 5, 5, 5, 5, 5], [(5, 6), (6, 7), (7, 8)], cycle_time=10)
    case, run = case_and_run(line, TwoSided())
    run.offer(ChainFill(case, False, random.Random(0)).plan(run, 4))
    assert run.score == 2


def test_a_long_two_sided_line_is_what_its_rows_say():
    line = replace(middling_line(1, 90), cycle_time=14, restrictions=[])
    result = solve(line, TwoSided(iterations=3))
    assert result.objective >= 8
    two_sided.judge(result)


@pytest.mark.parametrize("seed", range(4))
def test_a_plan_that_a_shorter_cycle_breaks_is_mended(seed):
    line = replace(middling_line(seed, 60), cycle_time=18.5)
    earlier = solve(line, Floating(cycle_time=20, iterations=10))
    shorter = Floating(iterations=10)
    case, run = case_and_run(line, shorter)
    assert not run.offer(as_it_was(case, earlier))
    mend_long_line(case, run, as_it_was(case, earlier))
    assert run.score <= earlier.objective + 2
    floating.judge(solve(line, shorter, start=earlier))
