"""Lower bounds on the operators and on the cycle, under all of a plant's rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from mmal_core.blocks.classic import u_line
from mmal_core.blocks.classic.bounds import bounds_of
from mmal_core.blocks.classic.solver import cycle_bound
from mmal_core.blocks.packing import Packing, sums_over
from mmal_core.blocks.zones import FREE
from mmal_core.engine.kernels import ints, zeros
from mmal_core.exact import ceil_div
from mmal_core.precedence import arcs_among, flipped, neighbours

if TYPE_CHECKING:
    from mmal_core.problems.balance.case import Case

_MOST_ZONE_SUMS = 64  # columns summed over each job's followers; beyond that, chains alone bound a zone


class Volumes:
    """The jobs' loads and uses side by side, and what one operator adds to the line of each, at most."""

    def __init__(self, case: Case, packing: Packing, only: Sequence[int] = ()) -> None:
        self.case = case
        self.packing = packing
        self.table = ints(np.hstack([packing.table, case.uses_of(packing)]))
        self.zone = ints(case.zones_of(packing))
        if only:
            loads = [packing.loads[job] for job in only]
            self.packing = Packing(loads, packing.capacity, sorted(arcs_among(only, len(packing), packing.arcs)))
            self.table = self.table[list(only)]
            self.zone = self.zone[list(only)]
        self.by_zone = zeros(self.zone.max() + 2, self.table.shape[1])
        np.add.at(self.by_zone, self.zone, self.table)  # the last row has the jobs without a zone

    def each(self, cycle: int) -> np.ndarray:
        case = self.case
        load = max(ceil_div(case.holds(crew, cycle), crew) for crew in range(1, case.most_parallel + 1))
        return ints([load] * self.packing.table.shape[1] + case.limits.highest.tolist()).clip(1)

    def operators(self, cycle: int) -> int:
        """For all the work, and for each zone's on its own."""
        each = self.each(cycle)
        in_all = _operators_for(self.by_zone.sum(axis=0), each)
        return int(max(in_all, _operators_for(self.by_zone[:-1], each).sum()))

    def zone_tails(self, cycle: int, backward: bool = False) -> np.ndarray:
        """By job and zone, the operators of that zone that the job and its followers need on a straight line.

        Two jobs of a zone with a job of another between them are at different stations.
        """
        packing = self.packing
        zones = len(self.by_zone) - 1
        each = self.each(cycle)
        tails = zeros(len(packing), zones)
        if 0 < zones <= _MOST_ZONE_SUMS:
            tightest = np.argsort(-self.by_zone.sum(axis=0) / each)[: _MOST_ZONE_SUMS // zones]
            in_zone = self.zone[:, None] == np.arange(zones)
            weights = (in_zone[:, :, None] * self.table[:, None, tightest]).reshape(len(packing), -1)
            sums = sums_over(packing.earlier if backward else packing.later, weights)
            tails = _operators_for(sums.reshape(len(packing), zones, -1), each[tightest])
        successors = neighbours(len(packing), flipped(packing.arcs)) if backward else packing.successors
        alone = _operators_for(self.table, each)
        parted = np.zeros_like(tails)  # of `tails`, those that a job of another zone keeps from all that is earlier
        for job in range(len(packing)) if backward else reversed(range(len(packing))):
            if successors[job]:
                tails[job] = np.maximum(tails[job], tails[successors[job]].max(axis=0))
                parted[job] = parted[successors[job]].max(axis=0)
            if (zone := self.zone[job]) != FREE:
                of_own_zone = parted[job, zone]
                tails[job, zone] = max(tails[job, zone], alone[job] + of_own_zone)
                parted[job] = tails[job]
                parted[job, zone] = of_own_zone
        return ints(tails)

    def operators_in_order(self, cycle: int) -> int:
        """A zone's work before a job of another zone, and its work after that job, share no station."""
        heads = self.zone_tails(cycle, backward=True)
        tails = self.zone_tails(cycle)
        parts_them = (self.zone[:, None] != np.arange(heads.shape[1])) & (self.zone[:, None] != FREE)
        in_order = np.where(parts_them, heads + tails, np.maximum(heads, tails)).max(axis=0)
        return int(np.maximum(in_order, _operators_for(self.by_zone[:-1], self.each(cycle))).sum())


def _operators_for(amounts: np.ndarray, each: np.ndarray) -> np.ndarray:
    return (-(-amounts // each)).max(axis=-1)


def least_operators(case: Case, cycle: int) -> int:
    """The strongest of the bounds, which takes a moment on a long line."""
    packing = case.relaxed
    volumes = Volumes(case, packing)
    least = max(volumes.operators(cycle), _least_stations(case, packing, case.holds(case.most_parallel, cycle)))
    if case.zoned and not case.u_shaped:
        least = max(least, volumes.operators_in_order(cycle))
    for uses, highest, limits in zip(case.uses_of(packing).T, case.limits.highest, case.limits.table.T):
        if highest:
            amounts = Packing(uses[:, None].tolist(), int(highest), packing.arcs)
            least = max(least, _least_stations(case, amounts, int(highest)), _first_that_hold(uses.sum(), limits))
    return least


def _least_stations(case: Case, packing: Packing, capacity: int) -> int:
    capacity = max(1, min(capacity, int(packing.table.sum(axis=0).max())))
    return u_line.least_stations(packing, capacity) if case.u_shaped else bounds_of(packing, capacity).stations


def _first_that_hold(amount: int, limits: np.ndarray) -> int:
    """How many stations from the front it takes; the last limit repeats."""
    sums = limits.cumsum(dtype=object)
    if amount <= sums[-1]:
        return int((sums < amount).sum()) + 1
    return len(limits) + ceil_div(int(amount - sums[-1]), max(1, int(limits[-1])))


def first_bound(case: Case) -> int:
    """A quick bound on the score."""
    packing = case.relaxed
    if case.classic and case.stations:
        return cycle_bound(packing, case.stations)
    if case.classic:
        return ceil_div(int(packing.table.sum(axis=0).max()), packing.capacity)
    volumes = Volumes(case, packing)
    if not case.stations:
        return volumes.operators(case.cycle)
    low = ceil_div(int(packing.table.max()) * case.parts, case.most_parallel)
    low = max(low, cycle_bound(packing, case.stations) if case.most_parallel == 1 else 0)
    low = max(low, ceil_div(int(packing.table.sum(axis=0).max()) * case.parts, case.stations))
    high = case.longest_cycle
    while low < high:
        middle = (low + high) // 2
        if volumes.operators(middle) > case.stations:
            low = middle + 1
        else:
            high = middle
    return case.cycle_from(low)
