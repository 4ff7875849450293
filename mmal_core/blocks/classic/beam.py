"""Branch, bound and remember, station by station, keeping the best `width` partial plans of each length.

A pass that never had to drop anything has seen every plan, so finding none proves that there is none.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Literal

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.classic import kernel, simplex_kernel
from mmal_core.blocks.classic.arrays import Fan, Jobs, Load, Memory, Queue, Scales
from mmal_core.blocks.classic.bounds import Bounds
from mmal_core.blocks.classic.kernel import BITS
from mmal_core.blocks.classic.legs import Leg
from mmal_core.blocks.classic.prices import STATION, Prices
from mmal_core.blocks.moves import lists, make_rules
from mmal_core.blocks.packing import Packing
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run

Outcome = list[int] | Literal["none exists", "none found"]

# How much a partial plan gains by having placed long jobs, and jobs with much work behind them.
_STYLES = ((0.05, 0.02), (0.3, 0.02), (0.01, 0.1))
_MEMORY_WORDS = 12_000_000  # about 100 MB for one beam
_WORDS_BESIDE_SET = 5  # for each node: its value, its parent and up to three slots of the table
_CHILDREN_PER_NODE = 8  # on average, of which the best one survives
_EFFORT_PER_NODE = 600  # steps of branching on average, and two more for each job
_MOST_CHILDREN = 20_000  # of one node: the worst of them is looked for each time one is replaced
_PRICING_WIDTH = 20  # a narrower pass is over before prices would pay
_PRICING_JOBS = 20  # and so is the whole search among fewer jobs
_SAMPLE = 32  # of a layer's nodes, from which prices are chosen and learnt
_MOST_SUM_WORDS = 40_000  # in the queue's table of sums, which is filled anew for each node
_SQUARED_JOBS_PER_WORD = 64  # in a row of that table: few jobs make few loads, and need no fine sums


class Beam:
    """Fills the stations in turn with the jobs that are ready on its legs. Beams of another `taste` differ in style."""

    proves = True  # that "none exists" holds for the line, and not just for this beam

    def __init__(self, packing: Packing, legs: list[Leg], taste: int = 0) -> None:
        self.packing = packing
        self.legs = legs
        self.taste = taste
        self.sizes = packing.table.mean(axis=1)
        behind = np.max([leg.behind for leg in legs], axis=0)
        self.urgency = behind / max(behind.max(), 1)
        self.words = len(packing) // BITS + 1
        self._numberings: dict[int, tuple] = {}
        self.prices: Prices | None = None

    def widest(self, stations: int) -> int:
        nodes_per_width = stations + 2 * _CHILDREN_PER_NODE
        return max(1, _MEMORY_WORDS // (nodes_per_width * (self.words + _WORDS_BESIDE_SET)))

    @cached_property
    def _stronger(self) -> list[list[list[int]]]:
        """By leg, then by job. The legs break ties alike, or two jobs could give way to each other."""
        ties = [sum(leg.later[job].bit_count() for leg in self.legs) for job in range(len(self.packing))]
        return [leg.stronger(ties) for leg in self.legs]

    def latest(self, bounds: Bounds, stations: int) -> np.ndarray:
        """The last station, in the order of filling, that each job can have."""
        latest = stations - (bounds.heads if self.legs[0].backward else bounds.tails)
        if self.packing.allowed:
            latest = np.minimum(latest, self.packing.limits(stations)[1])
        return latest

    def plan(self, filled: np.ndarray) -> list[int]:
        """From each job's station in the order of filling."""
        return (filled.max() - filled if self.legs[0].backward else filled).tolist()

    def _jobs(self, bounds: Bounds, stations: int, style: int) -> tuple[Jobs, np.ndarray]:
        """Numbered by the style's priority; and the job that has each number."""
        key = (style + self.taste) % len(_STYLES)
        length, urgency = _STYLES[key]
        share = self.sizes / bounds.capacities[0]
        value = share * (1 + length * share + urgency * self.urgency) + 1e-9
        if key not in self._numberings:
            self._numberings[key] = self._numbered(length * share + urgency * self.urgency)
        order, after, stronger, rivals, allowed = self._numberings[key]
        latest = ints(self.latest(bounds, stations)[order])
        plain = self.packing.table.shape[1] == 1 and not self.packing.allowed and not self.packing.apart
        return Jobs(value[order], latest, after, stronger, make_rules(rivals, allowed, stations), plain), order

    def _numbered(self, priority: np.ndarray) -> tuple:
        order = np.argsort(-priority, kind="stable")
        number = np.argsort(order).tolist()

        def renumbered(relation: list[list[int]], first: int = 0) -> list[list[int]]:
            return [[first + number[other] for other in relation[job]] for job in order]

        after = []
        for index, leg in enumerate(self.legs):
            after += [sorted(ways, reverse=True) for ways in renumbered(leg.successors, index * len(order))]
        stronger = [others for on_leg in self._stronger for others in renumbered(on_leg)]
        allowed = {number[job]: permitted for job, permitted in self.packing.allowed.items()}
        return order, lists(after), lists(stronger), renumbered(self.packing.rivals), allowed

    def _queue(self, capacity: int) -> Queue:
        ways = len(self.legs) * len(self.packing)
        words = max(1, min(len(self.packing) ** 2 // _SQUARED_JOBS_PER_WORD, _MOST_SUM_WORDS // ways))
        grain = capacity // (BITS * words) + 1
        return Queue(zeros(ways, kernel.QUEUE_COLUMNS), zeros(ways + 1, capacity // grain // BITS + 1), grain)

    def _scales(self, bounds: Bounds, order: np.ndarray, prices: Sequence[np.ndarray] = ()) -> Scales:
        weights = ints(np.column_stack([bounds.weights, *prices])[order])
        capacities = ints([*bounds.capacities, *(STATION for _ in prices)])
        return Scales(weights, capacities, self.packing.table.shape[1], zeros(len(capacities)), zeros(len(capacities)))

    def _memory(self, rows: int) -> Memory:
        slots = 1 << (3 * rows // 2).bit_length()  # a power of two, at most two thirds full
        return Memory(zeros(rows, self.words), np.zeros(rows), zeros(rows), zeros(slots))

    def _prices(self, run: Run, bounds: Bounds, width: int) -> Prices | None:
        if width < _PRICING_WIDTH or len(self.packing) < _PRICING_JOBS:
            return None
        if not run.settings.iterations and not simplex_kernel.improve.ready():
            return None
        capacity = int(bounds.capacities[0])
        if not self.prices or self.prices.capacity != capacity:
            loads = self.packing.table
            self.prices = Prices(loads[:, loads.sum(axis=0).argmax()], capacity)
        return self.prices

    def search(self, run: Run, bounds: Bounds, stations: int, width: int, style: int = 0) -> Outcome:
        """Look for a plan with at most this many stations."""
        jobs, order = self._jobs(bounds, stations, style)
        size = len(order)
        scales = self._scales(bounds, order)
        prices = self._prices(run, bounds, width)
        load = Load(zeros(size), zeros(len(self.legs) * size), zeros(size, 2), zeros(scales.loads))
        queue = self._queue(int(bounds.capacities[0]))
        nodes = self._memory(width * stations + 1)
        room = width * _CHILDREN_PER_NODE
        kept = self._memory(room)
        tally = zeros(3)
        fan = Fan(zeros(min(room, _MOST_CHILDREN), self.words), np.zeros(min(room, _MOST_CHILDREN)), tally)
        everything = ints([(1 << min(BITS, size - word * BITS)) - 1 for word in range(self.words)])
        effort = width * (_EFFORT_PER_NODE + 2 * size)

        def advance(scales: Scales, start: int, end: int, station: int, first: int, last: int) -> None:
            arrays = jobs, scales, load, queue, fan, nodes, kept
            kernel.expand(*arrays, start + first, start + last, end, station, stations, effort)

        start = 0  # the nodes with this many stations are those from `start` to `end`
        end = 1
        for station in range(stations):
            if prices:
                sample = nodes.sets[start : end : (end - start) // _SAMPLE + 1]
                earned = tally[kernel.EFFORT] + (end - start) * size
                scales = self._scales(bounds, order, prices.for_layer(run, bounds, ~_members(sample, order), earned))
            tally[kernel.CHILDREN] = tally[kernel.EFFORT] = 0
            in_slices(run, end - start, partial(advance, scales, start, end, station))
            if run.over:
                return "none found"
            born = tally[kernel.CHILDREN]
            if not born:
                break
            best = np.argsort(-kept.value[:born], kind="stable")[:width]
            if born > width:
                tally[kernel.CUT_SHORT] = 1
            start = end
            end += len(best)
            nodes.sets[start:end] = kept.sets[best]
            nodes.value[start:end] = kept.value[best]
            nodes.parent[start:end] = kept.parent[best]
            complete = np.flatnonzero((nodes.sets[start:end] == everything).all(axis=1))
            if len(complete):
                return self.plan(_traced(nodes, start + complete[0], station + 1, order))
            kept.slots[:] = 0
        return "none found" if tally[kernel.CUT_SHORT] or not self.proves else "none exists"


def _members(sets: np.ndarray, order: np.ndarray) -> np.ndarray:
    """For each set a row that says which jobs it holds, by their numbers in the packing."""
    number = np.argsort(order)
    return (sets[:, number // BITS] >> (number % BITS) & 1).astype(bool)


def _traced(nodes: Memory, node: int, stations: int, order: np.ndarray) -> np.ndarray:
    """The station at which each job joined the node's set: so many of the sets on the way to it lack the job."""
    path = [node]
    for _ in range(stations - 1):
        path.append(nodes.parent[path[-1]])
    return stations - _members(nodes.sets[path], order).sum(axis=0)
