"""Guards that more freedom never costs more, and that tasks neither part nor leave a start for no gain."""

from dataclasses import replace

import pytest
from oracle.lines import middling_line
from oracle.walking import judge

from mmal_core import Conveyor, Line, Model, Task, Walking, solve


def places(result):
    return {(row["task"], row["station"]) for row in result.assignments}


def twin_models(tasks):
    """The models are alike, so no plan gains by telling them apart."""
    made = [Task(str(number), dict.fromkeys("ABC", 2 + number % 5), duplication_cost=0) for number in range(tasks)]
    return Line([Model(name) for name in "ABC"], made, cycle_time=14)


def scattered(result):
    """The same plan, but model B has the first two stations the other way round."""
    swapped = {1: 2, 2: 1}
    rows = [
        row
        | {"model": model, "station": swapped.get(row["station"], row["station"]) if model == "B" else row["station"]}
        for model in "ABC"
        for row in result.assignments
    ]
    return replace(result, tables=result.tables | {"assignments": rows})


@pytest.mark.parametrize("seed", range(2))
def test_a_freer_task_assignment_is_no_dearer(seed):
    line = middling_line(seed, tasks=20)
    settings = Walking(stations=4, cycle_time=12, iterations=1, time_limit=600)
    cost = {
        (assignment, workers): solve(line, replace(settings, assignment=assignment, workers=workers)).objective
        for assignment in ("fixed", "model")
        for workers in ("stationary", "walking")
    }
    between = cost["fixed", "walking"], cost["model", "stationary"]
    assert cost["model", "walking"] <= min(between)
    assert max(between) <= cost["fixed", "stationary"]


@pytest.mark.parametrize("seed", range(3))
def test_a_freer_conveyor_is_no_dearer(seed):
    line = middling_line(seed, tasks=25)
    kinds = ("unit", "model", "fixed")
    costs = [solve(line, Conveyor(assignment=kind, iterations=3, time_limit=600)).objective for kind in kinds]
    assert costs == sorted(costs)


def test_tasks_come_together_after_the_cost_is_proved():
    line = twin_models(14)
    settings = Walking(stations=5, max_crew=1, assignment="fixed", iterations=20, time_limit=600)
    start = scattered(solve(line, settings))
    result = solve(line, replace(settings, assignment="model"), start=start)
    judge(result)
    assert len(places(start)) > 14
    assert (result.status, len(places(result))) == ("optimal", 14)


def test_free_duplicates_on_a_conveyor_are_removed():
    line = twin_models(14)
    settings = Conveyor(motion="intermittent", assignment="fixed", iterations=20, time_limit=600)
    fixed = solve(replace(line, cycle_time=16), settings)
    result = solve(replace(line, cycle_time=16), replace(settings, assignment="model"), start=scattered(fixed))
    assert (result.objective, result.metrics["duplicates"]) == (fixed.objective, 0)


@pytest.mark.parametrize("settings", [Walking(stations=5, max_crew=1), Conveyor(motion="intermittent")], ids=str)
def test_a_start_that_nothing_beats_stays(settings):
    line = twin_models(14)
    first = solve(line, replace(settings, assignment="fixed", time_limit=60))
    last = max(row["station"] for row in first.assignments)
    rows = [row | {"station": last + 1 - row["station"]} for row in reversed(first.assignments)]
    start = replace(first, tables=first.tables | {"assignments": rows})
    result = solve(line, replace(settings, assignment="model", time_limit=60), start=start)
    assert places(result) == places(start) != places(first)


def test_a_cheaper_plan_keeps_most_of_the_start():
    line = twin_models(20)
    settings = Walking(stations=4, assignment="fixed", iterations=20, time_limit=600)
    start = solve(line, replace(settings, cycle_time=11))
    result = solve(line, replace(settings, cycle_time=12), start=start)
    assert result.objective < start.objective
    assert len(places(result) - places(start)) <= 4
