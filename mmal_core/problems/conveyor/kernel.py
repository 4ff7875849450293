"""Annealing over assignment and sequence, for a given number of stations.

The state is a station for each item (a task, for all models, one model or one unit) and the order of the units.
Lengths are not searched: they follow from a walk through the sequence, in which each unit starts where the last one
left the worker. A move shifts or exchanges items, or does so with all of a task's items at a station, since one at a
time the first would have to pay for a duplicate; now and then it reorders the units. A station that cannot keep up
is fined, ever more as the round goes on, so the search can cross invalid plans but ends among the valid ones.
See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import (
    Graph,
    Lists,
    Walk,
    below,
    cooled,
    copy,
    destination,
    drag,
    partner,
    propose,
    reorder,
    shuffle,
    tolerance,
    undo,
)
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, inlined

PRESENT, BEST = 0, 1  # slots of `State.costs`
_LENGTH, _OVERRUN = 0, 1  # columns of `State.figures`
_LEAST_OVERRUN = 0.05  # in launch intervals, added to any overrun, so that the last tick of it is worth removing
_FINE_GROWTH = 6  # over a round, the fine grows by that many times its first value
_ROUNDING = 1e-9


class Data(NamedTuple):
    graph: Graph
    task: Ints
    model: Ints  # by item
    twins: Lists  # by task, its items
    columns: Lists  # by item
    times: Ints  # beside `columns.entries`
    column_of: Ints  # by unit
    duplicate_prices: Floats
    length_price: float
    interval: int
    continuous: bool


class State(NamedTuple):
    walk: Walk
    units: Ints
    loads: IntTable  # by station and column
    copies: IntTable  # by task and station
    figures: IntTable  # by station: its length and its overrun
    former: IntTable  # the same before the move
    best_stations: Ints
    best_units: Ints
    costs: Floats  # the present plan's duplicates; the best plan's duplicates and lengths


@inlined
def _assess(data: Data, state: State, station: int, fine: float) -> float:
    """Brings the station's figures up to date. Returns the change in cost, with overrun at `fine` a tick."""
    loads = state.loads[station]
    length = overrun = 0
    if data.continuous:
        start = 0
        for unit in state.units:
            end = start + loads[data.column_of[unit]]
            length = max(length, end)
            start = max(0, end - data.interval)
            overrun += loads[data.column_of[unit]] - data.interval
        for unit in state.units:
            if start == 0:  # from here on, the second pass repeats the first
                break
            end = start + loads[data.column_of[unit]]
            length = max(length, end)
            start = max(0, end - data.interval)
        overrun = max(0, overrun)
    else:
        for load in loads:
            overrun += max(0, load - data.interval)
    old_length = state.figures[station, _LENGTH]
    old_overrun = state.figures[station, _OVERRUN]
    change = data.length_price * (length - old_length) + fine * (overrun - old_overrun)
    change += _LEAST_OVERRUN * fine * data.interval * (int(overrun > 0) - int(old_overrun > 0))
    state.figures[station, _LENGTH] = length
    state.figures[station, _OVERRUN] = overrun
    return change


@inlined
def _book(data: Data, state: State, item: int, station: int, sign: int) -> float:
    """Add the item to the station, or with a sign of -1 take it away. Returns the change in the cost of duplicates."""
    for at in range(data.columns.at[item], data.columns.at[item + 1]):
        state.loads[station, data.columns.entries[at]] += sign * data.times[at]
    task = data.task[item]
    state.copies[task, station] += sign
    first_in_or_last_out = state.copies[task, station] == (1 if sign > 0 else 0)
    return sign * data.duplicate_prices[task] if first_in_or_last_out else 0.0


@inlined
def _drag_twins(data: Data, walk: Walk, size: int, item: int, there: int, same_model: bool) -> int:
    """Move the task for all the rows that have it at this station, which adds no duplicate."""
    here = walk.station[item]
    task = data.task[item]
    for twin in data.twins.entries[data.twins.at[task] : data.twins.at[task + 1]]:
        if walk.station[twin] == here and (not same_model or data.model[twin] == data.model[item]):
            size = drag(data.graph, walk, size, twin, there, len(walk.item))
            if not size:
                break
    return size


