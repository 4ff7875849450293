"""Annealing towards given numbers of workplaces and workers. The cost is how far a plan is from them."""

from typing import NamedTuple

from mmal_core.blocks.lane_moves import Lanes, Order, follow, restore, work_through
from mmal_core.blocks.moves import (
    Graph,
    Walk,
    below,
    cooled,
    propose,
    reorder,
    shuffle,
    tolerance,
    transfer,
    undo,
)
from mmal_core.engine.kernels import Ints, IntTable, Kernel, helper


class Data(NamedTuple):
    graph: Graph
    order: Order
    durations: IntTable  # one column
    times: IntTable  # by task: its duration at the normal and at the PHEV workplace, then each model's common time
    phev: Ints
    cycle: int
    capacity: int


class Target(NamedTuple):
    normal: int
    special: int
    jolly: int
    phev: int


class State(NamedTuple):
    walk: Walk
    lanes: Lanes
    loads: IntTable  # by station, the sums of `times`
    late: Ints  # by station, how far its work runs past the cycle
    earlier_late: Ints
    sequence: Ints
    overload: Ints  # by takt
    busy: Ints


@helper
def _late(data: Data, state: State, station: int) -> int:
    left, right = state.loads[station, 0], state.loads[station, 1]
    if left and right:
        left, right = work_through(data.order, state.lanes, state.walk, data.durations, station, 0, 0, 0)
    return max(0, left - data.capacity) + max(0, right - data.capacity)


@helper
def _surplus(data: Data, state: State, side: int, wanted: int) -> float:
    """The work at the lightest workplaces, which would have to close."""
    used = 0
    for station in range(len(state.late)):
        used += int(state.loads[station, side] > 0)
    cost, floor = 0.0, 0
    while used > wanted:
        lightest, count = 0, 0
        for station in range(len(state.late)):
            load = state.loads[station, side]
            if load > floor and (count == 0 or load <= lightest):
                lightest, count = load, count + 1 if load == lightest else 1
        cost += min(count, used - wanted) * (0.05 + lightest / data.capacity)
        used, floor = used - count, lightest
    return cost


@helper
def _cost(data: Data, state: State, target: Target, ceiling: float) -> float:
    """Gives up, with a value above `ceiling`, as soon as it is beyond."""
    cost = 0.3 * state.walk.breaches[0] + _surplus(data, state, 0, target.normal)
    cost += _surplus(data, state, 1, target.special)
    for late in state.late:
        cost += late / data.capacity
    if cost > ceiling:
        return cost
    size, place = len(state.sequence), 0
    for takt in range(size):
        state.overload[takt] = state.busy[takt] = 0
    for station in range(len(state.late)):
        if state.lanes.sizes[station]:
            if place < station and len(data.graph.rules.barred) > 1:
                cost += 0.3  # closing the gap would move tasks that are tied to their stations
            special, takt = int(state.loads[station, 1] > 0), place % size
            for model in state.sequence:
                state.overload[takt] += max(0, state.loads[station, 2 + model] - data.cycle)
                state.busy[takt] += special * data.phev[model]
                takt = takt + 1 if takt + 1 < size else 0
            place += 1
    for takt in range(size):
        cost += 2 * max(0, state.overload[takt] - target.jolly * data.cycle) / data.cycle / size
        cost += 0.5 * max(0, state.busy[takt] - target.phev) / size
    return cost


@Kernel
def anneal(
    data: Data, state: State, target: Target, hot: float, cold: float, steps: int, first: int, last: int
) -> bool:
    """Returns True, with the state standing there, once the target is met."""
    walk, lanes, stations = state.walk, state.lanes, len(state.late)
    for station in range(stations):
        state.late[station] = _late(data, state, station)
    cost = _cost(data, state, target, 1e300)
    for step in range(first, last):
        if cost == 0:
            break
        ceiling = cost + tolerance(walk.rng, cooled(hot, cold, step, steps))
        kind = below(walk.rng, 10)
        if kind == 0:
            one, other, swap = shuffle(state.sequence, walk.rng)
            trial = _cost(data, state, target, ceiling)
            if trial <= ceiling:
                cost = trial
            else:
                reorder(state.sequence, one, other, swap)
            continue
        task = below(walk.rng, len(walk.station))
        size = propose(data.graph, walk, task, stations, len(walk.item)) if kind > 2 else 0
        if follow(data.order, lanes, walk, size, task):
            transfer(data.times, state.loads, walk, size, 1)
            for station in lanes.touched[1 : lanes.touched[0] + 1]:
                state.earlier_late[station], state.late[station] = state.late[station], _late(data, state, station)
            trial = _cost(data, state, target, ceiling)
            if trial <= ceiling:
                cost = trial
                continue
            transfer(data.times, state.loads, walk, size, -1)
            for station in lanes.touched[1 : lanes.touched[0] + 1]:
                state.late[station] = state.earlier_late[station]
        restore(lanes)
        undo(data.graph, walk, size)
    return cost == 0
