"""Kernel helpers that every search shares: random numbers, and moves on assignments and sequences."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.engine.kernels import Ints, IntTable, helper, ints, zeros
from mmal_core.precedence import flipped, neighbours

_MASK = 0xFFFFFFFF


class Lists(NamedTuple):
    """List `i` is `entries[at[i]:at[i + 1]]`."""

    at: Ints
    entries: Ints


class Rules(NamedTuple):
    apart: Lists
    zone: Ints  # by item, its row in `barred`
    barred: IntTable  # by zone and station


class Graph(NamedTuple):
    before: Lists
    after: Lists
    rules: Rules
    first: Ints  # by item, the span of the items in its row
    end: Ints


class Walk(NamedTuple):
    """An assignment, with a journal of the last move: `item[j]` went from `old[j]` to `new[j]`."""

    station: Ints
    item: Ints
    old: Ints
    new: Ints
    breaches: Ints  # one number: how many restrictions are broken
    rng: Ints


def lists(rows: Sequence[Sequence[int]]) -> Lists:
    return Lists(ints([0, *accumulate(map(len, rows))]), ints([entry for row in rows for entry in row]))


def make_rules(rivals: Sequence[Sequence[int]], allowed: Mapping[int, frozenset[int]], stations: int) -> Rules:
    zones = {own: row for row, own in enumerate(set(allowed.values()), 1)}
    barred = [[0] * stations, *([station not in own for station in range(stations)] for own in zones)]
    zone = [zones[allowed[item]] if item in allowed else 0 for item in range(len(rivals))]
    return Rules(lists(rivals), ints(zone), ints(barred))


def make_graph(items: Items, stations: int) -> Graph:
    size = len(items)
    ends = list(accumulate(map(len, items.index)))
    return Graph(
        lists(neighbours(size, flipped(items.links))),
        lists(neighbours(size, items.links)),
        make_rules(neighbours(size, [*items.apart, *flipped(items.apart)]), items.allowed, stations),
        ints([ends[row] - len(items.index[row]) for row in items.row]),
        ints([ends[row] for row in items.row]),
    )


def make_walk(items: Items, stations: Sequence[int], seed: int) -> Walk:
    """`stations` must keep the arcs and the tasks that belong together; the moves then keep them too."""
    journal = (6 + 2 * max(map(len, items.groups))) * len(items.rows)
    breaches = sum(1 for _ in items.breaches(stations)) if items.rules else 0
    return Walk(ints(stations), zeros(journal), zeros(journal), zeros(journal), ints([breaches]), make_rng(seed))


def station_loads(times: IntTable, walk: Walk, stations: int) -> IntTable:
    loads = zeros(stations, times.shape[1])
    np.add.at(loads, walk.station, times)
    return loads


def make_rng(seed: int) -> Ints:
    return ints([(seed * 2654435761 + 88172645) % _MASK + 1])


@helper
def below(rng: Ints, limit: int) -> int:
    """A random whole number under `limit`, by a 32-bit xorshift that Python and numba compute alike."""
    x = rng[0]
    x ^= (x << 13) & _MASK
    x ^= x >> 17
    x ^= (x << 5) & _MASK
    rng[0] = x
    return (x * limit) >> 32


@helper
def tolerance(rng: Ints, temperature: float) -> float:
    """How much worse the next move may be (Metropolis)."""
    return -temperature * math.log((below(rng, 1 << 30) + 1) / (1 << 30))


@helper
def cooled(hot: float, cold: float, step: int, steps: int) -> float:
    return hot * (cold / hot) ** (step / steps)


@helper
def copy(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@helper
def put(graph: Graph, walk: Walk, item: int, station: int) -> None:
    rules, old = graph.rules, walk.station[item]
    change = rules.barred[rules.zone[item], station] - rules.barred[rules.zone[item], old]
    for at in range(rules.apart.at[item], rules.apart.at[item + 1]):
        other = walk.station[rules.apart.entries[at]]
        change += int(other == station) - int(other == old)
    walk.breaches[0] += change
    walk.station[item] = station


@helper
def undo(graph: Graph, walk: Walk, size: int) -> None:
    for entry in range(size - 1, -1, -1):
        put(graph, walk, walk.item[entry], walk.old[entry])


@helper
def _log(graph: Graph, walk: Walk, size: int, item: int, station: int) -> int:
    walk.item[size], walk.old[size], walk.new[size] = item, walk.station[item], station
    put(graph, walk, item, station)
    return size + 1


@helper
def drag(graph: Graph, walk: Walk, size: int, item: int, station: int, most: int) -> int:
    """Move the item, and with it those that the arcs force along. Returns the journal's new size.

    If that would pass `most`, the whole journal is undone and 0 returned.
    """
    forward = station > walk.station[item]
    links = graph.after if forward else graph.before
    if size >= most:
        undo(graph, walk, size)
        return 0
    cursor = size
    size = _log(graph, walk, size, item, station)
    while cursor < size:
        for at in range(links.at[walk.item[cursor]], links.at[walk.item[cursor] + 1]):
            other = links.entries[at]
            if walk.station[other] < station if forward else walk.station[other] > station:
                if size >= most:
                    undo(graph, walk, size)
                    return 0
                size = _log(graph, walk, size, other, station)
        cursor += 1
    return size


@helper
def window(graph: Graph, walk: Walk, item: int, stations: int) -> tuple[int, int]:
    """The stations that the item can go to alone."""
    low, high = 0, stations - 1
    for at in range(graph.before.at[item], graph.before.at[item + 1]):
        low = max(low, walk.station[graph.before.entries[at]])
    for at in range(graph.after.at[item], graph.after.at[item + 1]):
        high = min(high, walk.station[graph.after.entries[at]])
    return low, high


@helper
def destination(graph: Graph, walk: Walk, item: int, stations: int) -> int:
    """Another station for the item, or -1. Mostly one within its window; else it will drag others along."""
    low, high = window(graph, walk, item, stations)
    here = walk.station[item]
    if high > low and below(walk.rng, 8):
        there = low + below(walk.rng, high - low)
        return there + 1 if there >= here else there
    there = here + 2 * below(walk.rng, 2) - 1 if below(walk.rng, 8) else below(walk.rng, stations)
    return there if 0 <= there < stations and there != here else -1


@helper
def partner(graph: Graph, walk: Walk, item: int, here: int, stations: int) -> int:
    """Another item of the row at the item's new station that could go to `here` in exchange, or -1."""
    first, span = graph.first[item], graph.end[item] - graph.first[item]
    offset, stride = below(walk.rng, span), 1 + below(walk.rng, span)
    for _ in range(min(span, 3 * stations)):
        other = first + offset
        if walk.station[other] == walk.station[item] and other != item:
            low, high = window(graph, walk, other, stations)
            if low <= here <= high or not below(walk.rng, 8):
                return other
        offset += stride
        if offset >= span:
            offset -= span
    return -1


