"""The parts that a plant adds to a line: limits of stations, options, a day's orders, spacing rules and people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from mmal_core import limits
from mmal_core.errors import Fault, InputError
from mmal_core.exact import exact, number, show, whole
from mmal_core.parts import Task, settle
from mmal_core.values import by_name, by_station, flag, identifier, identifiers


@dataclass(frozen=True)
class StationLimit:
    """The most of `name` that the tasks of one station may use: a number, or one per station (the last repeats)."""

    name: str
    limit: Sequence[float]

    def __post_init__(self) -> None:
        name = identifier(self.name, "A station limit's name", "name")
        limit = by_station(self.limit, f"The limit on {name}", "limit")
        if not limit:
            raise InputError(Fault(f"The limit on {name} is missing.", column="limit"))
        settle(self, name=name, limit=limit)

    def at(self, station: int) -> float:
        """The limit of a station, counted from 1."""
        return self.limit[min(station, len(self.limit)) - 1]


@dataclass(frozen=True)
class Option:
    """Something that only some units have. `take_rate` is their share: one number, or one per model (default 0)."""

    name: str
    take_rate: float | Mapping[str, float] = 0

    def __post_init__(self) -> None:
        name = identifier(self.name, "An option's name", "name")
        what = f"The take rate of {name}"
        if isinstance(self.take_rate, Mapping):
            rates = by_name(self.take_rate, lambda model: f"{what} for model {model}", "take_rate", _share)
            settle(self, name=name, take_rate=rates or 0)
        else:
            settle(self, name=name, take_rate=_share(self.take_rate, what, column="take_rate"))

    def rate_for(self, model: str) -> float:
        """As stated. `mmal_core.demand` also heeds the line's orders."""
        return self.take_rate.get(model, 0) if isinstance(self.take_rate, Mapping) else self.take_rate


def _share(value: object, what: str, *, column: str) -> float:
    share = number(value, what, column=column)
    if share > 1:
        raise InputError(Fault(f"{what} must be between 0 and 1 (0.3 is 30%), not {show(share)}.", column=column))
    return share


@dataclass(frozen=True)
class Order:
    """One unit of the day, with its model and the options that it has."""

    id: str
    model: str
    options: Sequence[str] = ()

    def __post_init__(self) -> None:
        settle(self, id=identifier(self.id, "An order's id", "id"))
        settle(
            self,
            model=identifier(self.model, f"The model of order {self.id}", "model"),
            options=identifiers(self.options, f"the options of order {self.id}", "options"),
        )


@dataclass(frozen=True)
class Spacing:
    """At most `at_most` units with the option, or of the model, named by `of`, in any `within` in a row.

    `weight` is what each unit too many counts.
    """

    of: str
    at_most: int
    within: int
    weight: float = 1

    def __post_init__(self) -> None:
        settle(self, of=identifier(self.of, "A spacing rule's option or model", "of"))
        rule = f"the spacing rule for {self.of}"
        settle(
            self,
            at_most=whole(self.at_most, f"“At most” of {rule}", 0, limits.ORDERS, column="at_most"),
            within=whole(self.within, f"“Within” of {rule}", 1, limits.ORDERS, column="within"),
            weight=number(self.weight, f"The weight of {rule}", column="weight"),
        )

    def __str__(self) -> str:
        return f"at most {self.at_most} {self.of} in {self.within}"


@dataclass(frozen=True)
class Worker:
    """A person, who takes `times` for the tasks listed there, and else a task's time divided by `efficiency`.

    `efficiency` is one number, or one per task (default 1). The tasks in `cannot` are never theirs.
    """

    name: str
    efficiency: float | Mapping[str, float] = 1
    times: Mapping[str, float] = field(default_factory=dict)
    cannot: Sequence[str] = ()
    absent: bool = False

    def __post_init__(self) -> None:
        name = identifier(self.name, "A worker's name", "name")
        what = f"The efficiency of {name}"
        above_zero = partial(number, positive=True)
        if isinstance(self.efficiency, Mapping):
            by_task = by_name(self.efficiency, lambda task: f"{what} at task {task}", "efficiency", above_zero)
            settle(self, efficiency=by_task or 1)
        else:
            settle(self, efficiency=above_zero(self.efficiency, what, column="efficiency"))
        if not isinstance(self.times, Mapping):
            raise InputError(Fault(f'The times of {name} must be given by task, as in {{"1": 41}}.', column="times"))
        settle(
            self,
            name=name,
            times=by_name(self.times, lambda task: f"The time of {name} for task {task}", "times"),
            cannot=identifiers(self.cannot, f"the tasks that {name} cannot do", "cannot"),
            absent=flag(self.absent, f"“absent” of {name}", "absent"),
        )

    def time_for(self, task: Task, model: str) -> Fraction:
        """The time on one unit, whether or not the task is in `cannot`; 0 if the model does not need the task."""
        if model not in task.times:
            return Fraction(0)
        if task.id in self.times:
            return exact(self.times[task.id])
        efficiency = self.efficiency.get(task.id, 1) if isinstance(self.efficiency, Mapping) else self.efficiency
        return exact(task.times[model]) / exact(efficiency)
