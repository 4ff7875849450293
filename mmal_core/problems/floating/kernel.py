"""Annealing towards given numbers of workplaces and workers. The cost is how far a plan is from them.

The state is a station for each task, a working order for each station, and the sequence. A move shifts or exchanges
tasks, moves one within its station's order, or reorders the sequence. A count of workers is flat: hardly any move
changes it. So the counts are fixed as a target, and the cost, in cycles, adds up the work that stands in its way:
work past the cycle, work at workplaces that would have to close, and what each takt asks beyond the jolly and PHEV
workers allowed. That falls little by little, and at 0 the plan meets the target. See docs/searches.md.
"""

import math
from typing import NamedTuple

from mmal_core.blocks.lane_moves import COUNT, Lanes, Order, follow, restore, work_through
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
from mmal_core.engine.kernels import Ints, IntTable, Kernel, inlined

_NORMAL, _PHEV, _FIRST_MODEL = 0, 1, 2  # columns of `Data.times` and `State.loads`
# What each obstacle costs, beside a cycle of work past the cycle.
_OPEN_WORKPLACE = 0.05  # on top of a surplus workplace's work, so that its last short task is worth moving
_BREACH = 0.3  # a broken restriction: about a long task, which is what it takes to mend one
_JOLLY_OVERLOAD = 2  # a cycle too much in the mean takt: more, since it shows in a few takts only
_PHEV_WORKER = 0.5  # one too many in the mean takt: less, since it comes in whole workers
# Of ten moves, one changes the sequence, two a working order, and the rest the assignment.
_KINDS_OF_MOVE, _SEQUENCE_MOVES, _ORDER_MOVES = 10, 1, 2


class Data(NamedTuple):
    graph: Graph
    order: Order
    durations: IntTable  # one column
    times: IntTable  # by task: its duration at the normal and at the PHEV workplace, then each model's common time
    phev: Ints
    cycle: int
    capacity: int


class Target(NamedTuple):
    normal: int  # workplaces, each with its worker
    special: int  # PHEV workplaces
    jolly: int  # workers
    phev: int  # workers


class State(NamedTuple):
    walk: Walk
    lanes: Lanes
    loads: IntTable  # by station, the sums of `times`
    late: Ints  # by station, how far its work runs past the cycle
    earlier_late: Ints
    sequence: Ints
    overload: Ints  # by takt, the work left to jolly workers
    busy: Ints  # by takt, the PHEV workplaces that hold a PHEV


@inlined
def _late(data: Data, state: State, station: int) -> int:
    normal = state.loads[station, _NORMAL]
    phev = state.loads[station, _PHEV]
    if normal and phev:  # only then can one wait for the other
        normal, phev = work_through(data.order, state.lanes, state.walk, data.durations, station, 0, 0, 0)
    return max(0, normal - data.capacity) + max(0, phev - data.capacity)


@inlined
def _surplus(data: Data, state: State, side: int, wanted: int) -> float:
    """The work at the lightest workplaces, which would have to close."""
    used = 0
    for station in range(len(state.late)):
        used += int(state.loads[station, side] > 0)
    cost = 0.0
    floor = 0  # workplaces up to this load are counted already
    while used > wanted:
        lightest = count = 0
        for station in range(len(state.late)):
            load = state.loads[station, side]
            if load > floor and (count == 0 or load <= lightest):
                count = count + 1 if load == lightest else 1
                lightest = load
        cost += min(count, used - wanted) * (_OPEN_WORKPLACE + lightest / data.capacity)
        used -= count
        floor = lightest
    return cost


@inlined
def _cost(data: Data, state: State, target: Target, ceiling: float) -> float:
    """Gives up, with a value above `ceiling`, as soon as it is beyond."""
    cost = _BREACH * state.walk.breaches[0] + _surplus(data, state, _NORMAL, target.normal)
    cost += _surplus(data, state, _PHEV, target.special)
    for late in state.late:
        cost += late / data.capacity
    if cost > ceiling:
        return cost
    size = len(state.sequence)
    tied_to_stations = len(data.graph.rules.barred) > 1
    place = 0  # the station's number once the empty ones are left out
    for takt in range(size):
        state.overload[takt] = state.busy[takt] = 0
    for station in range(len(state.late)):
        if state.lanes.sizes[station]:
            if place < station and tied_to_stations:
                cost += _BREACH  # closing the gap would move tasks that are tied to their stations
            special = int(state.loads[station, _PHEV] > 0)
            takt = place % size
            for model in state.sequence:
                state.overload[takt] += max(0, state.loads[station, _FIRST_MODEL + model] - data.cycle)
                state.busy[takt] += special * data.phev[model]
                takt = takt + 1 if takt + 1 < size else 0
            place += 1
    for takt in range(size):
        cost += _JOLLY_OVERLOAD * max(0, state.overload[takt] - target.jolly * data.cycle) / data.cycle / size
        cost += _PHEV_WORKER * max(0, state.busy[takt] - target.phev) / size
    return cost


@Kernel
def anneal(
    data: Data, state: State, target: Target, hot: float, cold: float, steps: int, first: int, last: int
) -> bool:
    """Returns True, with the state standing there, once the target is met."""
    walk = state.walk
    lanes = state.lanes
    stations = len(state.late)
    for station in range(stations):
        state.late[station] = _late(data, state, station)
    cost = _cost(data, state, target, math.inf)
    for step in range(first, last):
        if cost == 0:
            break
        ceiling = cost + tolerance(walk.rng, cooled(hot, cold, step, steps))
        kind = below(walk.rng, _KINDS_OF_MOVE)
        if kind < _SEQUENCE_MOVES:
            one, other, swap = shuffle(state.sequence, walk.rng)
            trial = _cost(data, state, target, ceiling)
            if trial <= ceiling:
                cost = trial
            else:
                reorder(state.sequence, one, other, swap)
            continue
        task = below(walk.rng, len(walk.station))
        order_only = kind < _SEQUENCE_MOVES + _ORDER_MOVES
        size = 0 if order_only else propose(data.graph, walk, task, stations, len(walk.item))
        if follow(data.order, lanes, walk, size, task):
            transfer(data.times, state.loads, walk, size, 1)
            for station in lanes.touched[1 : lanes.touched[COUNT] + 1]:
                state.earlier_late[station] = state.late[station]
                state.late[station] = _late(data, state, station)
            trial = _cost(data, state, target, ceiling)
            if trial <= ceiling:
                cost = trial
                continue
            transfer(data.times, state.loads, walk, size, -1)
            for station in lanes.touched[1 : lanes.touched[COUNT] + 1]:
                state.late[station] = state.earlier_late[station]
        restore(lanes)
        undo(data.graph, walk, size)
    return cost == 0
