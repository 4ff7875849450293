"""A line's jobs as they are met from one of its ends. A straight line is searched along one leg, a U along two."""

from functools import cached_property

import numpy as np

from mmal_core.blocks.packing import Packing, sums_over, unpack
from mmal_core.precedence import flipped, neighbours

_MOST_JOBS_FOR_JACKSON = 1500  # finding the stronger jobs takes quadratic time and memory
_MOST_STRONGER = 24  # for each job, the shortest: those are the likeliest to fit in its place


class Leg:
    """From the first job on or, `backward`, from the last. All of its words are meant in that direction."""

    def __init__(self, packing: Packing, backward: bool) -> None:
        self.packing = packing
        self.backward = backward
        self.successors = neighbours(len(packing), flipped(packing.arcs) if backward else packing.arcs)
        self.later = packing.earlier if backward else packing.later
        self.earlier = packing.later if backward else packing.earlier

    @cached_property
    def behind(self) -> np.ndarray:
        """The work of each job and all that follow it."""
        return sums_over(self.later, self.packing.table).mean(axis=1)

    def stronger(self, ties: list[int]) -> list[list[int]]:
        """Jackson's rule: a job at least as long with at least the same followers may take another's place.

        Of two jobs that are equally long, only the one that is lower in `ties`, or else in number, gives way.
        """
        size = len(self.packing)
        table = self.packing.table
        if size > _MOST_JOBS_FOR_JACKSON:
            return [[] for _ in range(size)]
        free = np.array([not self.packing.rivals[job] and job not in self.packing.allowed for job in range(size)])
        candidates = []
        for job, successors in enumerate(self.successors):
            bits = (1 << size) - 1 if free[job] else 0
            for after in successors:
                bits &= self.earlier[after]
            candidates.append(bits & ~self.earlier[job] & ~(1 << job))
        place = np.argsort(np.lexsort(np.array([range(size), ties, *table.T])))
        stronger = []
        for job, row in enumerate(unpack(candidates, size)):
            others = np.flatnonzero(row & free & (place > place[job]) & (table >= table[job]).all(axis=1))
            stronger.append(others[np.argsort(table[others, 0], kind="stable")][:_MOST_STRONGER].tolist())
        return stronger
