"""The python-mip models: balance and sequence together, and the sequence of a given balance."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, Launch, assignment_terms, is_constant, unordered_pairs
from mmal_core.blocks.packing import Packing
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.problems.floating.case import NORMAL, PHEV, Case
from mmal_core.problems.floating.evaluate import Layout, Plan

Timing = Literal["pairs", "workplaces", "none"]


class Staffing(Formulation):
    """The jolly and PHEV workers that a sequence needs: equations (21) to (26)."""

    def __init__(self, case: Case, expected_terms: int) -> None:
        super().__init__(expected_terms)
        self.case = case
        self.launch: Launch | None = None

    def extra_workers(self, special: list[Any], overloads: list[list[Any]], most: list[list[int]]) -> Any:
        """`overloads` are by station and model, and at `most` that large."""
        counts = self.case.instance.counts
        self.launch = Launch(self, counts, first=counts.index(min(counts)))
        return self._phev_workers(self.launch.holds, special) + self._jolly_workers(self.launch.holds, overloads, most)

    def _phev_workers(self, holds: list[list[Any]], special: list[Any]) -> Any:
        instance = self.case.instance
        self.phev = self.integer("phev_workers", self.case.least_phev_workers(self.case.least.special), len(special))
        is_phev = [total(chosen for chosen, model in zip(place, instance.models) if model.phev) for place in holds]
        for takt in range(instance.size):
            busy = []
            for station, used in enumerate(special):
                if not is_constant(used, 0):
                    busy.append(self.binary(f"busy_{takt}_{station}"))
                    self.add(busy[-1] >= is_phev[(takt - station) % instance.size] + used - 1)
            self.add(total(busy) <= self.phev)
        self.add(self.case.phev_units * total(special) <= instance.size * self.phev)
        return self.phev

    def _jolly_workers(self, holds: list[list[Any]], overloads: list[list[Any]], most: list[list[int]]) -> Any:
        instance = self.case.instance
        self.jolly = self.integer("jolly_workers", 0, sum(map(max, most)) // instance.cycle + 1)
        for takt in range(instance.size):
            helped = []
            for station, (by_model, limits) in enumerate(zip(overloads, most)):
                if max(limits):
                    helped.append(self.duration(f"help_{takt}_{station}", 0, max(limits)))
                    for overload, limit, chosen in zip(by_model, limits, holds[(takt - station) % instance.size]):
                        if limit:
                            self.add(helped[-1] >= overload - limit * (1 - chosen))
            self.add(total(helped) <= instance.cycle * self.jolly)
        for by_model in overloads:
            for overload in by_model:
                self.add(overload <= instance.cycle * self.jolly)
        mean = total(units * overload for by_model in overloads for units, overload in zip(instance.counts, by_model))
        self.add(mean <= self.case.capacity * self.jolly)
        return self.jolly


class SequenceModel(Staffing):
    """The paper's second step, H2."""

    def __init__(self, case: Case, balance: Plan) -> None:
        layout, instance = Layout(case, balance), case.instance
        super().__init__(case, 4 * instance.size * len(layout.steps) * len(instance.models))
        self.balance = balance
        extra = self.extra_workers([int(used) for used in layout.special], layout.overloads, layout.overloads)
        self.minimise(sum(layout.normal) + extra)

    def plan(self, value: Value) -> Plan:
        assert self.launch
        return replace(self.balance, sequence=self.launch.read(value))


