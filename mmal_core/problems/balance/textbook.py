"""The textbook heuristics. Each fills station after station, choosing among the ready tasks that fit."""

import random
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mmal_core.blocks.packing import Packing
from mmal_core.engine.run import Run
from mmal_core.line import Line
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.filling import Filler, Station, bisect_cycle
from mmal_core.problems.balance.settings import Balance
from mmal_core.result import Row

COMSOAL_TRIALS = 500
_CYCLES_TRIED = 60  # enough for a bisection to end, whatever the times


class _Rule(NamedTuple):
    """What a rule ranks the tasks by. Ties go to the longer task."""

    measure: Callable[[Packing], list[int]]
    most_first: bool
    is_time: bool


def _times(packing: Packing) -> list[int]:
    return [max(loads) for loads in packing.loads]


def _columns(packing: Packing) -> list[int]:
    columns = [1] * len(packing)
    for before, after in packing.arcs:
        columns[after] = max(columns[after], columns[before] + 1)
    return columns


def _followers(packing: Packing) -> list[int]:
    return [later.bit_count() for later in packing.later]


_RULES = {
    "positional-weight": _Rule(lambda packing: packing.positional_weights, most_first=True, is_time=True),
    "largest-candidate": _Rule(_times, most_first=True, is_time=True),
    "most-followers": _Rule(_followers, most_first=True, is_time=False),
    "shortest-task": _Rule(_times, most_first=False, is_time=True),
    "kilbridge-wester": _Rule(_columns, most_first=False, is_time=False),
    "comsoal": _Rule(lambda packing: [0] * len(packing), most_first=True, is_time=False),
}


def _priority(packing: Packing, method: str) -> list[int]:
    rule = _RULES[method]
    sign = 1 if rule.most_first else -1
    times = _times(packing)
    longest = max(times) + 1
    return [sign * value * longest + time for value, time in zip(rule.measure(packing), times)]


def textbook(case: Case, run: Run) -> None:
    method = case.settings.method
    packing = case.packing
    rng = random.Random(case.settings.seed) if method == "comsoal" else None
    fill = partial(Filler(case).fill, priority=_priority(packing, method), rng=rng)
    trials = (case.settings.iterations or COMSOAL_TRIALS) if rng else 1
    for _ in range(trials):
        if case.stations:
            bisect_cycle(case, run, fill, _CYCLES_TRIED)
        else:
            run.offer(fill(case.cycle))
        if run.over:
            break
    if not run.figures:
        run.note("This rule finds no plan that keeps the restrictions; the automatic method may.")


def steps_of(line: Line, settings: Balance) -> list[Row]:
    """One pass of a textbook method at a cycle time, choice by choice. Raises `Impossible` if a task is too long."""
    case = Case(line, settings)
    packing = case.packing
    rule = _RULES[settings.method]
    names = ["+".join(map(case.items.name, group)) for group in case.items.groups]
    values = [case.instance.time(value, case.per) if rule.is_time else value for value in rule.measure(packing)]
    rows: list[Row] = []

    def watch(station: Station, ready: list[int], choice: int) -> None:
        capacity = station.capacity if station.jobs else station.capacity_for(choice)
        time_left = capacity - station.capacity + station.room_after(choice)
        rows.append(
            {
                "station": station.number + 1,
                "ready": [{"task": names[job], "value": values[job], "fits": station.takes(job)} for job in ready],
                "choice": names[choice],
                "tasks": [case.items.name(item) for item in case.items.groups[choice]],
                "time": case.instance.time(max(packing.loads[choice]), case.per),
                "time_left": case.instance.time(time_left, case.per),
            }
        )

    rng = random.Random(settings.seed) if settings.method == "comsoal" else None
    Filler(case).fill(case.cycle, _priority(packing, settings.method), watch, rng)
    return rows
