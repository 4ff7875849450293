"""Branch, bound and remember, station by station, keeping the best `width` partial plans of each length.

A pass that never had to drop anything has seen every plan, so finding none proves that there is none.
"""

from functools import cached_property, partial
from typing import Literal

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.classic import kernel
from mmal_core.blocks.classic.bounds import Bounds
from mmal_core.blocks.classic.kernel import BITS, Children, Jobs, Memory, Scratch
from mmal_core.blocks.classic.legs import Leg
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

    def widest(self, stations: int) -> int:
        nodes_per_width = stations + 2 * _CHILDREN_PER_NODE
        return max(1, _MEMORY_WORDS // (nodes_per_width * (self.words + _WORDS_BESIDE_SET)))

    @cached_property
    def _stronger(self) -> list[list[int]]:
        """By leg, then by job. The legs break ties alike, or two jobs could give way to each other."""
        ties = [sum(leg.later[job].bit_count() for leg in self.legs) for job in range(len(self.packing))]
        return [others for leg in self.legs for others in leg.stronger(ties)]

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
        key = (style + self.taste) % len(_STYLES)
        length, urgency = _STYLES[key]
        share = self.sizes / bounds.capacities[0]
        value = share * (1 + length * share + urgency * self.urgency) + 1e-9
        if key not in self._numberings:
            order = np.argsort(-(length * share + urgency * self.urgency), kind="stable")
            place = np.argsort(order).tolist()

            def renumbered(relation: list[list[int]]) -> list[list[int]]:
                firsts = range(0, len(relation), len(order))  # of each leg
                return [[place[other] for other in relation[first + job]] for first in firsts for job in order]

            after = renumbered([others for leg in self.legs for others in leg.successors])
            stronger = renumbered(self._stronger)
            rivals = renumbered(self.packing.rivals)
            allowed = {place[job]: permitted for job, permitted in self.packing.allowed.items()}
            self._numberings[key] = order, lists(after), lists(stronger), rivals, allowed
        order, after_lists, stronger_lists, rivals, allowed = self._numberings[key]
        jobs = Jobs(
            ints(bounds.weights[order]),
            bounds.capacities,
            self.packing.table.shape[1],
            value[order],
            ints(self.latest(bounds, stations)[order]),
            len(self.legs),
            after_lists,
            stronger_lists,
            make_rules(rivals, allowed, stations),
            bool(self.packing.allowed or self.packing.apart),
        )
        return jobs, order

    def _memory(self, rows: int) -> Memory:
        slots = 1 << (3 * rows // 2).bit_length()  # a power of two, at most two thirds full
        return Memory(zeros(rows, self.words), np.zeros(rows), zeros(rows), zeros(slots))

    def search(self, run: Run, bounds: Bounds, stations: int, width: int, style: int = 0) -> Outcome:
        """Look for a plan with at most this many stations."""
        jobs, order = self._jobs(bounds, stations, style)
        size = len(order)
        work = Scratch(
            state=zeros(size),
            waiting=zeros(2, size),
            ready=zeros(size + 1),
            places=zeros(size + 1),
            sizes=zeros(size + 1),
            used=zeros(len(bounds.capacities)),
            needed=zeros(len(bounds.capacities)),
        )
        nodes = self._memory(width * stations + 1)
        room = width * _CHILDREN_PER_NODE
        fan = min(room, _MOST_CHILDREN)
        kept = self._memory(room)
        tally = zeros(3)
        children = Children(kept, zeros(fan, self.words), np.zeros(fan), tally)
        everything = ints([(1 << min(BITS, size - word * BITS)) - 1 for word in range(self.words)])
        effort = width * (_EFFORT_PER_NODE + 2 * size)

        def advance(start: int, end: int, station: int, first: int, last: int) -> None:
            kernel.expand(jobs, work, nodes, children, start + first, start + last, end, station, stations, effort)

        start = 0  # the nodes with this many stations are those from `start` to `end`
        end = 1
        for station in range(stations):
            tally[kernel.CHILDREN] = tally[kernel.EFFORT] = 0
            in_slices(run, end - start, partial(advance, start, end, station))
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


def _traced(nodes: Memory, node: int, stations: int, order: np.ndarray) -> np.ndarray:
    """The station at which each job joined the node's set."""
    jobs = np.arange(len(order))
    filled = zeros(len(order))
    for station in reversed(range(stations)):
        members = nodes.sets[node, jobs // BITS] >> (jobs % BITS) & 1
        filled[order[members == 1]] = station
        node = nodes.parent[node]
    return filled
