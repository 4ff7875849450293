"""The classic solver on a U, where a station takes jobs from both ends of the line.

A plan has a *place* for each job: twice its station, plus 1 on the back leg. Stations count from the open end of the
U. `apart` and `allowed` speak of stations, whatever the leg.
"""

import heapq
from collections.abc import Sequence
from operator import add

import numpy as np

from mmal_core.blocks.classic import solver
from mmal_core.blocks.classic.beam import Beam
from mmal_core.blocks.classic.bounds import Bounds, weights_of
from mmal_core.blocks.classic.legs import Leg
from mmal_core.blocks.packing import Packing, sums_over
from mmal_core.engine.kernels import ints
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run
from mmal_core.precedence import members


def split(places: Sequence[int]) -> tuple[list[int], list[bool]]:
    """Each job's station, and whether it is on the back leg."""
    return [place // 2 for place in places], [place % 2 == 1 for place in places]


def count_stations(places: list[int]) -> Figures:
    return solver.count_stations(split(places)[0])


def longest_station(packing: Packing, stations: int, places: list[int]) -> Figures:
    return solver.longest_station(packing, stations, split(places)[0])


def least_stations(packing: Packing, capacity: int | None = None) -> int:
    return _U.bounds(packing, capacity or packing.capacity).stations


def fewest_stations(packing: Packing, run: Run) -> None:
    solver.fewest_stations(packing, run, _U)


def shortest_cycle(packing: Packing, stations: int, run: Run) -> None:
    solver.shortest_cycle(packing, stations, run, _U)


def fill(packing: Packing, priority: Sequence[float] | None = None) -> list[int] | None:
    """Fill station after station with the job of highest priority that fits and is ready on either leg.

    Restrictions can make this fail.
    """
    size = len(packing)
    legs = _legs(packing)
    priority = priority or _U.priority(packing)
    far = size + 1 + max((max(stations, default=0) for stations in packing.allowed.values()), default=0)
    latest = _deadlines(packing, packing.capacity, far, guess=True)
    keys = [(latest[job], -priority[job], job) for job in range(size)]
    waiting = [[len(others) for others in opposite.successors] for opposite in reversed(legs)]
    ready = [keys[job] for job in range(size) if not waiting[0][job] or not waiting[1][job]]
    placed = [-1] * size
    shortest = min(load[0] for load in packing.loads)
    for station in range(far):
        heapq.heapify(ready)
        used = [0] * len(packing.loads[0])
        passed = []
        while ready and used[0] + shortest <= packing.capacity:
            key = heapq.heappop(ready)
            job = key[-1]
            if used[0] + packing.loads[job][0] > packing.capacity or not _fits(packing, job, station, used, placed):
                passed.append(key)
                continue
            placed[job] = station
            used = list(map(add, used, packing.loads[job]))
            leg = 1 if waiting[0][job] else 0
            for other in legs[leg].successors[job]:
                waiting[leg][other] -= 1
                if not waiting[leg][other] and waiting[1 - leg][other]:
                    heapq.heappush(ready, keys[other])
        ready += passed
        if not ready:
            return _places(packing, placed)
    return None


def _fits(packing: Packing, job: int, station: int, used: list[int], placed: list[int]) -> bool:
    return (
        max(map(add, used, packing.loads[job])) <= packing.capacity
        and station in packing.allowed.get(job, (station,))
        and all(placed[rival] != station for rival in packing.rivals[job])
    )


def _legs(packing: Packing) -> list[Leg]:
    return [Leg(packing, backward=False), Leg(packing, backward=True)]


def _places(packing: Packing, stations: list[int]) -> list[int]:
    """A job is on the out leg unless a predecessor is on the back leg, or at a later station."""
    back = [False] * len(packing)
    for job, successors in enumerate(packing.successors):
        for after in successors:
            if back[job] or stations[job] > stations[after]:
                back[after] = True
    return [2 * station + int(is_back) for station, is_back in zip(stations, back)]


def _deadlines(packing: Packing, capacity: int, stations: int, guess: bool) -> list[int]:
    """The latest station of each job.

    A job that is tied to a station needs, by then, all the jobs before it or all those after it. Where only one of
    the two can be done, they share its deadline. Where both can, `guess` takes the one with less work.
    """
    latest = [stations - 1] * len(packing)
    if not packing.allowed:
        return latest
    sides = packing.earlier, packing.later
    work = [sums_over(side, packing.table).max(axis=1) for side in sides]
    first = {job: min(permitted, default=stations) for job, permitted in packing.allowed.items()}
    for job, permitted in packing.allowed.items():
        last = max((station for station in permitted if station < stations), default=-1)
        too_late = sum(1 << other for other, station in first.items() if station > last)
        possible = [leg for leg in (0, 1) if work[leg][job] <= (last + 1) * capacity and not sides[leg][job] & too_late]
        latest[job] = min(latest[job], last if possible else -1)
        if len(possible) == 1 or (possible and guess):
            _, leg = min((work[leg][job], leg) for leg in possible)
            for other in members(sides[leg][job]):
                latest[other] = min(latest[other], last)
    return latest


class _Beam(Beam):
    def __init__(self, packing: Packing, taste: int, guess: bool) -> None:
        super().__init__(packing, _legs(packing), taste)
        self.proves = not guess

    def latest(self, bounds: Bounds, stations: int) -> np.ndarray:
        return ints(_deadlines(self.packing, int(bounds.capacities[0]), stations, guess=not self.proves))

    def plan(self, filled: np.ndarray) -> list[int]:
        return _places(self.packing, filled.tolist())


class _Shape(solver.Shape):
    def fill(self, packing: Packing, priority: list[int]) -> list[int] | None:
        """A straight line's plan is one for a U too, and under restrictions it may be the only one found."""
        places = fill(packing, priority)
        if not places and (straight := packing.fill(packing.positional_weights)):
            return [2 * station for station in straight]
        return places

    def priority(self, packing: Packing) -> list[int]:
        """A job's load plus all the work that it holds up, on the leg where that is more."""
        before = sums_over(packing.earlier, packing.table.max(axis=1, keepdims=True))[:, 0]
        return np.maximum(before, packing.positional_weights).tolist()

    def stations(self, plan: list[int]) -> int:
        return max(plan) // 2 + 1

    def bounds(self, packing: Packing, capacity: int) -> Bounds:
        """The work before a job and the work after it can share stations, so only restrictions give it a head."""
        heads = ints([min(packing.allowed.get(job, ()), default=0) + 1 for job in range(len(packing))])
        return Bounds(*weights_of(packing, capacity), heads, np.ones_like(heads))

    def beams(self, packing: Packing) -> list[Beam]:
        """A U looks the same from both ends, so the second beam differs in style, and guesses legs for tied jobs."""
        return [_Beam(packing, taste=0, guess=False), _Beam(packing, taste=1, guess=bool(packing.allowed))]


_U = _Shape()
