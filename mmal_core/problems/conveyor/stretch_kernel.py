"""Annealing a stretch of neighbouring stations, for one assignment of all models on a continuous line.

Near the optimum, most stations are just as long as the heaviest model's work there, and the few that are longer can
only be mended by fine trades with their neighbours. So the state is a plan of which only the stretch may change, and
a move trades up to four tasks between two of its stations, each further task coming from the one that has gained
work. A station is at least as long as its largest load, which refuses most moves before the sequence is walked
through. Work that a station cannot keep up with is fined. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Graph, Walk, below, cooled, copy, put, reorder, shuffle, tolerance, undo, window
from mmal_core.engine.kernels import Ints, IntTable, Kernel, inlined

VOLUME = 0  # the column of times and loads for a whole MPS; those of the models follow
PRESENT, BEST = 0, 1  # slots of `State.totals`
_MOST_TRADED = 4
_SEQUENCE_ODDS = 400  # one move in so many changes the sequence, for which every station must be measured
_SAME_TEMPERATURE = 256  # steps, since cooling costs more than a move
_FAR_TOO_DEAR = 8  # in temperatures: such a move is refused without a draw
_FINE_GROWTH = 4  # over a round, the fine grows by that many times its first value
_SETTLING = 4  # the first of so many parts of a round only gets away from the start, unless it betters it


class Data(NamedTuple):
    graph: Graph
    times: IntTable  # by task
    movable: Ints  # the tasks of the stretch
    first: int  # its stations
    last: int
    interval: int
    capacity: int
    least: int  # the length of a line that cannot be bettered


class State(NamedTuple):
    walk: Walk
    sequence: Ints  # of columns
    loads: IntTable  # by station
    lengths: Ints
    members: IntTable  # by station, its tasks
    sizes: Ints  # by station, how many
    places: Ints  # by task, among the members
    traded: Ints  # by column, what the move in hand passes from one station to the other
    best_stations: Ints
    best_sequence: Ints
    totals: Ints  # the line's length


@inlined
def _largest(state: State, station: int, sign: int) -> int:
    largest = 0
    for column in range(VOLUME + 1, len(state.traded)):
        largest = max(largest, state.loads[station, column] + sign * state.traded[column])
    return largest


@inlined
def _length(data: Data, state: State, station: int, sign: int) -> int:
    """With the trade added, or with a sign of -1 taken away."""
    length = _largest(state, station, sign)
    start = 0
    for lap in range(2 if length > data.interval else 0):
        for column in state.sequence:
            if lap and start == 0:  # from here on, the second lap repeats the first
                break
            end = start + state.loads[station, column] + sign * state.traded[column]
            length = max(length, end)
            start = max(0, end - data.interval)
    return length


@inlined
def _more_overrun(data: Data, state: State, station: int, sign: int) -> int:
    beyond = state.loads[station, VOLUME] - data.capacity
    return max(0, beyond + sign * state.traded[VOLUME]) - max(0, beyond)


@inlined
def _send(data: Data, state: State, size: int, task: int, station: int, sign: int) -> int:
    walk = state.walk
    walk.item[size] = task
    walk.old[size] = walk.station[task]
    put(data.graph, walk, task, station)
    for column in range(len(state.traded)):
        state.traded[column] = sign * data.times[task, column] + (state.traded[column] if size else 0)
    return size + 1


@inlined
def _trade(data: Data, state: State, task: int, here: int, there: int) -> int:
    """Returns the journal's size."""
    walk = state.walk
    size = _send(data, state, 0, task, there, 1)
    for _ in range(below(walk.rng, _MOST_TRADED)):
        source = there if state.traded[VOLUME] > 0 else here
        if state.sizes[source]:
            other = state.members[source, below(walk.rng, state.sizes[source])]
            low, high = window(data.graph, walk, other, len(state.sizes))
            target = here + there - source
            if walk.station[other] == source and low <= target <= high:
                size = _send(data, state, size, other, target, 1 if source == here else -1)
    return size


