"""One pass over the stations at a given cycle, keeping the best `width` partial plans of each length.

A pass that never had to drop anything has seen every plan, so finding none proves that there is none.
"""

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.moves import lists
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.people import kernel
from mmal_core.problems.people.kernel import BITS, RANKS, Children, Jobs, Scratch, Station
from mmal_core.problems.people.staffing import Plan, Staffing

Outcome = Plan | Literal["none exists", "none found"]

_CHILDREN_PER_NODE = 2  # room for those that turn out to be dominated
_MEMORY_WORDS = 16_000_000  # about 130 MB for one beam
_WORDS_BESIDE_CHILD = 10  # its value, parent, places in the heap, the order and the choice, and up to four slots
_EFFORT, _EFFORT_PER_WIDTH, _MOST_EFFORT = 300, 30, 1_000_000  # steps of branching for one node and worker


class Style(NamedTuple):
    """How a pass ranks its partial plans. No style loses a plan while the beam is wide enough."""

    blend: tuple[float, float, float] = (1, 0, 0)  # what a job's three cheapest workers count in its price
    urgency: float = 0  # what is added to the price of the job with most followers, as a multiple of it
    weighing: float = 1  # how far the workers' weights count: 0 takes all ticks for alike
    backward: bool = False  # from the last station to the first


class Beam:
    """It keeps no state between passes, so several threads can share it."""

    def __init__(self, staffing: Staffing) -> None:
        self.staffing = staffing
        packing = staffing.packing
        self.before = lists(neighbours(len(packing), flipped(packing.arcs)))
        self.after = lists(packing.successors)
        self.rivals = lists(packing.rivals)
        self.followers = [ints([bits.bit_count() for bits in sets]) for sets in (packing.later, packing.earlier)]
        self.job_words = len(packing) // BITS + 1
        self.words = self.job_words + staffing.size // BITS + 1
        self.all_jobs = ints([(1 << min(BITS, len(packing) - word * BITS)) - 1 for word in range(self.job_words)])

    @property
    def widest(self) -> int:
        for_nodes = self.staffing.size * (self.words + 1)
        return max(1, _MEMORY_WORDS // (for_nodes + _CHILDREN_PER_NODE * (self.words + _WORDS_BESIDE_CHILD)))

    def search(self, run: Run, cycle: int, width: int, style: Style, times: np.ndarray | None = None) -> Outcome:
        """`times` stand in for those of the staffing."""
        size = self.staffing.size
        jobs = self._jobs(cycle, style, self.staffing.times if times is None else times)
        work = self._scratch()
        children = self._children(width * _CHILDREN_PER_NODE)
        chosen, previous = zeros(width), zeros(width)
        effort = min(_EFFORT + _EFFORT_PER_WIDTH * width, _MOST_EFFORT) + 2 * len(self.staffing.packing)
        nodes = zeros(1, self.words)
        layers: list[tuple[int, np.ndarray, np.ndarray]] = []  # station, nodes and their parents
        open_stations = list(range(size))
        while open_stations:
            number = open_stations.pop(-1 if style.backward else 0)
            if len(open_stations) < len(jobs.blend):  # there is no second or third worker to fall back on
                jobs = jobs._replace(blend=jobs.blend * (np.arange(len(jobs.blend)) < len(open_stations)))
            station = self._station(number, open_stations)
            children.tally[kernel.CHILDREN] = 0
            in_slices(run, len(nodes), partial(kernel.expand, jobs, station, work, children, nodes, effort))
            if run.over:
                return "none found"
            order = np.argsort(children.value[: children.tally[kernel.CHILDREN]], kind="stable")
            rows = chosen[: kernel.select(children, order, self.job_words, width, chosen, previous)]
            if not len(rows):
                break
            nodes = children.sets[rows]
            layers.append((number, nodes, children.parent[rows]))
            complete = np.flatnonzero((nodes[:, : self.job_words] == self.all_jobs).all(axis=1))
            if len(complete):
                return self._plan(layers, complete[0])
        return "none found" if children.tally[kernel.CUT_SHORT] else "none exists"

    def _jobs(self, cycle: int, style: Style, times: np.ndarray) -> Jobs:
        staffing = self.staffing
        weights = staffing.weights**style.weighing
        followers = self.followers[style.backward]
        costs = np.where(times <= cycle, times * weights[:, None], np.inf).T
        fastest = np.argsort(costs, axis=1, kind="stable")
        costs = np.ascontiguousarray(np.take_along_axis(costs, fastest, axis=1))
        last_alike: dict[bytes, int] = {}
        twins = []
        for worker, row in enumerate(times):
            twins.append(last_alike.get(row.tobytes(), -1))
            last_alike[row.tobytes()] = worker
        return Jobs(
            cycle=cycle,
            times=ints(times),
            weights=weights,
            twin=ints(twins),
            fastest=ints(np.where(costs < np.inf, fastest, -1)),
            costs=costs,
            blend=np.array(style.blend, dtype=float),
            urgency=1 + style.urgency * np.sqrt(followers / max(followers.max(), 1)),
            lacking=float(costs.max(initial=1, where=costs < np.inf)),
            before=self.after if style.backward else self.before,
            after=self.before if style.backward else self.after,
            has_rules=staffing.has_rules,
            rivals=self.rivals,
            zones=staffing.zones,
            uses=staffing.uses,
        )

    def _station(self, number: int, open_stations: list[int]) -> Station:
        """Unless stations' numbers matter, a worker without tasks may as well come last."""
        staffing = self.staffing
        return Station(
            permitted=ints(staffing.permitted[number]),
            due=ints(~staffing.permitted[open_stations].any(axis=0)),
            room=ints(staffing.room[number]),
            may_be_empty=staffing.numbered,
            workers_after=len(open_stations),
        )

    def _scratch(self) -> Scratch:
        workers, size = self.staffing.times.shape
        return Scratch(
            placed=zeros(size),
            busy=zeros(workers),
            ready=zeros(size),
            top=zeros(size, RANKS),
            prices=np.zeros((size, RANKS)),
            floors=np.zeros((size, 2)),
            price_left=np.zeros(workers),
            floor_left=np.zeros(workers),
            due_left=zeros(workers),
            reach=zeros(size),
            head=zeros(size) - 1,
            gain=np.zeros(size),
            surplus=np.zeros(size + 1),
            work=zeros(size + 1),
            taken=zeros(size),
            shortest=zeros(size),
            zone=zeros(size + 1),
            used=zeros(self.staffing.room.shape[1]),
            row=zeros(self.words),
        )

    def _children(self, room: int) -> Children:
        slots = 2 << room.bit_length()  # a power of two, at most half full
        return Children(zeros(room, self.words), np.zeros(room), zeros(room), zeros(room), zeros(slots), zeros(2))

    def _plan(self, layers: list[tuple[int, np.ndarray, np.ndarray]], node: int) -> Plan:
        """From the last layer back, so that each job and worker keeps the first station that has them."""
        size, jobs = self.staffing.times.shape
        bits = np.concatenate([np.arange(jobs), self.job_words * BITS + np.arange(size)])
        stations = zeros(jobs + size) - 1
        for number, nodes, parents in reversed(layers):
            stations[nodes[node, bits // BITS] >> (bits % BITS) & 1 == 1] = number
            node = parents[node]
        of_workers = stations[jobs:]
        of_workers[of_workers < 0] = sorted(set(range(size)) - set(of_workers.tolist()))
        return Plan(stations[:jobs].tolist(), np.argsort(of_workers).tolist())
