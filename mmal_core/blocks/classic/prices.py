"""Weights learnt from the bin-packing relaxation of the jobs that partial plans leave over.

Each set of prices is made to hold for all the jobs, so what one partial plan teaches bounds and ranks all the others.
"""

from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.classic import simplex_kernel
from mmal_core.blocks.classic.bounds import Bounds
from mmal_core.blocks.classic.simplex_kernel import Basis, Pricing
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.exact import ceil_div

STATION = 720720  # what a full station weighs: halves, thirds and so on up to sixteenths are whole
_FINEST_GRID = 1199  # steps in a station, at most; one more has many divisors, so halves and thirds stay apart
_MOST_SIZES = 200  # distinct ones: a step of the simplex method takes their square
_STEPS_PER_SIZE = 40  # at most; about 5 are usual
_NUDGE = 1e-6  # added unevenly to the counts, so that the simplex method meets no ties to go round in
_WORTH_KEEPING = 0.02  # stations, by which new prices must beat the known ones
_MOST_KEPT = 1000
_MOST_IN_USE = 24  # rows in one layer: each costs time at every load
_NEAR = 0.3  # stations: a row that falls further short of the best one at every node of the sample is of no use
_TIE_WEIGHT = 0.1  # of a row's mean shortfall, beside its least
_STRIDE = 37  # through the sample, so that good and poor nodes take turns to teach
# What learning costs, in steps of branching: it may take about as long as they do, and less while it finds nothing.
_COST_OF_CALL, _COST_OF_CELL = 30_000, 0.01
_MOST_FINE = 30  # times its cost, for one of many failures in a row


def _on_grid(sizes: np.ndarray, capacity: int, grid: int) -> list[int]:
    """Jobs that fit together still do: each gets the last whole number under its share of `grid + 1`."""
    return [min(max(size * (grid + 1) - 1, 0) // capacity, grid) for size in sizes.tolist()]


class Prices:
    """For jobs of these sizes in stations of this capacity. No station holds more than `STATION` of any row."""

    def __init__(self, sizes: np.ndarray, capacity: int) -> None:
        self.grid = min(capacity, _FINEST_GRID)
        while len(set(rounded := _on_grid(sizes, capacity, self.grid))) > _MOST_SIZES:
            self.grid //= 2
        self.sizes = ints(rounded)
        self.rows = zeros(0, len(sizes))
        self.capacity = capacity
        self._credit = 0.0
        self._failures = 0  # in a row
        self._turn = 0

    @property
    def stations(self) -> int:
        """A bound for all the jobs."""
        return ceil_div(int(self.rows.sum(axis=1).max(initial=0)), STATION)

    def for_layer(self, run: Run, bounds: Bounds, lefts: np.ndarray, earned: int) -> list[np.ndarray]:
        """The rows that say most about some partial plans, which leave these jobs.

        As far as the steps `earned` by branching pay for it, new rows are learnt from those plans first.
        """
        self._credit += earned
        known = (lefts @ bounds.weights / bounds.capacities).max(axis=1)
        needs = lefts @ self.rows.T / STATION
        known = np.maximum(known, needs.max(axis=1, initial=0))
        for _ in range(len(lefts)):
            if self._credit < 0 or run.over:
                break
            self._turn += 1
            node = self._turn * _STRIDE % len(lefts)
            weights, cost = self.learn(run, lefts[node], known[node])
            self._failures = self._failures + 1 if weights is None else 0
            self._credit -= cost * min(1 + self._failures, _MOST_FINE)
            if weights is not None:
                self.rows = np.vstack([self.rows, weights])
                needs = np.column_stack([needs, lefts @ weights / STATION])
                known = np.maximum(known, needs[:, -1])
        gaps = known[:, None] - needs
        useful = np.argsort(gaps.min(axis=0) + _TIE_WEIGHT * gaps.mean(axis=0), kind="stable")[:_MOST_IN_USE]
        chosen = self.rows[useful[gaps.min(axis=0)[useful] < _NEAR]]
        self.rows = self.rows[-_MOST_KEPT:]
        return list(chosen)

    def learn(self, run: Run, left: np.ndarray, known: float) -> tuple[np.ndarray | None, float]:
        """Weights by which the jobs `left` need more than the `known` stations, if any; and what they cost to find."""
        left = left & (self.sizes > 0)
        if not left.any():
            return None, 0
        sizes, size_of, counts = np.unique(self.sizes[left], return_inverse=True, return_counts=True)
        copies = np.minimum(counts, self.grid // sizes)
        nudged = counts + _NUDGE * np.sqrt(np.arange(len(sizes)) + 2)
        basis = Basis(sizes, counts, 1 / copies, nudged / copies, np.diag(1 / copies))
        pieces = np.repeat(np.arange(len(sizes)), np.where(2 * sizes <= self.grid, copies, 0))
        pricing = Pricing(pieces, np.zeros((len(pieces) + 1, self.grid + 1)), np.zeros(len(sizes)))
        floor = known + _WORTH_KEEPING
        steps = zeros(1)
        in_slices(run, _STEPS_PER_SIZE * len(sizes), partial(simplex_kernel.improve, basis, pricing, floor, steps))
        cost = _COST_OF_CALL + _COST_OF_CELL * steps[0] * (basis.inverse.size + pricing.worth.size)
        if basis.prices @ counts <= floor:
            return None, cost
        weights = zeros(len(left))
        weights[left] = np.rint(basis.prices.clip(0, 1) * STATION)[size_of]
        weights = self._for_all_jobs(weights, left)
        return weights if weights[left].sum() > floor * STATION else None, cost

    def _for_all_jobs(self, weights: np.ndarray, priced: np.ndarray) -> np.ndarray:
        """Scale the weights until no station exceeds `STATION`; then each other job gets all that it can."""
        heaviest = zeros(self.grid + 1)  # load of the jobs so far, by the room that it may take

        def admit(job: int) -> None:
            size = self.sizes[job]
            if weights[job]:
                np.maximum(heaviest[size:], heaviest[:-size] + weights[job], out=heaviest[size:])

        for job in np.flatnonzero(priced).tolist():
            admit(job)
        limit = max(heaviest[-1], STATION)
        others = np.flatnonzero(~priced & (self.sizes > 0))
        for job in others[np.argsort(-self.sizes[others], kind="stable")]:
            weights[job] = limit - heaviest[self.grid - self.sizes[job]]
            admit(job)
        return weights * STATION // limit