@helper
def propose(graph: Graph, walk: Walk, item: int, stations: int, most: int) -> int:
    """Shift the item, or exchange it for one or two others. Returns the journal's size: 0 if nothing moved."""
    here, there = walk.station[item], destination(graph, walk, item, stations)
    if there < 0:
        return 0
    size = drag(graph, walk, 0, item, there, most)
    kind = below(walk.rng, 8)
    for _ in range(0 if kind < 3 else 1 if kind < 7 else 2):
        if size and walk.station[item] == there:
            other = partner(graph, walk, item, here, stations)
            if other >= 0:
                size = drag(graph, walk, size, other, here, most)
    return size


@helper
def transfer(times: IntTable, loads: IntTable, walk: Walk, size: int, sign: int) -> None:
    """Carry the journal's items' times between the stations' loads; a sign of -1 carries them back."""
    for entry in range(size):
        for column in range(times.shape[1]):
            time = sign * times[walk.item[entry], column]
            loads[walk.old[entry], column] -= time
            loads[walk.new[entry], column] += time


@helper
def reorder(sequence: Ints, one: int, other: int, swap: bool) -> None:
    """Swap two units, or move one to the other's place. The same call with the two exchanged undoes it."""
    unit = sequence[one]
    if swap:
        sequence[one] = sequence[other]
    else:
        step = 1 if other > one else -1
        for place in range(one, other, step):
            sequence[place] = sequence[place + step]
    sequence[other] = unit


@helper
def shuffle(sequence: Ints, rng: Ints) -> tuple[int, int, bool]:
    """A random move on the sequence. Returns the arguments of `reorder` that undo it."""
    one, other, swap = below(rng, len(sequence)), below(rng, len(sequence)), below(rng, 3) > 0
    reorder(sequence, one, other, swap)
    return other, one, swap
