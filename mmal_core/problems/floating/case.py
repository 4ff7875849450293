"""The PHEV-worker problem in whole numbers."""

from dataclasses import dataclass

from mmal_core.blocks.diagnosis import check_fit, check_one_order, check_restrictions
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.exact import ceil_div
from mmal_core.line import Line
from mmal_core.mix import special_tasks
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.floating.settings import Floating

NORMAL, PHEV = 0, 1


@dataclass(frozen=True)
class Least:
    """Lower bounds on the workplaces: normal ones, PHEV ones, and normal ones that would need no jolly worker."""

    normal: int
    special: int
    without_jolly: float


class Case:
    """Durations are ticks times the MPS size, so that demand-weighted times are whole."""

    def __init__(self, line: Line, settings: Floating) -> None:
        self.settings = settings
        self.instance = instance = make_instance(line, settings)
        check_one_order(instance)
        self.items = Items(instance)
        special = special_tasks(line, [model.name for model in instance.models], mix_is_set=not instance.of_orders)
        self.sides = [PHEV if task.id in special else NORMAL for task in instance.tasks]
        self.durations = [
            max(times) * instance.size if side else work
            for side, times, work in zip(self.sides, instance.times, instance.work)
        ]
        self.common_times = [[0] * len(times) if side else times for side, times in zip(self.sides, instance.times)]
        self.common_work = [sum(times) for times in zip(*self.common_times)]  # by model
        self.capacity = instance.cycle * instance.size
        self.phev_units = sum(units for model, units in zip(instance.models, instance.counts) if model.phev)
        self.predecessors = neighbours(len(instance.tasks), flipped(instance.combined_arcs))
        self.lane_loads = [[0, time] if side else [time, 0] for side, time in zip(self.sides, self.durations)]
        self._diagnose()
        normal, phev = (ceil_div(sum(work), self.capacity) for work in zip(*self.lane_loads))
        self.least = Least(normal, phev, ceil_div(max(self.common_work), instance.cycle))
        self.bound = self.least_workers()

    def _diagnose(self) -> None:
        instance = self.instance
        check_restrictions(self.items)
        for side in (NORMAL, PHEV):
            loads = [[by_side[side]] for by_side in self.lane_loads]
            longest = max(range(len(loads)), key=lambda task: loads[task])
            how = " on average" if side == NORMAL and len(set(instance.times[longest])) > 1 else ""
            limit = f"the cycle is {instance.say(instance.cycle)}"
            check_fit(self.items, loads, self.capacity, instance.size, limit, how)

    def least_phev_workers(self, workplaces: int) -> int:
        return ceil_div(workplaces * self.phev_units, self.instance.size)

    def least_jolly_workers(self, normal: int) -> int:
        """The work that this many normal workplaces leave over in a mean takt."""
        instance = self.instance
        beyond = (max(0, work - normal * instance.cycle) for work in self.common_work)
        mean = ceil_div(sum(units * time for units, time in zip(instance.counts, beyond)), self.capacity)
        return max(mean, int(normal < self.least.without_jolly))

    def least_workers(self) -> int:
        first = self.least.normal
        counts = range(first, first + self.least_jolly_workers(first) + 1)
        return min(n + self.least_jolly_workers(n) for n in counts) + self.least_phev_workers(self.least.special)

    def objective(self, score: float) -> float:
        return int(score)

    def why_impossible(self) -> str:
        return "Tasks that must share a station do not fit the cycle."
