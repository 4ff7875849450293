"""The parts of a line. Each checks its own values; `Line` checks how they fit together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from mmal_core import limits
from mmal_core.errors import Fault, InputError
from mmal_core.exact import listing, number, whole
from mmal_core.values import by_name, by_station, flag, identifier, identifiers, items, label, speedups, text

SIDES = ("left", "right", "either")
RESTRICTION_KINDS = ("together", "apart", "stations")
WORK_TYPES = ("value-adding", "necessary", "waste")


def settle(part: object, **values: object) -> None:
    """Store checked values in a frozen data class."""
    for name, value in values.items():
        object.__setattr__(part, name, value)


@dataclass(frozen=True)
class Model:
    """A product built on the line. `max_in_line` limits its units in the line at one time."""

    name: str
    demand: float = 1
    phev: bool = False
    max_in_line: int | None = None

    def __post_init__(self) -> None:
        name = identifier(self.name, "A model's name", "name")
        settle(self, name=name, demand=number(self.demand, f"The demand of model {name}", column="demand"))
        settle(self, phev=flag(self.phev, f"“phev” of model {name}", "phev"))
        if self.max_in_line is not None:
            what = f"The most units of model {name} in the line"
            settle(self, max_in_line=whole(self.max_in_line, what, 1, column="max_in_line"))


@dataclass(frozen=True)
class Task:
    """A piece of work, with its time for each model that needs it.

    `deviation` is the standard deviation of its time, `station` is where it is done today, and `speedups` says
    how many times faster crews of 1, 2, … do it. Tasks of different `zone`s never share a station. `uses` says how
    much it takes of anything that adds up at a station, and with an `option` only the units that have it need the task.
    """

    id: str
    times: Mapping[str, float]
    name: str = ""
    side: str = "either"
    duplication_cost: float = 0
    deviation: float | None = None
    station: int | None = None
    speedups: Sequence[float] = ()
    zone: str = ""
    uses: Mapping[str, float] = field(default_factory=dict)
    work_type: str = ""
    option: str = ""

    def __post_init__(self) -> None:
        settle(self, id=identifier(self.id, "A task's id", "id"))
        task = f"task {self.id}"
        settle(
            self,
            side=self._checked_side(),
            times=self._checked_times(),
            name=text(self.name, f"The name of {task}", column="name"),
            duplication_cost=number(
                self.duplication_cost, f"The duplication cost of {task}", column="duplication_cost"
            ),
            speedups=speedups(self.speedups, task),
            zone=label(self.zone, f"The zone of {task}", "zone"),
            uses=self._checked_uses(),
            work_type=self._checked_work_type(),
            option=label(self.option, f"The option of {task}", "option"),
        )
        if self.deviation is not None:
            settle(self, deviation=number(self.deviation, f"The deviation of {task}", column="deviation"))
        if self.station is not None:
            settle(self, station=whole(self.station, f"The station of {task}", 1, limits.STATIONS, column="station"))

    def _checked_side(self) -> str:
        side = str(self.side).strip().lower()
        if side not in SIDES:
            raise InputError(
                Fault(f"The side of task {self.id} is “{side}”; use left, right or either.", column="side")
            )
        return side

    def _checked_times(self) -> dict[str, float]:
        if not isinstance(self.times, Mapping):
            raise InputError(f'The times of task {self.id} must be given by model, as in {{"A": 2}}.')
        what = f"The time of task {self.id}"
        has_several = len(self.times) > 1
        times = by_name(self.times, lambda model: f"{what} for model {model}" if has_several else what, "times")
        return {model: time for model, time in times.items() if time}

    def _checked_uses(self) -> dict[str, float]:
        if not isinstance(self.uses, Mapping):
            sentence = f'What task {self.id} uses must be given by name, as in {{"Strain": 4}}.'
            raise InputError(Fault(sentence, column="uses"))
        uses = by_name(self.uses, lambda name: f"The {name} of task {self.id}", "uses")
        return {name: amount for name, amount in uses.items() if amount}

    def _checked_work_type(self) -> str:
        work_type = label(self.work_type, f"The type of work of task {self.id}", "work_type").lower()
        if work_type and work_type not in WORK_TYPES:
            sentence = f"The type of work of task {self.id} is “{work_type}”; use value-adding, necessary or waste."
            raise InputError(Fault(sentence, column="work_type"))
        return work_type


@dataclass(frozen=True)
class Arc:
    """`before` must be done before `after`, on the named models or, with none named, on all."""

    before: str
    after: str
    models: Sequence[str] = ()

    def __post_init__(self) -> None:
        settle(
            self,
            before=identifier(self.before, "An arc's earlier task", "before"),
            after=identifier(self.after, "An arc's later task", "after"),
            models=identifiers(self.models, "an arc's models", "models"),
        )


@dataclass(frozen=True)
class Equipment:
    """A kind of tool, the tasks it can do, and the cost of a piece at each station (the last repeats)."""

    name: str
    tasks: Sequence[str] = ()
    cost: Sequence[float] = (0,)

    def __post_init__(self) -> None:
        name = identifier(self.name, "The name of a piece of equipment", "name")
        settle(
            self,
            name=name,
            tasks=identifiers(self.tasks, f"the tasks of {name}", "tasks"),
            cost=by_station(self.cost, f"The cost of {name}", "cost") or (0,),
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
            for station in items(self.stations, "A restriction's stations", "stations")
        }
        settle(self, tasks=identifiers(self.tasks, "a restriction's tasks", "tasks"), stations=tuple(sorted(stations)))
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
