"""Runs a flow past its warm-up, and turns what follows into figures with confidence intervals."""

import math
from collections.abc import Iterator

import numpy as np

from mmal_core.day.floor import Floor
from mmal_core.day.flows import Paced, Passage, Unpaced
from mmal_core.day.overload import overload_of, starts_of
from mmal_core.day.times import RandomUnits, RepeatedDay, Times
from mmal_core.result import Row

_BATCH_CELLS = 600_000  # units times stations, held at one time
_WARM_UP_SHARE = 0.1  # of the units that are measured
_FILLINGS = 5  # times that the warm-up fills every place of the line, at least
_PARTS = 20  # of the run, whose means give the interval
# Student's t for 95% confidence, by the degrees of freedom from 1 on.
_T = (12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11, 2.1, 2.09)
_Z = 1.96
_ROUNDING = 1e-9  # of a cycle: a station that is exactly full does not overrun
_STATES = ("working", "blocked", "starved")


class Experiment:
    def __init__(
        self, floor: Floor, source: RepeatedDay | RandomUnits, paced: bool, buffer: int, spread: float, seed: int
    ) -> None:
        self.floor = floor
        self.source = source
        self.cycle = float(floor.cycle)
        self.windows = np.array([float(window) for window in floor.windows])
        self.times = Times(floor, spread, seed)
        self.flow = Paced(floor.operators, self.cycle, self.windows) if paced else Unpaced(floor.operators, buffer)
        self.places = floor.plan.workers + (0 if paced else buffer * (floor.stations - 1))
        self.sums = {name: np.zeros(floor.stations) for name in (*_STATES, "stopped", "overruns", "overload")}
        self.stops = 0
        self.days = 0
        self.warm_up = 0
        self.clock = np.zeros(0)

    def run(self, units: int) -> None:
        """The warm-up ends where a day begins. Its length does not depend on the plan unless the run is short."""
        filled = max(2 * self.floor.plan.workers, min(_FILLINGS * self.places, units))
        self.warm_up = max(round(_WARM_UP_SHARE * units), filled)
        for work in self._batches(-self.warm_up, 0):
            clocks = [self.flow.run(work).clock[-1:]]
        for work in self._batches(0, units):
            passage = self.flow.run(work)
            clocks.append(passage.clock)
            self._count_states(passage)
            self._count_help(work)
        self.clock = np.concatenate(clocks)

    def _batches(self, first: int, end: int) -> Iterator[np.ndarray]:
        """Of whole days."""
        size = self.source.size * max(1, _BATCH_CELLS // (self.floor.stations * self.source.size))
        for begin in range(first, end, size):
            yield self.times.work(self.source.batch(begin, min(size, end - begin)))

    def _count_states(self, passage: Passage) -> None:
        for name in (*_STATES, "stopped"):
            self.sums[name] += getattr(passage, name).sum(axis=0)
        self.stops += int(np.count_nonzero(passage.stopped))

    def _count_help(self, work: np.ndarray) -> None:
        """What helpers would do if they kept the line moving, on each whole day. A run of less than a day is one."""
        self.sums["overruns"] += (work > (self.floor.operators + _ROUNDING) * self.cycle).sum(axis=0)
        day = self.source.size if self.days else min(self.source.size, len(work))
        days = len(work) // day
        by_day = work[: days * day].reshape(days, day, self.floor.stations).swapaxes(0, 1)
        if days:
            helped = overload_of(
                by_day, starts_of(by_day, self.floor.operators, self.cycle, self.windows), self.windows
            )
            self.sums["overload"] += helped.sum(axis=(0, 1), where=helped > _ROUNDING * self.cycle)
            self.days += days

    def metrics(self) -> dict[str, float]:
        units = len(self.clock) - 1
        elapsed = float(self.clock[-1] - self.clock[0])
        interval = elapsed / units
        margin = self._margin()
        shortest = self.cycle if isinstance(self.flow, Paced) else interval / 2
        return {
            "throughput": 1 / interval,
            "throughput_low": 1 / (interval + margin),
            "throughput_high": 1 / min(interval, max(interval - margin, shortest)),
            "output": self.source.size * self.cycle / interval,
            "planned": self.source.size,
            "overload": float(self.sums["overload"].sum()) / self.days,
            "stopped": float(self.sums["stopped"].sum()) / elapsed,
            "stops": self.stops * self.source.size / units,
            "stations": self.floor.stations,
            "workers": self.floor.plan.workers,
            "cycle_time": self.cycle,
            "units": units,
            "warm_up": self.warm_up,
        }

    def _margin(self) -> float:
        """Of the mean time between two units, by batch means. Parts are whole days where there are enough of those."""
        units = len(self.clock) - 1
        part = max(1, units // _PARTS)
        if isinstance(self.source, RepeatedDay) and units >= _PARTS // 2 * self.source.size:
            part = self.source.size * math.ceil(part / self.source.size)
        means = np.diff(self.clock[::part]) / part
        return _T[min(len(means) - 2, len(_T) - 1)] * float(means.std(ddof=1)) / math.sqrt(len(means))

    def station_rows(self) -> list[Row]:
        units = len(self.clock) - 1
        sums = self.sums
        present = np.sum([sums[state] for state in _STATES], axis=0)
        all_stops = sums["stopped"].sum()
        rows = []
        for station in range(self.floor.stations):
            shares = {state: float(sums[state][station] / (present[station] or 1)) for state in _STATES}
            chance = float(sums["overruns"][station]) / units
            low, high = _wilson(chance, units)
            rows.append(
                {
                    "station": station + 1,
                    "operators": int(self.floor.operators[station]),
                    **(shares if present[station] else shares | {"starved": 1.0}),
                    "stops": float(sums["stopped"][station] / (all_stops or 1)),
                    "overload": float(sums["overload"][station]) / self.days,
                    "overruns": chance,
                    "overruns_low": low,
                    "overruns_high": high,
                }
            )
        return rows


def _wilson(chance: float, trials: int) -> tuple[float, float]:
    """Wilson's confidence interval, which unlike the normal one holds for chances near 0 and 1."""
    centre = chance + _Z**2 / (2 * trials)
    scale = 1 + _Z**2 / trials
    margin = _Z * math.sqrt(chance * (1 - chance) / trials + (_Z / (2 * trials)) ** 2)
    low = max(0, min(chance, (centre - margin) / scale))
    high = min(1, max(chance, (centre + margin) / scale))
    return low, high
