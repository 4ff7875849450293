"""The textbook heuristics. Each fills station after station, choosing among the ready tasks that fit."""

import random
from collections.abc import Callable
from dataclasses import replace

from mmal_core.blocks.classic.solver import bisect_cycle
from mmal_core.blocks.packing import Packing
from mmal_core.engine.run import Run
from mmal_core.line import Line
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.settings import Balance
from mmal_core.result import Row

COMSOAL_TRIALS = 500


def _times(packing: Packing) -> list[int]:
    return [max(loads) for loads in packing.loads]


def _columns(packing: Packing) -> list[int]:
    columns = [1] * len(packing)
    for before, after in packing.arcs:
        columns[after] = max(columns[after], columns[before] + 1)
    return columns


# What each rule ranks by, whether more comes first, and whether that is a time. Ties go to the longer task.
_RULES: dict[str, tuple[Callable[[Packing], list[int]], int, bool]] = {
    "positional-weight": (lambda packing: packing.positional_weights, 1, True),
    "largest-candidate": (_times, 1, True),
    "most-followers": (lambda packing: [later.bit_count() for later in packing.later], 1, False),
    "shortest-task": (_times, -1, True),
    "kilbridge-wester": (_columns, -1, False),
    "comsoal": (lambda packing: [0] * len(packing), 1, False),
}


def _priority(packing: Packing, method: str) -> list[int]:
    measure, sign, _ = _RULES[method]
    times = _times(packing)
    longest = max(times) + 1
    return [sign * value * longest + time for value, time in zip(measure(packing), times)]


def textbook(case: Case, run: Run) -> None:
    method, packing = case.settings.method, case.packing
    rng = random.Random(case.settings.seed) if method == "comsoal" else None
    priority = _priority(packing, method)

    def fill(capacity: int) -> list[int] | None:
        placed = replace(packing, capacity=capacity).fill(priority, rng=rng)
        return packing.by_item(placed) if placed else None

    for _ in range((case.settings.iterations or COMSOAL_TRIALS) if rng else 1):
        if case.stations:
            bisect_cycle(packing, case.stations, run, fill, 60)
        else:
            run.offer(fill(packing.capacity))
        if run.over:
            break
    if not run.figures:
        run.note("This rule finds no plan that keeps the restrictions; the automatic method may.")


def steps_of(line: Line, settings: Balance) -> list[Row]:
    """One pass of a textbook method at a cycle time, choice by choice. Raises `Impossible` if a task is too long."""
    case = Case(line, settings)
    packing, (measure, _, is_time) = case.packing, _RULES[settings.method]
    names = ["+".join(map(case.items.name, group)) for group in case.items.groups]
    values = [case.instance.time(value, case.per) if is_time else value for value in measure(packing)]
    rows: list[Row] = []

    def watch(station: int, ready: list[int], choice: int, used: list[int]) -> None:
        def room(job: int) -> int:
            return packing.capacity - max(load + own for load, own in zip(used, packing.loads[job]))

        rows.append(
            {
                "station": station + 1,
                "ready": [{"task": names[job], "value": values[job], "fits": room(job) >= 0} for job in ready],
                "choice": names[choice],
                "tasks": [case.items.name(item) for item in case.items.groups[choice]],
                "time": case.instance.time(max(packing.loads[choice]), case.per),
                "time_left": case.instance.time(room(choice), case.per),
            }
        )

    rng = random.Random(settings.seed) if settings.method == "comsoal" else None
    packing.fill(_priority(packing, settings.method), watch, rng)
    return rows
