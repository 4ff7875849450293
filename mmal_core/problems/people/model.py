"""The python-mip model of who works where."""

from collections.abc import Iterator
from typing import Any

from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.evaluate import todays_numbers
from mmal_core.problems.people.staffing import Plan


class PeopleModel(Formulation):
    """`worst` is the longest cycle allowed. With `fewest_moves`, the tasks moved are minimised within it.

    Under a limit on moves the stations are today's, and those that close have no worker.
    """

    def __init__(self, case: Case, worst: float, fewest_moves: bool = False) -> None:
        self.case = case
        most_moves = case.settings.max_moves
        self.closing = 0 if most_moves is None else case.closing
        self.stations = range(case.size + self.closing)
        longest = int(min(worst, case.all_trained.longest_cycle))
        able = (case.times.ticks <= longest) & (~case.cannot | bool(case.trainings))
        stations = len(self.stations)
        super().__init__(assignment_terms(case.items, stations) + 3 * stations * int(able.sum()))
        self.assignment = Assignment(self, case.items, stations)
        self.stands = [[self.binary(f"stands_{worker}_{k}") for k in self.stations] for worker in range(case.size)]
        self.does = [
            [self.binary(f"does_{worker}_{task}") if is_able else 0 for task, is_able in enumerate(row)]
            for worker, row in enumerate(able)
        ]
        self._one_station_each()
        self._tasks_go_to_their_stations_worker()
        self._station_limits()
        self._trainings()
        cycle = self._cycle(longest)
        if most_moves is not None:
            self.add(self._moved() <= most_moves)
        self.minimise(self._moved() if fewest_moves else cycle)

    def _one_station_each(self) -> None:
        for stands in self.stands:
            self.add(total(stands) == 1)
        for station in self.stations:
            staffed = total(stands[station] for stands in self.stands)
            if not self.closing:
                self.add(staffed == 1)
                continue
            self.add(staffed <= 1)
            for at in self.assignment.at:
                self.add(at[station] - staffed <= 0)

    def _tasks_go_to_their_stations_worker(self) -> None:
        for task, at in enumerate(self.assignment.at):
            self.add(total(does[task] for does in self.does) == 1)
            for station in self.stations:
                if is_constant(at[station], 0):
                    continue
                for stands, does in zip(self.stands, self.does):
                    self.add(at[station] + stands[station] - does[task] <= 1)

    def _station_limits(self) -> None:
        """Stations close only if all have the same limits."""
        for station in self.stations:
            rooms = self.case.room[0 if self.closing else station].tolist()
            for uses, room in zip(self.case.uses.T.tolist(), rooms):
                self.add(self.assignment.load(station, uses) <= room)

    def _trainings(self) -> None:
        if self.case.trainings:
            to_learn = (self.does[worker][task] for worker, task in zip(*self.case.cannot.nonzero()))
            self.add(total(to_learn) <= self.case.trainings)

    def _cycle(self, longest: int) -> Any:
        cycle = self.duration("cycle", self.case.bound, longest)
        for times, does in zip(self.case.times.ticks.tolist(), self.does):
            self.add(total(time * chosen for time, chosen in zip(times, does)) - cycle <= 0)
        return cycle

    def _moved(self) -> Any:
        placed = [(at, today) for at, today in zip(self.assignment.at, self.case.today) if today >= 0]
        return total(1 - at[today] if today in self.stations else 1 for at, today in placed)

    def plan(self, value: Value) -> Plan:
        places = [next(k for k in self.stations if value(stands[k])) for stands in self.stands]
        staffed = sorted(places)
        return Plan([staffed.index(k) for k in self.assignment.read(value)], [places.index(k) for k in staffed])

    def start(self, plan: Plan) -> Iterator[tuple[Any, int]]:
        numbers = todays_numbers(self.case, plan.stations) if self.closing else list(self.stations)
        yield from self.assignment.start([numbers[station] for station in plan.stations])
        for station, worker in enumerate(plan.workers):
            yield from ((stands, int(k == numbers[station])) for k, stands in enumerate(self.stands[worker]))
            yield from ((does, int(at == station)) for does, at in zip(self.does[worker], plan.stations))
