"""The python-mip model of a two-sided line, after the paper's prose."""

from itertools import combinations
from typing import Any, NamedTuple

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, Launch, assignment_terms, is_constant, unordered_pairs
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.precedence import Pair
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import Plan


class Operator(NamedTuple):
    station: int
    side: int


class TwoSidedModel(Formulation):
    """Each unit is scheduled or, if the sequence cannot matter, each model. Unless `timed`, waiting is left out,
    which is a relaxation that gives bounds sooner."""

    def __init__(self, case: Case, stations: int, timed: bool = True) -> None:
        instance, size = case.instance, len(case.sides)
        rounds = instance.size if case.sequenced else len(instance.models)
        timing_terms = 12 * stations + 4 * size if timed else 0
        terms = rounds * size * (2 * stations * len(instance.models) + timing_terms)
        super().__init__(assignment_terms(case.items, stations) + terms)
        self.case, self.tasks, self.timed = case, range(size), timed
        self.operators = [Operator(station, side) for station in range(stations) for side in (0, 1)]
        self.horizon = case.window + (max(instance.model_work) if case.stations else 0)
        self.assignment = Assignment(
            self, case.items, stations, None if case.stations else windows(case.packing(), stations)
        )
        self._sides()
        self.launch = Launch(self, instance.counts) if case.sequenced else None
        if timed:
            self._working_order()
        overflow = self._units() if self.launch else self._models()
        if case.stations:
            self.minimise(case.base + 2 * overflow)
        else:
            self.add(overflow <= 0)
            used = self.integer("stations", 1, stations)
            for task in self.tasks:
                self.add(self.assignment.number(task) + 1 <= used)
            self.minimise(used)

    def _sides(self) -> None:
        self.right: list[Any] = []
        self.does: dict[Operator, list[Any]] = {operator: [] for operator in self.operators}
        for task, options in enumerate(self.case.sides):
            rights = []
            for station, here in enumerate(self.assignment.at[task]):
                left: Any = here if options == [0] else 0
                right: Any = here if options == [1] else 0
                if len(options) > 1 and not is_constant(here, 0):
                    right = self.binary(f"right_{task}_{station}")
                    left = self.binary(f"left_{task}_{station}")
                    self.add(left + right == here)
                rights.append(right)
                self.does[Operator(station, 0)].append(left)
                self.does[Operator(station, 1)].append(right)
            if len(options) > 1:
                self.right.append(self.binary(f"right_{task}"))
                self.add(self.right[-1] == total(rights))
            else:
                self.right.append(options[0])
        for one, other in self.case.items.together:
            self.add(total([self.right[one]]) == self.right[other])

    def _working_order(self) -> None:
        """`unless[a, b]` is 0 when a comes before b on the same side. Ranks make that one order for all models."""
        size, sides = len(self.tasks), self.case.sides
        free = set(unordered_pairs(size, self.case.instance.combined_arcs))
        self.unless: dict[Pair, Any] = {}
        for one, other in combinations(self.tasks, 2):
            if set(sides[one]) & set(sides[other]):
                apart: Any = 0
                if len(sides[one]) + len(sides[other]) > 2:
                    apart = self.binary(f"opposite_{one}_{other}")
                    self.add(apart <= self.right[one] + self.right[other])
                    self.add(apart <= 2 - self.right[one] - self.right[other])
                first = self.binary(f"first_{one}_{other}") if (one, other) in free else 1
                self.unless[one, other] = apart + 1 - first
                if (one, other) in free:
                    self.unless[other, one] = apart + first
        self.ranks = [self.integer(f"rank_{task}", 0, size - 1) for task in self.tasks]
        for (one, other), unless in (self.unless | dict.fromkeys(self.case.arc_models, 0)).items():
            self.add(self.ranks[one] + 1 <= self.ranks[other] + size * unless)

    def _ends(self, name: str, chosen: list[Any], ready: dict[Operator, Any]) -> dict[Operator, Any]:
        """When each operator finishes a unit whose model is `chosen`."""
        ends = {
            operator: self.duration(f"end_{name}_{operator.station}_{operator.side}", 0, self.horizon)
            for operator in self.operators
        }
        for times, is_it in zip(zip(*self.case.instance.times), chosen):
            for operator in self.operators if not is_constant(is_it, 0) else ():
                load = total(time * does for time, does in zip(times, self.does[operator]) if time)
                self.add(ends[operator] >= ready[operator] + load - sum(times) * (1 - is_it))
        if self.timed:
            self._schedule(name, chosen, ready, ends)
        return ends

    def _schedule(self, name: str, chosen: list[Any], ready: dict[Operator, Any], ends: dict[Operator, Any]) -> None:
        """Start times on one clock that runs through the stations, `horizon` for each."""
        horizon, far = self.horizon, self.horizon * len(self.operators) // 2
        starts, finishes = {}, {}
        for task, times in enumerate(self.case.instance.times):
            if not is_constant(duration := sum(time * is_it for time, is_it in zip(times, chosen) if time), 0):
                starts[task] = self.duration(f"start_{name}_{task}", 0, far)
                finishes[task], arrival = starts[task] + duration, horizon * self.assignment.number(task)
                self.add(starts[task] >= arrival)
                self.add(finishes[task] <= arrival + horizon)
        for (before, after), models in self.case.arc_models.items():
            if not is_constant(holds := sum(is_it for model, is_it in enumerate(chosen) if models >> model & 1), 0):
                self.add(finishes[before] <= starts[after] + far * (1 - holds))
        for (one, other), unless in self.unless.items():
            if one in starts and other in starts:
                self.add(finishes[one] <= starts[other] + far * unless)
        for operator in self.operators:
            for task in starts:
                if not is_constant(does := self.does[operator][task], 0):
                    self.add(finishes[task] <= horizon * operator.station + ends[operator] + far * (1 - does))
                    if not is_constant(ready[operator], 0):
                        self.add(starts[task] >= horizon * operator.station + ready[operator] - far * (1 - does))

    def _utility(self, name: str, end: Any) -> Any:
        utility = self.duration(f"utility_{name}", 0, self.horizon - self.case.window)
        self.add(utility >= end - self.case.window)
        return utility

    def _models(self) -> Any:
        counts, overflow = self.case.instance.counts, []
        for model, units in enumerate(counts):
            chosen = [int(other == model) for other in range(len(counts))]
            ends = self._ends(f"{model}", chosen, dict.fromkeys(self.operators, 0))
            overflow += [units * self._utility(f"{model}_{k}_{side}", end) for (k, side), end in ends.items()]
        return total(overflow)

    def _units(self) -> Any:
        """An operator may hand work over only at the end of the station."""
        assert self.launch
        interval, lead, overflow = self.case.instance.cycle, self.case.window - self.case.instance.cycle, []
        ready: dict[Operator, Any] = dict.fromkeys(self.operators, 0)
        for unit, chosen in enumerate(self.launch.holds):
            for operator, end in self._ends(f"{unit}", chosen, dict(ready)).items():
                name = f"{unit}_{operator.station}_{operator.side}"
                overflow.append(utility := self._utility(name, end))
                ready[operator], helped = self.duration(f"ready_{name}", 0, lead), self.binary(f"helped_{name}")
                self.add(ready[operator] >= end - utility - interval)
                self.add(utility <= self.horizon * helped)
                self.add(ready[operator] >= lead * helped)
        return total([*overflow, *ready.values()])

    def plan(self, value: Value) -> Plan:
        order = sorted(self.tasks, key=lambda task: value(self.ranks[task])) if self.timed else list(self.tasks)
        sequence = self.launch.read(value) if self.launch else level_sequence(self.case.instance.counts)
        return Plan(self.assignment.read(value), order, [value(right) for right in self.right], sequence)
