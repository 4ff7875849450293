"""Plans that need no compiled kernel: a greedy one, and the best people for stations whose tasks are given."""

import heapq
from bisect import bisect_left
from collections.abc import Collection

import numpy as np

from mmal_core.engine.kernels import zeros
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.staffing import NEVER, Plan, Staffing

_TRIALS = 100_000  # workers tried at a station, times the workers and the jobs: a long line must not wait for its plan


def staffed(case: Case, stations: list[int]) -> Plan:
    """The people for these stations that give the shortest cycle, with as few tasks as may be that one cannot do."""
    loads = zeros(case.size, case.size)  # by station and worker
    np.add.at(loads, stations, np.where(case.cannot, NEVER, case.times.ticks).T)
    cycles = np.unique(loads).tolist()
    shortest = cycles[bisect_left(cycles, True, key=lambda cycle: bool(_matched(loads <= cycle)))]
    return Plan(stations, _matched(loads <= shortest))


def _matched(fits: np.ndarray) -> list[int]:
    """A worker of their own for each station, by augmenting paths; empty if there is none."""
    choices = [np.flatnonzero(row).tolist() for row in fits]
    station_of: dict[int, int] = {}

    def fill(station: int, asked: set[int]) -> bool:
        for worker in sorted(choices[station], key=station_of.__contains__):
            if worker not in asked:
                asked.add(worker)
                if worker not in station_of or fill(station_of[worker], asked):
                    station_of[worker] = station
                    return True
        return False

    if not all(fill(station, set()) for station in range(len(fits))):
        return []
    return sorted(station_of, key=station_of.__getitem__)


def like_today(case: Case, closed: Collection[int]) -> tuple[Plan, list[int]]:
    """Today's stations without the `closed`, whose tasks go next door; and by task, where it counts as unmoved."""
    kept = [station for station in range(case.size + case.closing) if station not in closed]
    home = [kept.index(today) if today in kept else -1 for today in case.today]
    wanted = [min(bisect_left(kept, today), case.size - 1) for today in case.today]
    packing = case.staffing.packing
    placed = [max(wanted[task] for task in group) for group in case.unzoned.groups]
    for job, successors in enumerate(packing.successors):
        for after in successors:
            placed[after] = max(placed[after], placed[job])
    return staffed(case, packing.by_item(placed)), home


class Greedy:
    """Station by station, the worker whose load leaves the least work for the weight of the workers left."""

    def __init__(self, staffing: Staffing, cycle: int) -> None:
        self.staffing, self.cycle = staffing, cycle
        self.packing = staffing.packing
        self.waiting = self.packing.predecessor_counts()
        self.ready = [job for job, count in enumerate(self.waiting) if not count]
        self.stations = np.full(len(self.packing), -1)
        self.free = list(range(staffing.size))

    def plan(self) -> Plan | None:
        staffing = self.staffing
        beyond_all = 2.0 * len(self.packing) * (self.cycle + 1) * staffing.weights.max()
        costs = np.where(staffing.times <= self.cycle, staffing.times * staffing.weights[:, None], beyond_all)
        workers = []
        for station in range(staffing.size):
            worker, load = self._best_load(station, np.vstack([costs[self.free], np.full(costs.shape[1], beyond_all)]))
            self.free.remove(worker)
            workers.append(worker)
            self._place(load, station)
            if not self.ready:
                return Plan(self.stations.tolist(), workers + self.free)
        return None

    def _best_load(self, station: int, costs: np.ndarray) -> tuple[int, list[int]]:
        """`costs` has a row for each free worker, and a last one for a job that none of them can do."""
        staffing = self.staffing
        cheapest, second = np.partition(costs, 1, axis=0)[:2] * (self.stations < 0)
        due = ~staffing.permitted[station + 1 :].any(axis=0) & (self.stations < 0)
        suited = (cheapest[self.ready] / (costs[:-1, self.ready] + 1e-9)).sum(axis=1)
        weight = staffing.weights[self.free].sum()
        options = []
        for row in np.argsort(-suited)[: max(2, _TRIALS // staffing.times.size)]:
            worker = self.free[row]
            prices = np.where(due, costs[-1], np.where(costs[row] == cheapest, second, cheapest))
            load = self._load(station, worker, (-prices / (staffing.times[worker] + 1e-9)).tolist())
            left = (prices.sum() - prices[load].sum()) / max(weight - staffing.weights[worker], 1e-9)
            options.append((not load and not staffing.numbered, left, worker, load))
        return min(options)[2:]

    def _load(self, station: int, worker: int, ranks: list[float]) -> list[int]:
        staffing = self.staffing
        times, permitted = staffing.times[worker], staffing.permitted[station]
        ready = [(ranks[job], job) for job in self.ready]
        heapq.heapify(ready)
        waiting = self.waiting.copy()
        load: list[int] = []
        idle = self.cycle
        while ready:
            _, job = heapq.heappop(ready)
            if (
                times[job] > idle
                or not permitted[job]
                or (staffing.has_rules and self._breaks_rule(station, load, job))
            ):
                continue
            load.append(job)
            idle -= times[job]
            for after in self.packing.successors[job]:
                waiting[after] -= 1
                if not waiting[after]:
                    heapq.heappush(ready, (ranks[after], after))
        return load

    def _breaks_rule(self, station: int, load: list[int], job: int) -> bool:
        staffing = self.staffing
        mixes_zones = staffing.zones[job] and staffing.zones[load].max(initial=0) not in (0, staffing.zones[job])
        overfull = (staffing.uses[[*load, job]].sum(axis=0) > staffing.room[station]).any()
        return bool(mixes_zones or overfull or not set(load).isdisjoint(self.packing.rivals[job]))

    def _place(self, load: list[int], station: int) -> None:
        self.stations[load] = station
        for job in load:
            for after in self.packing.successors[job]:
                self.waiting[after] -= 1
                if not self.waiting[after]:
                    self.ready.append(after)
        self.ready = [job for job in self.ready if self.stations[job] < 0]
