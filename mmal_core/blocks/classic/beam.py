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
from mmal_core.blocks.moves import lists, make_rules
from mmal_core.blocks.packing import Packing, sums_over, unpack
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours

Outcome = list[int] | Literal["none exists", "none found"]

# How much a partial plan gains by having placed long jobs, and jobs with much work behind them.
_STYLES = ((0.05, 0.02), (0.3, 0.02), (0.01, 0.1))
_MEMORY_WORDS = 12_000_000  # about 100 MB for one beam
_WORDS_BESIDE_SET = 5  # for each node: its value, its parent and up to three slots of the table
_CHILDREN_PER_NODE = 8  # on average, of which the best one survives
_EFFORT_PER_NODE = 600  # steps of branching on average, and two more for each job
_MOST_CHILDREN = 20_000  # of one node: the worst of them is looked for each time one is replaced
_MOST_JOBS_FOR_JACKSON = 1500  # finding the stronger jobs takes quadratic time and memory
_MOST_STRONGER = 24  # for each job, the shortest: those are the likeliest to fit in its place


class Beam:
    """Searches from the first station on or, `backward`, from the last."""

    def __init__(self, packing: Packing, backward: bool) -> None:
        self.packing = packing
        self.backward = backward
        self.successors = neighbours(len(packing), flipped(packing.arcs) if backward else packing.arcs)
        self.later = packing.earlier if backward else packing.later
        self.earlier = packing.later if backward else packing.earlier
        self.sizes = packing.table.mean(axis=1)
        behind = sums_over(self.later, packing.table).mean(axis=1)
        self.urgency = behind / max(behind.max(), 1)
        self.words = len(packing) // BITS + 1
        self._numberings: dict[int, tuple] = {}

    def widest(self, stations: int) -> int:
        nodes_per_width = stations + 2 * _CHILDREN_PER_NODE
        return max(1, _MEMORY_WORDS // (nodes_per_width * (self.words + _WORDS_BESIDE_SET)))

    @cached_property
    def _stronger(self) -> list[list[int]]:
        """Jackson's rule: a job at least as long with at least the same followers may take another's place."""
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
        # A strict order among the jobs, so that of two alike only one gives way to the other.
        rank = np.lexsort(np.array([range(size), [bits.bit_count() for bits in self.later], *table.T]))
        place = np.argsort(rank)
        stronger = []
        for job, row in enumerate(unpack(candidates, size)):
            others = np.flatnonzero(row & free & (place > place[job]) & (table >= table[job]).all(axis=1))
            stronger.append(others[np.argsort(table[others, 0], kind="stable")][:_MOST_STRONGER].tolist())
        return stronger

    def _jobs(self, bounds: Bounds, stations: int, style: int) -> tuple[Jobs, np.ndarray]:
        length, urgency = _STYLES[style % len(_STYLES)]
        share = self.sizes / bounds.capacities[0]
        value = share * (1 + length * share + urgency * self.urgency) + 1e-9
        key = style % len(_STYLES)
        if key not in self._numberings:
            order = np.argsort(-(length * share + urgency * self.urgency), kind="stable")
            place = np.argsort(order).tolist()

            def renumbered(relation: list[list[int]]) -> list[list[int]]:
                return [[place[other] for other in relation[job]] for job in order]

            after = renumbered(self.successors)
            stronger = renumbered(self._stronger)
            rivals = renumbered(self.packing.rivals)
            allowed = {place[job]: permitted for job, permitted in self.packing.allowed.items()}
            self._numberings[key] = order, lists(after), lists(stronger), rivals, allowed
        order, after_lists, stronger_lists, rivals, allowed = self._numberings[key]
        latest = stations - (bounds.heads if self.backward else bounds.tails)
        if self.packing.allowed:
            latest = np.minimum(latest, self.packing.limits(stations)[1])
        jobs = Jobs(
            ints(bounds.weights[order]),
            bounds.capacities,
            self.packing.table.shape[1],
            value[order],
            ints(latest[order]),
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
            waiting=zeros(size + 1),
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
                return self._plan(nodes, start + complete[0], station + 1, order)
            kept.slots[:] = 0
        return "none found" if tally[kernel.CUT_SHORT] else "none exists"

    def _plan(self, nodes: Memory, node: int, stations: int, order: np.ndarray) -> list[int]:
        jobs = np.arange(len(order))
        placed = zeros(len(order))
        for station in reversed(range(stations)):
            members = nodes.sets[node, jobs // BITS] >> (jobs % BITS) & 1
            placed[order[members == 1]] = stations - 1 - station if self.backward else station
            node = nodes.parent[node]
        return placed.tolist()
