"""A day in whole numbers. Units with the same model and options are of one kind, and need not be told apart."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from mmal_core.blocks.instance import Instance
from mmal_core.day.floor import Floor, demanded_by
from mmal_core.day.plan import todays_plan
from mmal_core.day.units import follows_orders, made_units, units_in_demand
from mmal_core.errors import InputError
from mmal_core.exact import PLACES, common_scale, count, exact, plain
from mmal_core.line import Line
from mmal_core.plant import Order, Spacing
from mmal_core.precedence import model_arcs
from mmal_core.problems.sequence import bounds
from mmal_core.problems.sequence.settings import Sequence

_MOST_TICKS = 2**52  # in any sum over the day
_MOST_CELLS = 10_000_000  # units times stations
_RULES_NAMED = 5  # of those that cannot be kept


@dataclass(frozen=True)
class Rule:
    spacing: Spacing
    marks: np.ndarray  # by kind, 1 if the rule counts it
    units: int  # of the day, that the rule counts
    weight: int


class Case:
    """A launch order lists the numbers of `units`. The score is the violations or, without rules, the overload."""

    def __init__(self, line: Line, settings: Sequence) -> None:
        self.line = line
        self.settings = settings
        self.has_orders = follows_orders(line, settings.mix, settings.phev_share)
        self.units = self._units()
        self.size = len(self.units)
        self.frozen = settings.frozen
        if self.frozen > self.size:
            raise InputError(f"The first {self.frozen} orders cannot be frozen: the day has only {self.size}.")
        plan = settings.plan or todays_plan(line)
        if not plan:
            raise InputError("The settings hold no plan, and not every task has a station.")
        self.floor = Floor(line, plan, demanded_by(self.units), settings.cycle_time, settings.window)
        if self.size * self.floor.stations > _MOST_CELLS:
            raise InputError(
                f"{self.size:,} units at {self.floor.stations:,} stations are too many to sequence: "
                f"the limit for the two multiplied is {_MOST_CELLS:,}."
            )
        self._sort_into_kinds()
        self._count_in_ticks()
        self.weight_scale = self._weight_scale()
        self.rules = [self._rule(spacing) for spacing in line.spacing]
        self.least_violations = sum(
            rule.weight * bounds.violations(rule.marks[self.kind_of], rule.spacing, self.frozen) for rule in self.rules
        )
        self.least_overload = bounds.overload(
            self.work[self.kind_of], self.operators, self.cycle, self.windows, self.frozen
        )
        self.bound = self.least_violations if self.rules else self.least_overload

    def _units(self) -> list[Order]:
        if self.has_orders:
            return list(self.line.orders)
        settings = self.settings
        size = settings.units or units_in_demand(self.line, settings.mix)
        return made_units(self.line, size, settings.mix, settings.phev_share)

    def _sort_into_kinds(self) -> None:
        """Options that bring no work and have no rule make no difference."""
        telling = {step.task.option for step in self.floor.steps} | {rule.of for rule in self.line.spacing}
        numbers: dict[tuple, int] = {}
        self.kinds: list[Order] = []  # one unit of each
        kind_of = []
        for unit in self.units:
            key = unit.model, frozenset(telling.intersection(unit.options))
            if key not in numbers:
                numbers[key] = len(self.kinds)
                self.kinds.append(unit)
            kind_of.append(numbers[key])
        self.kind_of = np.array(kind_of, dtype=np.int64)
        ordered = Counter(unit.model for unit in self.units)
        self.models = [model for model in self.line.models if model.name in ordered]
        self.counts = [ordered[model.name] for model in self.models]
        places = {model.name: place for place, model in enumerate(self.models)}
        self.model_of = np.array([places[kind.model] for kind in self.kinds], dtype=np.int64)  # by kind

    def _count_in_ticks(self) -> None:
        floor = self.floor
        times = {floor.cycle, *floor.windows, *(step.time for step in floor.steps)}
        longest: dict[str, Fraction] = {}
        for step in floor.steps:
            longest[step.task.id] = max(step.time, longest.get(step.task.id, step.time))
        volume = self.size * (sum(longest.values()) + sum(floor.windows) + floor.cycle * floor.plan.workers)
        self.scale = _finest_scale(times, volume, "times")
        self.is_rounded = any((time * self.scale).denominator > 1 for time in times)
        self.cycle = max(1, round(floor.cycle * self.scale))
        self.windows = np.array([round(window * self.scale) for window in floor.windows], dtype=np.int64)
        self.operators = floor.operators
        self.work = floor.work(self.kinds, self.scale)  # by kind and station
        # Only where some unit takes longer than the operator's interval or window can help ever be needed.
        self.tight = np.flatnonzero(self.work.max(axis=0) > np.minimum(self.operators * self.cycle, self.windows))

    def _weight_scale(self) -> int:
        spacing = self.line.spacing
        volume = self.size * sum(exact(rule.weight) * min(rule.within, self.size) for rule in spacing)
        return _finest_scale({exact(rule.weight) for rule in spacing}, Fraction(volume), "weights of the spacing rules")

    def _rule(self, spacing: Spacing) -> Rule:
        marks = np.array([is_marked(kind, spacing.of) for kind in self.kinds], dtype=np.int64)
        return Rule(spacing, marks, int(marks[self.kind_of].sum()), round(exact(spacing.weight) * self.weight_scale))

    @cached_property
    def breakable(self) -> list[Rule]:
        """The rules whose violations depend on the order."""
        return [
            rule
            for rule in self.rules
            if rule.weight and rule.spacing.at_most < min(rule.units, rule.spacing.within)
            if 1 < rule.spacing.within <= self.size
        ]

    def launch_order(self, kinds: np.ndarray) -> list[int]:
        """Units for a sequence of kinds. Those of one kind keep their order, and so the frozen ones their places."""
        order = np.empty(self.size, dtype=np.int64)
        order[np.argsort(kinds, kind="stable")] = np.argsort(self.kind_of, kind="stable")
        return order.tolist()

    @cached_property
    def instance(self) -> Instance:
        """The day's models and the tasks that they need, as the engine and `check` look at them."""
        needed = {step.task.id for step in self.floor.steps}
        kept = [number for number, task in enumerate(self.line.tasks) if task.id in needed]
        tasks = [self.line.tasks[number] for number in kept]
        ticks = {(step.task.id, step.model): max(1, round(step.time * self.scale)) for step in self.floor.steps}
        columns = [self.line.models.index(model) for model in self.models]
        times = [[ticks.get((task.id, column), 0) for column in columns] for task in tasks]
        place = {number: index for index, number in enumerate(kept)}
        arcs = []
        for model, pairs in enumerate(model_arcs(self.line, [model.name for model in self.models])):
            among_kept = [(place[one], place[other]) for one, other in pairs if one in place and other in place]
            arcs.append([(one, other) for one, other in among_kept if times[one][model] and times[other][model]])
        return Instance(self.line, self.models, self.counts, tasks, times, arcs, self.scale, self.cycle, self._notes())

    def _notes(self) -> list[str]:
        notes = self.floor.notes()
        if self.has_orders and self.settings.units not in (None, self.size):
            notes.append(f"The day is the line's {count(self.size, 'order')}; the number of units is not used.")
        if self.line.orders and not self.has_orders:
            notes.append("The mix is set, so the units are made from it and the line's orders are not used.")
        if self.line.workers and not any("worker" in station for station in self.floor.plan["stations"]):
            notes.append("The plan names no workers, so the line's workers are ignored and standard times are used.")
        if self.is_rounded:
            notes.append(f"Times are rounded to 1/{self.scale:,}.")
        beyond = [rule for rule in self.rules if rule.units > bounds.room(self.size, rule.spacing)]
        notes += [
            f"The rule “{rule.spacing}” cannot be kept: {count(self.size, 'unit')} have room for "
            f"{bounds.room(self.size, rule.spacing)}, and the day has {rule.units}."
            for rule in beyond[:_RULES_NAMED]
        ]
        if len(beyond) > _RULES_NAMED:
            notes.append(f"Nor can {count(len(beyond) - _RULES_NAMED, 'more rule')}.")
        return notes

    def time(self, ticks: float) -> float:
        return plain(Fraction(int(ticks), self.scale))

    def weighted(self, violations: float) -> float:
        return plain(Fraction(int(violations), self.weight_scale))

    def objective(self, score: float) -> float:
        return self.weighted(score) if self.rules else self.time(score)

    def why_impossible(self) -> str:
        return "No order was found."  # every order is valid, so only a failing solver leads here


def is_marked(unit: Order, name: str) -> bool:
    """Whether the unit has this option or is of this model."""
    return name == unit.model or name in unit.options


def _finest_scale(values: set[Fraction], volume: Fraction, what: str) -> int:
    """The factor that makes the values whole or, if sums would then be too large, the largest fit power of ten."""
    for scale in (common_scale(values), *(10**places for places in range(PLACES, -1, -1))):
        if scale * volume <= _MOST_TICKS:
            return scale
    raise InputError(f"The {what} are too large to add up exactly over a day: use smaller numbers.")
