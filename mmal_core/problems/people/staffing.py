"""The problem as the searches see it: jobs, who can do them how fast, and what a station may hold."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.packing import Packing

NEVER = 2**50  # the time of a job that the worker cannot do: beyond any cycle, and thousands of them still add up
_WEIGHING_ROUNDS = 120
_FIRST_CORRECTION = 0.3  # of a weight, for a worker with twice the mean load; it shrinks with each round
_ROUNDING_ERROR = 1e-12  # as a share of a sum of floats


class Plan(NamedTuple):
    stations: list[int]  # by task; within the searches, by job
    workers: list[int]  # by station


@dataclass(frozen=True, eq=False)
class Staffing:
    """A job is the tasks that must share a station. There are as many stations as workers."""

    packing: Packing  # the arcs and restrictions
    times: np.ndarray  # by worker and job
    zones: np.ndarray  # by job, 0 for none
    uses: np.ndarray  # by job and station limit
    room: np.ndarray  # by station and station limit

    @property
    def size(self) -> int:
        return len(self.times)

    @cached_property
    def numbered(self) -> bool:
        """Whether it matters which number a station has."""
        return bool(self.packing.allowed) or bool((self.room != self.room[0]).any())

    @cached_property
    def has_rules(self) -> bool:
        return bool(self.packing.apart or self.zones.any() or self.uses.any())

    @cached_property
    def permitted(self) -> np.ndarray:
        """By station and job, whether the restrictions to stations let the job be there."""
        stations = np.arange(self.size)[:, None]
        earliest, latest = self.packing.limits(self.size)
        permitted = (stations >= earliest) & (stations <= latest)
        for job, allowed in self.packing.allowed.items():
            permitted[:, job] &= [station in allowed for station in range(self.size)]
        return permitted

    @cached_property
    def longest_cycle(self) -> int:
        """If there is any plan, there is one within this."""
        return int(np.where(self.times < NEVER, self.times, 0).sum(axis=1).max())

    def cycle_of(self, plan: Plan) -> int:
        loads = np.zeros(self.size, dtype=np.int64)
        workers = np.array(plan.workers)[plan.stations]
        np.add.at(loads, plan.stations, self.times[workers, np.arange(len(workers))])
        return int(loads.max())

    @cached_property
    def weights(self) -> np.ndarray:
        """What a tick of each worker's time is worth, with a mean of 1.

        Whatever the weights, the jobs cost at least their cheapest weighted times, and the workers supply the cycle
        times their weights. To tighten that bound, a worker who is cheapest for too much work is made dearer.
        """
        times = np.where(self.times < NEVER, self.times, np.inf)
        jobs = np.arange(times.shape[1])
        weights: np.ndarray = np.ones(self.size)
        best = weights
        highest = 0.0
        for done in range(_WEIGHING_ROUNDS):
            cheapest = (times * weights[:, None]).argmin(axis=0)
            loads = np.bincount(cheapest, times[cheapest, jobs], self.size)
            cost = float(loads @ weights)
            if not 0 < cost < np.inf:
                break
            if cost > highest:
                highest, best = cost, weights
            excess = np.minimum(loads / loads.mean() - 1, 1)
            weights = weights * np.exp(_FIRST_CORRECTION * (1 - done / _WEIGHING_ROUNDS) ** 2 * excess)
            weights /= weights.mean()
        return best

    @cached_property
    def bound(self) -> int:
        """The weighted mean load; and of the k × workers + 1 longest jobs, some station holds k + 1."""
        costs = np.where(self.times < NEVER, self.times * self.weights[:, None], np.inf)
        bound = int(np.ceil(costs.min(axis=0).sum() / self.weights.sum() * (1 - _ROUNDING_ERROR)))
        longest = -np.sort(-self.times.min(axis=0))
        for k in range((len(longest) - 1) // self.size + 1):
            bound = max(bound, int(longest[k * self.size - k : k * self.size + 1].sum()))
        return bound
