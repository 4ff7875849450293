"""Kernel helpers that every search shares: random numbers, and moves on assignments and sequences.

The state is a `Walk`: a station for each item. A move shifts one item, and may send one or two others back in
exchange, which is how full stations trade work. Items that the arcs force along are dragged with it, so the arcs
always hold; broken restrictions are only counted, for the kernel to fine. Each move is written in a journal, from
which the kernel updates just the stations that changed, or takes the move back. See docs/searches.md.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.items import Items
from mmal_core.engine.kernels import Ints, IntTable, inlined, ints, zeros
from mmal_core.precedence import flipped, neighbours

_MASK = 0xFFFFFFFF
_RARELY = 8  # one time in so many a move ignores an item's window: dragging others is dear, but opens dead ends
# Of eight moves, three are shifts, four exchange one item for one, and one exchanges one for two.
_KINDS_OF_MOVE, _SHIFTS, _SINGLE_EXCHANGES = 8, 3, 4
_LOOKS_PER_STATION = 3  # about one item in `stations` stands at a given one, so this finds some three partners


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
    """Items that may stand at the same stations share a zone. Zone 0 bars nothing."""
    zones = {permitted: row for row, permitted in enumerate(set(allowed.values()), 1)}
    barred = [[False] * stations]
    barred += [[station not in permitted for station in range(stations)] for permitted in zones]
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
    largest_group = max(map(len, items.groups))
    journal = (6 + 2 * largest_group) * len(items.rows)  # in each row, two groups trade places and drag a few items
    breaches = sum(1 for _ in items.breaches(stations)) if items.rules else 0
    return Walk(ints(stations), zeros(journal), zeros(journal), zeros(journal), ints([breaches]), make_rng(seed))


def station_loads(times: IntTable, walk: Walk, stations: int) -> IntTable:
    loads = zeros(stations, times.shape[1])
    np.add.at(loads, walk.station, times)
    return loads


def make_rng(seed: int) -> Ints:
    """Scatters neighbouring seeds (Knuth's multiplier), and avoids 0, which a xorshift never leaves."""
    return ints([(seed * 2654435761 + 88172645) % _MASK + 1])


@inlined
def below(rng: Ints, limit: int) -> int:
    """A random whole number under `limit`, by a 32-bit xorshift that Python and numba compute alike."""
    x = rng[0]
    x ^= (x << 13) & _MASK
    x ^= x >> 17
    x ^= (x << 5) & _MASK
    rng[0] = x
    return (x * limit) >> 32


@inlined
def tolerance(rng: Ints, temperature: float) -> float:
    """How much worse the next move may be (Metropolis)."""
    return -temperature * math.log((below(rng, 1 << 30) + 1) / (1 << 30))


@inlined
def cooled(hot: float, cold: float, step: int, steps: int) -> float:
    """The temperature at a step of a round: it falls by the same factor at each."""
    return hot * (cold / hot) ** (step / steps)


@inlined
def copy(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def put(graph: Graph, walk: Walk, item: int, station: int) -> None:
    """Set the item's station, and keep the count of broken restrictions."""
    rules = graph.rules
    old = walk.station[item]
    change = rules.barred[rules.zone[item], station] - rules.barred[rules.zone[item], old]
    for at in range(rules.apart.at[item], rules.apart.at[item + 1]):
        other = walk.station[rules.apart.entries[at]]
        change += int(other == station) - int(other == old)
    walk.breaches[0] += change
    walk.station[item] = station


@inlined
def undo(graph: Graph, walk: Walk, size: int) -> None:
    for entry in range(size - 1, -1, -1):
        put(graph, walk, walk.item[entry], walk.old[entry])


@inlined
def _log(graph: Graph, walk: Walk, size: int, item: int, station: int) -> int:
    walk.item[size] = item
    walk.old[size] = walk.station[item]
    walk.new[size] = station
    put(graph, walk, item, station)
    return size + 1


@inlined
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
            left_behind = walk.station[other] < station if forward else walk.station[other] > station
            if left_behind:
                if size >= most:
                    undo(graph, walk, size)
                    return 0
                size = _log(graph, walk, size, other, station)
        cursor += 1
    return size


@inlined
def window(graph: Graph, walk: Walk, item: int, stations: int) -> tuple[int, int]:
    """The stations that the item can go to alone."""
    low = 0
    high = stations - 1
    for at in range(graph.before.at[item], graph.before.at[item + 1]):
        low = max(low, walk.station[graph.before.entries[at]])
    for at in range(graph.after.at[item], graph.after.at[item + 1]):
        high = min(high, walk.station[graph.after.entries[at]])
    return low, high


@inlined
def destination(graph: Graph, walk: Walk, item: int, stations: int) -> int:
    """Another station for the item, or -1. Mostly one within its window; else it will drag others along."""
    low, high = window(graph, walk, item, stations)
    here = walk.station[item]
    if high > low and below(walk.rng, _RARELY) != 0:
        there = low + below(walk.rng, high - low)
        return there + 1 if there >= here else there
    next_door = below(walk.rng, _RARELY) != 0
    there = here + 2 * below(walk.rng, 2) - 1 if next_door else below(walk.rng, stations)
    return there if 0 <= there < stations and there != here else -1


@inlined
def partner(graph: Graph, walk: Walk, item: int, here: int, stations: int) -> int:
    """Another item of the row at the item's new station that could go to `here` in exchange, or -1."""
    first = graph.first[item]
    span = graph.end[item] - first
    offset = below(walk.rng, span)
    stride = 1 + below(walk.rng, span)
    for _ in range(min(span, _LOOKS_PER_STATION * stations)):
        other = first + offset
        if walk.station[other] == walk.station[item] and other != item:
            low, high = window(graph, walk, other, stations)
            if low <= here <= high or below(walk.rng, _RARELY) == 0:
                return other
        offset += stride
        if offset >= span:
            offset -= span
    return -1


@inlined
def propose(graph: Graph, walk: Walk, item: int, stations: int, most: int) -> int:
    """Shift the item, or exchange it for one or two others. Returns the journal's size: 0 if nothing moved."""
    here = walk.station[item]
    there = destination(graph, walk, item, stations)
    if there < 0:
        return 0
    size = drag(graph, walk, 0, item, there, most)
    kind = below(walk.rng, _KINDS_OF_MOVE)
    if kind < _SHIFTS:
        return size
    partners = 1 if kind < _SHIFTS + _SINGLE_EXCHANGES else 2
    for _ in range(partners):
        if size and walk.station[item] == there:
            other = partner(graph, walk, item, here, stations)
            if other >= 0:
                size = drag(graph, walk, size, other, here, most)
    return size


@inlined
def transfer(times: IntTable, loads: IntTable, walk: Walk, size: int, sign: int) -> None:
    """Carry the journal's items' times between the stations' loads; a sign of -1 carries them back."""
    for entry in range(size):
        for column in range(times.shape[1]):
            time = sign * times[walk.item[entry], column]
            loads[walk.old[entry], column] -= time
            loads[walk.new[entry], column] += time


@inlined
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


@inlined
def shuffle(sequence: Ints, rng: Ints) -> tuple[int, int, bool]:
    """A random move on the sequence. Returns the arguments of `reorder` that undo it."""
    one = below(rng, len(sequence))
    other = below(rng, len(sequence))
    swap = below(rng, 3) > 0  # two times in three: a swap leaves the units between in their takts
    reorder(sequence, one, other, swap)
    return other, one, swap
