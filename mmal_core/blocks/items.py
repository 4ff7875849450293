"""What an assignment decides: a station for each item. An item is a task within a row, and a row stands for all
models (fixed assignment), for one model, or for one unit of the MPS."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise

from mmal_core.blocks import zones
from mmal_core.blocks.instance import Instance
from mmal_core.conflicts import Rule, ZoneRule, rules_of
from mmal_core.errors import InputError, InvalidPlan, refuse
from mmal_core.precedence import Pair, flipped, ordered_groups
from mmal_core.result import Row

_MOST_ZONE_PAIRS = 1_000_000  # the searches list each task's rivals, at some 300 bytes a pair


class Items:
    """Stations count from 0 here."""

    def __init__(
        self,
        instance: Instance,
        kind: str = "fixed",
        rules: Sequence[Rule] | None = None,
        only: int | None = None,
    ) -> None:
        """`only` keeps a per-model assignment to one model."""
        self.instance, self.kind = instance, kind
        self.rules = list(rules_of(instance.line) if rules is None else rules)
        models = range(len(instance.models))
        copies = instance.counts if kind == "unit" else [1] * len(models)
        self.rows = [list(models)] if kind == "fixed" else [[m] for m in models for _ in range(copies[m])]
        self.rows = self.rows if only is None else [[only]]
        self.row: list[int] = []
        self.task: list[int] = []
        self.index: list[dict[int, int]] = []  # by row, the item of each task
        arcs: set[Pair] = set()
        for row, covered in enumerate(self.rows):
            tasks = [task for task, times in enumerate(instance.times) if kind == "fixed" or times[covered[0]]]
            index = {task: len(self.task) + place for place, task in enumerate(tasks)}
            self.index.append(index)
            self.row += [row] * len(tasks)
            self.task += tasks
            arcs.update((index[a], index[b]) for model in covered for a, b in instance.arcs[model])
        self.arcs = sorted(arcs)
        self._bind_rules()
        self.zoned = ZoneRule() in self.rules
        by_task = zones.zone_numbers(instance.tasks)
        self.zone = [by_task[task] if self.zoned else zones.FREE for task in self.task]

    def _bind_rules(self) -> None:
        """A restriction binds the tasks that one unit needs."""
        together: set[Pair] = set()
        apart: set[Pair] = set()
        self.allowed: dict[int, frozenset[int]] = {}
        for rule in self.rules:
            if isinstance(rule, ZoneRule):
                continue
            tasks = sorted(self.instance.place[task] for task in rule.tasks if task in self.instance.place)
            for covered, index in zip(self.rows, self.index):
                for model in covered:
                    bound = [index[task] for task in tasks if self.instance.times[task][model]]
                    if rule.kind == "together":
                        together.update(pairwise(bound))
                    elif rule.kind == "apart":
                        apart.update(combinations(bound, 2))
                    else:
                        stations = frozenset(station - 1 for station in rule.stations)
                        self.allowed |= {item: self.allowed.get(item, stations) & stations for item in bound}
        self.together = sorted(together)
        self.restricted_apart = sorted(apart)

    def __len__(self) -> int:
        return len(self.task)

    @cached_property
    def apart(self) -> list[Pair]:
        """Pairs that may not share a station. Zones bind the items of different models too."""
        if not self.zoned:
            return self.restricted_apart
        rivals = zones.rival_sets(self.zone, self.arcs)
        pairs = sum(bits.bit_count() for bits in rivals)
        if pairs > _MOST_ZONE_PAIRS:
            advice = "Balance the line instead" if self.kind == "fixed" else "Use a fixed assignment"
            raise InputError(
                f"The zones keep {pairs:,} pairs of tasks apart; the limit here is {_MOST_ZONE_PAIRS:,}. {advice}."
            )
        return sorted({*self.restricted_apart, *zones.pairs_in(rivals)})

    @cached_property
    def links(self) -> list[Pair]:
        """Pairs whose first may not stand at a later station than its second."""
        return sorted({*self.arcs, *self.together, *flipped(self.together)})

    @cached_property
    def groups(self) -> list[list[int]]:
        """Items that must share a station, in an order that follows the arcs."""
        if all(before < after for before, after in self.links):
            return [[item] for item in range(len(self))]
        return ordered_groups(len(self), self.links)

    @cached_property
    def last_station_named(self) -> int:
        """How many stations the restrictions speak of, or the zones call for."""
        named = max((max(stations, default=0) + 1 for stations in self.allowed.values()), default=0)
        if not self.zoned:
            return named
        links = [(self.task[a], self.task[b]) for a, b in self.links]
        return max(named, zones.stations_among(zones.zone_numbers(self.instance.tasks), links))

    @cached_property
    def times(self) -> list[list[int]]:
        """By item and model; 0 for a model outside the item's row."""
        if self.kind == "fixed":
            return self.instance.times
        return [
            [time if model == self.rows[row][0] else 0 for model, time in enumerate(self.instance.times[task])]
            for row, task in zip(self.row, self.task)
        ]

    def name(self, item: int) -> str:
        return self.instance.tasks[self.task[item]].id

    def independent_parts(self) -> list[Items]:
        """The rows that arcs and restrictions do not tie to each other: all in one, or one for each model.

        Zones do tie them, so with zones the parts give bounds, but their plans may not fit together.
        """
        if self.kind == "fixed":
            return [self]
        parts = (Items(self.instance, "model", self.rules, model) for model in range(len(self.instance.models)))
        return [part for part in parts if len(part)]

    def row_of(self, model: int) -> int:
        return self.rows_of(model)[0]

    def rows_of(self, model: int) -> list[int]:
        """One row, or one for each of the model's units."""
        return [row for row, covered in enumerate(self.rows) if model in covered]

    def breaches(self, stations: Sequence[int], in_a_row: bool = True) -> Iterator[tuple[tuple[int, ...], str]]:
        """Each broken arc or restriction: the items concerned, and a sentence.

        Where the stations are not `in_a_row`, the arcs are left to the caller.
        """

        def at(item: int) -> str:
            return f"{self.name(item)} (station {stations[item] + 1})"

        def scope(item: int) -> str:
            if self.kind == "fixed":
                return ""
            model = self.instance.models[self.rows[self.row[item]][0]].name
            return f" on a unit of model {model}" if self.kind == "unit" else f" on model {model}"

        for a, b in self.arcs if in_a_row else ():
            if stations[a] > stations[b]:
                yield (a, b), f"Task {at(a)} must come before task {at(b)}{scope(a)}."
        for a, b in self.together:
            if stations[a] != stations[b]:
                yield (a, b), f"Tasks {at(a)} and {at(b)} must be together{scope(a)}."
        mixes_zones = self.zoned and any(zones.mixed_stations(self.zone, stations))
        for a, b in self.apart if mixes_zones else self.restricted_apart:
            if stations[a] == stations[b]:
                yield (a, b), self._not_apart(a, b, stations[a], scope(a))
        for item, allowed in self.allowed.items():
            if stations[item] not in allowed:
                where = " or ".join(str(station + 1) for station in sorted(allowed))
                yield (item,), f"Task {at(item)} must be at station {where}{scope(item)}."

    def _not_apart(self, one: int, other: int, station: int, scope: str) -> str:
        both = f"Tasks {self.name(one)} and {self.name(other)}"
        if len({self.zone[one], self.zone[other]} - {zones.FREE}) < 2:
            return f"{both} must be apart{scope}, but share a station."
        first, second = (self.instance.tasks[self.task[item]].zone for item in (one, other))
        return f"{both} are of different zones ({first} and {second}), but share station {station + 1}."

    def faults(self, stations: Sequence[int], count: int | None = None, in_a_row: bool = True) -> list[str]:
        """Every broken arc and restriction. Raises `InvalidPlan` if an item has none of the line's stations."""
        if len(stations) != len(self) or min(stations) < 0:
            raise InvalidPlan("Every task needs one of the line's stations.")
        if count is not None and max(stations) >= count:
            refuse(
                f"Task {self.name(item)} is at station {station + 1}, but the line has only {count}."
                for item, station in enumerate(stations)
                if station >= count
            )
        return [sentence for _, sentence in self.breaches(stations, in_a_row)]

    def loads(self, stations: Sequence[int], count: int) -> list[list[int]]:
        """Each model's time at each station, by station and model. Not for rows of units."""
        loads = [[0] * len(self.instance.models) for _ in range(count)]
        for row, task, station in zip(self.row, self.task, stations):
            for model in self.rows[row]:
                loads[station][model] += self.instance.times[task][model]
        return loads

    def widened(self, stricter: Items, stations: Sequence[int]) -> list[int]:
        """The same plan, given for the rows of this or a stricter assignment, in terms of these items."""
        if stricter.kind == self.kind:
            return list(stations)
        sources = [stricter.index[stricter.row_of(covered[0])] for covered in self.rows]
        return [stations[sources[row][task]] for row, task in zip(self.row, self.task)]

    def assignment_rows(self, stations: Sequence[int], units: Sequence[int] = ()) -> list[Row]:
        """The result's rows, in working order. `units` gives each row of units its place in the sequence."""
        if self.kind == "fixed" and self.instance.loop:  # no one order serves all models
            by_model = Items(self.instance, "model", [])
            return by_model.assignment_rows(by_model.widened(self, stations))
        order = [item for group in ordered_groups(len(self), self.arcs) for item in group]
        rows = []
        for item in sorted(order, key=lambda item: (stations[item], self.row[item])):
            row: Row = {"task": self.name(item), "station": stations[item] + 1}
            if self.kind != "fixed":
                row["model"] = self.instance.models[self.rows[self.row[item]][0]].name
            if self.kind == "unit":
                row["unit"] = units[self.row[item]] + 1
            rows.append(row)
        return rows
