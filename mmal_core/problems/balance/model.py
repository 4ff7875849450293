"""The python-mip model of the classic problem, with an optional limit on the tasks moved."""

from collections.abc import Iterator
from typing import Any

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.problems.balance.case import Case


class BalanceModel(Formulation):
    """`worst` is the largest objective allowed. With `fewest_moves`, the tasks moved are minimised within it."""

    def __init__(self, case: Case, worst: float, fewest_moves: bool = False) -> None:
        self.case = case
        packing, most_moves = case.packing, case.settings.max_moves
        self.gaps = most_moves is not None and case.closes_gaps  # today's numbers hold, and a station may fall empty
        stations = self._most_stations(worst)
        capacity = max(1, int(min(worst, packing.table.sum(axis=0).max()))) if case.stations else packing.capacity
        super().__init__(assignment_terms(case.items, stations) + stations * packing.table.size)
        self.stations = range(stations)
        self.assignment = Assignment(self, case.items, stations, windows(packing, stations, capacity))
        objective = self._cycle(capacity) if case.stations else self._open_stations()
        if most_moves is not None:
            self.add(self._moved() <= most_moves)
        if fewest_moves:
            self.add(objective <= worst)
        self.minimise(self._moved() if fewest_moves else objective)

    def _most_stations(self, worst: float) -> int:
        case, jobs = self.case, len(self.case.packing)
        stations = case.stations or int(min(worst, jobs + case.items.last_station_named))
        if not self.gaps:
            return max(1, stations)
        # New stations come after today's, and each takes a move or a task that has no station yet.
        new = min(stations, jobs, case.today.count(-1) + (case.settings.max_moves or 0))
        return max(case.today) + 1 + new

    def _moved(self) -> Any:
        placed = [(at, today) for at, today in zip(self.assignment.at, self.case.today) if today >= 0]
        return total(1 - at[today] if today in self.stations else 1 for at, today in placed)

    def _within(self, station: int, limit: Any) -> None:
        for loads in zip(*self.case.loads):
            self.add(self.assignment.load(station, loads) <= limit)

    def _cycle(self, most: int) -> Any:
        cycle = self.duration("cycle", self.case.bound, most)
        for station in self.stations:
            self._within(station, cycle)
        return cycle

    def _open_stations(self) -> Any:
        opened = [self.binary(f"open_{station}") for station in self.stations]
        for station, is_open in enumerate(opened):
            self._within(station, self.case.packing.capacity * is_open)
            if station and not self.gaps:
                self.add(is_open <= opened[station - 1])
            for at in self.assignment.at:
                if not is_constant(at[station], 0):
                    self.add(at[station] <= is_open)
        return total(opened)

    def plan(self, value: Value) -> list[int]:
        return self.assignment.read(value)

    def start(self, plan: list[int]) -> Iterator[tuple[Any, int]]:
        return self.assignment.start(plan)
