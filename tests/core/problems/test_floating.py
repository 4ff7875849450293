"""Guards the PHEV-worker problem: both approaches, its beam search, and its diagnoses."""

import time
from functools import partial
from random import Random

import pytest
from oracle import floating
from oracle.lines import Facts, assert_best, random_line

from mmal_core import Arc, Floating, InputError, Line, Model, Task, read, solve
from mmal_core.engine.optimize import optimize
from mmal_core.engine.run import Run
from mmal_core.problems.floating import search
from mmal_core.problems.floating.beam import Beam
from mmal_core.problems.floating.case import Case
from mmal_core.problems.floating.evaluate import evaluate
from mmal_core.problems.floating.kernel import Target
from mmal_core.problems.floating.model import FloatingModel

RUNS = [(seed, "auto", "cpsat") for seed in range(24)] + [(seed, "mip", "cpsat") for seed in range(12)]
RUNS += [(seed, method, solver) for solver in ("highs", "cbc") for seed in (1, 3, 4) for method in ("auto", "mip")]


@pytest.mark.parametrize(("seed", "method", "solver"), RUNS)
def test_both_approaches_match_brute_force(seed, method, solver):
    line = random_line(seed, 5, 2 + seed % 2)
    oracle = floating.Floating(Facts(line))
    counts = list(oracle.all_counts())
    joint = solve(line, Floating(method=method, solver=solver))
    stepwise = solve(line, Floating(method=method, solver=solver, approach="hierarchical"))
    assert_best(joint, min(counts)[0] if counts else None)
    if not counts:
        assert stepwise.status == "infeasible"
        return
    assert oracle.judge(joint)[1] == min(counts) == (joint.objective, joint.metrics["workplaces"])
    at, (workers, workplaces) = oracle.judge(stepwise)
    assert workplaces == min(count[1] for count in counts)
    assert_best(stepwise, min(oracle.count(at, sequence)[0] for sequence in oracle.facts.sequences()))
    assert workers == stepwise.objective


def test_the_papers_smallest_example():
    result = solve(read("p9"), Floating())
    kinds = [result.metrics[f"{kind}_workers"] for kind in ("normal", "jolly", "phev")]
    assert (result.status, kinds) == ("optimal", [3, 0, 1])
    assert {row["task"] for row in result.assignments if row["workplace"] == "PHEV"} == {"3", "8"}


@pytest.mark.parametrize("share", [0, 1])
def test_a_line_of_one_kind(share):
    result = solve(read("p9"), Floating(phev_share=share))
    assert result.status == "optimal"
    assert result.metrics["phev_workers" if share else "normal_workers"] == result.objective


def test_a_task_longer_than_the_cycle_is_named():
    result = solve(read("bmw-p41"), Floating(cycle_time=30))
    assert (result.status, result.message) == ("infeasible", "Task 8 takes 32.4 s; the cycle is 30 s.")


def test_opposed_arcs_are_refused_in_words():
    tasks = [Task(id, {"A": 1, "B": 1}) for id in "xy"]
    line = Line([Model("A"), Model("B")], tasks, [Arc("x", "y", ["A"]), Arc("y", "x", ["B"])])
    with pytest.raises(InputError, match=r"loop \(x → y → x\)"):
        solve(line, Floating(cycle_time=5))


def case_and_run(line, **settings):
    case = Case(line, Floating(**settings))
    return case, Run(partial(evaluate, case), case.settings, time.time() + 600)


@pytest.mark.parametrize("seed", range(12))
def test_the_beam_builds_valid_plans_and_finds_the_fewest_workplaces(seed):
    line = random_line(seed, 5, 2 + seed % 2, restricted=False)
    fewest = min(workplaces for _, workplaces in floating.Floating(Facts(line)).all_counts())
    case, run = case_and_run(line)
    plans = Beam(case, Random(seed)).plans(run, Target(99, 99, 99, 99), 20)
    assert min(evaluate(case, plan).metrics["workplaces"] for plan in plans) == fewest


def test_the_beam_keeps_to_its_target():
    case, run = case_and_run(read("p48"), cycle_time=16, phev_share=0.3)
    beam = Beam(case, Random(0))
    figures = [evaluate(case, plan).metrics for plan in beam.plans(run, Target(5, 2, 0, 99), 20)]
    assert {(own["normal_workers"], own["jolly_workers"], own["workplaces"]) for own in figures} == {(5, 0, 7)}
    assert beam.plans(run, Target(4, 2, 0, 99), 20) == []


def test_a_long_line_is_rebuilt_with_several_workers_fewer():
    rng = Random(0)
    tasks = [Task(str(n), dict.fromkeys("P" if n % 5 == 0 else "AP", rng.randint(5, 40))) for n in range(200)]
    arcs = [Arc(str(rng.randrange(max(0, n - 12), n)), str(n)) for n in range(1, 200)]
    case, run = case_and_run(Line([Model("A"), Model("P", phev=True)], tasks, arcs, cycle_time=120))
    search.construct(case, run)
    first = run.score
    search.rebuild_long_line(case, run)
    assert case.bound <= run.score <= first - 3


def test_a_model_is_abandoned_when_the_solve_ends_during_its_build():
    case, run = case_and_run(read("p48"))
    built = []

    def build():
        run.deadline = 0
        built.append(FloatingModel(case, 8, "workers"))

    assert optimize(run, build) and built == []
