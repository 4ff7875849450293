"""Zones: tasks of different ones never share a station. Here a zone is a number, and a task without one has `FREE`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mmal_core.line import Line
from mmal_core.parts import Task
from mmal_core.precedence import Pair, followers, members, neighbours, ordered_groups

FREE = -1


def zone_names(tasks: Sequence[Task]) -> list[str]:
    return list(dict.fromkeys(task.zone for task in tasks if task.zone))


def zone_numbers(tasks: Sequence[Task]) -> list[int]:
    number = {name: index for index, name in enumerate(zone_names(tasks))}
    return [number.get(task.zone, FREE) for task in tasks]


def rival_sets(zone: Sequence[int], arcs: Sequence[Pair]) -> list[int]:
    """For each task, as a bit set, those of higher numbers that it must be kept from.

    Two tasks with a zoned task between them need no pair: that one differs from either, which parts the two as well.
    """
    size = len(zone)
    in_zone: dict[int, int] = defaultdict(int)
    for task, number in enumerate(zone):
        in_zone[number] |= 1 << task
    zoned = (1 << size) - 1 & ~in_zone[FREE]
    beyond = [0] * size
    if all(before < after for before, after in arcs):
        later = followers(size, arcs)
        for before, after in sorted(arcs, reverse=True):
            beyond[before] |= beyond[after] if zone[after] == FREE else later[after]
    return [
        0 if number == FREE else (zoned & ~in_zone[number] & ~beyond[task]) >> task << task
        for task, number in enumerate(zone)
    ]


def pairs_in(rivals: Sequence[int]) -> list[Pair]:
    return [(task, other) for task, bits in enumerate(rivals) for other in members(bits)]


def mixed_stations(zone: Sequence[int], stations: Sequence[int]) -> Iterator[list[int]]:
    """For each station that holds several zones, the first task of each."""
    firsts: dict[int, dict[int, int]] = defaultdict(dict)
    for task, (number, station) in enumerate(zip(zone, stations)):
        if number != FREE:
            firsts[station].setdefault(number, task)
    return (list(tasks.values()) for _, tasks in sorted(firsts.items()) if len(tasks) > 1)


def zone_runs(zone: Sequence[int], arcs: Sequence[Pair]) -> list[int]:
    """A station for each task that keeps the zones and arcs, whatever the times. Arcs lead to higher numbers.

    Each station takes the ready zone with the most changes of zone still ahead, and all of it that becomes ready.
    """
    size = len(zone)
    successors = neighbours(size, arcs)
    waiting = [0] * size
    for _, after in arcs:
        waiting[after] += 1
    ahead = [(0, FREE)] * size  # the zones along the worst chain from a task on, and the first of them
    for task in reversed(range(size)):
        chains = [(0, FREE), *(ahead[after] for after in successors[task])]
        if zone[task] != FREE:
            chains = [(runs + (first != zone[task]), zone[task]) for runs, first in chains]
        ahead[task] = max(chains)
    ready = [task for task in range(size) if not waiting[task]]
    placed = [0] * size
    station = 0
    while ready:
        _, chosen = max(ahead[task] for task in ready)
        passed = []
        for task in ready:  # grows as tasks become ready
            if zone[task] not in (FREE, chosen):
                passed.append(task)
                continue
            placed[task] = station
            for after in successors[task]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready.append(after)
        ready = passed
        station += 1
    return placed


def stations_among(zone: Sequence[int], links: Sequence[Pair]) -> int:
    """A number of stations that is enough for the zones, though perhaps not the least. The links may form loops."""
    if max(zone) < 1:
        return 1
    groups = ordered_groups(len(zone), links)
    group_of = {task: index for index, group in enumerate(groups) for task in group}
    arcs = sorted({(group_of[a], group_of[b]) for a, b in links if group_of[a] != group_of[b]})
    return max(zone_runs([max(zone[task] for task in group) for group in groups], arcs)) + 1


def stations_for_zones(line: Line) -> int:
    place = {task.id: index for index, task in enumerate(line.tasks)}
    return stations_among(zone_numbers(line.tasks), [(place[arc.before], place[arc.after]) for arc in line.precedence])
