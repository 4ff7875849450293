"""Plain impossibilities, in words."""

from collections.abc import Sequence

from mmal_core import limits
from mmal_core.blocks.instance import Instance, make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing, group_loads
from mmal_core.blocks.zones import zone_names
from mmal_core.conflicts import Rule, minimal_conflict, quoted
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import count, listing
from mmal_core.line import Line
from mmal_core.parts import Task
from mmal_core.settings import Settings


def check_restrictions(items: Items, stations: int | None = None) -> None:
    """Names restrictions that cannot all hold, whatever the times."""

    def clash(rules: list[Rule], most: int = stations or limits.STATIONS) -> bool:
        bound = Items(items.instance, "model" if items.kind == "unit" else items.kind, rules)
        return Packing.of(bound, [[0]] * len(bound), 1).contradictory(most)

    if items.zoned:
        check_zones(items.instance.tasks, stations)
    if not items.rules or not clash(items.rules):
        return
    culprits = minimal_conflict(items.rules, clash)
    if stations and not clash(culprits, limits.STATIONS):
        raise Impossible(f"The {quoted(culprits)} cannot hold with only {count(stations, 'station')}.")
    fault = "contradict each other or the arcs" if len(culprits) > 1 else "contradicts the arcs"
    raise Impossible(f"The {quoted(culprits)} {fault}.")


def check_zones(tasks: Sequence[Task], stations: int | None) -> None:
    names = zone_names(tasks)
    if stations and len(names) > stations:
        raise Impossible(
            f"The line has {len(names)} zones ({listing(names)}) and each needs a station of its own, "
            f"so {count(stations, 'station')} cannot be enough."
        )


def contradiction(line: Line) -> str:
    """A sentence if the restrictions rule out every plan, whatever the problem and its settings."""
    try:
        if line.restrictions:
            instance = make_instance(line, Settings(), sequenced=False, paced=False)
            check_restrictions(Items(instance, "model", line.restrictions))
    except (Impossible, InputError) as reason:
        return str(reason)
    return ""


def check_fit(
    items: Items,
    loads: Sequence[Sequence[int]],
    capacity: int,
    per: int,
    limit: str,
    how: str = "",
    groups: Sequence[Sequence[int]] = (),
) -> None:
    """Names the longest task, or group that must share a station, whose load is beyond `capacity`.

    Loads are `per` times their ticks, and have one entry per model or only one. `limit` ends the sentence.
    """
    groups = groups or items.groups
    totals = group_loads(groups, loads)
    longest, group = max(zip(totals, groups), key=lambda pair: max(pair[0]))
    if max(longest) <= capacity:
        return
    instance = items.instance
    if len(longest) > 1 and len(set(longest)) > 1:
        how = f" on model {instance.models[longest.index(max(longest))].name}{how}"
    raise Impossible(f"{subject_of(items, group, 'take')} {instance.say(max(longest), per)}{how}; {limit}.")


def subject_of(items: Items, group: Sequence[int], verb: str) -> str:
    """The start of a sentence about a task, or about tasks that must share a station."""
    names = [items.name(item) for item in group]
    if len(names) == 1:
        return f"Task {names[0]} {verb}s"
    rules = [rule for rule in items.rules if rule.kind == "together" and len(set(rule.tasks) & set(names)) > 1]
    cause = f"the {quoted(rules)}" if rules else "the models' arcs form a loop"
    return f"Tasks {listing(names)} must share a station ({cause}) and {verb}"


def check_one_order(instance: Instance) -> None:
    if instance.loop:
        raise InputError(
            f"The models' arcs together form a loop ({instance.loop}), but this problem needs one order for all."
        )


def check_station_count(instance: Instance, stations: int) -> None:
    if stations > len(instance.tasks):
        raise InputError(
            f"{count(stations, 'station')} are more than the line's {count(len(instance.tasks), 'task')}: "
            f"use at most {len(instance.tasks)}."
        )
