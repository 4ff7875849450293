"""Annealing over stations, sides, working order and sequence. The cost is the work that overflows the stations.

The state is a station and a side for each task, a working order for each station, and the sequence. Start times
follow from those, unit by unit, with each operator's delay carried to the next unit. A move shifts or exchanges
tasks, or moves one within its order, and may also send one or two across to the other side; now and then it reorders
the sequence. Stations do not delay each other, so only those touched are worked through again. Waiting is charged a
little too, which rewards a better order even where nothing overflows yet. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.lane_moves import COUNT, Lanes, Order, follow, restore, work_through, write_order
from mmal_core.blocks.moves import Graph, Lists, Walk, below, cooled, copy, propose, reorder, shuffle, tolerance, undo
from mmal_core.engine.kernels import Ints, IntTable, Kernel, inlined

PRESENT, BEST = 0, 1  # slots of `State.overflow`
STATIONS, SIDES, ORDER = 0, 1, 2  # rows of `State.best`
OVERFLOW, _TAKEN = 0, 1  # columns of `State.figures`
_KINDS_OF_MOVE, _MOVES_IN_STATION = 10, 4  # of ten moves on tasks, four stay within the station
_TRADE_SIDES = 0  # the one of those kinds in which two of its tasks may trade sides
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
    closed: IntTable  # by station and side: 1 where there is to be no operator, so that all work there overflows
    movable: Ints  # the tasks that a move may begin with


class State(NamedTuple):
    walk: Walk
    lanes: Lanes
    sequence: Ints
    figures: IntTable  # by station: its overflow, and the time that its operators are busy or waiting
    former: IntTable  # the same before the move
    best: IntTable  # stations, sides and working order
    best_sequence: Ints
    overflow: Ints  # present and best


@inlined
def _assess(data: Data, state: State, station: int) -> float:
    """Brings the station's figures up to date, and returns the change in cost."""
    sequenced = data.window > data.interval
    left_room = 0 if data.closed[station, 0] else data.window
    right_room = 0 if data.closed[station, 1] else data.window
    overflow = taken = left = right = 0
    for index in range(len(state.sequence) if sequenced else len(data.counts)):
        model = state.sequence[index] if sequenced else index
        units = 1 if sequenced else data.counts[index]
        taken -= left + right
        left, right = work_through(data.order, state.lanes, state.walk, data.times, station, model, left, right)
        overflow += units * (max(0, left - left_room) + max(0, right - right_room))
        taken += units * (left + right)
        left = max(0, min(left, data.window) - data.interval)
        right = max(0, min(right, data.window) - data.interval)
    overflow += left + right  # the delay left after the last unit
    old_overflow = state.figures[station, OVERFLOW]
    old_taken = state.figures[station, _TAKEN]
    state.former[station, OVERFLOW] = old_overflow
    state.former[station, _TAKEN] = old_taken
    state.figures[station, OVERFLOW] = overflow
    state.figures[station, _TAKEN] = taken
    state.overflow[PRESENT] += overflow - old_overflow
    return overflow - old_overflow + _WAITING * (taken - old_taken)


@inlined
def _revert(state: State, station: int) -> None:
    state.overflow[PRESENT] -= state.figures[station, OVERFLOW] - state.former[station, OVERFLOW]
    copy(state.former[station], state.figures[station])


@inlined
def _flip(data: Data, lanes: Lanes, task: int) -> None:
    """Send the task and its companions to the other side; -1 is no task."""
    if task >= 0:
        for at in range(data.companions.at[task], data.companions.at[task + 1]):
            lanes.side[data.companions.entries[at]] ^= 1


@inlined
def _keep_if_best(state: State) -> None:
    if state.overflow[PRESENT] < state.overflow[BEST] and not state.walk.breaches[0]:
        state.overflow[BEST] = state.overflow[PRESENT]
        copy(state.walk.station, state.best[STATIONS])
        copy(state.lanes.side, state.best[SIDES])
        write_order(state.lanes, state.best[ORDER])
        copy(state.sequence, state.best_sequence)


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, enough: int, steps: int, first: int, last: int) -> bool:
    """Returns True once the overflow is down to `enough`."""
    walk = state.walk
    lanes = state.lanes
    stations = len(state.figures)
    sequenced = data.window > data.interval
    if first == 0:
        for station in range(stations):
            _assess(data, state, station)
        _keep_if_best(state)
    for step in range(first, last):
        if state.overflow[BEST] <= enough:
            break
        allowed = tolerance(walk.rng, cooled(hot, cold, step, steps))
        # A new sequence changes every station, so it is tried the more rarely the more there are.
        if not data.balancing or (sequenced and below(walk.rng, 5 * stations + 5) == 0):
            one, other, swap = shuffle(state.sequence, walk.rng)
            for station in range(stations):
                allowed -= _assess(data, state, station)
            if allowed < 0:
                reorder(state.sequence, one, other, swap)
                for station in range(stations):
                    _revert(state, station)
            _keep_if_best(state)
            continue
        task = data.movable[below(walk.rng, len(data.movable))]
        breaches = walk.breaches[0]
        kind = below(walk.rng, _KINDS_OF_MOVE)
        size = 0 if kind < _MOVES_IN_STATION else propose(data.graph, walk, task, stations, len(walk.item))
        flipped = task if below(walk.rng, 2) else -1
        second = walk.item[size - 1] if size > 1 and below(walk.rng, 2) else -1
        if size == 0 and kind == _TRADE_SIDES:
            second = lanes.tasks[walk.station[task], below(walk.rng, lanes.sizes[walk.station[task]])]
        if follow(data.order, lanes, walk, size, task):
            _flip(data, lanes, flipped)
            _flip(data, lanes, second)
            # A broken restriction counts as much as a whole station's time for every unit.
            allowed -= (walk.breaches[0] - breaches) * data.window * len(state.sequence)
            for station in lanes.touched[1 : lanes.touched[COUNT] + 1]:
                allowed -= _assess(data, state, station)
            if allowed >= 0:
                _keep_if_best(state)
                continue
            for station in lanes.touched[1 : lanes.touched[COUNT] + 1]:
                _revert(state, station)
            _flip(data, lanes, flipped)
            _flip(data, lanes, second)
        restore(lanes)
        undo(data.graph, walk, size)
    return state.overflow[BEST] <= enough
