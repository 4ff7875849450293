"""Annealing for people: neighbours trade tasks, and now and then two people trade stations.

The state is a `Walk` and a worker for each station. The arcs always hold; every other rule may be broken on the way,
at a fine. The cost is the time beyond a target cycle, and a little for each load's square, which evens the loads and
hands tasks to those who are quick at them. Unlike the beam it can count moves from today's stations, and it does not
fill the first stations at the expense of the last. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Graph, Walk, below, cooled, copy, propose, tolerance, undo
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper

UNTRAINED, MOVED, MIXED = 0, 1, 2  # places in `Shift.counts`
_TRADES_OF_STATIONS = 12  # one step in so many
# In cycles:
_FINE = 0.5  # for a broken rule
_SQUARE = 0.1  # for a full station
_DETOUR = 0.004  # for a move or a training within its limit


class Floor(NamedTuple):
    graph: Graph
    times: IntTable  # by worker and task
    cannot: IntTable
    zones: Ints  # by task, 0 for none
    uses: IntTable  # by task and station limit
    room: IntTable  # by station and station limit
    home: Ints  # by task, the station at which it is not moved; -1 for none
    most_moves: int  # -1 if they are not counted
    trainings: int
    unit: float  # about a cycle
    gain: int  # the target lies so many ticks under the best cycle


class Shift(NamedTuple):
    walk: Walk
    workers: Ints  # by station
    loads: Ints
    used: IntTable
    in_zone: IntTable  # by station and zone, how many tasks
    counts: Ints  # `MIXED` counts the pairs of tasks of different zones at one station


class Best(NamedTuple):
    stations: Ints
    workers: Ints
    rank: Floats  # the cycle, the trainings, the moves and the loads' squares


@helper
def _book(floor: Floor, shift: Shift, task: int, station: int, sign: int) -> None:
    worker = shift.workers[station]
    shift.loads[station] += sign * floor.times[worker, task]
    shift.counts[UNTRAINED] += sign * floor.cannot[worker, task]
    if floor.most_moves >= 0 and floor.home[task] == station:
        shift.counts[MOVED] -= sign
    for limit in range(floor.uses.shape[1]):
        shift.used[station, limit] += sign * floor.uses[task, limit]
    zone = floor.zones[task]
    if zone:  # column 0 counts the tasks of all zones
        shift.counts[MIXED] += sign * (shift.in_zone[station, 0] - shift.in_zone[station, zone])
        shift.in_zone[station, 0] += sign
        shift.in_zone[station, zone] += sign


@helper
def _book_journal(floor: Floor, shift: Shift, size: int, sign: int) -> None:
    walk = shift.walk
    for entry in range(size):
        _book(floor, shift, walk.item[entry], walk.old[entry], -sign)
        _book(floor, shift, walk.item[entry], walk.new[entry], sign)


@helper
def _trade_stations(floor: Floor, shift: Shift, one: int, other: int) -> None:
    workers = shift.workers
    for task in range(len(floor.zones)):
        station = shift.walk.station[task]
        if station == one or station == other:  # noqa: SIM109 (a tuple is slower in numba)
            leaving, coming = workers[station], workers[one + other - station]
            shift.loads[station] += floor.times[coming, task] - floor.times[leaving, task]
            shift.counts[UNTRAINED] += floor.cannot[coming, task] - floor.cannot[leaving, task]
    workers[one], workers[other] = workers[other], workers[one]


@helper
def _broken(floor: Floor, shift: Shift) -> float:
    counts = shift.counts
    broken = float(shift.walk.breaches[0] + counts[MIXED] + max(0, counts[UNTRAINED] - floor.trainings))
    if floor.most_moves >= 0:
        broken += max(0, counts[MOVED] - floor.most_moves)
    for limit in range(floor.room.shape[1]):
        for station in range(len(floor.room)):
            excess = shift.used[station, limit] - floor.room[station, limit]
            if excess > 0:
                broken += 0.5 + excess / shift.used[station, limit]
    return broken


@helper
def _cost(floor: Floor, shift: Shift, best: Best) -> float:
    target = min(best.rank[0] - floor.gain, floor.unit)
    beyond = squares = 0.0
    for load in shift.loads:
        beyond += max(0.0, load - target)
        squares += float(load) * load
    detours = shift.counts[UNTRAINED] + shift.counts[MOVED]
    return (beyond + _SQUARE * squares / floor.unit) / floor.unit + _FINE * _broken(floor, shift) + _DETOUR * detours


@helper
def _remember(floor: Floor, shift: Shift, best: Best) -> bool:
    """Keep the state if it is valid and ranks before the best."""
    cycle = squares = 0.0
    for load in shift.loads:
        cycle = max(cycle, float(load))
        squares += float(load) * load
    rank = (cycle, float(shift.counts[UNTRAINED]), float(shift.counts[MOVED]), squares)
    if rank >= (best.rank[0], best.rank[1], best.rank[2], best.rank[3]) or _broken(floor, shift):
        return False
    best.rank[0], best.rank[1], best.rank[2], best.rank[3] = rank
    copy(shift.walk.station, best.stations)
    copy(shift.workers, best.workers)
    return True


@Kernel
def trade(floor: Floor, shift: Shift, best: Best, hot: float, cold: float, steps: int, first: int, last: int) -> None:
    """Steps `first` to `last` of a round. Step 0 books the start into a `shift` that is still empty."""
    walk = shift.walk
    stations, tasks = floor.times.shape
    if first == 0:
        for task in range(tasks):
            _book(floor, shift, task, walk.station[task], 1)
        _remember(floor, shift, best)
    cost = _cost(floor, shift, best)
    temperature = cooled(hot, cold, first, steps)
    cooling = cooled(1.0, cold / hot, 1, steps)
    for _ in range(first, last):
        temperature *= cooling
        size = one = other = 0
        if below(walk.rng, _TRADES_OF_STATIONS):
            size = propose(floor.graph, walk, below(walk.rng, tasks), stations, len(walk.item))
            _book_journal(floor, shift, size, 1)
        else:
            one, other = below(walk.rng, stations), below(walk.rng, stations)
            _trade_stations(floor, shift, one, other)
        if not size and one == other:
            continue
        changed = _cost(floor, shift, best)
        if changed <= cost + tolerance(walk.rng, temperature):
            cost = _cost(floor, shift, best) if _remember(floor, shift, best) else changed
        elif size:
            _book_journal(floor, shift, size, -1)
            undo(floor.graph, walk, size)
        else:
            _trade_stations(floor, shift, one, other)
