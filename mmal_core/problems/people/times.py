"""Each person's mean time for each task, in whole numbers."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from mmal_core.blocks.instance import Instance
from mmal_core.errors import InputError
from mmal_core.exact import PLACES, exact
from mmal_core.parts import Task
from mmal_core.plant import Worker

MOST_TICKS = 2**48  # for all tasks at their slowest, so that sums stay exact in floats


def take_rate(instance: Instance, task: Task, model: str) -> Fraction:
    return instance.rates[task.option][model] if task.option else Fraction(1)


class MeanTimes:
    """`ticks` is by worker and task, whether or not the worker can do the task. `tick` is in the line's unit.

    Dividing by many different efficiencies leaves no common measure of a useful size. The times are then rounded.
    """

    def __init__(self, instance: Instance, workers: Sequence[Worker]) -> None:
        self._tasks = instance.tasks
        self._needed: list[Fraction] = []  # by task, the share of the units that need it
        self.standard: list[Fraction] = []  # by task, the mean time at an efficiency of 1
        for task in instance.tasks:
            shares = {
                model.name: Fraction(units, instance.size) * take_rate(instance, task, model.name)
                for model, units in zip(instance.models, instance.counts)
                if model.name in task.times
            }
            self._needed.append(sum(shares.values(), Fraction(0)))
            self.standard.append(
                sum((share * exact(task.times[model]) for model, share in shares.items()), Fraction(0))
            )
        ratios = [self._ratios(worker) for worker in workers]
        scale, self.note = _scale(ratios)
        rounded = [[(2 * top * scale + bottom) // (2 * bottom) for top, bottom in row] for row in ratios]
        ticks = np.array(rounded, dtype=np.int64)
        grain = max(1, int(np.gcd.reduce(ticks, axis=None)))
        self.ticks = ticks // grain
        self.tick = Fraction(grain, scale)

    def _ratios(self, worker: Worker) -> list[tuple[int, int]]:
        """Numerators and denominators: a million Fractions would take seconds."""
        by_task = worker.efficiency if isinstance(worker.efficiency, Mapping) else {}
        usual = 1 if isinstance(worker.efficiency, Mapping) else worker.efficiency
        ratios = []
        for task, standard, needed in zip(self._tasks, self.standard, self._needed):
            if task.id in worker.times:
                time = exact(worker.times[task.id])
                ratios.append((time.numerator * needed.numerator, time.denominator * needed.denominator))
            else:
                pace = exact(by_task.get(task.id, usual))
                ratios.append((standard.numerator * pace.denominator, standard.denominator * pace.numerator))
        return ratios


def _scale(ratios: list[list[tuple[int, int]]]) -> tuple[int, str]:
    """The ticks in one unit of time, and a note if they are too coarse to go unnoticed."""
    volume = sum(max(top / bottom for top, bottom in column) for column in zip(*ratios))
    finest = MOST_TICKS / max(volume, 1)
    if finest < 1:
        raise InputError("The people's times are too large to add up exactly: check their efficiencies.")
    scale = 1
    for denominator in {bottom // math.gcd(top, bottom) for row in ratios for top, bottom in row}:
        scale = math.lcm(scale, denominator)
        if scale > finest:
            places = int(math.log10(finest))
            return 10**places, f"People's times are rounded to {places} decimal places." if places < PLACES else ""
    return scale, ""
