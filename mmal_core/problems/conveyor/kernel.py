"""Annealing over assignment and sequence, for a given number of stations."""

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
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper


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
    former: IntTable
    best_stations: Ints
    best_units: Ints
    costs: Floats  # present and best


@helper
def _assess(data: Data, state: State, station: int, fine: float) -> float:
    """Brings the station's figures up to date. Returns the change in cost, with overrun at `fine` a tick."""
    loads, length, overrun = state.loads[station], 0, 0
    if data.continuous:
        start = 0
        for unit in state.units:
            end = start + loads[data.column_of[unit]]
            length, start = max(length, end), max(0, end - data.interval)
            overrun += loads[data.column_of[unit]] - data.interval
        for unit in state.units:
            if start == 0:  # from here on, the second pass repeats the first
                break
            end = start + loads[data.column_of[unit]]
            length, start = max(length, end), max(0, end - data.interval)
        overrun = max(0, overrun)
    else:
        for load in loads:
            overrun += max(0, load - data.interval)
    change = data.length_price * (length - state.figures[station, 0]) + fine * (overrun - state.figures[station, 1])
    change += 0.05 * fine * data.interval * (int(overrun > 0) - int(state.figures[station, 1] > 0))
    state.figures[station, 0], state.figures[station, 1] = length, overrun
    return change


@helper
def _book(data: Data, state: State, item: int, station: int, sign: int) -> float:
    for at in range(data.columns.at[item], data.columns.at[item + 1]):
        state.loads[station, data.columns.entries[at]] += sign * data.times[at]
    task = data.task[item]
    state.copies[task, station] += sign
    return sign * data.duplicate_prices[task] if state.copies[task, station] == (sign > 0) else 0.0


@helper
def _drag_twins(data: Data, walk: Walk, size: int, item: int, there: int, same_model: bool) -> int:
    """Move the task for all the rows that have it at this station, which adds no duplicate."""
    here, task = walk.station[item], data.task[item]
    for twin in data.twins.entries[data.twins.at[task] : data.twins.at[task + 1]]:
        if walk.station[twin] == here and (not same_model or data.model[twin] == data.model[item]):
            size = drag(data.graph, walk, size, twin, there, len(walk.item))
            if not size:
                break
    return size


@helper
def _propose(data: Data, walk: Walk, stations: int) -> int:
    item = below(walk.rng, len(walk.station))
    if len(data.task) == len(data.duplicate_prices) or below(walk.rng, 2):
        return propose(data.graph, walk, item, stations, len(walk.item))
    here, there, same_model = walk.station[item], destination(data.graph, walk, item, stations), below(walk.rng, 4) == 0
    size = _drag_twins(data, walk, 0, item, there, same_model) if there >= 0 else 0
    other = partner(data.graph, walk, item, here, stations) if size and below(walk.rng, 3) else -1
    return _drag_twins(data, walk, size, other, here, same_model) if other >= 0 else size


@helper
def _keep_if_best(data: Data, state: State) -> None:
    cost = state.costs[0]
    for station in range(len(state.figures)):
        cost += data.length_price * state.figures[station, 0] + 1e200 * state.figures[station, 1]
    if cost < min(state.costs[1] - 1e-9, 1e100) and not state.walk.breaches[0]:
        state.costs[1] = cost
        copy(state.walk.station, state.best_stations)
        copy(state.units, state.best_units)


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, fine: float, steps: int, first: int, last: int) -> None:
    walk, stations = state.walk, len(state.figures)
    if first == 0:
        for item in range(len(walk.station)):
            state.costs[0] += _book(data, state, item, walk.station[item], 1)
        for station in range(stations):
            _assess(data, state, station, 0.0)
            copy(state.figures[station], state.former[station])
        _keep_if_best(data, state)
    for step in range(first, last):
        now = fine * (1 + 6 * step / steps)
        duplication, change, size = 0.0, -now * data.interval * walk.breaches[0], 0
        sequenced = data.continuous and below(walk.rng, 4 * stations + 4) == 0
        one, other, swap = shuffle(state.units, walk.rng) if sequenced else (0, 0, True)
        if sequenced:
            for station in range(stations):
                change += _assess(data, state, station, now)
        else:
            size = _propose(data, walk, stations)
        for entry in range(size):
            duplication += _book(data, state, walk.item[entry], walk.old[entry], -1)
            duplication += _book(data, state, walk.item[entry], walk.new[entry], 1)
        low, high = (0, stations) if sequenced else (stations, 0)
        for entry in range(size):
            for station in (walk.old[entry], walk.new[entry]):
                if entry == 0 or (station != walk.old[entry - 1] and station != walk.new[entry - 1]):
                    change += _assess(data, state, station, now)
                    low, high = min(low, station), max(high, station + 1)
        change += duplication + now * data.interval * walk.breaches[0]
        if change <= 0 or change < tolerance(walk.rng, cooled(hot, cold, step, steps)):
            state.costs[0] += duplication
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
