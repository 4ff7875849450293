"""The python-mip model of a balance, with all of a plant's rules."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant, one_zone
from mmal_core.blocks.items import Items
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.problems.balance import legs
from mmal_core.problems.balance.case import Case

Goal = Literal["objective", "moves", "doubled"]


class BalanceModel(Formulation):
    """`worst` is the largest score allowed. A `goal` other than the objective is minimised within it."""

    def __init__(self, case: Case, worst: float, goal: Goal = "objective", most_moves: int | None = None) -> None:
        self.case = case
        most_moves = case.settings.max_moves if most_moves is None else most_moves
        self.gaps = most_moves is not None and case.closes_gaps  # today's numbers hold, and a station may fall empty
        count = self._most_stations(worst)
        variants = case.units.heaviest if case.limits_peaks else []
        columns = 1 + len(variants) + len(case.limits)
        super().__init__(
            (1 + case.u_shaped) * (assignment_terms(case.items, count) + count * len(case.items) * columns)
        )
        self.stations = range(count)
        self.loads = case.columns(variants).T.tolist()
        cycle = max(1, int(min(worst, case.longest_cycle))) if case.stations else case.cycle
        self.at = self._on_a_u() if case.u_shaped else self._in_a_row(cycle)
        always_open = bool(case.stations) and case.most_parallel == 1
        self.operators = [1] * count if always_open else self._open_stations()
        objective = self._shortest_cycle(cycle) if case.stations else self._fewest_operators()
        self._station_limits()
        self._zones()
        if most_moves is not None:
            self.add(self._moved() <= most_moves)
        if goal == "objective":
            self.minimise(objective)
        else:
            self.add(objective <= worst)
            self.minimise(self._moved() if goal == "moves" else self._doubled())

    def _most_stations(self, worst: float) -> int:
        case = self.case
        jobs = len(case.relaxed)
        stations = case.stations or int(min(worst, jobs + case.horizon))
        if not self.gaps:
            return max(1, stations)
        # New stations come after today's, and each takes a move or a task that has no station yet.
        new = min(stations, jobs, case.today.count(-1) + (case.settings.max_moves or 0))
        return max(case.today) + 1 + new

    def _in_a_row(self, cycle: int) -> list[list[Any]]:
        case = self.case
        count = len(self.stations)
        capacity = max(1, min(case.holds(case.most_parallel, cycle), case.longest_cycle // case.parts))
        self.assignment = Assignment(self, case.items, count, windows(case.relaxed, count, capacity))
        return self.assignment.at

    def _on_a_u(self) -> list[list[Any]]:
        """The arcs hold between positions, of which a station has two, and the restrictions between stations."""
        items = self.case.items
        self.assignment = Assignment(self, Items(items.instance, rules=[]), 2 * len(self.stations))
        at = [[total([row[station], row[-1 - station]]) for station in self.stations] for row in self.assignment.at]
        for station in self.stations:
            for one, other in items.together:
                self.add(at[one][station] - at[other][station] == 0)
            for one, other in items.apart:
                self.add(at[one][station] + at[other][station] <= 1)
        for task, allowed in items.allowed.items():
            self.add(total(at[task][station] for station in self.stations if station in allowed) == 1)
        return at

    def _sum(self, station: int, amounts: Sequence[int]) -> Any:
        return total(amount * at[station] for amount, at in zip(amounts, self.at) if amount)

    def _open_stations(self) -> list[Any]:
        """Each station's operators. `self.joins` has a binary for each: the first opens the station."""
        self.joins: list[list[Any]] = []
        for station in self.stations:
            joins = [self.binary(f"open_{station}")]
            for further in range(1, self.case.most_parallel):
                joins.append(self.binary(f"operator_{station}_{further}"))
                self.add(joins[-1] <= joins[-2])
            if station and not self.gaps:
                self.add(joins[0] <= self.joins[-1][0])
            for at in self.at:
                if not is_constant(at[station], 0):
                    self.add(at[station] - joins[0] <= 0)
            self.joins.append(joins)
        return [total(joins) for joins in self.joins]

    def _fewest_operators(self) -> Any:
        for station, operators in enumerate(self.operators):
            for loads in self.loads:
                self.add(self._sum(station, loads) <= self.case.packing.capacity * operators)
        return total(self.operators)

    def _shortest_cycle(self, most: int) -> Any:
        case = self.case
        cycle = self.duration("cycle", case.bound, most)
        for station in self.stations:
            time = cycle if case.most_parallel == 1 else self._time_of_all(station, cycle, most)
            for loads in self.loads:
                self.add(case.parts * self._sum(station, loads) <= time)
        if case.most_parallel > 1:
            self.add(total(self.operators) <= case.stations)
        return cycle

    def _time_of_all(self, station: int, cycle: Any, most: int) -> Any:
        """Operators × cycle, made linear: each further operator brings a cycle, or nothing if not there."""
        times = [cycle]
        for further, joins in enumerate(self.joins[station][1:], 1):
            times.append(self.duration(f"time_{station}_{further}", 0, most))
            self.add(times[-1] <= cycle)
            self.add(times[-1] <= most * joins)
        return total(times)

    def _station_limits(self) -> None:
        limits = self.case.limits
        for station in self.stations:
            is_open = 1 if is_constant(self.operators[station], 1) else self.joins[station][0]
            for uses, limit in zip(limits.uses.T.tolist(), limits.at(station)):
                self.add(self._sum(station, uses) - min(limit, sum(uses)) * is_open <= 0)

    def _zones(self) -> None:
        for station in self.stations if self.case.zoned else ():
            chosen = one_zone(self, self.case.zone, [at[station] for at in self.at], station)
            self.add(total(chosen.values()) - self.operators[station] <= 0)

    def _moved(self) -> Any:
        placed = [(at, today) for at, today in zip(self.at, self.case.today) if today >= 0]
        return total(1 - at[today] if today in self.stations else 1 for at, today in placed)

    def _doubled(self) -> Any:
        most = self.case.most_parallel - 1
        doubled = [self.integer(f"doubled_{task}", 0, most) for task in range(len(self.at))]
        for further, at in zip(doubled, self.at):
            for station, operators in enumerate(self.operators):
                if not is_constant(at[station], 0):
                    self.add(operators - 1 - most * (1 - at[station]) - further <= 0)
        return total(doubled)

    def plan(self, value: Value) -> list[int]:
        last = 2 * len(self.stations) - 1
        return [min(position, last - position) for position in self.assignment.read(value)]

    def start(self, plan: list[int]) -> Iterator[tuple[Any, int]]:
        if self.case.u_shaped:
            plan = legs.positions(plan, legs.legs_of(self.case.items, plan), len(self.stations))
        return self.assignment.start(plan)
