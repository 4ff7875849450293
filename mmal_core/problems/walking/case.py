"""The task-assignment problem in whole numbers."""

import math
from fractions import Fraction
from functools import cached_property

from mmal_core.blocks.diagnosis import check_fit, check_restrictions
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import ceil_div, common_scale, count, exact, plain
from mmal_core.line import Line
from mmal_core.mix import shares
from mmal_core.problems.walking.settings import Walking
from mmal_core.problems.walking.staffing import least_crew_sum, staffings


class Case:
    """A crew of `size` fits its tasks if their times, each multiplied by `slowness[size][task]`, are within
    `capacity[size]`. With linear speed-up that is: work ≤ cycle × size."""

    def __init__(self, line: Line, settings: Walking) -> None:
        self.settings = settings
        self.instance = instance = make_instance(line, settings, sequenced=False)
        self.items = {kind: Items(instance, kind) for kind in dict.fromkeys(["fixed", settings.assignment])}
        self.freest = self.items[settings.assignment]
        self.crews = range(1, settings.max_crew + 1)
        self.stationary = settings.workers == "stationary"
        self._speeds()
        self.stations = settings.stations or self._default_stations()
        self.limits = [min(self.stations, self._limit(model)) for model in range(len(instance.models))]
        self.limited = not self.stationary and min(self.limits) < self.stations
        self._prices()
        self.least_stations: float = self.stations + 1  # if these are too few
        self.home: list[int] = []  # by item, the stations of the plan that the solve starts from, if any
        self._diagnose()
        # By model, the units that count for the workers: stationary ones must be there for any unit.
        self.units = self.limits if self.limited else [self.stations] * len(self.limits)
        self.least_workers = staffings(self.least_crews, self.units, self.stations)[0].workers
        self.least_equipment = self._least_equipment()
        self.bound = self.worker_cost * self.least_workers + self.least_equipment

    def _speeds(self) -> None:
        instance = self.instance
        given = [task.speedups or instance.line.speedups for task in instance.tasks]
        self.linear = not any(given)
        self.slowness: dict[int, list[int]] = {}
        self.capacity: dict[int, int] = {}
        self.fastest: dict[int, Fraction] = {}
        for size in self.crews:
            speeds = [exact(steps[min(size, len(steps)) - 1]) if steps else Fraction(size) for steps in given]
            scale = common_scale(1 / speed for speed in speeds)
            if scale * (instance.cycle + max(instance.model_work) / min(speeds)) > 2**50:
                raise InputError("The crew speed-ups have too many digits to add up exactly: round them.")
            self.slowness[size], self.capacity[size] = [int(scale / speed) for speed in speeds], scale * instance.cycle
            self.fastest[size] = max(speeds)

    def _default_stations(self) -> int:
        instance = self.instance
        reach = instance.cycle * (1 + self.fastest[self.crews[-1]]) / 2
        stations = max(min(math.ceil(max(instance.model_work) / reach), 1000), self.freest.last_station_named)
        instance.notes.append(f"No number of stations was given, so the line has {stations}.")
        return stations

    def _limit(self, index: int) -> int:
        """A PHEV share, if given, limits the PHEVs in the line to that share of the stations, rounded up."""
        model, instance = self.instance.models[index], self.instance
        if model.phev and self.settings.phev_share is not None:
            if self.settings.mps_size:
                return ceil_div(self.stations * instance.counts[index], instance.size)
            share = shares(instance.line, self.settings.mix, self.settings.phev_share)[model.name]
            return math.ceil(self.stations * share)  # not from the weights, whose rounding could add a unit
        return model.max_in_line or self.stations

    def _prices(self) -> None:
        tools = self.instance.line.equipment
        prices = [exact(self.settings.worker_cost, 4), *(exact(cost, 4) for tool in tools for cost in tool.cost)]
        self.money = common_scale(prices)
        self.worker_cost = int(prices[0] * self.money)
        self.prices = [
            [int(exact(tool.cost[min(station, len(tool.cost) - 1)], 4) * self.money) for tool in tools]
            for station in range(self.stations)
        ]
        able = [set(tool.tasks) for tool in tools]
        self.tools = [tuple(e for e, ids in enumerate(able) if task.id in ids) for task in self.instance.tasks]

    def crew_loads(self, items: Items, size: int) -> list[list[int]]:
        """By item and model."""
        slowness = self.slowness[size]
        return [[time * slowness[task] for time in times] for task, times in zip(items.task, items.times)]

    def _diagnose(self) -> None:
        instance, crew = self.instance, self.crews[-1]
        check_restrictions(self.freest, self.stations)
        scale = self.capacity[crew] // instance.cycle
        how = f" with a crew of {crew}" if crew > 1 else ""
        limit = f"the cycle is {instance.say(instance.cycle)}"
        check_fit(self.freest, self.crew_loads(self.freest, crew), self.capacity[crew], scale, limit, how)
        if sum(self.limits) < self.stations:
            raise Impossible(
                f"The limits on units in the line add up to {sum(self.limits)}, which cannot fill "
                f"{count(self.stations, 'station')}: they must add up to at least {self.stations}."
            )

    @cached_property
    def least_crews(self) -> list[int]:
        """For each model, the workers that its crews add up to along the line."""
        cycles = (Fraction(work, self.instance.cycle) for work in self.instance.model_work)
        return [least_crew_sum(work, self.stations, self.fastest) for work in cycles]

    def _least_equipment(self) -> int:
        cheapest = [min(prices) for prices in zip(*self.prices)]
        return max(min((cheapest[tool] for tool in tools), default=0) for tools in self.tools)

    def objective(self, score: float) -> float:
        return plain(Fraction(int(score), self.money))

    def why_impossible(self) -> str:
        few = f"The work does not fit {count(self.stations, 'station')} with crews of up to {self.crews[-1]}"
        return (
            f"{few}: at least {int(self.least_stations)} are needed." if self.least_stations < math.inf else f"{few}."
        )
