"""Annealing over stations, sides, working order and sequence. The cost is the work that overflows the stations."""

from typing import NamedTuple

from mmal_core.blocks.lane_moves import Lanes, Order, follow, restore, work_through, write_order
from mmal_core.blocks.moves import Graph, Lists, Walk, below, cooled, copy, propose, reorder, shuffle, tolerance, undo
from mmal_core.engine.kernels import Ints, IntTable, Kernel, helper

_WAITING = 0.15  # what time spent waiting counts beside overflow: it is the slack that overflow could use


class Data(NamedTuple):
    graph: Graph
    order: Order
    times: IntTable
    counts: Ints
    companions: Lists  # by task, those that change side with it; none if its side is fixed
    interval: int
    window: int
    balancing: bool  # or only sequencing


class State(NamedTuple):
    walk: Walk
    lanes: Lanes
    sequence: Ints
    figures: IntTable  # by station: its overflow, and the time that its operators are busy or waiting
    former: IntTable
    best: IntTable  # stations, sides and working order
    best_sequence: Ints
    overflow: Ints  # present and best


@helper
def _assess(data: Data, state: State, station: int) -> float:
    """Brings the station's figures up to date, and returns the change in cost."""
    sequenced = data.window > data.interval
    overflow = taken = left = right = 0
    for index in range(len(state.sequence) if sequenced else len(data.counts)):
        model, units = (state.sequence[index], 1) if sequenced else (index, data.counts[index])
        taken -= left + right
        left, right = work_through(data.order, state.lanes, state.walk, data.times, station, model, left, right)
        overflow += units * (max(0, left - data.window) + max(0, right - data.window))
        taken += units * (left + right)
        left, right = max(0, min(left, data.window) - data.interval), max(0, min(right, data.window) - data.interval)
    state.former[station, 0], state.former[station, 1] = state.figures[station, 0], state.figures[station, 1]
    state.figures[station, 0], state.figures[station, 1] = overflow + left + right, taken
    state.overflow[0] += state.figures[station, 0] - state.former[station, 0]
    return state.figures[station, 0] - state.former[station, 0] + _WAITING * (taken - state.former[station, 1])


@helper
def _revert(state: State, station: int) -> None:
    state.overflow[0] -= state.figures[station, 0] - state.former[station, 0]
    copy(state.former[station], state.figures[station])


@helper
def _flip(data: Data, lanes: Lanes, task: int) -> None:
    if task >= 0:
        for at in range(data.companions.at[task], data.companions.at[task + 1]):
            lanes.side[data.companions.entries[at]] ^= 1


@helper
def _keep_if_best(state: State) -> None:
    if state.overflow[0] < state.overflow[1] and not state.walk.breaches[0]:
        state.overflow[1] = state.overflow[0]
        copy(state.walk.station, state.best[0])
        copy(state.lanes.side, state.best[1])
        write_order(state.lanes, state.best[2])
        copy(state.sequence, state.best_sequence)


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, enough: int, steps: int, first: int, last: int) -> bool:
    """Returns True once the overflow is down to `enough`."""
    walk, lanes, stations = state.walk, state.lanes, len(state.figures)
    if first == 0:
        for station in range(stations):
            _assess(data, state, station)
        _keep_if_best(state)
    for step in range(first, last):
        if state.overflow[1] <= enough:
            break
        allowed = tolerance(walk.rng, cooled(hot, cold, step, steps))
        if not data.balancing or (data.window > data.interval and below(walk.rng, 5 * stations + 5) == 0):
            one, other, swap = shuffle(state.sequence, walk.rng)
            for station in range(stations):
                allowed -= _assess(data, state, station)
            if allowed < 0:
                reorder(state.sequence, one, other, swap)
                for station in range(stations):
                    _revert(state, station)
            _keep_if_best(state)
            continue
        task, breaches, kind = below(walk.rng, len(walk.station)), walk.breaches[0], below(walk.rng, 10)
        size = propose(data.graph, walk, task, stations, len(walk.item)) if kind > 3 else 0
        flipped = task if below(walk.rng, 2) else -1
        second = walk.item[size - 1] if size > 1 and below(walk.rng, 2) else -1
        if size == 0 and kind == 0:  # two tasks of a station trade sides
            second = lanes.tasks[walk.station[task], below(walk.rng, lanes.sizes[walk.station[task]])]
        if follow(data.order, lanes, walk, size, task):
            _flip(data, lanes, flipped)
            _flip(data, lanes, second)
            allowed -= (walk.breaches[0] - breaches) * data.window * len(state.sequence)
            for station in lanes.touched[1 : lanes.touched[0] + 1]:
                allowed -= _assess(data, state, station)
            if allowed >= 0:
                _keep_if_best(state)
                continue
            for station in lanes.touched[1 : lanes.touched[0] + 1]:
                _revert(state, station)
            _flip(data, lanes, flipped)
            _flip(data, lanes, second)
        restore(lanes)
        undo(data.graph, walk, size)
    return state.overflow[1] <= enough
