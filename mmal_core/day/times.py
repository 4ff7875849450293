"""The units that a simulation launches, and their random times.

Each task draws from a stream of its own, named after it. So two plans that run on the same units with the same seed
meet the very same times, wherever they do the task, and their difference is not one of luck.
"""

import zlib
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import reduce
from itertools import groupby

import numpy as np

from mmal_core.day.floor import Floor, Step, demanded_by
from mmal_core.demand import take_rates
from mmal_core.line import Line
from mmal_core.mix import shares
from mmal_core.plant import Order

_THREADS = 2  # numpy draws without holding the interpreter's lock
_LEAST_SPREAD = 1e-9  # below it, a time is taken for certain


def _stream(seed: int, name: str) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64([seed, zlib.crc32(name.encode(errors="replace"))]))


@dataclass(frozen=True)
class Batch:
    models: np.ndarray  # by unit, the model's place in the line
    options: dict[str, np.ndarray]  # by option and unit, whether it has it


class RepeatedDay:
    """The same units in the same order, day after day."""

    def __init__(self, line: Line, units: Sequence[Order]) -> None:
        places = {model.name: place for place, model in enumerate(line.models)}
        self.size = len(units)
        self.demanded = demanded_by(units)
        self._models = np.array([places[unit.model] for unit in units])
        self._options = {option.name: np.zeros(self.size, dtype=bool) for option in line.options}
        for position, unit in enumerate(units):
            for option in unit.options:
                self._options[option][position] = True

    def batch(self, first: int, size: int) -> Batch:
        positions = np.arange(first, first + size) % self.size
        return Batch(self._models[positions], {name: has[positions] for name, has in self._options.items()})


class RandomUnits:
    """Each unit is drawn by demand and take rates. `size` units count as a day."""

    def __init__(
        self, line: Line, mix: Mapping[str, float] | None, phev_share: float | None, size: int, seed: int
    ) -> None:
        present = shares(line, mix, phev_share)
        rates = take_rates(line, mix_is_set=mix is not None or phev_share is not None)
        self.size = size
        self.demanded: dict[str, Collection[str]] = {
            model: {option for option, rate in rates.items() if rate[model]} for model in present
        }
        self._shares = [float(present.get(model.name, 0)) for model in line.models]
        self._rates = {option: np.array([float(rate) for rate in rates[option].values()]) for option in rates}
        self._model_stream = _stream(seed, "models")
        self._option_streams = {option: _stream(seed, f"option {option}") for option in rates}

    def batch(self, first: int, size: int) -> Batch:
        models = self._model_stream.choice(len(self._shares), size, p=self._shares)
        options = {name: self._option_streams[name].random(size) < rate[models] for name, rate in self._rates.items()}
        return Batch(models, options)


class _TaskTimes:
    """Gamma-distributed about each model's time, with the task's deviation or else `spread` times that time."""

    def __init__(self, line: Line, steps: list[Step], spread: float, seed: int) -> None:
        task = steps[0].task
        self.option = task.option
        self.stream = _stream(seed, f"task {task.id}")
        self.means: dict[int, np.ndarray] = {}  # by station and model
        self.shapes = np.ones(len(line.models))
        self.scatters = spread > _LEAST_SPREAD if task.deviation is None else task.deviation > 0
        for step in steps:
            self.means.setdefault(step.station, np.zeros(len(line.models)))[step.model] = step.time
            standard = task.times[line.models[step.model].name]
            relative = spread if task.deviation is None else task.deviation / standard
            self.shapes[step.model] = max(relative, _LEAST_SPREAD) ** -2
        shapes = {float(self.shapes[step.model]) for step in steps}
        self.shape = shapes.pop() if len(shapes) == 1 else None  # drawing with one shape is twice as fast

    def add_to(self, work: np.ndarray, batch: Batch) -> None:
        """`work` is by station and unit."""
        units = np.flatnonzero(batch.options[self.option]) if self.option else slice(None)
        models = batch.models[units]
        draws = self.stream.standard_gamma(self.shape or self.shapes[models], len(models)) if self.scatters else 1
        for station, means in self.means.items():
            scales = means / self.shapes if self.scatters else means
            work[station, units] += draws * scales.take(models)


class Times:
    def __init__(self, floor: Floor, spread: float, seed: int) -> None:
        by_task = groupby(floor.steps, lambda step: step.task.id)
        self._tasks = [_TaskTimes(floor.line, list(steps), spread, seed) for _, steps in by_task]
        self._stations = floor.stations

    def work(self, batch: Batch) -> np.ndarray:
        """By unit and station."""

        def summed(part: int) -> np.ndarray:
            work = np.zeros((self._stations, len(batch.models)))
            for task in self._tasks[part::_THREADS]:
                task.add_to(work, batch)
            return work

        with ThreadPoolExecutor(_THREADS) as threads:
            return np.ascontiguousarray(reduce(np.add, threads.map(summed, range(_THREADS))).T)
