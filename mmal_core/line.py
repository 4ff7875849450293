"""The line: what is built, from which tasks, in which order, with which tools and under which rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from mmal_core import limits
from mmal_core.consistency import faults_of
from mmal_core.display import Displayed
from mmal_core.errors import InputError
from mmal_core.exact import count, number
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task, settle
from mmal_core.plant import Option, Order, Spacing, StationLimit, Worker
from mmal_core.values import items, label, speedups, text

PAPER_PARTS = {"models": Model, "tasks": Task, "precedence": Arc, "equipment": Equipment, "restrictions": Restriction}
PLANT_PARTS = {
    "station_limits": StationLimit,
    "options": Option,
    "orders": Order,
    "spacing": Spacing,
    "workers": Worker,
}
PARTS: dict[str, type] = PAPER_PARTS | PLANT_PARTS
PLANT_KEYS_OF_LINE = ("station_names", *PLANT_PARTS)
PLANT_KEYS_OF_TASK = ("zone", "uses", "work_type", "option")

_MOST_ROWS = {
    "tasks": (limits.TASKS, "tasks"),
    "models": (limits.MODELS, "models"),
    "precedence": (limits.ARCS, "arcs"),
    "equipment": (limits.EQUIPMENT, "kinds of equipment"),
    "restrictions": (limits.RESTRICTIONS, "restrictions"),
    "station_names": (limits.STATIONS, "station names"),
    "station_limits": (limits.STATION_LIMITS, "station limits"),
    "options": (limits.OPTIONS, "options"),
    "orders": (limits.ORDERS, "orders"),
    "spacing": (limits.SPACING_RULES, "spacing rules"),
    "workers": (limits.WORKERS, "workers"),
}


@dataclass(frozen=True, repr=False)
class Line(Displayed):
    """A checked description of a mixed-model line. Raises `InputError` with every mistake it finds."""

    models: Sequence[Model]
    tasks: Sequence[Task]
    precedence: Sequence[Arc] = ()
    equipment: Sequence[Equipment] = ()
    restrictions: Sequence[Restriction] = ()
    name: str = ""
    source: str = ""
    time_unit: str = ""
    cycle_time: float | None = None
    speedups: Sequence[float] = ()
    station_names: Sequence[str] = ()
    station_limits: Sequence[StationLimit] = ()
    options: Sequence[Option] = ()
    orders: Sequence[Order] = ()
    spacing: Sequence[Spacing] = ()
    workers: Sequence[Worker] = ()

    def __post_init__(self) -> None:
        for table, kind in PARTS.items():
            parts = tuple(items(getattr(self, table), f"A line's {table}", ""))
            check_rows({table: len(parts)})
            if not all(isinstance(part, kind) for part in parts):
                raise InputError(f"A line's {table} must be {kind.__name__} objects.")
            settle(self, **{table: parts})
        for field in ("name", "source", "time_unit"):
            settle(self, **{field: text(getattr(self, field), f"The line's {field}", column=field)})
        settle(self, speedups=speedups(self.speedups, "the line"), station_names=self._checked_station_names())
        if self.cycle_time is not None:
            settle(self, cycle_time=number(self.cycle_time, "The cycle time", positive=True, column="cycle_time"))
        self._check_implied_sizes()
        if faults := faults_of({table: getattr(self, table) for table in PARTS}):
            raise InputError(faults)
        settle(self, precedence=tuple(dict.fromkeys(self.precedence)))

    def __repr__(self) -> str:
        return f"<Line {self.name!r}: {self.summary()}>"

    def summary(self) -> str:
        sizes = (len(self.tasks), "task"), (len(self.models), "model"), (len(self.precedence), "arc")
        return ", ".join(count(*size) for size in sizes)

    def _checked_station_names(self) -> tuple[str, ...]:
        """An empty name leaves its station unnamed."""
        given = items(self.station_names, "The station names", "station_names")
        check_rows({"station_names": len(given)})
        names = [
            "" if name is None else label(name, f"The name of station {station}", "station_names")
            for station, name in enumerate(given, 1)
        ]
        while names and not names[-1]:
            names.pop()
        return tuple(names)

    def _check_implied_sizes(self) -> None:
        """A few rows can imply far more work than their number shows."""
        arcs = sum(len(arc.models or self.models) for arc in self.precedence)
        limits.check(arcs, limits.ARCS_OF_ALL_MODELS, "arcs when each model's are counted")
        restricted = sum(len(rule.tasks) for rule in self.restrictions)
        limits.check(restricted, limits.RESTRICTED_TASKS, "mentions of tasks in its restrictions")
        groups = [len(rule.tasks) for rule in self.restrictions if rule.kind == "apart"]
        pairs = sum(size * (size - 1) // 2 for size in groups)
        limits.check(pairs, limits.APART_PAIRS, "pairs of tasks that must be apart")
        places = sum(len(rule.tasks) * len(rule.stations) for rule in self.restrictions)
        limits.check(places, limits.ALLOWED_PLACES, "pairs of a task and an allowed station")
        equipped = sum(len(tool.tasks) for tool in self.equipment)
        limits.check(equipped, limits.EQUIPPED_TASKS, "mentions of tasks in its equipment")
        limits.check(len({task.zone for task in self.tasks} - {""}), limits.ZONES, "zones")
        limits.check(len(used_names(self)), limits.USES, "kinds of things that tasks use")


def used_names(line: Line) -> list[str]:
    """All that adds up at a station: first what has a limit, then what tasks use without one."""
    limited = [limit.name for limit in line.station_limits]
    return list(dict.fromkeys([*limited, *(name for task in line.tasks for name in task.uses)]))


def plant_keys(line: Line) -> list[str]:
    """The keys of format 2 that the line uses."""
    of_tasks = [key for key in PLANT_KEYS_OF_TASK if any(getattr(task, key) for task in line.tasks)]
    return of_tasks + [key for key in PLANT_KEYS_OF_LINE if getattr(line, key)]


def check_rows(rows: Mapping[str, int]) -> None:
    """Refuse too many rows in any of a line's tables. A reader calls this before it builds the parts."""
    for table, (most, what) in _MOST_ROWS.items():
        limits.check(rows.get(table, 0), most, what)


def check_size(tasks: int, models: int, arcs: int = 0) -> None:
    check_rows({"tasks": tasks, "models": models, "precedence": arcs})
