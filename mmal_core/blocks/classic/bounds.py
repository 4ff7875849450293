"""Lower bounds on stations: from bin packing, and from the work before and after each job."""

from dataclasses import dataclass

import numpy as np

from mmal_core.blocks.packing import Packing, sums_over

_ENDLESS_LINE = 10**6  # stations, so that only the earliest ones are limited
_THRESHOLDS = 40  # tried, at most, for the size under which a job counts nothing
_FINEST_ROUNDING = 12  # finer steps hardly differ from the sizes themselves
_ROUNDINGS_KEPT = 4  # each costs time at every load that the beam tries
_PROMISING = 0.85  # of the plain bound: a rounding that is weaker on all jobs may yet be stronger on the rest


@dataclass(frozen=True)
class Bounds:
    """Weights of the jobs that no station can hold more of than `capacities`. The first ones are the loads."""

    weights: np.ndarray
    capacities: np.ndarray
    heads: np.ndarray  # stations needed up to and including each job
    tails: np.ndarray  # and from it on

    @property
    def stations(self) -> int:
        volume = _stations_for(self.weights.sum(axis=0), self.capacities).max()
        return int(max(volume, (self.heads + self.tails - 1).max()))


def _stations_for(weights: np.ndarray, capacities: np.ndarray) -> np.ndarray:
    """Division, rounded up."""
    return -(-weights // capacities)


def weights_of(packing: Packing, capacity: int, *more: tuple[np.ndarray, int]) -> tuple[np.ndarray, np.ndarray]:
    """The weights and capacities of `Bounds`, which hold whatever the arcs."""
    loads = packing.table
    measures = [(column, capacity) for column in loads.T]
    heaviest = loads[:, loads.sum(axis=0).argmax()]
    measures += [*_rounded_sizes(heaviest, capacity), *more]
    weights = np.column_stack([column for column, _ in measures])
    return weights, np.array([limit for _, limit in measures], dtype=np.int64)


def bounds_of(packing: Packing, capacity: int | None = None, *more: tuple[np.ndarray, int]) -> Bounds:
    """For a straight line. `more` are further weights with their capacities."""
    weights, capacities = weights_of(packing, capacity or packing.capacity, *more)
    heads = _stations_for(sums_over(packing.earlier, weights), capacities).max(axis=1).clip(1)
    tails = _stations_for(sums_over(packing.later, weights), capacities).max(axis=1).clip(1)
    if packing.allowed or packing.apart:
        earliest, _ = packing.limits(_ENDLESS_LINE)
        heads = np.maximum(heads, np.array(earliest) + 1)
    return Bounds(weights, capacities, heads, tails)


def windows(packing: Packing, stations: int, capacity: int | None = None) -> list[range]:
    """The stations that each item can stand at in a line of that many."""
    bounds = bounds_of(packing, capacity)
    return [range(bounds.heads[job] - 1, stations - bounds.tails[job] + 1) for job in packing.job_of]


def _rounded_sizes(sizes: np.ndarray, capacity: int) -> list[tuple[np.ndarray, int]]:
    """The strongest of Fekete and Schepers's dual feasible functions: halves and thirds are the first two."""
    distinct, inverse, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    small = distinct[distinct * 2 <= capacity]
    cuts = np.concatenate([[0], small[:: len(small) // _THRESHOLDS + 1]])[:, None]
    # A row for each cut: a job under it counts nothing, and one that leaves less room than it counts a whole station.
    trimmed = np.where(distinct < cuts, 0, np.where(distinct > capacity - cuts, capacity, distinct))
    families = [(trimmed, capacity)]
    for parts in range(1, _FINEST_ROUNDING + 1):
        steps, rest = np.divmod(trimmed * (parts + 1), capacity)
        families.append((steps * np.where(rest == 0, parts, parts + 1), parts * (parts + 1)))
    best = []
    for table, limit in families:
        totals = table @ counts
        best.append((totals.max() / limit, table[totals.argmax()][inverse], limit))
    plain = sizes.sum() / capacity
    best.sort(key=lambda entry: -entry[0])
    strongest = best[:_ROUNDINGS_KEPT]
    return [(weights, limit) for total, weights, limit in strongest if total > _PROMISING * plain and total != plain]
