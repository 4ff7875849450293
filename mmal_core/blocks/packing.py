"""Jobs to pack into stations of one capacity, in precedence order: the core that all the problems contain."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import add
from random import Random

import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.blocks.zones import zone_runs
from mmal_core.precedence import Pair, flipped, followers, in_order, neighbours

_CAPACITIES_TRIED = 6  # for a start, which the search will even out
_ROWS_AT_ONCE = 256  # of bit sets unpacked, which keeps the memory linear in the jobs


@dataclass(frozen=True)
class Packing:
    """Each job has one or more loads, and each of them must fit `capacity`. Arcs lead to higher job numbers."""

    loads: list[list[int]]
    capacity: int
    arcs: list[Pair]
    apart: list[Pair] = field(default_factory=list)
    allowed: dict[int, frozenset[int]] = field(default_factory=dict)
    job_of: list[int] = field(default_factory=list)  # by item

    @classmethod
    def of(cls, items: Items, loads: Sequence[Sequence[int]], capacity: int) -> Packing:
        """Items that must share a station become one job."""
        job_of = [0] * len(items)
        for job, group in enumerate(items.groups):
            for item in group:
                job_of[item] = job
        allowed: dict[int, frozenset[int]] = {}
        for item, stations in items.allowed.items():
            allowed[job_of[item]] = allowed.get(job_of[item], stations) & stations
        return cls(
            group_loads(items.groups, loads),
            capacity,
            sorted({(job_of[a], job_of[b]) for a, b in items.arcs if job_of[a] != job_of[b]}),
            sorted({(job_of[a], job_of[b]) for a, b in items.apart}),
            allowed,
            job_of,
        )

    def __len__(self) -> int:
        return len(self.loads)

    def by_item(self, stations: Sequence[int]) -> list[int]:
        return [stations[job] for job in self.job_of]

    @cached_property
    def successors(self) -> list[list[int]]:
        return neighbours(len(self), self.arcs)

    @cached_property
    def rivals(self) -> list[list[int]]:
        return neighbours(len(self), [*self.apart, *flipped(self.apart)])

    @cached_property
    def later(self) -> list[int]:
        """All the jobs after each job, as bit sets."""
        return followers(len(self), self.arcs)

    @cached_property
    def earlier(self) -> list[int]:
        return followers(len(self), flipped(self.arcs))

    @cached_property
    def table(self) -> np.ndarray:
        return np.array(self.loads, dtype=np.int64)

    @cached_property
    def positional_weights(self) -> list[int]:
        """A job's (largest) load plus that of all its followers."""
        return sums_over(self.later, self.table.max(axis=1, keepdims=True))[:, 0].tolist()

    def predecessor_counts(self) -> list[int]:
        counts = [0] * len(self)
        for _, after in self.arcs:
            counts[after] += 1
        return counts

    def limits(self, stations: int) -> tuple[list[int], list[int]]:
        """The earliest and latest station that the restrictions and arcs leave each job."""
        earliest = [0] * len(self)
        latest = [stations - 1] * len(self)
        for job in range(len(self)):
            if job in self.allowed:
                earliest[job] = min((k for k in self.allowed[job] if k >= earliest[job]), default=stations)
            for after in self.successors[job]:
                gap = 1 if after in self.rivals[job] else 0
                earliest[after] = max(earliest[after], earliest[job] + gap)
        for job in reversed(range(len(self))):
            for after in self.successors[job]:
                gap = 1 if after in self.rivals[job] else 0
                latest[job] = min(latest[job], latest[after] - gap)
            if job in self.allowed:
                latest[job] = max((k for k in self.allowed[job] if k <= latest[job]), default=-1)
        return earliest, latest

    def contradictory(self, stations: int) -> bool:
        earliest, latest = self.limits(stations)
        if any(first > last for first, last in zip(earliest, latest)):
            return True
        return any(a == b or earliest[a] == latest[a] == earliest[b] == latest[b] for a, b in self.apart)

    def fill(
        self,
        priority: Sequence[float],
        watch: Callable[[int, list[int], int, list[int]], None] | None = None,
        rng: Random | None = None,
    ) -> list[int] | None:
        """Fill station after station with the ready job of highest priority that fits.

        With `rng`, the choice is random instead. At each step `watch` sees the station, the ready jobs, the choice
        and the loads so far. Restrictions can make this fail.
        """
        far = len(self) + 1 + max((max(stations, default=0) for stations in self.allowed.values()), default=0)
        latest = self.limits(2 * far)[1] if self.allowed else [far] * len(self)
        # A job that restrictions tie to an early station comes before all others.
        keys = [(min(latest[job], far), -priority[job], job) for job in range(len(self))]
        waiting = self.predecessor_counts()
        ready = [keys[job] for job in range(len(self)) if not waiting[job]]
        placed = [-1] * len(self)
        shortest = min(load[0] for load in self.loads)
        for station in range(far):
            heapq.heapify(ready)
            used = [0] * len(self.loads[0])
            passed = []
            while ready and used[0] + shortest <= self.capacity:
                if rng:
                    ready = sorted((urgency, rng.random(), job) for urgency, _, job in ready)
                key = heapq.heappop(ready)
                _, _, job = key
                if used[0] + self.loads[job][0] > self.capacity or not self._fits(job, station, used, placed):
                    passed.append(key)
                    continue
                if watch:
                    watch(station, [other for _, _, other in sorted([key, *ready, *passed])], job, used)
                placed[job] = station
                used = list(map(add, used, self.loads[job]))
                for after in self.successors[job]:
                    waiting[after] -= 1
                    if not waiting[after]:
                        heapq.heappush(ready, keys[after])
            ready += passed
            if not ready:
                return placed
        return None

    def _fits(self, job: int, station: int, used: list[int], placed: list[int]) -> bool:
        return (
            max(map(add, used, self.loads[job])) <= self.capacity
            and station in self.allowed.get(job, (station,))
            and all(placed[rival] != station for rival in self.rivals[job])
        )

    def by_priority(self, keys: Sequence[float]) -> list[int]:
        """An order that keeps the arcs, always taking the ready job with the lowest key, then the lowest number."""
        return in_order(self.successors, keys)

    def spread(self, stations: int, sizes: Sequence[float]) -> list[int]:
        """Cut the jobs, in their order, into stations of about equal size, whatever the capacity."""
        earliest, latest = self.limits(stations)
        total = sum(sizes) or 1
        done = 0.0
        placed = []
        for job, size in enumerate(sizes):
            even = int((done + size / 2) / total * stations)  # where the middle of the job falls
            station = min(max(even, earliest[job]), latest[job])
            station = min((k for k in self.allowed.get(job, ()) if k >= station), default=station)
            placed.append(max(0, min(max(station, earliest[job]), stations - 1)))
            done += size
            for after in self.successors[job]:
                earliest[after] = max(earliest[after], placed[job])
        return placed


