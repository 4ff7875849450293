"""Families of variables and constraints that the models share."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from mmal_core.blocks.items import Items
from mmal_core.blocks.zones import FREE
from mmal_core.engine.formulation import Formulation, Value, total
from mmal_core.precedence import Pair, followers

Start = Iterator[tuple[Any, int]]


def assignment_terms(items: Items, stations: int) -> int:
    """About how many terms `Assignment` adds, to refuse a huge model before building it."""
    return stations * (8 * len(items) + 2 * len(items.links) + 2 * len(items.restricted_apart))


class Assignment:
    """One station for each item, within its window, keeping the arcs and restrictions.

    `by[i][k]` says that item i is at station k or earlier. An arc is then an implication for each station, which is
    far tighter than one row over station numbers.
    """

    def __init__(self, model: Formulation, items: Items, stations: int, windows: Sequence[range] | None = None) -> None:
        self.model, self.items, self.stations = model, items, stations
        self.at: list[list[Any]] = []
        self.by: list[list[Any]] = []
        for item in range(len(items)):
            self._one_station(item, windows[item] if windows else range(stations))
        self._arcs_and_together()
        self._apart()
        if items.zoned:
            for station in range(stations):
                one_zone(model, items.zone, [at[station] for at in self.at], station)

    def _one_station(self, item: int, window: range) -> None:
        options = [k for k in window if 0 <= k < self.stations and k in self.items.allowed.get(item, (k,))]
        self.model.add(bool(options))
        at, by, before = [0] * self.stations, [0] * self.stations, 0
        for station in options:
            at[station] = self.model.binary(f"at_{item}_{station}")
            now = 1 if station == options[-1] else self.model.binary(f"by_{item}_{station}")
            self.model.add(at[station] + before == now)
            by[station:], before = [now] * (self.stations - station), now
        self.at.append(at)
        self.by.append(by)

    def _arcs_and_together(self) -> None:
        for before, after in self.items.links:
            for early, late in zip(self.by[before], self.by[after]):
                if not (is_constant(late, 0) or is_constant(early, 1)):
                    self.model.add(late - early <= 0)

    def _apart(self) -> None:
        for one, other in self.items.restricted_apart:
            for station in range(self.stations):
                self.model.add(total([self.at[one][station], self.at[other][station]]) <= 1)

    def load(self, station: int, weights: Mapping[int, int] | Sequence[int]) -> Any:
        pairs = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
        return total(weight * self.at[item][station] for item, weight in pairs if weight)

    def number(self, item: int) -> Any:
        return total(station * chosen for station, chosen in enumerate(self.at[item]))

    def read(self, value: Value) -> list[int]:
        return [next(k for k, chosen in enumerate(row) if value(chosen)) for row in self.at]

    def start(self, stations: Sequence[int]) -> Start:
        for at, by, placed in zip(self.at, self.by, stations):
            for station in range(self.stations):
                yield at[station], int(station == placed)
                yield by[station], int(station >= placed)


def one_zone(model: Formulation, zone: Sequence[int], here: Sequence[Any], station: int) -> dict[int, Any]:
    """`here` says of each item whether it is at the station. Returns, by zone, whether the station is of it."""
    possible = [(number, at) for number, at in zip(zone, here) if number != FREE and not is_constant(at, 0)]
    chosen = {number: model.binary(f"zone_{station}_{number}") for number in sorted({number for number, _ in possible})}
    for number, at in possible:
        model.add(at - chosen[number] <= 0)
    model.add(total(chosen.values()) <= 1)
    return chosen


def is_constant(term: Any, value: int) -> bool:
    return isinstance(term, int) and term == value


class Launch:
    """One model at each place of the sequence, each as often as the MPS has it."""

    def __init__(self, model: Formulation, counts: Sequence[int], first: int | None = None) -> None:
        """If every rotation of a sequence is as good, `first` fixes the model that leads."""
        self.first = first
        self.holds = [[model.binary(f"unit_{place}_{m}") for m in range(len(counts))] for place in range(sum(counts))]
        for place in self.holds:
            model.add(total(place) == 1)
        for index, amount in enumerate(counts):
            model.add(total(place[index] for place in self.holds) == amount)
        if first is not None:
            model.add(self.holds[0][first] == 1)

    def read(self, value: Value) -> list[int]:
        return [next(m for m, chosen in enumerate(place) if value(chosen)) for place in self.holds]

    def start(self, sequence: Sequence[int]) -> Start:
        turn = 0 if self.first is None else list(sequence).index(self.first)
        for place, launched in zip(self.holds, [*sequence[turn:], *sequence[:turn]]):
            yield from ((chosen, int(index == launched)) for index, chosen in enumerate(place))


def unordered_pairs(size: int, arcs: Sequence[Pair]) -> Iterator[Pair]:
    """The pairs of tasks that no path of arcs orders. Arcs lead to higher numbers."""
    later = followers(size, arcs)
    return ((one, other) for one, other in combinations(range(size), 2) if not later[one] >> other & 1)
