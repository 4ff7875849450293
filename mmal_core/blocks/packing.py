"""Jobs to pack into stations of one capacity, in precedence order: the core that all the problems contain."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import add
from random import Random

import networkx as nx
import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.precedence import Pair, flipped, followers, graph_of, neighbours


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
            [[sum(column) for column in zip(*(loads[item] for item in group))] for group in items.groups],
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

    def limits(self, stations: int) -> tuple[list[int], list[int]]:
        """The earliest and latest station that the restrictions and arcs leave each job."""
        earliest, latest = [0] * len(self), [stations - 1] * len(self)
        for job in range(len(self)):
            if job in self.allowed:
                earliest[job] = min((k for k in self.allowed[job] if k >= earliest[job]), default=stations)
            for after in self.successors[job]:
                earliest[after] = max(earliest[after], earliest[job] + (after in self.rivals[job]))
        for job in reversed(range(len(self))):
            for after in self.successors[job]:
                latest[job] = min(latest[job], latest[after] - (after in self.rivals[job]))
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
        keys = [(min(latest[job], far), -priority[job], job) for job in range(len(self))]
        waiting = [0] * len(self)
        for _, after in self.arcs:
            waiting[after] += 1
        ready = [key for key in keys if not waiting[key[2]]]
        placed, shortest = [-1] * len(self), min(load[0] for load in self.loads)
        for station in range(far):
            heapq.heapify(ready)
            used, passed = [0] * len(self.loads[0]), []
            while ready and used[0] + shortest <= self.capacity:
                if rng:
                    ready = sorted((urgency, rng.random(), job) for urgency, _, job in ready)
                job = (key := heapq.heappop(ready))[2]
                if used[0] + self.loads[job][0] > self.capacity or not self._fits(job, station, used, placed):
                    passed.append(key)
                    continue
                if watch:
                    watch(station, [other[2] for other in sorted([key, *ready, *passed])], job, used)
                placed[job], used = station, list(map(add, used, self.loads[job]))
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
        """An order that keeps the arcs, always taking the ready job with the lowest key."""
        return list(nx.lexicographical_topological_sort(graph_of(len(self), self.arcs), key=keys.__getitem__))

    def spread(self, stations: int, sizes: Sequence[float]) -> list[int]:
        """Cut the jobs, in their order, into stations of about equal size, whatever the capacity."""
        earliest, latest = self.limits(stations)
        total, done, placed = sum(sizes) or 1, 0.0, []
        for job, size in enumerate(sizes):
            station = min(max(int((done + size / 2) / total * stations), earliest[job]), latest[job])
            station = min((k for k in self.allowed.get(job, ()) if k >= station), default=station)
            placed.append(max(0, min(max(station, earliest[job]), stations - 1)))
            done += size
            for after in self.successors[job]:
                earliest[after] = max(earliest[after], placed[job])
        return placed


def spread_evenly(items: Items, stations: int) -> list[int]:
    """A start that keeps the arcs: each part's work in equal shares, whatever the cycle."""
    placed = []
    for part in items.independent_parts():
        packing = Packing.of(part, part.times, 1)
        placed += packing.by_item(packing.spread(stations, (packing.table @ part.instance.counts).tolist()))
    return placed


def unpack(sets: Sequence[int], size: int) -> np.ndarray:
    """Bit sets as rows of 0 and 1."""
    width = size // 8 + 1
    raw = np.frombuffer(b"".join(bits.to_bytes(width, "little") for bits in sets), dtype=np.uint8)
    return np.unpackbits(raw.reshape(len(sets), width), axis=1, count=size, bitorder="little")


def sums_over(sets: Sequence[int], weights: np.ndarray) -> np.ndarray:
    """Each job's weights plus those of the jobs in its set. Floats are exact here: all sums stay below 2**53."""
    real = weights.astype(np.float64)
    parts = [unpack(sets[first : first + 256], len(sets)) @ real for first in range(0, len(sets), 256)]
    return np.concatenate(parts).astype(np.int64) + weights
