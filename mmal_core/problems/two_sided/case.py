"""The two-sided problem in whole numbers."""

from functools import cached_property

from mmal_core.blocks.classic.bounds import bounds_of
from mmal_core.blocks.diagnosis import check_fit, check_one_order, check_restrictions, check_station_count
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.conflicts import quoted
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import ceil_div, exact
from mmal_core.line import Line
from mmal_core.precedence import Pair, flipped, neighbours, ordered_groups
from mmal_core.problems.two_sided.chains import Chains, chains_of
from mmal_core.problems.two_sided.settings import TwoSided

SIDES = ("left", "right")
_OPTIONS = {"left": [0], "right": [1], "either": [0, 1]}


class Case:
    """`window` is the time that a unit spends in a station. Tasks that are together share their operator."""

    def __init__(self, line: Line, settings: TwoSided) -> None:
        self.settings, self.stations = settings, settings.stations
        window = [exact(settings.station_length) / exact(settings.speed)] if settings.station_length else []
        self.instance = instance = make_instance(line, settings, also=window)
        self.window = int(window[0] * instance.scale) if window else instance.cycle
        self.sequenced = self.window > instance.cycle  # or else every unit finds its operators ready
        check_one_order(instance)
        self.items = Items(instance)
        self.predecessors = [neighbours(len(self.items), flipped(arcs)) for arcs in instance.arcs]
        self.arc_models: dict[Pair, int] = dict.fromkeys(instance.combined_arcs, 0)
        for model, arcs in enumerate(instance.arcs):
            for arc in arcs:
                self.arc_models[arc] |= 1 << model
        self._sides()
        check_restrictions(self.items, self.stations)
        if self.stations:
            check_station_count(instance, self.stations)
            self.base = 2 * self.stations * instance.size * instance.cycle - sum(instance.work)
            self.bound = self.base + 2 * self._least_overflow(self.stations)
        elif settings.method == "balance-first":
            raise InputError("Balancing first needs a number of stations.")
        else:
            self._check_fit()
            self.bound = self._least_stations()

    def _sides(self) -> None:
        tasks = self.instance.tasks
        self.sides = [_OPTIONS[task.side] for task in tasks]
        self.companions = [[task] for task in range(len(tasks))]
        together = [*self.items.together, *flipped(self.items.together)]
        for group in (group for group in ordered_groups(len(tasks), together) if len(group) > 1):
            fixed = {tasks[task].side: tasks[task].id for task in group if tasks[task].side != "either"}
            if len(fixed) == 2:
                ids = {tasks[task].id for task in group}
                rules = [
                    rule for rule in self.items.rules if rule.kind == "together" and len(ids & set(rule.tasks)) > 1
                ]
                raise Impossible(
                    f"Task {fixed['left']} is done on the left and task {fixed['right']} on the right, "
                    f"but the {quoted(rules)} would give them to one operator."
                )
            for task in group:
                self.sides[task], self.companions[task] = _OPTIONS[next(iter(fixed), "either")], group

    def _check_fit(self) -> None:
        limit = f"a unit is in a station for {self.instance.say(self.window)}, so utility work cannot be avoided"
        times = self.instance.times
        check_fit(self.items, times, self.window, 1, limit, groups=self.companions)

    def packing(self) -> Packing:
        """Without utility work, each model's work fits two windows, and its work for one side fits one."""
        loads = [
            [*times, *(2 * time * (sides == [side]) for side in (0, 1) for time in times)]
            for times, sides in zip(self.instance.times, self.sides)
        ]
        return Packing.of(self.items, loads, 2 * self.window)

    @cached_property
    def chains(self) -> Chains:
        return chains_of(self.instance, self.sides, self.window)

    def least_operators(self, overflow: int) -> int:
        """In a plan with that much utility work and delay left over."""
        instance = self.instance
        least = ceil_div(sum(instance.work) - overflow, instance.size * instance.cycle)
        for times in zip(*instance.times) if not overflow else ():
            left, right = (sum(time for time, sides in zip(times, self.sides) if sides == [side]) for side in (0, 1))
            one_sided = ceil_div(left, self.window) + ceil_div(right, self.window)
            least = max(least, one_sided, ceil_div(sum(times), self.window))
        return least

    def _least_stations(self) -> int:
        instance = self.instance
        least = max(
            bounds_of(self.packing()).stations, ceil_div(sum(instance.work), 2 * instance.size * instance.cycle)
        )
        for model, predecessors in enumerate(self.predecessors):  # a chain of tasks gains nothing from two operators
            ends: list[tuple[int, int]] = []
            for times, before in zip(instance.times, predecessors):
                station, end = max((ends[task] for task in before), default=(1, 0))
                ends.append(
                    (station, end + times[model]) if end + times[model] <= self.window else (station + 1, times[model])
                )
            least = max(least, max(ends)[0])
        return least

    def _least_overflow(self, stations: int) -> int:
        """Utility work plus the ready times left after the last unit."""
        instance = self.instance

        def beyond(times: list[int], room: int) -> int:
            left, right = (sum(time for time, sides in zip(times, self.sides) if sides == [side]) for side in (0, 1))
            one_sided = max(0, left - stations * room) + max(0, right - stations * room)
            return max(sum(times) - 2 * stations * room, one_sided, sum(max(0, time - room) for time in times))

        by_model = (beyond(list(times), self.window) for times in zip(*instance.times))
        by_unit = sum(units * overflow for units, overflow in zip(instance.counts, by_model))
        return max(by_unit, beyond(instance.work, instance.size * instance.cycle))

    def objective(self, score: float) -> float:
        return self.instance.time(score) if self.stations else int(score)

    def why_impossible(self) -> str:
        return "However many stations there are, some operator cannot keep up: lengthen the launch interval."
