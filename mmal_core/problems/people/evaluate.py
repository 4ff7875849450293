"""Judges and describes who works where."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from mmal_core.blocks import tables
from mmal_core.engine.kernels import zeros
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan, refuse
from mmal_core.exact import count, plain, show
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.staffing import Plan
from mmal_core.problems.people.times import take_rate
from mmal_core.result import Row


def todays_numbers(case: Case, stations: list[int]) -> list[int]:
    """By station, which of today's it carries on. If some must close, those close that leave the fewest moves."""
    if not case.closing:
        return list(range(case.size))
    staying = zeros(case.size, case.closing + 1)  # by station, and by how many have closed before it
    for today, station in zip(case.today, stations):
        if 0 <= today - station <= case.closing:
            staying[station, today - station] += 1
    for station in range(1, case.size):
        staying[station] += np.maximum.accumulate(staying[station - 1])
    numbers = []
    closed = case.closing
    for station in reversed(range(case.size)):
        closed = int(staying[station, : closed + 1].argmax())
        numbers.append(station + closed)
    return numbers[::-1]


class Roster:
    """The figures of a plan that gives each task a station and each station a worker."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan = case, plan
        self.doers = np.array(plan.workers)[plan.stations]  # by task
        tasks = np.arange(len(plan.stations))
        self.times = case.times.ticks[self.doers, tasks]
        self.loads: list[int] = self._by_station(self.times).tolist()
        self.used = self._by_station(case.uses)
        self.cycle = max(self.loads)
        self.to_learn: list[int] = np.flatnonzero(case.cannot[self.doers, tasks]).tolist()
        self.numbers = todays_numbers(case, plan.stations)
        self.moved = [
            task for task, today in enumerate(case.today) if today not in (-1, self.numbers[plan.stations[task]])
        ]

    def _by_station(self, by_task: np.ndarray) -> np.ndarray:
        sums = zeros(self.case.size, *by_task.shape[1:])
        np.add.at(sums, self.plan.stations, by_task)
        return sums

    def _doer(self, task: int) -> str:
        return self.case.workers[self.doers[task]].name

    def faults(self) -> Iterator[str]:
        case = self.case
        if case.trainings and len(self.to_learn) > case.trainings:
            yield f"The plan needs {count(len(self.to_learn), 'training')}; the limit is {case.trainings}."
        elif not case.trainings:
            yield from (f"{self._doer(task)} cannot do task {case.items.name(task)}." for task in self.to_learn)
        for station, column in np.argwhere(self.used > case.room).tolist():
            limit = case.instance.line.station_limits[column]
            used = show(self.used[station, column] / case.use_scales[column], 9)
            yield f"Station {station + 1} uses {used} of {limit.name}; the limit is {show(limit.at(station + 1), 9)}."
        most_moves = case.settings.max_moves
        if most_moves is not None and len(self.moved) > most_moves:
            yield f"The plan moves {count(len(self.moved), 'task')}; the limit is {most_moves}."

    def metrics(self) -> dict[str, float]:
        case = self.case
        paid = case.size * self.cycle
        metrics = {
            "stations": case.size,
            "cycle_time": case.objective(self.cycle),
            "efficiency": sum(self.loads) / paid if paid else 1,
            "idle_time": case.objective(paid - sum(self.loads)),
            "bottleneck": self.loads.index(self.cycle) + 1,
        }
        if max(case.today) >= 0:
            metrics["tasks_moved"] = len(self.moved)
        if case.trainings:
            metrics["trainings"] = len(self.to_learn)
        return metrics

    def station_rows(self) -> Iterator[Row]:
        case, names = self.case, self.case.instance.line.station_names
        zones = {station: task.zone for task, station in zip(case.instance.tasks, self.plan.stations) if task.zone}
        for station, (worker, load) in enumerate(zip(self.plan.workers, self.loads)):
            row: Row = {
                "station": station + 1,
                "worker": case.workers[worker].name,
                "load": case.objective(load),
                "idle": case.objective(self.cycle - load),
            }
            if names:
                row["name"] = names[station] if station < len(names) else ""
            if zones:
                row["zone"] = zones.get(station, "")
            yield row

    def model_rows(self) -> Iterator[Row]:
        instance = self.case.instance
        loads = [[Fraction(0)] * len(instance.models) for _ in range(self.case.size)]
        for task, station, doer in zip(instance.tasks, self.plan.stations, self.doers):
            for number, model in enumerate(instance.models):
                if model.name in task.times:
                    time = self.case.workers[doer].time_for(task, model.name)
                    loads[station][number] += time * take_rate(instance, task, model.name)
        for station, by_model in enumerate(loads, 1):
            for model, load in zip(instance.models, by_model):
                yield {"station": station, "model": model.name, "time": plain(load)}

    def task_rows(self) -> Iterator[Row]:
        for task, station in sorted(enumerate(self.plan.stations), key=lambda pair: pair[1]):
            time = self.case.objective(int(self.times[task]))
            yield {"station": station + 1, "task": self.case.items.name(task), "time": time}

    def use_rows(self) -> Iterator[Row]:
        for station, amounts in enumerate(self.used.tolist(), 1):
            for limit, used, scale in zip(self.case.instance.line.station_limits, amounts, self.case.use_scales):
                amount = plain(Fraction(used, scale))
                yield {"station": station, "name": limit.name, "used": amount, "limit": limit.at(station)}

    def move_rows(self) -> Iterator[Row]:
        """In today's numbers."""
        for task in self.moved:
            to = self.numbers[self.plan.stations[task]]
            yield {"task": self.case.items.name(task), "from": self.case.today[task] + 1, "to": to + 1}

    def training_rows(self) -> Iterator[Row]:
        return ({"worker": self._doer(task), "task": self.case.items.name(task)} for task in self.to_learn)


def evaluate(case: Case, plan: Plan) -> Figures:
    """Ties go to fewer trainings, to fewer moves if those are limited, and then to lower and more even loads."""
    if sorted(plan.workers) != list(range(case.size)):
        raise InvalidPlan("Each person present needs a station of their own.")
    faults = case.items.faults(plan.stations, case.size)
    roster = Roster(case, plan)
    refuse([*faults, *roster.faults()])
    moved = 0 if case.settings.max_moves is None else len(roster.moved)
    unevenness = sum(load * load for load in roster.loads)
    return Figures(roster.cycle, roster.metrics(), (roster.cycle, len(roster.to_learn), moved, unevenness))


def describe(case: Case, plan: Plan) -> Description:
    roster = Roster(case, plan)
    always = {
        "assignments": case.items.assignment_rows(plan.stations),
        "stations": list(roster.station_rows()),
        "loads": list(roster.model_rows()),
        "task_loads": list(roster.task_rows()),
        "demand": tables.demand(case.instance),
    }
    if_any = {
        "uses": list(roster.use_rows()),
        "moves": list(roster.move_rows()),
        "trainings": list(roster.training_rows()),
    }
    return Description(always | {name: rows for name, rows in if_any.items() if rows})
