"""The parts of a line. Each checks its own values; `Line` checks how they fit together."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from mmal_core import limits
from mmal_core.errors import Fault, InputError
from mmal_core.exact import listing, number, whole

SIDES = ("left", "right", "either")
RESTRICTION_KINDS = ("together", "apart", "stations")


def settle(part: object, **values: object) -> None:
    """Store checked values in a frozen data class."""
    for name, value in values.items():
        object.__setattr__(part, name, value)


def text(value: object, what: str, *, required: bool = False, column: str = "") -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(Fault(f"{what} {'is missing' if value is None else 'must be text'}.", column=column))
    words = str(value).encode(errors="replace").decode().strip()
    if required and not words:
        raise InputError(Fault(f"{what} is missing.", column=column))
    return words


def _items(values: object, what: str, column: str) -> list[object]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(Fault(f"{what} must be a list.", column=column))
    return list(values)


def _names(values: object, what: str, column: str) -> tuple[str, ...]:
    names = (text(value, f"An entry in {what}", required=True, column=column) for value in _items(values, what, column))
    return tuple(dict.fromkeys(names))


def speedups(values: object, owner: str) -> tuple[float, ...]:
    what = f"The crew speed-ups of {owner}"
    each = f"A crew speed-up of {owner}"
    factors = [number(factor, each, positive=True, column="speedups") for factor in _items(values, what, "speedups")]
    if factors != sorted(factors):
        raise InputError(Fault(f"{what} must not fall as the crew grows.", column="speedups"))
    return tuple(factors)


@dataclass(frozen=True)
class Model:
    """A product built on the line. `max_in_line` limits its units in the line at one time."""

    name: str
    demand: float = 1
    phev: bool = False
    max_in_line: int | None = None

    def __post_init__(self) -> None:
        name = text(self.name, "A model's name", required=True, column="name")
        settle(self, name=name, demand=number(self.demand, f"The demand of model {name}", column="demand"))
        if self.phev not in (True, False):
            raise InputError(Fault(f"“phev” of model {name} must be true or false.", column="phev"))
        settle(self, phev=bool(self.phev))
        if self.max_in_line is not None:
            what = f"The most units of model {name} in the line"
            settle(self, max_in_line=whole(self.max_in_line, what, 1, column="max_in_line"))


@dataclass(frozen=True)
class Task:
    """A piece of work, with its time for each model that needs it.

    `deviation` is the standard deviation of its time, `station` is where it is done today, and `speedups` says
    how many times faster crews of 1, 2, … do it.
    """

    id: str
    times: Mapping[str, float]
    name: str = ""
    side: str = "either"
    duplication_cost: float = 0
    deviation: float | None = None
    station: int | None = None
    speedups: Sequence[float] = ()

    def __post_init__(self) -> None:
        settle(self, id=text(self.id, "A task's id", required=True, column="id"))
        task = f"task {self.id}"
        if not isinstance(self.times, Mapping):
            raise InputError(f'The times of {task} must be given by model, as in {{"A": 2}}.')
        settle(self, side=str(self.side).strip().lower())
        if self.side not in SIDES:
            raise InputError(Fault(f"The side of {task} is “{self.side}”; use left, right or either.", column="side"))
        several = len(self.times) > 1
        times = {
            str(model).strip(): number(
                time, f"The time of {task}" + f" for model {model}" * several, column=f"times.{model}"
            )
            for model, time in self.times.items()
            if time is not None
        }
        cost = number(self.duplication_cost, f"The duplication cost of {task}", column="duplication_cost")
        settle(
            self,
            times={model: time for model, time in times.items() if time},
            name=text(self.name, f"The name of {task}", column="name"),
            duplication_cost=cost,
            speedups=speedups(self.speedups, task),
        )
        if self.deviation is not None:
            settle(self, deviation=number(self.deviation, f"The deviation of {task}", column="deviation"))
        if self.station is not None:
            settle(self, station=whole(self.station, f"The station of {task}", 1, limits.STATIONS, column="station"))


@dataclass(frozen=True)
class Arc:
    """`before` must be done before `after`, on the named models or, with none named, on all."""

    before: str
    after: str
    models: Sequence[str] = ()

    def __post_init__(self) -> None:
        settle(
            self,
            before=text(self.before, "An arc's earlier task", required=True, column="before"),
            after=text(self.after, "An arc's later task", required=True, column="after"),
            models=_names(self.models, "an arc's models", "models"),
        )


@dataclass(frozen=True)
class Equipment:
    """A kind of tool, the tasks it can do, and the cost of a piece at each station (the last repeats)."""

    name: str
    tasks: Sequence[str] = ()
    cost: Sequence[float] = (0,)

    def __post_init__(self) -> None:
        name = text(self.name, "The name of a piece of equipment", required=True, column="name")
        costs = self.cost if isinstance(self.cost, list | tuple) else [self.cost]
        settle(
            self,
            name=name,
            tasks=_names(self.tasks, f"the tasks of {name}", "tasks"),
            cost=tuple(number(cost, f"The cost of {name}", column="cost") for cost in costs or [0]),
        )


@dataclass(frozen=True)
class Restriction:
    """Within each unit built, the tasks share a station, share none, or keep to the given stations."""

    kind: str
    tasks: Sequence[str]
    stations: Sequence[int] = ()

    def __post_init__(self) -> None:
        if self.kind not in RESTRICTION_KINDS:
            raise InputError(Fault(f"A restriction is together, apart or stations, not “{self.kind}”.", column="kind"))
        stations = {
            whole(station, "A restriction's station", 1, limits.STATIONS, column="stations")
            for station in _items(self.stations, "A restriction's stations", "stations")
        }
        settle(self, tasks=_names(self.tasks, "a restriction's tasks", "tasks"), stations=tuple(sorted(stations)))
        placed = self.kind == "stations"
        if len(self.tasks) < (1 if placed else 2):
            needs = "a task" if placed else "at least two tasks"
            raise InputError(Fault(f"A restriction of kind “{self.kind}” needs {needs}.", column="tasks"))
        if placed != bool(stations):
            needs = "needs at least one station" if placed else "takes no stations"
            raise InputError(Fault(f"A restriction of kind “{self.kind}” {needs}.", column="stations"))

    def __str__(self) -> str:
        tasks = f"{'task' if len(self.tasks) == 1 else 'tasks'} {listing(self.tasks)}"
        if self.kind == "stations":
            return f"{tasks} at station {' or '.join(map(str, self.stations))}"
        return f"{tasks} {self.kind}"
