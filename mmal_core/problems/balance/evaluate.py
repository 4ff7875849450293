"""Judges and describes a balance. A plan is a station for each task."""

import math
from collections.abc import Iterator, Sequence
from operator import mul

from mmal_core.blocks import tables
from mmal_core.blocks.repair import without_gaps
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import refuse
from mmal_core.exact import ceil_div, count
from mmal_core.problems.balance.case import Case


class Layout:
    """A plan's figures, whether it is valid or not."""

    def __init__(self, case: Case, plan: Sequence[int], as_it_is: bool = False) -> None:
        self.case, self.stations = case, list(plan)
        self.moved = sum(today not in (-1, station) for today, station in zip(case.today, plan))
        if case.closes_gaps and not as_it_is:
            self.stations = without_gaps(plan)
        self.count = max(case.stations or 0, max(self.stations) + 1)
        self.by_model = case.items.loads(self.stations, self.count)
        if case.settings.load == "peak":
            self.loads = [max(by_model) for by_model in self.by_model]
        else:
            self.loads = [sum(map(mul, case.instance.counts, by_model)) for by_model in self.by_model]
        self.cycle = max(self.loads) if case.stations else case.packing.capacity
        self.score = self.cycle if case.stations else self.count

    def overloads(self) -> Iterator[tuple[int, str]]:
        say, per = self.case.instance.say, self.case.per
        for station, load in enumerate(self.loads):
            if load > self.cycle:
                yield (
                    station,
                    f"Station {station + 1} takes {say(load, per)}, {say(load - self.cycle, per)} over the cycle.",
                )

    def metrics(self) -> dict[str, float]:
        instance, per = self.case.instance, self.case.per
        longest = max(self.loads)
        work = sum(instance.work) * per
        paid = self.count * self.cycle * instance.size
        metrics = {
            "stations": self.count,
            "cycle_time": instance.time(self.cycle, per),
            "efficiency": work / paid,
            "balance_delay": (paid - work) / paid,
            "idle_time": instance.time(paid - work, per * instance.size),
            "smoothness_index": math.sqrt(sum((longest - load) ** 2 for load in self.loads)) / (per * instance.scale),
            "theoretical_minimum": ceil_div(int(self.case.packing.table.sum(axis=0).max()), self.cycle),
            "bottleneck": self.loads.index(longest) + 1,
            "longest_load": instance.time(longest, per),
        }
        return metrics | ({"tasks_moved": self.moved} if max(self.case.today) >= 0 else {})

    def description(self) -> Description:
        instance = self.case.instance
        rows = {
            "assignments": self.case.items.assignment_rows(self.stations),
            "stations": [
                {
                    "station": station,
                    "load": instance.time(load, self.case.per),
                    "idle": instance.time(self.cycle - load, self.case.per),
                }
                for station, load in enumerate(self.loads, 1)
            ],
            "loads": tables.model_loads(instance, self.by_model),
            "task_loads": tables.task_loads(instance, self.stations),
            "demand": tables.demand(instance),
        }
        return Description(rows)


def evaluate(case: Case, plan: Sequence[int]) -> Figures:
    """Ties go to fewer moves, if those are limited, and then to more even loads."""
    faults = case.items.faults(plan, case.stations)
    layout = Layout(case, plan)
    faults += (sentence for _, sentence in layout.overloads())
    most_moves = case.settings.max_moves
    if most_moves is not None and layout.moved > most_moves:
        faults.append(f"The plan moves {count(layout.moved, 'task')}; the limit is {most_moves}.")
    refuse(faults)
    moved = 0 if most_moves is None else layout.moved
    unevenness = sum(load * load for load in layout.loads)
    return Figures(layout.score, layout.metrics(), (layout.score, moved, unevenness))


def describe(case: Case, plan: Sequence[int]) -> Description:
    description = Layout(case, plan).description()
    moves = [
        {"task": task.id, "from": today + 1, "to": station + 1}
        for task, today, station in zip(case.instance.tasks, case.today, plan)
        if today not in (-1, station)
    ]
    return Description(description.tables | ({"moves": moves} if moves else {}))
