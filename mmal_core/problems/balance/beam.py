"""A beam search over stations under all of a plant's rules. Partial lines with the same number of operators compete."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.moves import lists, make_rng, make_rules
from mmal_core.blocks.packing import sums_over
from mmal_core.blocks.zones import FREE
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.balance import beam_kernel as kernel
from mmal_core.problems.balance.beam_kernel import BITS, CREW, DOUBLED, FIRST_WORD, PARENT, STATION
from mmal_core.problems.balance.bounds import Volumes
from mmal_core.problems.balance.case import Case

_MOST_CELLS = 12_000_000  # of all the states of one pass: about 100 MB
_CHILDREN = 2**15  # rows that one call of the kernel can fill
_NODES_A_CALL, _NODES_UNCOMPILED = 100_000, 300  # about a hundredth of a second
_NODES_A_DIVE, _DIVES, _KEPT_SIBLINGS = 40, 4, 3
_NEVER = 10**9  # a station
_TIGHTNESS_POWER = 6  # a column counts for little unless it is nearly the tightest
_HASH_FACTOR = 0x1E3779B97F4A7C15


class Taste(NamedTuple):
    """What a pass prefers to place early. No one taste suits all lines, so passes take turns."""

    large: float  # jobs, since small ones fill gaps later
    zoned: float  # jobs, since the others fit anywhere
    leading: float  # jobs, with much work behind them
    zone_weight: float
    doubling_weight: float = 1e-6  # breaks ties only


TASTES = [
    Taste(large=0.05, zoned=0.2, leading=0.1, zone_weight=0.3),
    Taste(large=0.02, zoned=0.05, leading=0.02, zone_weight=0.1),
    Taste(large=0.15, zoned=0.5, leading=0.5, zone_weight=0.6),
]


class Outcome(NamedTuple):
    plans: list[list[int]]
    complete: bool  # nothing was cut, so without a plan here there is none


class Beam:
    def __init__(self, case: Case, backward: bool = False, only: Sequence[int] = ()) -> None:
        """With `only` some of the jobs, it can prove bounds, but its plans are of no use."""
        self.case = case
        self.backward = backward
        self.volumes = Volumes(case, case.packing, only)
        self.packing = packing = self.volumes.packing
        self.tasks = ints([len(case.items.groups[job]) for job in only or range(len(packing))])
        size = len(packing)
        arcs = flipped(packing.arcs) if backward else packing.arcs
        self.deadlines = ints(packing.limits(_NEVER)[1] if packing.allowed else [_NEVER] * size)
        own_deadlines = [max(packing.allowed.get(job, [_NEVER]), default=-1) for job in range(size)]
        self.jobs = kernel.Jobs(
            self.volumes.table,
            self.volumes.zone,
            lists(neighbours(size, flipped(arcs))),
            lists(neighbours(size, arcs)),
            ints(range(size)[::-1] if backward else range(size)),
            make_rules(packing.rivals, packing.allowed, case.horizon + 1),
            case.limits.of_first(case.horizon + 1),
            ints(own_deadlines) if case.u_shaped else self.deadlines,
            case.u_shaped,
        )
        self.words = (size - 1) // BITS + 1
        self.all_done = ints([(1 << min(BITS, size - word * BITS)) - 1 for word in range(self.words)])
        self.behind = self._work_behind()
        self._tails: tuple[int, np.ndarray] = (0, zeros(size, 0))

    def _work_behind(self) -> np.ndarray:
        """The share of all work that waits for each job."""
        packing = self.packing
        loads = packing.table.max(axis=1, keepdims=True)
        sides = [packing.earlier if self.backward else packing.later]
        if self.case.u_shaped:
            sides.append(packing.earlier)
        return np.max([sums_over(side, loads)[:, 0] for side in sides], axis=0) / loads.sum()

    def widest(self, target: int) -> int:
        return max(1, _MOST_CELLS // ((FIRST_WORD + self.words) * min(target, 2 * len(self.packing))))

    def search(self, run: Run, cycle: int, target: int, width: int, taste: Taste) -> Outcome:
        """Plans with at most `target` operators."""
        return self._sweep(run, self._aim(cycle, target, taste, _NODES_A_DIVE, _DIVES, _KEPT_SIBLINGS), width)

    def exhaust(self, run: Run, cycle: int, target: int, effort: int) -> Outcome:
        """Try everything, but give up at more than `effort` states with the same operators, or nodes for a station."""
        nodes = effort if kernel.expand.ready() else min(effort, 10 * _NODES_UNCOMPILED)
        return self._sweep(run, self._aim(cycle, target, TASTES[0], nodes, dives=1, keep=0), effort)

    def _aim(self, cycle: int, target: int, taste: Taste, nodes: int, dives: int, keep: int) -> kernel.Aim:
        case = self.case
        volumes = self.volumes
        if case.zoned and not case.u_shaped and self._tails[0] != cycle:
            self._tails = cycle, volumes.zone_tails(cycle, self.backward)
        each = volumes.each(cycle)
        shares = volumes.table / each
        tightness = (shares.sum(axis=0) / shares.sum(axis=0).max()) ** _TIGHTNESS_POWER
        size = shares @ tightness / tightness.sum()
        urgency = np.where(self.deadlines <= case.horizon, 1 + 1 / (self.deadlines.clip(0) + 1), 0)
        bonus = taste.large * shares.max(axis=1) + taste.zoned * (volumes.zone != FREE) + taste.leading * self.behind
        return kernel.Aim(
            target,
            ints([case.holds(crew, cycle) for crew in range(case.most_parallel + 1)]),
            each,
            self._tails[1],
            size * (1 + bonus + urgency),
            (size / size.max() + self.behind) * (1 + bonus) + 10 * urgency,
            float(taste.zone_weight),
            float(taste.doubling_weight),
            self.tasks,
            nodes,
            dives,
            keep,
        )

    def _work(self, seed: int) -> kernel.Work:
        size, columns = self.volumes.table.shape
        zones = len(self.volumes.by_zone) - 1
        return kernel.Work(
            status=zeros(size),
            waiting=zeros(2, size),
            pool=zeros(size),
            listed_at=zeros(size),
            key=np.zeros(size),
            taken_at=zeros(size),
            refusals=zeros(size),
            used=zeros(columns),
            left=zeros(zones + 1, columns),
            needed=zeros(zones),
            clear=zeros(size),
            in_reach=zeros(zones),
            value_left=np.zeros(1),
            tally=zeros(kernel.TALLIES),
            rng=make_rng(seed),
        )

    def _sweep(self, run: Run, aim: kernel.Aim, width: int) -> Outcome:
        """An aim that keeps all children is given up as soon as anything is cut."""
        work = self._work(run.settings.seed + width)
        columns = FIRST_WORD + self.words
        children = np.empty((_CHILDREN, columns), dtype=np.int64)
        scores = np.empty(_CHILDREN)
        nodes = _NODES_A_CALL if kernel.expand.ready() else _NODES_UNCOMPILED
        entrants: dict[int, _Entrants] = defaultdict(lambda: _Entrants(width))
        entrants[0].add(zeros(1, columns), np.zeros(1))
        levels: dict[int, np.ndarray] = {}
        plans = []
        cut = False
        while entrants:
            level = min(entrants)
            states = levels[level] = entrants[level].best()
            cut |= entrants.pop(level).cut
            finished = np.flatnonzero((states[:, FIRST_WORD:] == self.all_done).all(axis=1))
            if len(finished):
                plans.append(self._plan(levels, level, finished[states[finished, DOUBLED].argmin()]))
            first = 0
            while first < len(states):
                if run.over or (cut and not aim.keep):
                    return Outcome(plans, False)
                spare = aim.target - level
                first = kernel.expand(
                    self.jobs, aim, work, states, first, spare, nodes, zeros(columns), children, scores
                )
                born = slice(work.tally[kernel.CHILDREN])
                crews = children[born, CREW]
                for crew in np.flatnonzero(np.bincount(crews)).tolist():
                    entrants[level + crew].add(children[born][crews == crew], scores[born][crews == crew])
                    cut |= entrants[level + crew].cut
                cut |= bool(work.tally[kernel.CUT])
        return Outcome(plans, not cut)

    def _plan(self, levels: dict[int, np.ndarray], level: int, index: int) -> list[int]:
        """A job's station is the number of states on the way to this one that lack it."""
        jobs = np.arange(len(self.packing))
        placed = np.full(len(jobs), -1)
        while level:
            state = levels[level][index]
            level -= state[CREW]
            index = state[PARENT]
            placed += 1 - (levels[level][index][FIRST_WORD + jobs // BITS] >> jobs % BITS & 1)
        return self.packing.by_item((placed.max() - placed if self.backward else placed).tolist())


class _Entrants:
    """The states with one number of operators. Only the best distinct ones are kept."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.cut = False
        self._states: list[np.ndarray] = []
        self._scores: list[np.ndarray] = []
        self._count = 0

    def add(self, states: np.ndarray, scores: np.ndarray) -> None:
        self._states.append(states)
        self._scores.append(scores)
        self._count += len(states)
        if self._count > 3 * self.width + _CHILDREN:
            self.best()

    def best(self) -> np.ndarray:
        states = np.concatenate(self._states)
        scores = np.concatenate(self._scores)
        hashes = zeros(len(states))
        for column in states[:, STATION:].T:
            hashes = (hashes ^ hashes >> 29) * _HASH_FACTOR + column
        order = np.lexsort((scores, hashes))
        identity = states[order, STATION:]
        order = order[np.append(True, (identity[1:] != identity[:-1]).any(axis=1))]
        self.cut |= len(order) > self.width
        order = order[np.argsort(scores[order], kind="stable")[: self.width]]
        self._states = [states[order]]
        self._scores = [scores[order]]
        self._count = len(order)
        return self._states[0]
