"""The smoothing problem."""

import math

from mmal_core.blocks.diagnosis import check_restrictions, check_station_count
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.errors import InputError
from mmal_core.exact import ceil_div, count
from mmal_core.line import Line
from mmal_core.problems.smoothing.settings import Smoothing


class Case:
    """Scores are J itself, in the line's unit of time."""

    def __init__(self, line: Line, settings: Smoothing) -> None:
        if not (settings.stations or settings.cycle_time or line.cycle_time):
            raise InputError("Smoothing needs a number of stations: give one, as in --stations 7.")
        self.settings = settings
        self.instance = instance = make_instance(line, settings, paced=not settings.stations)
        self.items = Items(instance)
        self.packing = Packing.of(self.items, instance.times, 1)
        self.stations = settings.stations or self._default_stations()
        check_station_count(instance, self.stations)
        check_restrictions(self.items, self.stations)
        self.bound = self._least_score()

    def _default_stations(self) -> int:
        instance = self.instance
        needed = max(ceil_div(sum(instance.work), instance.size * instance.cycle), self.items.last_station_named)
        stations = min(needed, len(instance.tasks), 1000)
        instance.notes.append(f"No number of stations was given, so the line has {stations}.")
        return stations

    def _least_score(self) -> float:
        """A job longer than the mean station lifts its station above the others. J3 is at least what the mean loads
        alone would give (Jensen's inequality)."""
        instance, (first, _, third) = self.instance, self.settings.weights
        longest = int((self.packing.table @ instance.counts).max())
        above = instance.time(max(0, longest * self.stations - sum(instance.work)), instance.size * self.stations)
        spread = above / math.sqrt(max(1, self.stations - 1))
        return (first * spread + third * math.hypot(spread, above)) * (1 - 1e-9)

    def objective(self, score: float) -> float:
        return float(f"{score:.12g}")

    def why_impossible(self) -> str:
        return f"The tasks cannot be placed on {count(self.stations, 'station')}."
