"""Fills station after station by a priority, under all of a plant's rules. It needs no kernel."""

import heapq
from collections.abc import Callable, Sequence
from operator import add, le
from random import Random

from mmal_core.blocks.zones import FREE
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.balance.case import Case


class Station:
    """The station being filled. Its first job decides how many operators it has, and its first zoned job its zone."""

    def __init__(self, filler: "Filler", number: int, cycle: int) -> None:
        self.filler = filler
        self.number = number
        self.cycle = cycle
        self.jobs: set[int] = set()
        self.zone = FREE
        self.capacity = filler.case.holds(filler.case.most_parallel, cycle)
        self.loads = [0] * len(filler.packing.loads[0])
        self.limits = filler.case.limits.at(number)
        self.uses = [0] * len(self.limits)

    def room_after(self, job: int) -> int:
        return self.capacity - max(map(add, self.loads, self.filler.packing.loads[job]))

    def capacity_for(self, first_job: int) -> int:
        case = self.filler.case
        return case.holds(case.operators_for(max(self.filler.packing.loads[first_job]), self.cycle), self.cycle)

    def takes(self, job: int) -> bool:
        filler = self.filler
        packing = filler.packing
        return (
            self.room_after(job) >= 0
            and (self.zone == FREE or filler.zones[job] in (FREE, self.zone))
            and all(map(le, map(add, self.uses, filler.uses[job]), self.limits))
            and self.number in packing.allowed.get(job, (self.number,))
            and self.jobs.isdisjoint(packing.rivals[job])
        )

    def take(self, job: int) -> None:
        filler = self.filler
        self.loads = list(map(add, self.loads, filler.packing.loads[job]))
        self.uses = list(map(add, self.uses, filler.uses[job]))
        self.zone = max(self.zone, filler.zones[job])
        if not self.jobs:
            self.capacity = self.capacity_for(job)
        self.jobs.add(job)


Watch = Callable[[Station, list[int], int], None]  # sees the station, the ready jobs and the choice


class Filler:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.packing = packing = case.packing
        self.zones = case.zones_of(packing)
        self.uses = case.uses_of(packing).tolist()
        self.far = len(packing) + 1 + case.horizon
        self.latest = packing.limits(2 * self.far)[1] if packing.allowed else [self.far] * len(packing)
        self.predecessors = neighbours(len(packing), flipped(packing.arcs))

    def fill(
        self, cycle: int, priority: Sequence[float], watch: Watch | None = None, rng: Random | None = None
    ) -> list[int] | None:
        """A station for each task, taking the ready job of highest priority that fits or, with `rng`, any.

        On a U a job is also ready once all its successors are placed. Restrictions can make this fail.
        """
        packing = self.packing
        # A job that restrictions tie to an early station comes before all others.
        keys = [(min(self.latest[job], self.far), -priority[job], job) for job in range(len(packing))]
        ways = [(packing.successors, list(map(len, self.predecessors)))]
        if self.case.u_shaped:
            ways.append((self.predecessors, list(map(len, packing.successors))))
        listed = {job for _, waiting in ways for job, others in enumerate(waiting) if not others}
        ready = [keys[job] for job in sorted(listed)]
        placed = [-1] * len(packing)
        shortest = min(load[0] for load in packing.loads)
        for number in range(self.far):
            heapq.heapify(ready)
            station = Station(self, number, cycle)
            passed = []
            while ready and station.loads[0] + shortest <= station.capacity:
                if rng:
                    ready = sorted((urgency, rng.random(), job) for urgency, _, job in ready)
                key = heapq.heappop(ready)
                _, _, job = key
                if not station.takes(job):
                    passed.append(key)
                    continue
                if watch:
                    watch(station, [other for _, _, other in sorted([key, *ready, *passed])], job)
                station.take(job)
                placed[job] = number
                for links, waiting in ways:
                    for other in links[job]:
                        waiting[other] -= 1
                        if not waiting[other] and other not in listed:
                            listed.add(other)
                            heapq.heappush(ready, keys[other])
            ready += passed
            if not ready:
                return packing.by_item(placed)
            if not station.jobs and number >= self.case.horizon:
                break
        return None


def bisect_cycle(case: Case, run: Run, fill: Callable[[int], list[int] | None], tries: int) -> None:
    """Look for the shortest cycle at which `fill` makes do with the operators."""
    low = max(1, int(min(run.bound, case.longest_cycle)))
    high = int(min(case.longest_cycle, run.score - 1))
    cycle = min(high, low + int(case.packing.table.max()) * case.parts // case.most_parallel)
    for _ in range(tries):
        if low > high or (run.figures and not run.left):
            return
        run.offer(fill(cycle))
        if run.score > cycle:
            low = cycle + 1
        high = int(min(high, run.score - 1))
        cycle = (low + high) // 2 if run.figures else high
