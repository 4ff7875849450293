"""Who does what when at a station with two workplaces."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.errors import InvalidPlan
from mmal_core.precedence import Pair, flipped, neighbours

_MOST_PASSED = 50  # ready jobs that fail to fit before a station counts as full: trying all is quadratic


@dataclass(frozen=True)
class Step:
    task: int
    side: int
    free: int  # when its worker could have started
    start: int
    end: int


def schedule(
    tasks: Sequence[int],
    sides: Sequence[int],
    times: Sequence[int],
    predecessors: Sequence[Sequence[int]],
    ready: Sequence[int] = (0, 0),
) -> tuple[list[Step], list[int]]:
    """The steps of one station's tasks, done in the order given, and when each worker finishes."""
    free = list(ready)
    steps: dict[int, Step] = {}
    for task in tasks:
        if times[task]:
            side = sides[task]
            start = max([free[side], *(steps[before].end for before in predecessors[task] if before in steps)])
            steps[task] = Step(task, side, free[side], start, start + times[task])
            free[side] = start + times[task]
    return list(steps.values()), free


def tasks_by_station(
    order: Sequence[int], stations: Sequence[int], count: int, arcs: Sequence[Pair]
) -> list[list[int]]:
    """Splits a working order by station, after checking it."""
    if sorted(order) != list(range(len(stations))):
        raise InvalidPlan("The working order must hold every task once.")
    place = {task: index for index, task in enumerate(order)}
    if any(stations[a] == stations[b] and place[a] > place[b] for a, b in arcs):
        raise InvalidPlan("A task is worked on before its predecessor.")
    split: list[list[int]] = [[] for _ in range(count)]
    for task in order:
        split[stations[task]].append(task)
    return split


def fill_two_workplaces(
    items: Items, times: Sequence[Sequence[int]], sides: Sequence[Sequence[int]], capacity: int
) -> tuple[list[int], list[int], list[int]] | None:
    """A first plan in which every column of `times` ends within `capacity`: stations, working order and sides.

    Stations are filled in turn, by positional weight, each task on the allowed side where it ends first.
    """
    packing = Packing.of(items, times, capacity)
    predecessors = neighbours(len(items), flipped(items.arcs))
    far = len(items) + items.last_station_named
    latest = packing.limits(2 * far)[1]
    keys = [(min(latest[job], far), -weight, job) for job, weight in enumerate(packing.positional_weights)]
    waiting = packing.predecessor_counts()
    ready = [keys[job] for job in range(len(packing)) if not waiting[job]]
    stations = [-1] * len(items)
    chosen = [0] * len(items)
    order = []
    for station in range(far):
        heapq.heapify(ready)
        free = [[0] * len(times[0])] * 2  # by side and column, when the worker is free
        passed: list[tuple[int, int, int]] = []
        ends: dict[int, list[int]] = {}
        while ready and len(passed) < _MOST_PASSED:
            key = heapq.heappop(ready)
            _, _, job = key
            group = items.groups[job]
            trial = list(free)
            for task in group:
                after = [ends[before] for before in predecessors[task] if before in ends]
                options = [
                    ([max(starts) + time for time, *starts in zip(times[task], trial[side], *after)], side)
                    for side in (sides[task] if len(group) == 1 else sides[task][:1])
                ]
                ends[task], chosen[task] = min(options, key=lambda option: max(option[0]))
                trial[chosen[task]] = ends[task]
            crowded = any(stations[items.groups[rival][0]] == station for rival in packing.rivals[job])
            late = max(map(max, trial)) > capacity
            barred = job in packing.allowed and station not in packing.allowed[job]
            if late or crowded or barred:
                passed.append(key)
                continue
            free = trial
            order += group
            for task in group:
                stations[task] = station
            for later in packing.successors[job]:
                waiting[later] -= 1
                if not waiting[later]:
                    heapq.heappush(ready, keys[later])
        ready += passed
        if not ready:
            return stations, order, chosen
    return None
