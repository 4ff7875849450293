"""Reads a plan back from a result's published rows, exactly as they stand. `repair` reads them leniently."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mmal_core import limits
from mmal_core.blocks.instance import Instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.sequences import check_sequence
from mmal_core.errors import InvalidPlan, refuse
from mmal_core.result import Result, Row

_NUMBERS = int, float


@dataclass(frozen=True)
class Build:
    """How the rows say that one model is built or, if they name units, one unit."""

    model: int
    copy: int  # which unit of its model, in launch order
    where: str  # ends a sentence about it
    steps: list[tuple[int, int]]  # task and station, in the order listed


def is_count(value: object, low: int, high: int) -> bool:
    return isinstance(value, _NUMBERS) and not isinstance(value, bool) and value in range(low, high + 1)


def read_sequence(instance: Instance, result: Result) -> list[int]:
    numbers = {model.name: number for number, model in enumerate(instance.models)}
    refuse(
        f"The sequence holds “{name}”, which is no model with demand."
        for name in result.sequence
        if name not in numbers
    )
    sequence = [numbers[name] for name in result.sequence]
    check_sequence(sequence, instance)
    return sequence


def read_order(instance: Instance, result: Result) -> list[int]:
    """The tasks as first listed. Call `read_stations` first, which makes sure that they are all there."""
    return list(dict.fromkeys(instance.place[row["task"]] for row in result.assignments))


def read_stations(items: Items, result: Result) -> list[int]:
    """A station for each item. The rows may be those of another kind of assignment, if they fit this one."""
    return _stations_in(items, read_builds(items.instance, result))


def _stations_in(items: Items, builds: Iterable[Build]) -> list[int]:
    instance = items.instance
    stations = [-1] * len(items)
    faults: list[str] = []
    for build in builds:
        faults += _gaps_and_repeats(instance, build)
        rows = items.rows_of(build.model)
        names_units = items.kind == "unit" and build.copy >= 0
        for row in [rows[build.copy]] if names_units else rows:
            for task, station in build.steps:
                item = items.index[row][task]
                if stations[item] not in (-1, station) and not faults:
                    faults.append(_split_task(items, item, stations[item], station))
                stations[item] = station
    refuse(faults)
    return stations


def read_builds(instance: Instance, result: Result) -> Iterator[Build]:
    names = [model.name for model in instance.models]
    refuse(fault for row in result.assignments for fault in _row_faults(instance, names, result, row))
    listed = defaultdict(list)
    for position, row in enumerate(result.assignments):
        listed[row.get("model"), row.get("unit")].append(
            (position, instance.place[row["task"]], int(row["station"]) - 1)
        )
    units: list[tuple[int, int | None]] = [(model, None) for model in range(len(instance.models))]
    if any(unit is not None for _, unit in listed):
        units = [(model, place) for place, model in enumerate(read_sequence(instance, result), 1)]
    by_model = any(model is not None for model, _ in listed)
    copies = [0] * len(instance.models)
    for model, unit in units:
        name = instance.models[model].name
        keys = {(None, None), (name, None), (name, unit), (None, unit)}
        entries = sorted(entry for key in keys for entry in listed.get(key, ()))
        steps = [(task, station) for _, task, station in entries if instance.times[task][model]]
        if unit is None:
            yield Build(model, -1, f" for model {name}" if by_model else "", steps)
        else:
            yield Build(model, copies[model], f" for unit {unit}", steps)
            copies[model] += 1


def order_faults(instance: Instance, result: Result) -> Iterator[str]:
    """Within a station, the rows must be in an order in which the work can be done."""
    for build in read_builds(instance, result):
        listed = {task: (station, position) for position, (task, station) in enumerate(build.steps)}
        for before, after in instance.arcs[build.model]:
            if listed[before][0] == listed[after][0] and listed[before] > listed[after]:
                yield (
                    f"Task {instance.tasks[before].id} must come before task {instance.tasks[after].id}, "
                    f"but station {listed[before][0] + 1} lists it later{build.where}."
                )


def _row_faults(instance: Instance, names: list[str], result: Result, row: Row) -> Iterator[str]:
    task, model, unit = row.get("task"), row.get("model"), row.get("unit")
    if not isinstance(task, str) or task not in instance.place:
        yield f"The assignments name the task “{task}”, which no model with demand needs."
        return
    if not is_count(row.get("station"), 1, limits.STATIONS + len(instance.tasks)):
        yield f"Task {task} is at “{row.get('station')}”, which is no station."
    if model is not None and (model not in names or not instance.times[instance.place[task]][names.index(model)]):
        yield f"Task {task} is assigned for the model “{model}”, which does not need it or has no demand."
    if unit is not None:
        if not is_count(unit, 1, len(result.sequence)):
            yield f"Task {task} is assigned for unit “{unit}”, which is not in the sequence."
        elif model not in (None, result.sequence[int(unit) - 1]):
            yield f"The assignments take unit {unit} for a model {model}, but the sequence has another there."


def _gaps_and_repeats(instance: Instance, build: Build) -> Iterator[str]:
    mentions = [0] * len(instance.tasks)
    for number, _ in build.steps:
        mentions[number] += 1
    for task, times, mentioned in zip(instance.tasks, instance.times, mentions):
        if mentioned > 1:
            yield f"Task {task.id} is listed more than once{build.where}."
        elif times[build.model] and not mentioned:
            yield f"Task {task.id} has no station{build.where}."


def _split_task(items: Items, item: int, one: int, other: int) -> str:
    scope = "all models" if items.kind == "fixed" else "all units of a model"
    return f"Task {items.name(item)} is at stations {one + 1} and {other + 1}, but must be at one for {scope}."


def read_strictest(choices: list[Items], result: Result) -> tuple[Items, list[int]]:
    """The first of these kinds of assignment that the rows fit, and its stations."""
    builds = list(read_builds(choices[0].instance, result))
    for items in choices[:-1]:
        try:
            return items, _stations_in(items, builds)
        except InvalidPlan:
            continue
    return choices[-1], _stations_in(choices[-1], builds)
