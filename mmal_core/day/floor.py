"""A plan on a line: its stations' operators and windows, and the work that each kind of unit brings them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mmal_core.day.plan import LinePlan
from mmal_core.errors import InputError
from mmal_core.exact import exact, listing
from mmal_core.line import Line
from mmal_core.parts import Task
from mmal_core.plant import Order, Worker


@dataclass(frozen=True)
class Step:
    """A task as one model meets it. Models count by their place in the line, and stations from 0."""

    task: Task
    model: int
    station: int
    time: Fraction


class Floor:
    """`demanded` has, for each model of the day, the options that its units can have."""

    def __init__(
        self,
        line: Line,
        plan: LinePlan,
        demanded: dict[str, Collection[str]],
        cycle_time: float | None,
        window: float,
        needs_cycle: bool = True,
    ) -> None:
        self.line = line
        self.plan = plan
        self.stations = len(plan["stations"])
        self.operators = np.array([station["operators"] for station in plan["stations"]], dtype=np.int64)
        self.steps = list(self._steps(demanded))
        if not self.steps:
            raise InputError("The day's units need no task: give one of their models a task time.")
        given = cycle_time or plan["cycle_time"] or line.cycle_time
        if not given and needs_cycle:
            raise InputError("Neither the line nor the plan has a cycle time: give one, as in --cycle-time 60.")
        self.cycle = exact(given) if given else self._slowest()
        self.windows = [
            exact(station["time"]) if "time" in station else (station["operators"] - 1 + exact(window)) * self.cycle
            for station in plan["stations"]
        ]

    def _slowest(self) -> Fraction:
        """The longest that any unit keeps a station, per operator. It stands in where an unpaced line has no cycle."""
        loads: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        for step in self.steps:
            loads[step.station, step.model] += step.time / int(self.operators[step.station])
        return max(loads.values())

    def _steps(self, demanded: dict[str, Collection[str]]) -> Iterator[Step]:
        places = self._places()
        workers = self._workers()
        unplaced = {}
        for task in self.line.tasks:
            for number, model in enumerate(each.name for each in self.line.models):
                is_built = model in demanded and (not task.option or task.option in demanded[model])
                if not is_built or model not in task.times:
                    continue
                station = places.get((task.id, model), places.get((task.id, None)))
                if station is None:
                    unplaced[task.id] = model
                elif worker := workers[station]:
                    yield Step(task, number, station, worker.time_for(task, model))
                else:
                    yield Step(task, number, station, exact(task.times[model]))
        if unplaced:
            raise InputError(
                f"The plan has no station for task {listing(unplaced)}, which the day's units of model "
                f"{listing(dict.fromkeys(unplaced.values()))} need. Make the plan for this line and this mix."
            )

    def _places(self) -> dict[tuple[str, str | None], int]:
        rows = self.plan["assignments"]
        if unknown := {row["task"] for row in rows} - {task.id for task in self.line.tasks}:
            raise InputError(f"The plan is for another line: this one has no task {listing(sorted(unknown))}.")
        places: dict[tuple[str, str | None], int] = {}
        for row in rows:
            if places.setdefault((row["task"], row.get("model")), row["station"] - 1) != row["station"] - 1:
                raise InputError(f"The plan has task {row['task']} at two stations.")
        return places

    def _workers(self) -> list[Worker | None]:
        known = {worker.name: worker for worker in self.line.workers}
        names = [station.get("worker") for station in self.plan["stations"]]
        if unknown := [name for name in names if name and name not in known]:
            raise InputError(f"The plan is for another line: this one has no worker {listing(unknown)}.")
        return [known.get(name) for name in names]

    def notes(self) -> list[str]:
        """Where the day is simpler than the plan."""
        if any(row.get("leg") == "back" for row in self.plan["assignments"]):
            return ["On a U-line, a station's work on both legs is counted for the same unit."]
        return []

    def work(self, units: Sequence[Order], scale: int) -> np.ndarray:
        """By unit and station, in ticks of which `scale` make one unit of time."""
        models = {model.name: number for number, model in enumerate(self.line.models)}
        model_of = np.array([models[unit.model] for unit in units])
        takers = defaultdict(list)
        for number, unit in enumerate(units):
            for option in unit.options:
                takers[option].append(number)
        times: dict[str, np.ndarray] = defaultdict(lambda: np.zeros((len(models), self.stations), dtype=np.int64))
        for step in self.steps:
            times[step.task.option][step.model, step.station] += round(step.time * scale)
        work = times[""][model_of]
        for option, numbers in takers.items():
            if option in times:
                work[numbers] += times[option][model_of[numbers]]
        return work


def demanded_by(units: Sequence[Order]) -> dict[str, Collection[str]]:
    options: dict[str, set[str]] = defaultdict(set)
    for unit in units:
        options[unit.model].update(unit.options)
    return dict(options)
