"""Kernel helpers for stations with two workplaces, where the order of the tasks decides who waits.

The state is one working order for each station, both workplaces merged. Each task starts as soon as its worker is
free and its predecessors at the station are done. An order that keeps the arcs cannot deadlock, and every schedule
without needless waiting comes from some order, so orders are all that a search has to try. A move puts a task at a
random place between its last predecessor and its first successor. The stations touched are saved for `restore`.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mmal_core.blocks.moves import Lists, Walk, below, lists
from mmal_core.engine.kernels import Ints, IntTable, inlined, ints, zeros
from mmal_core.precedence import Pair, flipped, neighbours

COUNT = 0  # the slot of `Lanes.touched`, and of a row of `Lanes.saved`, that says how many entries follow
_PREDECESSOR, _SUCCESSOR = -1, 1  # in `Lanes.mark`


class Order(NamedTuple):
    """The arcs, each with the models it holds for as a bit set."""

    before: Lists
    models: Ints  # beside `before.entries`
    after: Lists


class Lanes(NamedTuple):
    """Each station's tasks in working order, both workplaces merged, and copies of the stations last changed."""

    tasks: IntTable  # by station and place
    sizes: Ints  # by station, how many tasks it has
    side: Ints  # by task
    finish: Ints  # by task, for the unit last worked through
    mark: Ints  # by task, how it is related to the task being placed
    touched: Ints  # how many, then which
    saved: IntTable  # beside `touched`: the count, then the tasks


def make_order(size: int, arcs: Mapping[Pair, int]) -> Order:
    before = neighbours(size, flipped(arcs))
    models = [arcs[earlier, task] for task in range(size) for earlier in before[task]]
    return Order(lists(before), ints(models), lists(neighbours(size, arcs)))


def make_lanes(walk: Walk, order: Sequence[int], sides: Sequence[int], stations: int) -> Lanes:
    size = len(order)
    most = min(stations, 2 * len(walk.item)) + 1  # each entry of the journal touches two stations
    tasks = zeros(stations, size)
    count = zeros(stations)
    for task in order:
        station = walk.station[task]
        tasks[station, count[station]] = task
        count[station] += 1
    return Lanes(tasks, count, ints(sides), zeros(size), zeros(size), zeros(most), zeros(most, size + 1))


@inlined
def touch(lanes: Lanes, station: int) -> None:
    """Save the station's order before the present move first changes it."""
    for index in range(1, lanes.touched[COUNT] + 1):
        if lanes.touched[index] == station:
            return
    lanes.touched[COUNT] += 1
    index = lanes.touched[COUNT]
    lanes.touched[index] = station
    lanes.saved[index, COUNT] = lanes.sizes[station]
    for place in range(lanes.sizes[station]):
        lanes.saved[index, place + 1] = lanes.tasks[station, place]


@inlined
def restore(lanes: Lanes) -> None:
    for index in range(1, lanes.touched[COUNT] + 1):
        station = lanes.touched[index]
        lanes.sizes[station] = lanes.saved[index, COUNT]
        for place in range(lanes.sizes[station]):
            lanes.tasks[station, place] = lanes.saved[index, place + 1]


@inlined
def _mark(order: Order, lanes: Lanes, task: int, before: int, after: int) -> None:
    for at in range(order.before.at[task], order.before.at[task + 1]):
        lanes.mark[order.before.entries[at]] = before
    for at in range(order.after.at[task], order.after.at[task + 1]):
        lanes.mark[order.after.entries[at]] = after


@inlined
def relocate(order: Order, lanes: Lanes, rng: Ints, task: int, old: int, new: int) -> bool:
    """Take the task out of one station's order and put it at a random place in another's that keeps the arcs."""
    touch(lanes, old)
    touch(lanes, new)
    kept = 0
    for place in range(lanes.sizes[old]):
        if lanes.tasks[old, place] != task:
            lanes.tasks[old, kept] = lanes.tasks[old, place]
            kept += 1
    lanes.sizes[old] = kept
    _mark(order, lanes, task, _PREDECESSOR, _SUCCESSOR)
    low = 0
    high = lanes.sizes[new]
    for place in range(lanes.sizes[new]):
        mark = lanes.mark[lanes.tasks[new, place]]
        if mark == _PREDECESSOR:
            low = place + 1
        elif mark == _SUCCESSOR:
            high = min(high, place)
    _mark(order, lanes, task, 0, 0)
    if low > high:
        return False
    chosen = low + below(rng, high - low + 1)
    for place in range(lanes.sizes[new], chosen, -1):
        lanes.tasks[new, place] = lanes.tasks[new, place - 1]
    lanes.tasks[new, chosen] = task
    lanes.sizes[new] += 1
    return True


@inlined
def follow(order: Order, lanes: Lanes, walk: Walk, size: int, task: int) -> bool:
    """Bring the orders in line with the journal or, if that is empty, move `task` within its station."""
    lanes.touched[COUNT] = 0
    if size == 0:
        return relocate(order, lanes, walk.rng, task, walk.station[task], walk.station[task])
    for entry in range(size):
        if not relocate(order, lanes, walk.rng, walk.item[entry], walk.old[entry], walk.new[entry]):
            return False
    return True


@inlined
def work_through(
    order: Order, lanes: Lanes, walk: Walk, times: IntTable, station: int, model: int, left: int, right: int
) -> tuple[int, int]:
    """When the two workers finish a unit of the model, if they are ready at `left` and `right`."""
    for place in range(lanes.sizes[station]):
        task = lanes.tasks[station, place]
        if times[task, model]:
            start = right if lanes.side[task] else left
            for at in range(order.before.at[task], order.before.at[task + 1]):
                earlier = order.before.entries[at]
                if walk.station[earlier] == station and order.models[at] >> model & 1:
                    start = max(start, lanes.finish[earlier])
            lanes.finish[task] = start + times[task, model]
            if lanes.side[task]:
                right = lanes.finish[task]
            else:
                left = lanes.finish[task]
    return left, right


@inlined
def write_order(lanes: Lanes, target: Ints) -> None:
    written = 0
    for station in range(len(lanes.sizes)):
        for place in range(lanes.sizes[station]):
            target[written] = lanes.tasks[station, place]
            written += 1
