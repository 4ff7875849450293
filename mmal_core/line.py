"""The line: what is built, from which tasks, in which order and with which tools."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mmal_core import limits
from mmal_core.display import Displayed
from mmal_core.errors import Fault, InputError
from mmal_core.exact import count, listing, number
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task, settle, speedups, text
from mmal_core.precedence import find_loop

PARTS = {"models": Model, "tasks": Task, "precedence": Arc, "equipment": Equipment, "restrictions": Restriction}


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

    def __post_init__(self) -> None:
        for table, kind in PARTS.items():
            parts = tuple(getattr(self, table))
            if not all(isinstance(part, kind) for part in parts):
                raise InputError(f"A line's {table} must be {kind.__name__} objects.")
            settle(self, **{table: parts})
        for field in ("name", "source", "time_unit"):
            settle(self, **{field: text(getattr(self, field), f"The line's {field}", column=field)})
        settle(self, speedups=speedups(self.speedups, "the line"))
        if self.cycle_time is not None:
            settle(self, cycle_time=number(self.cycle_time, "The cycle time", positive=True, column="cycle_time"))
        check_size(len(self.tasks), len(self.models))
        faults = [*self._emptiness(), *self._repeats(), *self._unknown_names(), *self._loops()]
        if faults:
            raise InputError(faults)
        settle(self, precedence=tuple(dict.fromkeys(self.precedence)))

    def __repr__(self) -> str:
        return f"<Line {self.name!r}: {self.summary()}>"

    def summary(self) -> str:
        sizes = (len(self.tasks), "task"), (len(self.models), "model"), (len(self.precedence), "arc")
        return ", ".join(count(*size) for size in sizes)

    def _emptiness(self) -> Iterator[Fault]:
        if not self.models:
            yield Fault("The line has no models: add at least one.", "models")
        elif not any(model.demand for model in self.models):
            yield Fault("No model has any demand: give at least one a demand above 0.", "models", 0, "demand")
        if not self.tasks:
            yield Fault("The line has no tasks: add at least one.", "tasks")
        elif not any(task.times for task in self.tasks):
            yield Fault("No task has a time: give at least one a time above 0.", "tasks")

    def _repeats(self) -> Iterator[Fault]:
        for table, column, what in (
            ("models", "name", "model name"),
            ("tasks", "id", "task id"),
            ("equipment", "name", "equipment name"),
        ):
            seen = set()
            for row, part in enumerate(getattr(self, table)):
                name = getattr(part, column)
                if name in seen:
                    yield Fault(f"The {what} {name} is used twice.", table, row, column)
                seen.add(name)

    def _unknown_names(self) -> Iterator[Fault]:
        known = {"model": {model.name for model in self.models}, "task": {task.id for task in self.tasks}}

        def check(who: str, kind: str, names: Iterable[str], *place: object) -> Iterator[Fault]:
            if unknown := [name for name in names if name not in known[kind]]:
                noun = kind if len(unknown) == 1 else f"{kind}s"
                yield Fault(f"{who} names the unknown {noun} {listing(unknown)}.", *place)  # type: ignore[arg-type]

        for row, task in enumerate(self.tasks):
            yield from check(f"Task {task.id}", "model", task.times, "tasks", row)
        for row, arc in enumerate(self.precedence):
            who = f"The arc {arc.before} → {arc.after}"
            yield from check(who, "task", [arc.before], "precedence", row, "before")
            yield from check(who, "task", [arc.after], "precedence", row, "after")
            yield from check(who, "model", arc.models, "precedence", row, "models")
        for row, tool in enumerate(self.equipment):
            yield from check(f"Equipment {tool.name}", "task", tool.tasks, "equipment", row, "tasks")
        for row, rule in enumerate(self.restrictions):
            yield from check(f"The restriction “{rule}”", "task", rule.tasks, "restrictions", row, "tasks")

    def _loops(self) -> Iterator[Fault]:
        if loop := find_loop(self.precedence, [model.name for model in self.models]):
            yield Fault(loop.sentence(), "precedence", loop.closing_arc, "before")


def check_size(tasks: int, models: int) -> None:
    for size, most, what in ((tasks, limits.TASKS, "tasks"), (models, limits.MODELS, "models")):
        if size > most:
            raise InputError(f"The line has {size:,} {what}; the limit is {most:,}.")
