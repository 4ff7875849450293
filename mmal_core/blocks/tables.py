"""Tables that the results of several problems share."""

from collections import defaultdict
from collections.abc import Sequence

from mmal_core.blocks.instance import Instance
from mmal_core.blocks.items import Items
from mmal_core.result import Row


def model_loads(instance: Instance, loads: Sequence[Sequence[float]]) -> list[Row]:
    """From ticks by station and model."""
    return [
        {"station": station, "model": model.name, "time": instance.time(load)}
        for station, by_model in enumerate(loads, 1)
        for model, load in zip(instance.models, by_model)
    ]


def task_loads(instance: Instance, stations: Sequence[int]) -> list[Row]:
    """Each task's demand-weighted time, under one assignment for all models."""
    return [
        {"station": stations[index] + 1, "task": instance.tasks[index].id, "time": instance.time(work, instance.size)}
        for index, work in sorted(enumerate(instance.work), key=lambda pair: stations[pair[0]])
    ]


def duplicates(items: Items, stations: Sequence[int]) -> list[Row]:
    """For each task that is done at more than one station: which models have it where."""
    places: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for row, task, station in zip(items.row, items.task, stations):
        places[task].add((station, items.rows[row][0]))
    return [
        {"task": items.instance.tasks[task].id, "model": items.instance.models[model].name, "station": station + 1}
        for task, pairs in sorted(places.items())
        if len({station for station, _ in pairs}) > 1
        for station, model in sorted(pairs)
    ]


def demand(instance: Instance) -> list[Row]:
    return [
        {"model": model.name, "units": units, "share": units / instance.size}
        for model, units in zip(instance.models, instance.counts)
    ]
