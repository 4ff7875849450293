"""Carries an earlier plan over to other settings, or to an edited line. What comes of it still has to be judged."""

from collections import Counter
from collections.abc import Sequence

from mmal_core import limits
from mmal_core.blocks.instance import Instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.blocks.reading import is_count
from mmal_core.blocks.sequences import level_sequence
from mmal_core.precedence import in_order, neighbours
from mmal_core.result import Result, Row


def usable_rows(instance: Instance, earlier: Result) -> list[Row]:
    most = limits.STATIONS + len(instance.tasks)
    return [
        row
        for row in earlier.assignments
        if isinstance(row.get("task"), str) and row["task"] in instance.place and is_count(row.get("station"), 1, most)
    ]


def earlier_stations(items: Items, earlier: Result, most: int | None = None) -> list[int]:
    """Each item where it was, squeezed into `most` stations, or as soon after as the rules let it be."""
    instance = items.instance
    was: dict[tuple[str, str], int] = {}
    for row in usable_rows(instance, earlier):
        for model in ("", str(row.get("model", ""))):
            was.setdefault((row["task"], model), int(row["station"]) - 1)
    former = max(was.values(), default=0) + 1
    count = min(most or former, former)

    def wanted(item: int) -> int:
        model = "" if items.kind == "fixed" else instance.models[items.rows[items.row[item]][0]].name
        return was.get((items.name(item), model), was.get((items.name(item), ""), 0)) * count // former

    packing = Packing.of(items, [[0]] * len(items), 1)
    placed = [max(map(wanted, group)) for group in items.groups]
    for job, successors in enumerate(packing.successors):
        if allowed := packing.allowed.get(job):
            placed[job] = min((station for station in allowed if station >= placed[job]), default=max(allowed))
        for after in successors:
            placed[after] = max(placed[after], placed[job])
    return packing.by_item(placed)


def without_gaps(stations: Sequence[int]) -> list[int]:
    number = {station: index for index, station in enumerate(sorted(set(stations)))}
    return [number[station] for station in stations]


def earlier_order(instance: Instance, earlier: Result) -> list[int]:
    """The tasks in their earlier working order, as far as the arcs allow. The arcs must not form a loop."""
    position = [0] * len(instance.tasks)
    for place, row in enumerate(usable_rows(instance, earlier)):
        position[instance.place[row["task"]]] = place
    return in_order(neighbours(len(position), instance.combined_arcs), position)


def earlier_sequence(instance: Instance, earlier: Result) -> list[int]:
    """The same launch order if the mix is the same, and else a level one."""
    names = [model.name for model in instance.models]
    if Counter(earlier.sequence) == Counter(dict(zip(names, instance.counts))):
        return [names.index(name) for name in earlier.sequence]
    return level_sequence(instance.counts)


def refilled(packing: Packing, items: Items, stations: Sequence[int]) -> list[int] | None:
    """Fill the stations anew up to their capacity, taking the items in the order of their present stations."""
    placed = packing.fill([-stations[group[0]] for group in items.groups])
    return packing.by_item(placed) if placed else None
