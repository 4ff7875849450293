"""The conveyor problem in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from mmal_core import limits
from mmal_core.blocks.diagnosis import check_fit, check_restrictions
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import group_loads
from mmal_core.errors import Impossible
from mmal_core.exact import common_scale, count, exact, plain
from mmal_core.line import Line
from mmal_core.problems.conveyor.settings import Conveyor

KINDS = ("fixed", "model", "unit")
_MOST_ITEMS = 100_000


class Case:
    """Units are numbered model by model. Lengths are kept as times; the speed is part of their price."""

    def __init__(self, line: Line, settings: Conveyor) -> None:
        self.settings = settings
        self.instance = instance = make_instance(line, settings)
        self.continuous = settings.motion == "continuous"
        self.model_of = [model for model, units in enumerate(instance.counts) for _ in range(units)]
        kinds = list(KINDS[: KINDS.index(settings.assignment) + 1])
        # On an intermittent line, copying one unit's stations to all of its model is never worse.
        wanted = "unit" in kinds and self.continuous and instance.size > len(instance.models)
        self.complete = not wanted or instance.size * len(instance.tasks) <= _MOST_ITEMS
        if not self.complete:
            instance.notes.append("The line is too large to assign unit by unit, so tasks are assigned by model.")
        self.items = {kind: Items(instance, kind) for kind in kinds if kind != "unit" or (wanted and self.complete)}
        self.freest = list(self.items.values())[-1]
        self.column_times = {kind: self._column_times(items) for kind, items in self.items.items()}
        self.capacity = instance.cycle * (instance.size if self.continuous else 1)
        self.most = settings.stations or limits.STATIONS
        self._prices()
        volume = Fraction(sum(instance.work), instance.size) if self.continuous else max(instance.model_work)
        self.least = dict.fromkeys(self.items, math.ceil(volume / instance.cycle))  # stations; the search lifts these
        self._diagnose(volume)
        self.bound = self.least_score(self.least[self.freest.kind])

    def _prices(self) -> None:
        """Equation (3.15), for intermittent motion, has neither lengths nor weights."""
        settings = self.settings
        length, station, duplicate = (
            exact(weight, 4) for weight in (settings.weights if self.continuous else (0, 1, 1))
        )
        self.speed = exact(settings.speed)
        prices = [length * self.speed / self.instance.scale, station * exact(settings.station_cost, 4)]
        prices += [duplicate * exact(task.duplication_cost, 4) for task in self.instance.tasks]
        self.money = common_scale(prices)
        self.length_price, self.station_price, *self.duplicate_prices = (int(price * self.money) for price in prices)

    def loads(self, items: Items) -> list[list[int]]:
        """What each item takes of a station's `capacity`: over the whole MPS, or, if intermittent, by model."""
        if not self.continuous:
            return items.times
        if items.kind == "unit":
            return [[sum(times)] for times in items.times]
        return [[sum(time * units for time, units in zip(times, self.instance.counts))] for times in items.times]

    def units_of(self, sequence: Sequence[int]) -> list[int]:
        """The units of a sequence of models, those of one model in the order of their numbers."""
        next_unit = [0, *accumulate(self.instance.counts)]
        units = []
        for model in sequence:
            units.append(next_unit[model])
            next_unit[model] += 1
        return units

    def columns(self, items: Items) -> list[int]:
        """For each unit, which of a station's loads is its own: one per unit, or one per model."""
        return list(range(self.instance.size)) if items.kind == "unit" else self.model_of

    def _column_times(self, items: Items) -> list[list[tuple[int, int]]]:
        """By item, the columns that it adds to and how much."""
        if items.kind == "unit":
            return [[(row, sum(times))] for row, times in zip(items.row, items.times)]
        return [[(model, time) for model, time in enumerate(times) if time] for times in items.times]

    def _diagnose(self, volume: Fraction | int) -> None:
        instance, stations = self.instance, self.settings.stations
        check_restrictions(self.freest if self.complete else self.items["model"], stations)
        per, loads = self.capacity // instance.cycle, self.loads(self.freest)
        longest = max(map(max, group_loads(self.freest.groups, loads)))
        needed = max(Fraction(longest, per) if self.complete else Fraction(0), Fraction(volume, self.most))
        advice = (
            f"the launch interval is {instance.say(instance.cycle)}, and must be at least "
            f"{instance.say_at_least(needed)}"
        )
        if self.complete:
            check_fit(self.freest, loads, self.capacity, per, advice, " per unit launched" if self.continuous else "")
        if volume > self.most * instance.cycle:
            work = f"{'A mean' if self.continuous else 'The heaviest'} unit takes {instance.say(volume)}"
            raise Impossible(f"{work}, too much for {count(self.most, 'station')}: {advice}.")

    def least_score(self, stations: int) -> int:
        """The stations together are at least as long as the heaviest unit's work."""
        return stations * self.station_price + self.length_price * max(self.instance.model_work)

    def most_stations(self, score: float) -> int:
        """In a plan that scores this or less."""
        most = min(self.most, len(self.freest) + self.freest.last_station_named)
        if self.station_price and score < math.inf:
            most = min(most, int(score - self.least_score(0)) // self.station_price)
        return most

    def objective(self, score: float) -> float:
        return plain(Fraction(int(score), self.money))

    def why_impossible(self) -> str:
        interval = self.instance.say(self.instance.cycle)
        return (
            f"The tasks cannot be shared among {count(self.most, 'station')} so that each keeps up with the line: "
            f"the launch interval must be longer than {interval}, or there must be more stations."
        )