@inlined
def _propose(data: Data, walk: Walk, stations: int) -> int:
    item = below(walk.rng, len(walk.station))
    no_twins = len(data.task) == len(data.duplicate_prices)
    if no_twins or below(walk.rng, 2) == 1:
        return propose(data.graph, walk, item, stations, len(walk.item))
    here = walk.station[item]
    there = destination(data.graph, walk, item, stations)
    same_model = below(walk.rng, 4) == 0
    if there < 0:
        return 0
    size = _drag_twins(data, walk, 0, item, there, same_model)
    exchange = size > 0 and below(walk.rng, 3) != 0
    other = partner(data.graph, walk, item, here, stations) if exchange else -1
    return _drag_twins(data, walk, size, other, here, same_model) if other >= 0 else size


@inlined
def _keep_if_best(data: Data, state: State) -> None:
    cost = state.costs[PRESENT]
    for station in range(len(state.figures)):
        if state.figures[station, _OVERRUN]:
            return
        cost += data.length_price * state.figures[station, _LENGTH]
    if cost < state.costs[BEST] - _ROUNDING and not state.walk.breaches[0]:
        state.costs[BEST] = cost
        copy(state.walk.station, state.best_stations)
        copy(state.units, state.best_units)


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, fine: float, steps: int, first: int, last: int) -> None:
    """`fine` is for a tick of overrun at the start. A broken restriction counts as a launch interval of it."""
    walk = state.walk
    stations = len(state.figures)
    if first == 0:
        for item in range(len(walk.station)):
            state.costs[PRESENT] += _book(data, state, item, walk.station[item], 1)
        for station in range(stations):
            _assess(data, state, station, 0.0)
            copy(state.figures[station], state.former[station])
        _keep_if_best(data, state)
    for step in range(first, last):
        fine_now = fine * (1 + _FINE_GROWTH * step / steps)
        change = -fine_now * data.interval * walk.breaches[0]
        duplication = 0.0
        size = one = other = 0
        swap = True
        # A new sequence changes every station, so it is tried the more rarely the more there are.
        sequenced = data.continuous and below(walk.rng, 4 * stations + 4) == 0
        if sequenced:
            one, other, swap = shuffle(state.units, walk.rng)
            for station in range(stations):
                change += _assess(data, state, station, fine_now)
        else:
            size = _propose(data, walk, stations)
        for entry in range(size):
            duplication += _book(data, state, walk.item[entry], walk.old[entry], -1)
            duplication += _book(data, state, walk.item[entry], walk.new[entry], 1)
        low = 0 if sequenced else stations  # the stations that changed lie from `low` to `high`
        high = stations if sequenced else 0
        for entry in range(size):
            for station in (walk.old[entry], walk.new[entry]):
                just_assessed = entry > 0 and (station == walk.old[entry - 1] or station == walk.new[entry - 1])
                if not just_assessed:
                    change += _assess(data, state, station, fine_now)
                    low = min(low, station)
                    high = max(high, station + 1)
        change += duplication + fine_now * data.interval * walk.breaches[0]
        if change <= 0 or change < tolerance(walk.rng, cooled(hot, cold, step, steps)):
            state.costs[PRESENT] += duplication
            for station in range(low, high):
                copy(state.figures[station], state.former[station])
            if change < 0:
                _keep_if_best(data, state)
            continue
        reorder(state.units, one, other, swap)
        for entry in range(size - 1, -1, -1):
            _book(data, state, walk.item[entry], walk.new[entry], -1)
            _book(data, state, walk.item[entry], walk.old[entry], 1)
        undo(data.graph, walk, size)
        for station in range(low, high):
            copy(state.former[station], state.figures[station])
