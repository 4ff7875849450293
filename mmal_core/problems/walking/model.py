"""The python-mip model: the paper's dualised one (39, 40), or the one with a row for every picture (1 to 16)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant
from mmal_core.engine.formulation import Formulation, TooLarge, Value, total
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import Plan, crews_of
from mmal_core.problems.walking.staffing import staffings

_MOST_PICTURES = 20_000
_DEEPEST = 100  # stations, for the recursion that lists the pictures


class WalkingModel(Formulation):
    """`at_least[s][m][l]` says that model m has a crew of l + 1 or more at station s."""

    def __init__(
        self, case: Case, windows: Sequence[range] | None = None, pictures: bool = False, alike: Sequence[int] = ()
    ) -> None:
        """The models that are `alike` have the same crews, as all have if the workers are stationary."""
        items, self.stations, self.models = case.freest, range(case.stations), range(len(case.limits))
        per_item = 4 * len(case.crews) * (len(self.models) if items.kind == "fixed" else 1)
        super().__init__(assignment_terms(items, case.stations) + per_item * len(items) * case.stations)
        self.case, self.items = case, items
        alike = self.models if case.stationary else alike
        self.groups = [[model] for model in self.models if model not in alike] + ([list(alike)] if alike else [])
        self.assignment = Assignment(self, items, case.stations, windows)
        self.at_least = [self._crews(station) for station in self.stations]
        self.crew = [[total(sizes) for sizes in by_model] for by_model in self.at_least]
        self.stocked = [
            [self._ladder(f"pieces_{station}_{tool}", case.crews) for tool in range(len(prices))]
            for station, prices in enumerate(case.prices)
        ]
        self.pieces = [[total(steps) for steps in by_tool] for by_tool in self.stocked]
        for station in self.stations:
            self._within_cycle(station)
            self._equipment(station)
        self.workers = self.integer("workers", case.stations, case.stations * case.crews[-1])
        if pictures:
            self._every_picture()
        else:
            self._worst_picture_dual()
        for model in self.models:
            self.add(total(crews[model] for crews in self.crew) >= case.least_crews[model])
        self.equipment = total(
            price * amount for station in zip(case.prices, self.pieces) for price, amount in zip(*station)
        )
        self.minimise(case.worker_cost * self.workers + self.equipment)

    def _ladder(self, name: str, sizes: Sequence[int]) -> list[Any]:
        """A number as binaries, each of which says that it is at least so large."""
        steps = [self.binary(f"{name}_{size}") for size in sizes]
        for smaller, larger in pairwise(steps):
            self.add(larger <= smaller)
        return steps

    def _crews(self, station: int) -> list[list[Any]]:
        by_group = [[1, *self._ladder(f"crew_{station}_{group[0]}", self.case.crews[1:])] for group in self.groups]
        by_model = {model: sizes for group, sizes in zip(self.groups, by_group) for model in group}
        return [by_model[model] for model in self.models]

    def _times(self, model: int) -> dict[int, int]:
        times = self.case.instance.times
        return {item: times[task][model] for task, item in self.items.index[self.items.row_of(model)].items()}

    def _within_cycle(self, station: int) -> None:
        case = self.case
        for model in self.models:
            times = self._times(model)
            if case.linear:
                self.add(self.assignment.load(station, times) <= case.instance.cycle * self.crew[station][model])
                continue
            for size, larger in zip(case.crews, [*self.at_least[station][model][1:], 0]):
                slowed = {item: time * case.slowness[size][self.items.task[item]] for item, time in times.items()}
                self.add(self.assignment.load(station, slowed) <= case.capacity[size] + sum(slowed.values()) * larger)

    def _equipment(self, station: int) -> None:
        """Tasks that the same kinds of equipment can do share their variables."""
        case = self.case
        equips: dict[tuple[int, ...], list[Any]] = {}
        for number, tools in enumerate(sorted(set(case.tools) - {()})):
            if len(tools) == 1:
                equips[tools] = self.stocked[station][tools[0]]
            else:
                equips[tools] = self._ladder(f"equips_{station}_{number}", case.crews)
                self.add(total(equips[tools]) <= total(self.pieces[station][tool] for tool in tools))
        for group in self.groups:
            by_class = defaultdict(set)
            for model in group:
                times = {item: time for item, time in self._times(model).items() if time and self._class_of(item)}
                for item in times:
                    by_class[self._class_of(item)].add(item)
                if case.linear and times:  # implied, but it lifts the bound: each piece serves one worker
                    self.add(self.assignment.load(station, times) <= case.instance.cycle * total(self.pieces[station]))
            for number, (tools, items) in enumerate(by_class.items()):
                needed = self._any_here(sorted(items), station, f"needs_{station}_{group[0]}_{number}")
                for crew, equipped in zip(self.at_least[station][group[0]], equips[tools]):
                    self.add(total([needed, crew]) - 1 <= equipped)

    def _class_of(self, item: int) -> tuple[int, ...]:
        return self.case.tools[self.items.task[item]]

    def _any_here(self, items: Sequence[int], station: int, name: str) -> Any:
        """With one variable for all of them, what the solver learns about one holds for the others."""
        options = [here for item in items if not is_constant(here := self.assignment.at[item][station], 0)]
        if not options:
            return 0
        some = self.binary(name)
        for here in options:
            self.add(here - some <= 0)
        return some

    def _worst_picture_dual(self) -> None:
        case, most = self.case, self.case.crews[-1]
        base = [self.integer(f"base_{station}", 1, most) for station in self.stations]
        extra = [
            self.integer(f"extra_{model}", 0, most - 1) if case.limited and limit < case.stations else 0
            for model, limit in enumerate(case.limits)
        ]
        for station in self.stations:
            for model in self.models:
                self.add(self.crew[station][model] <= base[station] + extra[model])
        self.add(total(base) + total(limit * workers for limit, workers in zip(case.limits, extra)) == self.workers)

    def keep_pace(self) -> None:
        """The work up to each station fits the crews up to it, and so does the work after it."""
        cycle = self.case.instance.cycle
        for model in self.models:
            times = self._times(model)
            crews = [by_model[model] for by_model in self.crew]
            for station in self.stations[:-1]:
                done = total(time * self.assignment.by[item][station] for item, time in times.items() if time)
                self.add(done <= cycle * total(crews[: station + 1]))
                self.add(sum(times.values()) - done <= cycle * total(crews[station + 1 :]))

    def _every_picture(self) -> None:
        def pictures(station: int, left: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
            if station == len(self.stations):
                yield ()
            for model in self.models if station < len(self.stations) else ():
                if left[model]:
                    fewer = (*left[:model], left[model] - 1, *left[model + 1 :])
                    yield from ((model, *rest) for rest in pictures(station + 1, fewer))

        if len(self.stations) > _DEEPEST:
            raise TooLarge
        listed = list(islice(pictures(0, tuple(self.case.limits)), _MOST_PICTURES + 1))
        if len(listed) > _MOST_PICTURES:
            raise TooLarge
        for picture in listed:
            self.add(total(crews[model] for crews, model in zip(self.crew, picture)) <= self.workers)

    def plan(self, value: Value) -> Plan:
        return Plan(
            self.items.kind, self.assignment.read(value), [[value(piece) for piece in pieces] for pieces in self.pieces]
        )

    def start(self, plan: Plan) -> Iterator[tuple[Any, int]]:
        yield from self.assignment.start(self.items.widened(self.case.items[plan.kind], plan.stations))
        for station, crews in enumerate(crews_of(self.case, plan.kind, plan.stations)):
            for ladder, number in zip(
                [*self.stocked[station], *self.at_least[station]], [*plan.pieces[station], *crews]
            ):
                yield from ((step, int(size < number)) for size, step in enumerate(ladder))


def _needing_all(case: Case, workers: int) -> list[int]:
    """The models whose crews must be the stations' bases, since no staffing with an extra is affordable."""
    options = staffings(case.least_crews, case.units, case.stations)
    if any(option.base < workers and option.workers <= workers for option in options):
        return []
    return [model for model, crews in enumerate(case.least_crews) if crews == workers]


def bounded_model(case: Case, least_equipment: int, workers: int | None = None) -> WalkingModel:
    """With what the bounds have shown of each part of the cost. Under a ceiling, each then limits the other part.

    With `workers`, only plans of just so many are sought, and rows are added that a solver without an LP cannot see.
    """
    model = WalkingModel(case, alike=_needing_all(case, workers) if workers else ())
    model.add(model.workers >= case.least_workers)
    model.add(model.equipment >= least_equipment)
    if workers:
        model.add(model.workers == workers)
        if case.linear:
            model.keep_pace()
    return model
