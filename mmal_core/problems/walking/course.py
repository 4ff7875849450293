"""The line as the station-by-station methods see it: jobs in the order of the arcs, from the front or from the end."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.blocks.moves import Lists, lists
from mmal_core.blocks.packing import Packing, unpack
from mmal_core.engine.kernels import IntCube, Ints, IntTable, ints, zeros
from mmal_core.precedence import flipped, followers, neighbours
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.kits import Catalogue, Kits

WORD = 62  # jobs in one number of a bit set. A set holds jobs of one row, counted from the row's first


class Jobs(NamedTuple):
    row_at: Ints  # the first job of each row, and the end
    row_of: Ints  # by model
    before: Lists
    ancestors: IntTable  # by job, as a bit set
    rivals: Lists
    barred: IntTable  # by station and job
    latest: Ints  # by job, the last station that the restrictions leave it
    classes: IntTable  # by model and job, as a bit set
    times: IntTable  # by model and job
    heads: IntTable  # likewise, with all its ancestors
    loads: IntCube  # by crew size less 1, job and model
    capacity: Ints  # by crew size less 1, for those loads
    reach: Ints  # by crew size less 1, the most work that such a crew can do


def packed(members: np.ndarray, words: int) -> np.ndarray:
    """Rows of 0 and 1 as bit sets."""
    padded = np.pad(members.astype(np.int64), ((0, 0), (0, words * WORD - members.shape[1])))
    return padded.reshape(len(members), words, WORD) @ (1 << np.arange(WORD))


class Course:
    """If it runs `backward`, its station 0 is the last of the line, and all arcs are turned round."""

    def __init__(self, case: Case, catalogue: Catalogue, items: Items, backward: bool) -> None:
        self.case = case
        self.catalogue = catalogue
        self.items = items
        self.backward = backward
        packing = Packing.of(items, items.times, 1)
        turn = -1 if backward else 1
        order = sorted(range(len(packing))[::turn], key=lambda job: items.row[items.groups[job][0]])
        place = np.argsort(order).tolist()
        self.job_of = ints([place[job] for job in packing.job_of])  # by item
        self.first_item = ints([items.groups[job][0] for job in order])
        self.row = ints(items.row)[self.first_item]
        self.sizes = np.bincount(self.row, minlength=len(items.rows)).tolist()
        self.words = max(self.sizes) // WORD + 1
        arcs = [(place[before], place[after]) for before, after in packing.arcs]
        self.arcs = flipped(arcs) if backward else arcs
        apart = [(place[one], place[other]) for one, other in packing.apart]
        barred = zeros(case.stations, len(order))
        for job, allowed in packing.allowed.items():
            barred[:, place[job]] = [station not in allowed for station in range(case.stations)][::turn]
        earliest, latest = packing.limits(case.stations)
        last = case.stations - 1 - ints(earliest) if backward else ints(latest)
        self.jobs = self._jobs(lists(neighbours(len(order), [*apart, *flipped(apart)])), barred, last[order])

    def _jobs(self, rivals: Lists, barred: np.ndarray, latest: np.ndarray) -> Jobs:
        case = self.case
        size = len(self.row)
        row_at = [0, *accumulate(self.sizes)]
        times = self._by_job(ints(self.items.times))
        needed = ints(self.items.times) > 0
        classes = self._by_job(needed * ints(self.catalogue.class_of)[self.items.task, None], np.bitwise_or)
        earlier = followers(size, flipped(self.arcs))
        ancestors = zeros(size, self.words)
        heads = times.copy()
        for first, count in zip(row_at, self.sizes):
            span = slice(first, first + count)
            members = unpack([bits >> first for bits in earlier[span]], count)
            ancestors[span] = packed(members, self.words)
            heads[span] += members @ times[span]
        slowed = [ints(self.items.times) * ints(case.slowness[crew])[self.items.task, None] for crew in case.crews]
        return Jobs(
            row_at=ints(row_at),
            row_of=ints([self.items.row_of(model) for model in range(len(case.limits))]),
            before=lists(neighbours(size, flipped(self.arcs))),
            ancestors=ancestors,
            rivals=rivals,
            barred=barred,
            latest=latest,
            classes=ints(classes.T),
            times=ints(times.T),
            heads=ints(heads.T),
            loads=ints([self._by_job(loads) for loads in slowed]),
            capacity=ints([case.capacity[crew] for crew in case.crews]),
            reach=ints([int(case.fastest[crew] * case.instance.cycle) for crew in case.crews]),
        )

    def _by_job(self, by_item: np.ndarray, combine: np.ufunc = np.add) -> np.ndarray:
        table = zeros(len(self.row), by_item.shape[1])
        combine.at(table, self.job_of, by_item)
        return table

    def kits(self, station: int) -> Kits:
        return self.catalogue.at(self.case.stations - 1 - station if self.backward else station)

    def mirrored(self, stations: np.ndarray) -> np.ndarray:
        """From the line's numbers of the stations to this course's, or back."""
        return self.case.stations - 1 - stations if self.backward else stations

    def bits_of(self, members: np.ndarray) -> np.ndarray:
        """From a truth for each job to a bit set for each row, end to end."""
        rows = np.split(members, self.jobs.row_at[1:-1])
        return np.concatenate([packed(row[None, :], self.words)[0] for row in rows])

    def members_of(self, bits: np.ndarray) -> np.ndarray:
        place = np.arange(len(self.row)) - self.jobs.row_at[self.row]
        return bits[self.row * self.words + place // WORD] >> place % WORD & 1

    def others(self, bits: np.ndarray, model: int) -> np.ndarray:
        """From sets of the model's jobs on the opposite course to the jobs that are not in them, on this one."""
        place = np.arange(self.sizes[self.jobs.row_of[model]])[::-1]
        return packed(1 - (bits[:, place // WORD] >> place % WORD & 1), self.words)
