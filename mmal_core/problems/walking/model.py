"""The python-mip model: the paper's dualised one (39, 40), or the one with a row for every picture (1 to 16)."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from mmal_core.blocks.constraints import Assignment, assignment_terms, is_constant
from mmal_core.engine.formulation import Formulation, TooLarge, Value, total
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import Plan, crews_of

_MOST_PICTURES = 20_000
_DEEPEST = 100  # stations, for the recursion that lists the pictures


class WalkingModel(Formulation):
    """`at_least[s][m][l]` says that model m has a crew of l + 1 or more at station s."""

    def __init__(self, case: Case, windows: Sequence[range] | None = None, pictures: bool = False) -> None:
        items, self.stations, self.models = case.freest, range(case.stations), range(len(case.limits))
        per_item = 4 * len(case.crews) * (len(self.models) if items.kind == "fixed" else 1)
        super().__init__(assignment_terms(items, case.stations) + per_item * len(items) * case.stations)
        self.case, self.items = case, items
        self.assignment = Assignment(self, items, case.stations, windows)
        self.at_least = [self._crews(station) for station in self.stations]
        self.crew = [[total(sizes) for sizes in by_model] for by_model in self.at_least]
        self.pieces = [
            [self.integer(f"pieces_{station}_{tool}", 0, case.crews[-1]) for tool in range(len(prices))]
            for station, prices in enumerate(case.prices)
        ]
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

    def _crews(self, station: int) -> list[list[Any]]:
        def one(model: int) -> list[Any]:
            sizes = [1, *(self.binary(f"crew_{station}_{model}_{size}") for size in self.case.crews[1:])]
            for smaller, larger in pairwise(sizes[1:]):
                self.add(larger <= smaller)
            return sizes

        return [one(0)] * len(self.models) if self.case.stationary else [one(model) for model in self.models]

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
        case, equips = self.case, {}
        for number, tools in enumerate(sorted(set(case.tools) - {()})):
            equips[tools] = [self.binary(f"equips_{station}_{number}_{size}") for size in case.crews]
            self.add(total(equips[tools]) <= total(self.pieces[station][tool] for tool in tools))
            for smaller, larger in pairwise(equips[tools]):
                self.add(larger <= smaller)
        for model in self.models:
            times = {
                item: time for item, time in self._times(model).items() if time and case.tools[self.items.task[item]]
            }
            for item in times:
                if not is_constant(here := self.assignment.at[item][station], 0):
                    for crew, equipped in zip(self.at_least[station][model], equips[case.tools[self.items.task[item]]]):
                        self.add(here + crew - 1 <= equipped)
            if case.linear and times:  # implied, but it lifts the bound: each piece serves one worker
                self.add(self.assignment.load(station, times) <= case.instance.cycle * total(self.pieces[station]))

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
            yield from zip(self.pieces[station], plan.pieces[station])
            for sizes, crew in zip(self.at_least[station], crews):
                yield from ((chosen, int(size < crew)) for size, chosen in enumerate(sizes))


def bounded_model(case: Case, least_equipment: int) -> WalkingModel:
    """With what the bounds have shown of each part of the cost. Under a ceiling, each then limits the other part."""
    model = WalkingModel(case)
    model.add(model.workers >= case.least_workers)
    model.add(model.equipment >= least_equipment)
    return model
