"""Guards the two-sided problem: its optima in both forms, and its diagnoses."""

import itertools
import math
import time
from dataclasses import replace
from functools import cache

import pytest
from oracle.lines import assert_best, random_line
from oracle.two_sided import Oracle

from mmal_core import Arc, InputError, Line, Model, Restriction, Task, TwoSided, read, solve
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.schedule_model import ScheduleModel


@pytest.mark.parametrize("seed", range(21))
@pytest.mark.parametrize("stations", [2, None])
def test_against_brute_force(seed, stations):
    line = replace(random_line(seed, 5, 1 + seed % 3, most_demand=1 + seed % 2), cycle_time=3 if stations else 5)
    window = line.cycle_time + (0, 2, 1, -1)[seed % 4]
    oracle, settings = Oracle(line, window), TwoSided(stations=stations, station_length=window * 3, speed=3)
    if stations:
        best = min((cost for _, cost in oracle.outcomes(stations)), default=None)
    else:
        best = next((count for count in range(1, 6) if any(not over for over, _ in oracle.outcomes(count))), None)
    for method, solver in [("auto", "cpsat"), ("mip", "cpsat" if seed % 5 else "highs")]:
        result = solve(line, replace(settings, method=method, solver=solver))
        assert_best(result, best)
        if best is not None:
            oracle.check(result)
    for method in ["search", "balance-first"][: 2 if stations else 1] if best is not None else []:
        oracle.check(result := solve(line, replace(settings, method=method, iterations=5)))
        assert result.objective == pytest.approx(best) or method != "search"


def test_a_restriction_against_the_sides():
    line = replace(read("p9"), restrictions=[Restriction("together", ["1", "2"])])
    result = solve(line, TwoSided(stations=2))
    assert result.status == "infeasible"
    assert result.message.startswith("Task 1 is done on the left and task 2 on the right, but the restriction")


def test_more_stations_than_tasks():
    with pytest.raises(InputError, match="10 stations are more than the line's 9 tasks"):
        solve(read("p9"), TwoSided(stations=10))


def fewest_operators(oracle, stations):
    """Of the plans without utility work, if stations are as long as the interval; None if there is no such plan."""

    @cache
    def needed(ids):
        choices = (dict(zip(ids, sides)) for sides in itertools.product(*(oracle.options[id] for id in ids)))
        fitting = (
            len(set(side.values()))
            for side in filter(oracle.sides_fit, choices)
            if any(not oracle.play(order, side, oracle.facts.units)[0] for order in oracle.facts.orders(ids))
        )
        return min(fitting, default=math.inf)

    totals = (
        sum(needed(tuple(id for id in at if at[id] == k)) for k in range(1, stations + 1))
        for at in oracle.facts.assignments(stations)
    )
    return min((total for total in totals if total < math.inf), default=None)


@pytest.mark.parametrize("seed", range(30))
def test_bounds_on_stations_and_operators_hold_and_the_fewest_operators_are_found(seed):
    line = replace(random_line(seed, 6, 1 + seed % 3, restricted=False), cycle_time=5 + seed % 2)
    oracle, case = Oracle(line, line.cycle_time), Case(line, TwoSided())
    stations, operators = next((k, found) for k in range(1, 7) if (found := fewest_operators(oracle, k)))
    assert case.chains.least_stations <= stations and case.least_operators(0) <= operators
    run = Run(lambda draft: Figures(0, {}), case.settings, time.time() + 600)
    optimize(run, lambda: ScheduleModel(case, stations, operators), num_workers=1)
    assert run.plan
    result = solve(line, TwoSided(time_limit=60))
    assert (result.objective, result.metrics["operators"]) == (stations, operators)


def test_work_on_one_side_between_two_tasks_keeps_them_apart():
    """No chain is longer than 5, but the left operator needs 6 for the two tasks in the middle."""
    tasks = [
        Task(id, {"A": time}, side=side)
        for id, time, side in zip("abcd", (1, 3, 3, 1), ("right", "left", "left", "right"))
    ]
    line = Line([Model("A")], tasks, [Arc(*pair) for pair in ("ab", "ac", "bd", "cd")], cycle_time=7)
    chains = Case(line, TwoSided()).chains
    assert (chains.apart, chains.least_stations) == ([(0, 3)], 2)
