"""Judges and describes a launch order."""

from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from mmal_core.blocks import tables
from mmal_core.day.overload import entry_takts, helpers_over_time, overload_of, starts_of
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan
from mmal_core.exact import count
from mmal_core.precedence import ordered_groups
from mmal_core.problems.sequence import bounds
from mmal_core.problems.sequence.case import Case
from mmal_core.result import Row

_given: WeakKeyDictionary[Case, tuple[int, int]] = WeakKeyDictionary()


class Launch:
    """A launch order's figures, in ticks. Tables are by position and station."""

    def __init__(self, case: Case, order: Sequence[int]) -> None:
        self.case = case
        self.order = order
        self.kinds = case.kind_of[np.asarray(order)]
        self.work = case.work[self.kinds]
        self.starts = starts_of(self.work, case.operators, case.cycle, case.windows)
        self.help = overload_of(self.work, self.starts, case.windows)
        self.excess = [bounds.excess(rule.marks[self.kinds], rule.spacing) for rule in case.rules]
        self.overload = int(self.help.sum())
        self.violations = sum(rule.weight * int(excess.sum()) for rule, excess in zip(case.rules, self.excess))

    @cached_property
    def unevenness(self) -> float:
        """The mean, over the positions, of the squared gaps between each model's count so far and its share."""
        case = self.case
        models = case.model_of[self.kinds]
        launched = np.arange(1, case.size + 1)
        squares = 0.0
        for model, units in enumerate(case.counts):
            gaps = case.size * np.cumsum(models == model) - units * launched
            squares += float(np.square(gaps, dtype=np.float64).sum())
        return squares / case.size**3

    @cached_property
    def window_ends(self) -> np.ndarray:
        """Since the first launch."""
        case = self.case
        return (np.arange(case.size)[:, None] + entry_takts(case.operators)) * case.cycle + case.windows

    def helpers(self) -> tuple[np.ndarray, np.ndarray]:
        return helpers_over_time(self.help, self.window_ends)

    def crowded(self) -> list[np.ndarray]:
        """For each rule, whether the unit at each position is one that it counts in a run with too many."""
        flags = []
        for rule, excess in zip(self.case.rules, self.excess):
            broken = np.concatenate([[0], np.cumsum(excess > 0)])
            positions = np.arange(self.case.size)
            first = np.clip(positions - rule.spacing.within + 1, 0, len(excess))
            last = np.minimum(positions + 1, len(excess))
            flags.append((broken[last] > broken[first]) & (rule.marks[self.kinds] > 0))
        return flags


def evaluate(case: Case, order: Sequence[int]) -> Figures:
    if sorted(order) != list(range(case.size)):
        raise InvalidPlan("The launch order must hold each unit of the day once.")
    if list(order[: case.frozen]) != list(range(case.frozen)):
        raise InvalidPlan(f"The first {count(case.frozen, 'order')} must stay in place.")
    launch = Launch(case, order)
    if case not in _given:
        given = Launch(case, range(case.size))
        _given[case] = given.violations, given.overload
    violations_before, overload_before = _given[case]
    metrics = {
        "violations": case.weighted(launch.violations),
        "overload": case.time(launch.overload),
        "violations_before": case.weighted(violations_before),
        "overload_before": case.time(overload_before),
        "overload_bound": case.time(case.least_overload),
        "helpers": int(launch.helpers()[1].max(initial=0)),
        "unevenness": launch.unevenness,
        "units": case.size,
        "stations": case.floor.stations,
        "workers": case.floor.plan.workers,
        "cycle_time": case.time(case.cycle),
    }
    score = launch.violations if case.rules else launch.overload
    return Figures(score, metrics, (score, launch.overload, launch.unevenness))


def describe(case: Case, order: Sequence[int]) -> Description:
    launch = Launch(case, order)
    rows = {
        "assignments": _assignments(case),
        "orders": _orders(case, launch),
        "stations": _stations(case, launch),
        "spacing": _spacing(case, launch),
        "demand": tables.demand(case.instance),
    }
    return Description(rows, [case.units[unit].model for unit in order])


def _orders(case: Case, launch: Launch) -> list[Row]:
    broken: list[list[str]] = [[] for _ in launch.order]
    for rule, flags in zip(case.rules, launch.crowded()):
        for position in np.flatnonzero(flags).tolist():
            broken[position].append(str(rule.spacing))
    helped = launch.help.sum(axis=1).tolist()
    return [
        {
            "position": position + 1,
            "id": case.units[unit].id,
            "model": case.units[unit].model,
            "options": list(case.units[unit].options),
            "was": unit + 1,
            "overload": case.time(helped[position]),
            "breaks": broken[position],
        }
        for position, unit in enumerate(launch.order)
    ]


def _stations(case: Case, launch: Launch) -> list[Row]:
    return [
        {
            "station": station + 1,
            "operators": int(case.operators[station]),
            "window": case.time(case.windows[station]),
            "load": case.time(work.sum()) / case.size,
            "peak": case.time(work.max()),
            "overload": case.time(helped.sum()),
            "units_helped": int(np.count_nonzero(helped)),
        }
        for station, (work, helped) in enumerate(zip(launch.work.T, launch.help.T))
    ]


def _spacing(case: Case, launch: Launch) -> list[Row]:
    return [
        {
            "of": rule.spacing.of,
            "at_most": rule.spacing.at_most,
            "within": rule.spacing.within,
            "units": rule.units,
            "room": bounds.room(case.size, rule.spacing),
            "violations": case.weighted(rule.weight * int(excess.sum())),
        }
        for rule, excess in zip(case.rules, launch.excess)
    ]


def _assignments(case: Case) -> list[Row]:
    """The plan that the day ran on, in working order. It is by model if the plan is, or if no one order serves all."""
    instance = case.instance
    planned = case.floor.plan["assignments"]
    legs = {row["task"]: {"leg": row["leg"]} for row in planned if "leg" in row}
    stations = {(step.task.id, case.line.models[step.model].name): step.station + 1 for step in case.floor.steps}
    by_model = any("model" in row for row in planned) or bool(instance.loop)
    rows: dict[tuple, Row] = {}
    if by_model:
        for model, arcs in zip(instance.models, instance.arcs):
            for task in _in_order(case, arcs):
                if station := stations.get((task, model.name)):
                    rows[task, model.name] = {"task": task, "station": station, "model": model.name}
    else:
        places = {task: station for (task, _), station in stations.items()}
        rows = {(task,): {"task": task, "station": places[task]} for task in _in_order(case, instance.combined_arcs)}
    return sorted((row | legs.get(row["task"], {}) for row in rows.values()), key=lambda row: row["station"])


def _in_order(case: Case, arcs: list[tuple[int, int]]) -> list[str]:
    tasks = case.instance.tasks
    return [tasks[task].id for group in ordered_groups(len(tasks), arcs) for task in group]
