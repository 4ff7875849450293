"""The python-mip model: (3.1) to (3.14), or (3.15) to (3.24) for intermittent motion."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, Launch, assignment_terms, is_constant
from mmal_core.blocks.packing import Packing
from mmal_core.engine.formulation import Formulation, TooLarge, Value, total
from mmal_core.problems.conveyor.case import Case
from mmal_core.problems.conveyor.evaluate import Plan
from mmal_core.problems.conveyor.search import level_units


class ConveyorModel(Formulation):
    """The sequence places columns: units if each has its own assignment, and else models."""

    def __init__(self, case: Case, stations: int) -> None:
        self.case, self.items, self.stations = case, case.freest, range(stations)
        columns = case.columns(self.items)
        self.weights = [columns.count(column) for column in range(columns[-1] + 1)]
        if not case.complete:
            raise TooLarge
        terms = assignment_terms(self.items, stations) + stations * (
            4 * len(self.items) + 4 * len(columns) * len(self.weights)
        )
        super().__init__(terms)
        packing = Packing.of(self.items, case.loads(self.items), case.capacity)
        self.assignment = Assignment(self, self.items, stations, windows(packing, stations))
        self.open = self._open_stations()
        self.launch = self._sequence() if case.continuous and case.length_price else None
        length = total(self._keeps_up(station) for station in self.stations)
        if self.launch:
            self.add(length >= max(case.instance.model_work))
        self.minimise(case.length_price * length + case.station_price * total(self.open) + self._duplication())

    def _open_stations(self) -> list[Any]:
        least = self.case.least[self.items.kind]
        self.add(least <= len(self.stations))
        opened = [1 if station < least else self.binary(f"open_{station}") for station in self.stations]
        for station in self.stations[least:]:
            self.add(opened[station] <= opened[station - 1])
            for by in self.assignment.by:
                self.add(opened[station] + by[station - 1] >= 1)
        return opened

    def _sequence(self) -> Launch:
        """Units of one model are alike but for their numbers, so they are launched in that order."""
        counts = self.case.instance.counts
        rarest = counts.index(min(counts))
        launch = Launch(self, self.weights, self.case.model_of.index(rarest) if self.items.kind == "unit" else rarest)
        if self.items.kind == "unit":
            places = [
                total(place * holds[unit] for place, holds in enumerate(launch.holds)) for unit in range(sum(counts))
            ]
            for (model, place), (next_model, next_place) in pairwise(zip(self.case.model_of, places)):
                if model == next_model:
                    self.add(place + 1 <= next_place)
        return launch

    def _keeps_up(self, station: int) -> Any:
        """Returns the station's length, if that has a price."""
        case = self.case
        times: list[dict[int, int]] = [{} for _ in self.weights]
        for item, pairs in enumerate(case.column_times[self.items.kind]):
            for column, time in pairs:
                times[column][item] = time
        loads, most = [], []
        for column, (by_item, weight) in enumerate(zip(times, self.weights)):
            most.append(min(sum(by_item.values()), case.capacity // (weight if case.continuous else 1)))
            loads.append(self.duration(f"load_{station}_{column}", 0, most[-1]))
            self.add(loads[-1] == self.assignment.load(station, by_item))
        volume = total(weight * load for weight, load in zip(self.weights, loads))
        if case.continuous:
            self.add(volume <= case.capacity * self.open[station])
        return self._length(station, loads, most, volume) if self.launch else 0

    def _length(self, station: int, loads: list[Any], most: list[int], volume: Any) -> Any:
        assert self.launch
        capacity, interval, places = self.case.capacity, self.case.instance.cycle, range(self.case.instance.size)
        length = self.duration(f"length_{station}", 0, capacity)
        work = [self.duration(f"work_{station}_{place}", 0, max(most)) for place in places]
        starts = [self.duration(f"start_{station}_{place}", 0, capacity - interval) for place in places]
        for place in places:
            for load, limit, chosen in zip(loads, most, self.launch.holds[place]):
                self.add(work[place] >= load - limit * (1 - chosen))
            self.add(starts[place] + work[place] <= length)
            self.add(starts[place] + work[place] - interval <= starts[(place + 1) % len(places)])
        self.add(total(work) == volume)
        for load in loads:
            self.add(load <= length)
        return length

    def _duplication(self) -> Any:
        twins = defaultdict(list)
        for item, task in enumerate(self.items.task):
            twins[task].append(item)
        cost = []
        for task, items in twins.items():
            if len(items) > 1 and (price := self.case.duplicate_prices[task]):
                done = [self.binary(f"done_{task}_{station}") for station in self.stations]
                for item in items:
                    for somewhere, here in zip(done, self.assignment.at[item]):
                        if not is_constant(here, 0):
                            self.add(here <= somewhere)
                extra = self.integer(f"duplicates_{task}", 0, len(items) - 1)
                self.add(total(done) == 1 + extra)
                cost.append(price * extra)
        return total(cost)

    def plan(self, value: Value) -> Plan:
        if not self.launch:
            units = level_units(self.case)
        elif self.items.kind == "unit":
            units = self.launch.read(value)
        else:
            units = self.case.units_of(self.launch.read(value))
        return Plan(self.items.kind, self.assignment.read(value), units)
