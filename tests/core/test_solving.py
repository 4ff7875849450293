"""Guards solving from an earlier plan: a valid one is never lost, and another is repaired."""

from dataclasses import replace

import pytest
from oracle.lines import middling_line
from oracle.scoring import judge

from mmal_core import Balance, Conveyor, Floating, InputError, Smoothing, Task, TwoSided, Walking, solve
from mmal_core.engine.problem import problem_named
from mmal_core.errors import InvalidPlan

WEAK_METHODS = [
    (Balance(), "shortest-task"),
    (Balance(stations=5), "shortest-task"),
    (Floating(), "auto"),
    (Walking(stations=5, assignment="model"), "constructive"),
    (Conveyor(assignment="unit"), "genetic"),
    (TwoSided(stations=3), "balance-first"),
    (TwoSided(), "search"),
    (Smoothing(stations=5, particles=5), "pso"),
]


def solved(line, settings, start=None, iterations=1):
    return solve(line, replace(settings, iterations=iterations, time_limit=120), start=start)


@pytest.mark.parametrize(("settings", "method"), WEAK_METHODS, ids=lambda value: getattr(value, "problem", value))
def test_a_solve_never_ends_worse_than_a_valid_start(settings, method):
    line = middling_line(3, 25)
    start = solved(line, settings, iterations=20)
    result = solved(line, replace(settings, method=method, seed=5), start)
    judge(result)
    assert result.objective <= start.objective
    assert next(row["objective"] for row in result.tables["progress"] if row["objective"]) == start.objective


@pytest.mark.parametrize("settings", [settings for settings, _ in WEAK_METHODS], ids=lambda value: value.problem)
def test_a_start_is_repaired_for_a_shorter_cycle_another_mix_and_an_edited_line(settings):
    line = middling_line(4, 20)
    start = solved(line, settings)
    models = [replace(model, demand=1) for model in line.models]
    edited = replace(line, models=models, tasks=[*line.tasks, Task("new", {"A": 2})], cycle_time=14)
    fewer = replace(settings, stations=settings.stations - 1) if getattr(settings, "stations", None) else settings
    problem = problem_named(settings.problem)
    case, valid = problem.case(edited, fewer), 0
    for plan in problem.plans_from(case, start):
        try:
            valid += bool(problem.evaluate(case, plan))
        except InvalidPlan:
            continue
    assert valid
    judge(solved(edited, fewer, start))


def test_a_plan_of_another_problem_serves_as_a_start():
    line = middling_line(4, 20)
    start = solved(line, Balance())
    for settings, _ in WEAK_METHODS:
        judge(solved(line, settings, start))


def test_a_start_must_be_a_result():
    with pytest.raises(InputError, match="result of an earlier solve"):
        solve(middling_line(1), Balance(), start="plan.json")
