"""Builds plans station by station towards a target. It is plain Python, so it need not wait for the compiler."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from heapq import nsmallest
from operator import add, sub
from random import Random
from typing import Final, NamedTuple

import numpy as np

from mmal_core.blocks.packing import Packing, sums_over
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.run import Run
from mmal_core.problems.floating.case import NORMAL, PHEV, Case
from mmal_core.problems.floating.evaluate import Plan
from mmal_core.problems.floating.kernel import Target

_FILLS = 4  # random ways of filling the next station, for each partial plan and workplace
_CANDIDATES = 30  # ready tasks that a fill considers for each workplace
_PATIENCE = 0.3  # cycles that a fill may wait for a task it prefers: never to wait would rule out some best plans
_SPARE_COUNTS = 2  # counts of workplaces kept beyond the width: even the narrowest beam can open one early or late

# A ready task: its rank (lowest first), when its predecessors at the station end, its duration, its side, itself.
Candidate = tuple[float, int, int, int, int]
_DURATION: Final = 2
_SIDE: Final = 3


class Partial(NamedTuple):
    done: int  # the tasks, as a bit set
    ready: list[int]
    workplaces: tuple[int, int]
    work: tuple[int, int]  # left for each kind of workplace
    common: list[int]  # left for each model
    stations: tuple[list[int], ...]
    special: int  # the stations with a PHEV workplace, as a bit set


class Beam:
    """For lines without restrictions."""

    def __init__(self, case: Case, rng: Random) -> None:
        self.case = case
        self.rng = rng
        packing = Packing([[time] for time in case.durations], case.capacity, list(case.instance.combined_arcs))
        self.successors = packing.successors
        self.earlier = packing.earlier
        leads_to_special = sums_over(packing.later, np.array(case.lane_loads))[:, PHEV] + 1
        self.rules = [case.durations, packing.positional_weights, leads_to_special.tolist()]

    def plans(self, run: Run, target: Target, width: float) -> list[Plan]:
        """Plans with at most the target's workplaces. Without jolly workers, every model fits every station.

        The beam keeps `width` partial plans for each of the most promising counts of workplaces.
        """
        case = self.case
        kept = math.ceil(width)
        first = [task for task, earlier in enumerate(self.earlier) if not earlier]
        normal, special = map(sum, zip(*case.lane_loads))
        beam = [Partial(0, first, (0, 0), (normal, special), case.common_work, (), 0)]
        while beam:
            kinds: dict[tuple[int, int], dict[tuple[int, int], Partial]] = defaultdict(dict)
            fills = math.ceil(_FILLS * max(min(width, 1), 2 * width / len(beam)))
            for partial in beam:
                if run.over:
                    return []
                for child in self._children(partial, target, fills):
                    kinds[child.workplaces][child.done, child.special] = child
            if whole := [child for kind in kinds.values() for child in kind.values() if not child.ready]:
                return [self._plan(child) for child in sorted(whole, key=self._promise)]
            best = [nsmallest(kept, kind.values(), self._promise) for kind in kinds.values()]
            promising = nsmallest(_SPARE_COUNTS + kept, best, lambda kind: self._promise(kind[0]))
            beam = [child for kind in promising for child in kind]
        return []

    def _promise(self, partial: Partial) -> float:
        """The workers that the plan would need if it wasted no more time."""
        case = self.case
        normal = (partial.work[NORMAL] / case.capacity + max(partial.common) / case.instance.cycle) / 2
        special = partial.workplaces[PHEV] + partial.work[PHEV] / case.capacity
        return partial.workplaces[NORMAL] + normal + special * case.phev_units / case.instance.size

    def _children(self, partial: Partial, target: Target, fills: int) -> Iterator[Partial]:
        case = self.case
        for sides in ((NORMAL,), (NORMAL, PHEV), (PHEV,)):
            has_work = all(partial.work[side] for side in sides)
            if not has_work or not any(case.sides[task] in sides for task in partial.ready):
                continue
            for _ in range(fills * len(sides) if NORMAL in sides else 1):
                child = self._fill(partial, sides, every_model=not target.jolly)
                if child.done != partial.done and self._can_meet(child, target):
                    yield child

    def _can_meet(self, partial: Partial, target: Target) -> bool:
        """Whether the workplaces that the target has left could hold the work that is left."""
        case = self.case
        normal = target.normal - partial.workplaces[NORMAL]
        special = target.special - partial.workplaces[PHEV]
        return (
            partial.work[NORMAL] <= normal * case.capacity
            and partial.work[PHEV] <= special * case.capacity
            and (target.jolly > 0 or max(partial.common) <= normal * case.instance.cycle)
        )

    def _fill(self, partial: Partial, sides: tuple[int, ...], every_model: bool) -> Partial:
        """Each step takes, of the tasks that can start soon, the first by a priority rule with noise."""
        case = self.case
        random = self.rng.random
        rule = self.rng.choice(self.rules)

        def entry(task: int, released: int = 0) -> Candidate:
            return -rule[task] * random(), released, case.durations[task], case.sides[task], task

        done = partial.done
        ready = list(partial.ready)
        patience = case.capacity * random() * _PATIENCE
        free = [0, 0]  # by side, when the worker is free
        busy = [0, 0]  # by side, the work taken
        loads = [0] * len(partial.common)
        ends: dict[int, int] = {}
        lanes = ([entry(task) for task in ready if case.sides[task] == side] for side in sides)
        waiting = [candidate for lane in lanes for candidate in sorted(lane)[:_CANDIDATES]]
        while waiting := [one for one in waiting if one[_DURATION] <= case.capacity - free[one[_SIDE]]]:
            starts = [max(released, free[side]) for _, released, _, side, _ in waiting]
            soon = min(starts) + patience
            chosen = min(candidate for candidate, start in zip(waiting, starts) if start <= soon)
            waiting.remove(chosen)
            _, released, duration, side, task = chosen
            end = max(released, free[side]) + duration
            more = [*map(add, loads, case.common_times[task])]
            if end > case.capacity or (every_model and max(more) > case.instance.cycle):
                continue
            done |= 1 << task
            loads = more
            free[side] = ends[task] = end
            busy[side] += duration
            ready.remove(task)
            for later in self.successors[task]:
                if not self.earlier[later] & ~done:
                    ready.append(later)
                    if case.sides[later] in sides:
                        waiting.append(entry(later, max(ends.get(before, 0) for before in case.predecessors[later])))
        return Partial(
            done=done,
            ready=ready,
            workplaces=(partial.workplaces[NORMAL] + bool(busy[NORMAL]), partial.workplaces[PHEV] + bool(busy[PHEV])),
            work=(partial.work[NORMAL] - busy[NORMAL], partial.work[PHEV] - busy[PHEV]),
            common=[*map(sub, partial.common, loads)],
            stations=(*partial.stations, list(ends)),
            special=partial.special | bool(busy[PHEV]) << len(partial.stations),
        )

    def _plan(self, whole: Partial) -> Plan:
        station_of = {task: station for station, tasks in enumerate(whole.stations) for task in tasks}
        stations = [station_of[task] for task in range(len(station_of))]
        return Plan(stations, list(station_of), level_sequence(self.case.instance.counts))
