"""Fills the mated stations in turn so that the longest chain of tasks never waits, which is what long lines lose most
time on. Each station is filled several times with some chance, and the filling that leaves least to do is kept."""

import random
from typing import NamedTuple

from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import Plan

_LOOKED_AT = 25  # of the ready tasks, those with the longest chains: weighing all is quadratic
_MOST_PASSED = 100  # ready tasks that fail to fit before a station counts as full
# A task's claim to be next is its chain, less these shares of its waiting and of its start, and with some noise.
_WAITING, _START = (0.5, 1, 2, 4), 0.3
_NOISE = 0.05, 0.15, 0.5  # of a station's time


class _Filling(NamedTuple):
    steps: list[tuple[int, int]]  # task and side, in working order
    waiting: list[int]  # by task, its predecessors that are still open
    ready: list[int]


class ChainFill:
    """Knows nothing of restrictions. `backward` fills from the end of the line."""

    def __init__(self, case: Case, backward: bool, rng: random.Random) -> None:
        instance = case.instance
        size = len(case.sides)
        arcs = flipped(instance.combined_arcs) if backward else instance.combined_arcs
        self.case, self.backward, self.rng = case, backward, rng
        self.after = neighbours(size, arcs)
        self.before = neighbours(size, flipped(arcs))
        self.capacity = min(case.window, instance.cycle)
        self.longest = [max(times) for times in instance.times]
        self.chain = [0] * size  # from each task's start to the end of the line
        for task in range(size) if backward else reversed(range(size)):
            self.chain[task] = self.longest[task] + max((self.chain[other] for other in self.after[task]), default=0)

    def plan(self, run: Run, tries: int) -> Plan | None:
        waiting = [len(tasks) for tasks in self.before]
        filling = _Filling([], waiting, [task for task, count in enumerate(waiting) if not count])
        stations: list[list[tuple[int, int]]] = []
        while filling.ready:
            filling = min([self._station(filling) for _ in range(tries)], key=self._left)
            if not filling.steps or run.over:
                return None
            stations.append(filling.steps)
        if self.backward:
            stations = [steps[::-1] for steps in reversed(stations)]
        placed, sides = [0] * len(waiting), [0] * len(waiting)
        for station, steps in enumerate(stations):
            for task, side in steps:
                placed[task], sides[task] = station, side
        order = [task for steps in stations for task, _ in steps]
        return Plan(placed, order, sides, level_sequence(self.case.instance.counts))

    def _left(self, filling: _Filling) -> float:
        """The longest chain, and each operator's half of the work."""
        chain = max((self.chain[task] for task in filling.ready), default=0)
        return chain - sum(self.longest[task] for task, _ in filling.steps) / 2

    def _station(self, last: _Filling) -> _Filling:
        rng, times = self.rng, self.case.instance.times
        weight, noise = rng.choice(_WAITING), rng.choice(_NOISE) * self.capacity
        waiting, ready = list(last.waiting), list(last.ready)
        free = [[0] * len(times[0])] * 2  # by side and model
        ends: dict[int, list[int]] = {}
        luck: dict[tuple[int, int], float] = {}
        steps: list[tuple[int, int]] = []
        passed: list[int] = []
        while ready and len(passed) < _MOST_PASSED:
            ready.sort(key=self.chain.__getitem__)
            claims = []
            for task in ready[-_LOOKED_AT:]:
                earlier = [ends[other] for other in self.before[task] if other in ends]
                fits = False
                for side in self.case.sides[task]:
                    starts = [max(by_model) for by_model in zip(free[side], *earlier)]
                    end = [start + time for start, time in zip(starts, times[task])]
                    if max(end) <= self.capacity:
                        fits = True
                        delay = weight * (max(starts) - max(free[side])) + _START * max(starts)
                        chance = noise * luck.setdefault((task, side), rng.random())
                        claims.append((self.chain[task] - delay + chance, task, side, end))
                if not fits:
                    ready.remove(task)
                    passed.append(task)
            if claims:
                _, task, side, end = max(claims)
                free[side] = ends[task] = end
                steps.append((task, side))
                ready.remove(task)
                for other in self.after[task]:
                    waiting[other] -= 1
                    if not waiting[other]:
                        ready.append(other)
        return _Filling(steps, waiting, ready + passed)
