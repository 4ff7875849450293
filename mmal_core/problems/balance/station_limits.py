"""What adds up at a station besides time, in whole numbers."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from mmal_core.blocks.instance import Instance
from mmal_core.engine.kernels import ints, zeros
from mmal_core.errors import InputError
from mmal_core.exact import common_scale, exact, plain, show

_LARGEST_SUM = 2**52


class StationLimits:
    """`uses` is by task and limit. `table` is by station and limit, and its last row holds for all later stations."""

    def __init__(self, instance: Instance) -> None:
        limits = instance.line.station_limits
        rows = max((len(limit.limit) for limit in limits), default=1)
        self.names = [limit.name for limit in limits]
        self.scales = []
        self.uses = zeros(len(instance.tasks), len(limits))
        self.table = zeros(rows, len(limits))
        for column, limit in enumerate(limits):
            uses = [exact(task.uses.get(limit.name, 0)) for task in instance.tasks]
            most = [exact(limit.at(station + 1)) for station in range(rows)]
            scale = common_scale([*uses, *most])
            if scale * (sum(uses) + max(most)) > _LARGEST_SUM:
                raise InputError(f"The amounts of {limit.name} have too many digits to add up exactly: round them.")
            self.scales.append(scale)
            self.uses[:, column] = [int(amount * scale) for amount in uses]
            self.table[:, column] = [int(amount * scale) for amount in most]
        self.differ = bool((self.table != self.table[0]).any())  # from station to station
        self.highest = self.table.max(axis=0)

    def __len__(self) -> int:
        return len(self.names)

    def at(self, station: int) -> list[int]:
        return self.table[min(station, len(self.table) - 1)].tolist()

    def of_first(self, stations: int) -> np.ndarray:
        return ints(self.table[np.arange(stations).clip(max=len(self.table) - 1)])

    def used(self, stations: Sequence[int], count: int) -> np.ndarray:
        used = zeros(count, len(self))
        np.add.at(used, stations, self.uses)
        return used

    def amount(self, column: int, whole: int) -> float:
        """In the user's unit."""
        return plain(Fraction(int(whole), self.scales[column]))

    def say(self, column: int, whole: int) -> str:
        return show(self.amount(column, whole), 4)