@inlined
def _enlist(state: State, task: int) -> None:
    station = state.walk.station[task]
    state.places[task] = state.sizes[station]
    state.members[station, state.sizes[station]] = task
    state.sizes[station] += 1


@inlined
def _book(state: State, size: int, here: int, there: int) -> None:
    for column in range(len(state.traded)):
        state.loads[here, column] -= state.traded[column]
        state.loads[there, column] += state.traded[column]
    for entry in range(size):
        task = state.walk.item[entry]
        old = state.walk.old[entry]
        state.sizes[old] -= 1
        filler = state.members[old, state.sizes[old]]
        state.members[old, state.places[task]] = filler
        state.places[filler] = state.places[task]
        _enlist(state, task)


@inlined
def _measure(data: Data, state: State) -> None:
    state.totals[PRESENT] = 0
    for station in range(len(state.lengths)):
        state.lengths[station] = _length(data, state, station, 0)
        state.totals[PRESENT] += state.lengths[station]


@inlined
def _resequence(data: Data, state: State, temperature: float) -> None:
    """Never for the worse outside the stretch, where no trade could make up for it."""
    one, other, swap = shuffle(state.sequence, state.walk.rng)
    change = outside = 0
    for station in range(len(state.lengths)):
        longer = _length(data, state, station, 0) - state.lengths[station]
        change += longer
        outside += 0 if data.first <= station <= data.last else longer
    if outside <= 0 and change <= tolerance(state.walk.rng, temperature):
        _measure(data, state)
    else:
        reorder(state.sequence, one, other, swap)


@inlined
def _keep_if_best(data: Data, state: State) -> None:
    for station in range(data.first, data.last + 1):
        if state.loads[station, VOLUME] > data.capacity:
            return
    state.totals[BEST] = state.totals[PRESENT]
    copy(state.walk.station, state.best_stations)
    copy(state.sequence, state.best_sequence)


@Kernel
def anneal(
    data: Data, state: State, hot: float, cold: float, fine: float, before: int, steps: int, first: int, last: int
) -> bool:
    """`before` is the start's length. Returns True once the line is as short as it can be."""
    walk = state.walk
    if first == 0:
        for task in data.movable:
            _enlist(state, task)
        _measure(data, state)
    temperature = fine_now = 0.0
    for step in range(first, last):
        if step == first or step % _SAME_TEMPERATURE == 0:
            temperature = cooled(hot, cold, step - step % _SAME_TEMPERATURE, steps)
            fine_now = fine * (1 + _FINE_GROWTH * (step - step % _SAME_TEMPERATURE) / steps)
        total = state.totals[PRESENT]
        if total < state.totals[BEST] and (total < before or step > steps // _SETTLING):
            _keep_if_best(data, state)
            if state.totals[BEST] <= data.least:
                return True
        if below(walk.rng, _SEQUENCE_ODDS) == 0:
            _resequence(data, state, temperature)
            continue
        task = data.movable[below(walk.rng, len(data.movable))]
        here = walk.station[task]
        low, high = window(data.graph, walk, task, len(state.sizes))
        low = max(low, data.first)
        high = min(high, data.last)
        if low == high:
            continue
        there = low + below(walk.rng, high - low)
        there += int(there >= here)
        size = _trade(data, state, task, here, there)
        overrun = _more_overrun(data, state, here, -1) + _more_overrun(data, state, there, 1)
        neutral = state.lengths[here] + state.lengths[there] - fine_now * overrun  # the lengths that change nothing
        at_least = _largest(state, here, -1) + _largest(state, there, 1)
        hopeless = walk.breaches[0] > 0 or at_least > neutral + _FAR_TOO_DEAR * temperature
        allowed = -1.0 if hopeless else neutral + tolerance(walk.rng, temperature)
        if at_least <= allowed:
            length_here = _length(data, state, here, -1)
            length_there = _length(data, state, there, 1)
            if length_here + length_there <= allowed:
                state.totals[PRESENT] += length_here + length_there - state.lengths[here] - state.lengths[there]
                state.lengths[here] = length_here
                state.lengths[there] = length_there
                _book(state, size, here, there)
                continue
        undo(data.graph, walk, size)
    return False
