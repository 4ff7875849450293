"""A line without utility work as a scheduling problem, which CP-SAT settles on lines of plant size.

It is a relaxation: each model may have a working order of its own, and each unit finds its operators ready. So "no
solution" is a proof, and a solution is a draft, whose stations and sides still need one order for all models.
"""

from typing import Any

from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.precedence import in_order, neighbours
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import Plan


class ScheduleModel(Formulation):
    """Asks whether `stations` suffice, with at most `operators` if that is given. It has no objective."""

    def __init__(self, case: Case, stations: int, operators: int | None = None) -> None:
        size, chains = len(case.sides), case.chains
        super().__init__(assignment_terms(case.items, stations) + 6 * size * stations * len(case.instance.models))
        self.case, self.stations = case, range(stations)
        windows = [range(before, stations - after) for before, after in zip(chains.before, chains.after)]
        self.assignment = Assignment(self, case.items, stations, windows)
        self.arrivals = [self._arrival(task) for task in range(size)]
        self.right = [self.binary(f"right_{n}") if len(sides) > 1 else sides[0] for n, sides in enumerate(case.sides)]
        for one, other in case.items.together:
            self.add(total([self.right[one]]) == self.right[other])
        for earlier, later in chains.apart:
            self.add(self.arrivals[earlier] + case.window <= self.arrivals[later])
        self.starts = [self._schedule(model) for model in range(len(case.instance.models))]
        self._within_capacity(operators)

    def _arrival(self, task: int) -> Any:
        """When the unit enters the task's station, on one clock that runs through all stations."""
        station = self.integer(f"station_{task}", 0, len(self.stations) - 1)
        self.add(station == self.assignment.number(task))
        return self.case.window * station

    def _schedule(self, model: int) -> dict[int, Any]:
        instance, window = self.case.instance, self.case.window
        times = {task: by_model[model] for task, by_model in enumerate(instance.times) if by_model[model]}
        starts = {task: self.duration(f"start_{model}_{task}", 0, window * len(self.stations)) for task in times}
        for task, start in starts.items():
            self.add(start >= self.arrivals[task])
            self.add(start + times[task] <= self.arrivals[task] + window)
        for before, after in instance.arcs[model]:
            self.add(starts[before] + times[before] <= starts[after])
        for side in (0, 1):
            self.one_at_a_time((start, times[task], self.right[task], side) for task, start in starts.items())
        return starts

    def _within_capacity(self, operators: int | None) -> None:
        """Implied by the schedule, but stated so that the solver counts work."""
        staffed = [self._operators_at(station) if operators else 2 for station in self.stations]
        for times in zip(*self.case.instance.times):
            for station in self.stations:
                self.add(self.assignment.load(station, times) <= self.case.window * staffed[station])
        if operators:
            self.add(total(staffed) <= operators)

    def _operators_at(self, station: int) -> Any:
        left, right = (self.binary(f"staffed_{station}_{side}") for side in (0, 1))
        for at, on_right in zip(self.assignment.at, self.right):
            if not is_constant(at[station], 0):
                self.add(at[station] - on_right <= left)
                self.add(at[station] + on_right - 1 <= right)
        return left + right

    def plan(self, value: Value) -> Plan:
        """The working order follows each task's mean start over the models that need it."""
        size = len(self.right)
        begins = [[value(starts[task]) for starts in self.starts if task in starts] for task in range(size)]
        order = in_order(neighbours(size, self.case.instance.combined_arcs), [sum(at) / len(at) for at in begins])
        sides = [value(right) for right in self.right]
        return Plan(self.assignment.read(value), order, sides, level_sequence(self.case.instance.counts))