class FloatingModel(Staffing):
    """Minimises workers or, as in the paper's first step (H1), workplaces: then with at most `workers`, if given.

    `timing` says how waiting is modelled: by `pairs` of tasks, which any solver takes; by `workplaces`, which CP-SAT
    proves far sooner; or not at all (`none`), a relaxation.
    """

    def __init__(
        self, case: Case, stations: int, goal: str, workers: int | None = None, timing: Timing = "pairs"
    ) -> None:
        size, instance = len(case.sides), case.instance
        terms = assignment_terms(case.items, stations) + (3 * size * size if timing == "pairs" else 0)
        super().__init__(case, terms + stations * len(instance.models) * (size + 4 * instance.size))
        self.stations = range(stations)
        packing = Packing.of(case.items, case.lane_loads, case.capacity)
        self.assignment = Assignment(self, case.items, stations, windows(packing, stations))
        normal, special = self._workplaces(NORMAL, case.least.normal), self._workplaces(PHEV, case.least.special)
        self._no_empty_station(normal, special)
        self.starts = None if timing == "none" else self._waiting(timing)
        if goal == "workers" or workers is not None:
            everyone = total(normal) + self.extra_workers(special, *self._overloads())
            self._jolly_bound(normal)
            if workers is not None:
                self.add(everyone <= workers)
        self.minimise(everyone if goal == "workers" else total(normal) + total(special))

    def _workplaces(self, side: int, least: int) -> list[Any]:
        work = {task: time for task, time in enumerate(self.case.durations) if self.case.sides[task] == side}
        if not work:
            return [0] * len(self.stations)
        used = [self.binary(f"{'special' if side else 'normal'}_{station}") for station in self.stations]
        for station in self.stations:
            self.add(self.assignment.load(station, work) <= self.case.capacity * used[station])
            self.add(used[station] <= self.assignment.load(station, dict.fromkeys(work, 1)))
        self.add(total(used) >= least)
        return used

    def _no_empty_station(self, normal: list[Any], special: list[Any]) -> None:
        for station in self.stations[1:]:
            for used in (normal[station], special[station]):
                self.add(total([normal[station - 1], special[station - 1]]) >= used)

    def _waiting(self, timing: Timing) -> list[Any]:
        """Start times on one clock that runs through the stations, so that an arc needs no big number."""
        case, horizon = self.case, self.case.capacity * len(self.stations)
        starts = [self.duration(f"start_{task}", 0, horizon - time) for task, time in enumerate(case.durations)]
        ends = [start + time for start, time in zip(starts, case.durations)]
        for task, start in enumerate(starts):
            arrival = case.capacity * self.assignment.number(task)
            self.add(start >= arrival)
            self.add(ends[task] <= arrival + case.capacity)
        for before, after in case.instance.combined_arcs:
            self.add(ends[before] <= starts[after])
        if timing == "workplaces":
            for side in (NORMAL, PHEV):
                self.one_at_a_time(
                    (start, time, task_side, side) for start, time, task_side in zip(starts, case.durations, case.sides)
                )
            return starts
        for one, other in unordered_pairs(len(starts), case.instance.combined_arcs):
            if case.sides[one] == case.sides[other]:
                first = self.binary(f"first_{one}_{other}")
                self.add(ends[one] <= starts[other] + horizon * (1 - first))
                self.add(ends[other] <= starts[one] + horizon * first)
        return starts

    def _overloads(self) -> tuple[list[list[Any]], list[list[int]]]:
        instance, by_model = self.case.instance, list(zip(*self.case.common_times))
        most = [
            max(0, min(sum(times), self.case.capacity // units) - instance.cycle)
            for times, units in zip(by_model, instance.counts)
        ]
        overloads = [[self.duration(f"over_{k}_{m}", 0, top) for m, top in enumerate(most)] for k in self.stations]
        for station in self.stations:
            for overload, times in zip(overloads[station], by_model):
                self.add(self.assignment.load(station, times) <= instance.cycle + overload)
        return overloads, [most] * len(self.stations)

    def _jolly_bound(self, normal: list[Any]) -> None:
        enough = int(min(self.case.least.without_jolly, len(self.stations) + 1))
        self.add(total(normal) + max(0, enough - self.case.least.normal) * self.jolly >= enough)

    def plan(self, value: Value) -> Plan:
        order = list(range(len(self.case.sides)))
        if starts := self.starts:
            order.sort(key=lambda task: value(starts[task]))
        sequence = self.launch.read(value) if self.launch else level_sequence(self.case.instance.counts)
        return Plan(self.assignment.read(value), order, sequence)

    def start(self, plan: Plan) -> Iterator[tuple[Any, int]]:
        yield from self.assignment.start(plan.stations)
        if self.launch:
            yield from self.launch.start(plan.sequence)
