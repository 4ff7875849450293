"""How the parts of a line fit together: nothing missing, no name twice, no unknown name, and no loop."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from mmal_core.errors import Fault
from mmal_core.exact import listing
from mmal_core.loops import find_loop

Parts = Mapping[str, Sequence[Any]]  # by the name of the line's field

# The field by which a table's parts are named, and what one of them is called.
_NAMED = {
    "models": ("name", "model"),
    "tasks": ("id", "task"),
    "equipment": ("name", "equipment"),
    "station_limits": ("name", "station limit"),
    "options": ("name", "option"),
    "orders": ("id", "order"),
    "workers": ("name", "worker"),
}


def faults_of(parts: Parts) -> list[Fault]:
    names = _Names(parts)
    return [
        *_emptiness(parts),
        *_repeats(parts),
        *names.in_tasks(),
        *names.in_arcs(),
        *names.in_equipment_and_restrictions(),
        *names.in_options_and_orders(),
        *names.in_spacing(),
        *names.in_workers(),
        *_loops(parts),
    ]


def _emptiness(parts: Parts) -> Iterator[Fault]:
    if not parts["models"]:
        yield Fault("The line has no models: add at least one.", "models")
    elif not parts["orders"] and not any(model.demand for model in parts["models"]):
        yield Fault("No model has any demand: give at least one a demand above 0.", "models", 0, "demand")
    if not parts["tasks"]:
        yield Fault("The line has no tasks: add at least one.", "tasks")
    elif not any(task.times for task in parts["tasks"]):
        yield Fault("No task has a time: give at least one a time above 0.", "tasks")


def _repeats(parts: Parts) -> Iterator[Fault]:
    for table, (column, noun) in _NAMED.items():
        seen = set()
        for row, part in enumerate(parts[table]):
            name = getattr(part, column)
            if name in seen:
                yield Fault(f"The {noun} {column} {name} is used twice.", table, row, column)
            seen.add(name)


def _loops(parts: Parts) -> Iterator[Fault]:
    if loop := find_loop(parts["precedence"], [model.name for model in parts["models"]]):
        yield Fault(loop.sentence(), "precedence", loop.closing_arc, "before")


class _Names:
    """Finds the names that refer to nothing."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.known = {
            "model": {model.name for model in parts["models"]},
            "task": {task.id for task in parts["tasks"]},
            "option": {option.name for option in parts["options"]},
        }

    def _unknown(self, who: str, kind: str, names: Iterable[str], table: str, row: int, column: str) -> Iterator[Fault]:
        if unknown := [name for name in names if name not in self.known[kind]]:
            noun = kind if len(unknown) == 1 else f"{kind}s"
            yield Fault(f"{who} names the unknown {noun} {listing(unknown)}.", table, row, column)

    def in_tasks(self) -> Iterator[Fault]:
        for row, task in enumerate(self.parts["tasks"]):
            yield from self._unknown(f"Task {task.id}", "model", task.times, "tasks", row, "")
            if task.option:
                yield from self._unknown(f"Task {task.id}", "option", [task.option], "tasks", row, "option")

    def in_arcs(self) -> Iterator[Fault]:
        tasks, models = self.known["task"], self.known["model"]
        for row, arc in enumerate(self.parts["precedence"]):
            if arc.before in tasks and arc.after in tasks and models.issuperset(arc.models):
                continue
            who = f"The arc {arc.before} → {arc.after}"
            yield from self._unknown(who, "task", [arc.before], "precedence", row, "before")
            yield from self._unknown(who, "task", [arc.after], "precedence", row, "after")
            yield from self._unknown(who, "model", arc.models, "precedence", row, "models")

    def in_equipment_and_restrictions(self) -> Iterator[Fault]:
        for row, tool in enumerate(self.parts["equipment"]):
            yield from self._unknown(f"Equipment {tool.name}", "task", tool.tasks, "equipment", row, "tasks")
        for row, rule in enumerate(self.parts["restrictions"]):
            yield from self._unknown(f"The restriction “{rule}”", "task", rule.tasks, "restrictions", row, "tasks")

    def in_options_and_orders(self) -> Iterator[Fault]:
        for row, option in enumerate(self.parts["options"]):
            who = f"The take rate of {option.name}"
            yield from self._unknown(who, "model", _keys(option.take_rate), "options", row, "take_rate")
        for row, order in enumerate(self.parts["orders"]):
            yield from self._unknown(f"Order {order.id}", "model", [order.model], "orders", row, "model")
            yield from self._unknown(f"Order {order.id}", "option", order.options, "orders", row, "options")

    def in_spacing(self) -> Iterator[Fault]:
        for row, rule in enumerate(self.parts["spacing"]):
            is_option = rule.of in self.known["option"]
            is_model = rule.of in self.known["model"]
            if is_option == is_model:
                problem = "both an option and a model: rename one" if is_option else "neither an option nor a model"
                yield Fault(f"The spacing rule “{rule}” names {rule.of}, which is {problem}.", "spacing", row, "of")

    def in_workers(self) -> Iterator[Fault]:
        for row, worker in enumerate(self.parts["workers"]):
            mentions = {"efficiency": _keys(worker.efficiency), "times": worker.times, "cannot": worker.cannot}
            for column, tasks in mentions.items():
                yield from self._unknown(f"Worker {worker.name}", "task", tasks, "workers", row, column)


def _keys(value: float | Mapping[str, float]) -> Collection[str]:
    return value if isinstance(value, Mapping) else ()