def group_loads(groups: Sequence[Sequence[int]], loads: Sequence[Sequence[int]]) -> list[list[int]]:
    """By group, the sums of its items' loads. Most groups are single items, which need no adding up."""
    return [
        list(loads[group[0]]) if len(group) == 1 else [sum(column) for column in zip(*(loads[item] for item in group))]
        for group in groups
    ]


def spread_evenly(items: Items, stations: int) -> list[int]:
    """A start that keeps the arcs: the work of each independent set of items in equal shares, whatever the cycle."""
    if items.zoned and (by_zones := _spread_by_zones(items, stations)):
        return by_zones
    placed = []
    for subset in items.independent_parts():
        packing = Packing.of(subset, subset.times, 1)
        work = packing.table @ subset.instance.counts
        placed += packing.by_item(packing.spread(stations, work.tolist()))
    return placed


def _spread_by_zones(items: Items, stations: int) -> list[int] | None:
    """One assignment for all models that keeps the zones, with as low a highest load as filling finds."""
    fixed = items if items.kind == "fixed" else Items(items.instance, "fixed", items.rules)
    work = items.instance.work
    packing = Packing.of(fixed, [[time] for time in work], 1)
    runs = zone_runs([max(fixed.zone[item] for item in group) for group in fixed.groups], packing.arcs)
    best = runs if max(runs) < stations else None
    by_run = [-run for run in runs]
    low = max(int(packing.table.max()), sum(work) // stations)
    high = sum(work)
    for _ in range(_CAPACITIES_TRIED):
        capacity = math.isqrt(low * high)
        placed = replace(packing, capacity=capacity).fill(by_run)
        if placed and max(placed) < stations:
            best = placed
            high = capacity
        else:
            low = capacity
    return items.widened(fixed, packing.by_item(best)) if best else None


def unpack(sets: Sequence[int], size: int) -> np.ndarray:
    """Bit sets as rows of 0 and 1."""
    width = size // 8 + 1
    raw = np.frombuffer(b"".join(bits.to_bytes(width, "little") for bits in sets), dtype=np.uint8)
    return np.unpackbits(raw.reshape(len(sets), width), axis=1, count=size, bitorder="little")


def sums_over(sets: Sequence[int], weights: np.ndarray) -> np.ndarray:
    """Each job's weights plus those of the jobs in its set. Floats are exact here: all sums stay below 2**53."""
    real = weights.astype(np.float64)
    firsts = range(0, len(sets), _ROWS_AT_ONCE)
    sums = [unpack(sets[first : first + _ROWS_AT_ONCE], len(sets)) @ real for first in firsts]
    return np.concatenate(sums).astype(np.int64) + weights
