"""Lower bounds on stations: from bin packing, and from the work before and after each job."""

from dataclasses import dataclass

import numpy as np

from mmal_core.blocks.packing import Packing, sums_over


@dataclass(frozen=True)
class Bounds:
    """Weights of the jobs that no station can hold more of than `capacities`. The first ones are the loads."""

    weights: np.ndarray
    capacities: np.ndarray
    heads: np.ndarray  # stations needed up to and including each job
    tails: np.ndarray  # and from it on

    @property
    def stations(self) -> int:
        volume = (-(-self.weights.sum(axis=0) // self.capacities)).max()
        return int(max(volume, (self.heads + self.tails - 1).max()))


def bounds_of(packing: Packing, capacity: int | None = None, *more: tuple[np.ndarray, int]) -> Bounds:
    """`more` are further weights with their capacities."""
    capacity = capacity or packing.capacity
    loads = packing.table
    measures = [(column, capacity) for column in loads.T]
    measures += [*_rounded_sizes(loads[:, loads.sum(axis=0).argmax()], capacity), *more]
    weights = np.column_stack([column for column, _ in measures])
    capacities = np.array([limit for _, limit in measures], dtype=np.int64)
    heads, tails = (
        (-(-sums_over(sets, weights) // capacities)).max(axis=1).clip(1) for sets in (packing.earlier, packing.later)
    )
    if packing.allowed or packing.apart:
        heads = np.maximum(heads, np.array(packing.limits(10**6)[0]) + 1)
    return Bounds(weights, capacities, heads, tails)


def windows(packing: Packing, stations: int, capacity: int | None = None) -> list[range]:
    """The stations that each item can stand at in a line of that many."""
    bounds = bounds_of(packing, capacity)
    return [range(bounds.heads[job] - 1, stations - bounds.tails[job] + 1) for job in packing.job_of]


def _rounded_sizes(sizes: np.ndarray, capacity: int) -> list[tuple[np.ndarray, int]]:
    """The strongest of Fekete and Schepers's dual feasible functions: halves and thirds are the first two."""
    distinct, inverse, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    small = distinct[distinct * 2 <= capacity]
    cuts = np.concatenate([[0], small[:: len(small) // 40 + 1]])[:, None]
    trimmed = np.where(distinct < cuts, 0, np.where(distinct > capacity - cuts, capacity, distinct))
    families = [(trimmed, capacity)]
    for parts in range(1, 13):
        steps, rest = np.divmod(trimmed * (parts + 1), capacity)
        families.append((steps * np.where(rest == 0, parts, parts + 1), parts * (parts + 1)))
    best = []
    for table, limit in families:
        totals = table @ counts
        best.append((totals.max() / limit, table[totals.argmax()][inverse], limit))
    plain = sizes.sum() / capacity
    best.sort(key=lambda entry: -entry[0])
    return [(weights, limit) for total, weights, limit in best[:4] if total > 0.85 * plain and total != plain]
