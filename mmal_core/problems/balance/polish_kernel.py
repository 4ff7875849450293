"""Annealing for the preferences among equally good plans, under all of a plant's rules.

The state is a position for each task (a station or, on a U, one of its two legs), and the operators of each station.
Besides the shared shifts and exchanges, a move can send an operator to another station. A round lowers one
preference: moves, doubled tasks, time beyond the cycle, or unevenness. Broken rules, and any loss in a preference that
ranks higher, are fined, at first mildly and in the end dearly: on a full line, good plans lie apart, with overfilled
ones between them. Only valid plans are kept. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Graph, Walk, below, cooled, copy, drag, propose, tolerance, undo, window
from mmal_core.engine.kernels import Floats, FloatTable, Ints, IntTable, Kernel, helper

FAULT, MOVED, DOUBLED, OVERRUN, UNEVEN = 0, 1, 2, 3, 4
TERMS = 5
# The first columns of a task. With n zoned tasks at a station, n × Σ zone² = (Σ zone)² only if all zones are equal.
_TASKS, _ZONED, _ZONE, _ZONE_SQUARED, _FIRST_LOAD = 0, 1, 2, 3, 4
_COUNTED = 0.1  # in cycles, what a move or a doubled task weighs
_LEAST_FAULT = 0.002  # in cycles, so that a fault of one tick is no rounding
_BREACH = 0.3  # in cycles, for a rule that holds or does not
_ROUNDING = 1e-10
_OPERATOR_MOVES = 16  # one move in so many
_LOOKS_ACROSS = 20  # for a partner on the other leg


class Plant(NamedTuple):
    columns: IntTable  # by task: counts, loads, uses, and the times of typical units
    loads: int  # columns
    holds: Ints  # by the operators at a station
    limits: IntTable  # by station
    shares: Floats  # of the typical units
    cycle: float  # as a load
    cycle_ticks: float
    by_mean: bool
    station_of: Ints  # by position
    pairs: IntTable  # on a U: two tasks, and 1 if they belong together or 0 if apart
    today: Ints
    fewest: int  # operators at a station: 0 if it may close


class State(NamedTuple):
    walk: Walk
    operators: Ints
    sums: IntTable  # of the columns, by station
    terms: FloatTable  # by station
    totals: Floats
    trial: Floats
    best: Floats
    best_positions: Ints
    best_operators: Ints


class Round(NamedTuple):
    term: int
    hot: float
    cold: float
    mild: float  # fines
    dear: float
    steps: int


@helper
def _set_term(state: State, station: int, term: int, value: float) -> None:
    state.trial[term] += value - state.terms[station, term]
    state.terms[station, term] = value


@helper
def _measure(plant: Plant, state: State, station: int) -> None:
    sums = state.sums[station]
    crew = state.operators[station]
    heaviest = 0
    for column in range(_FIRST_LOAD, _FIRST_LOAD + plant.loads):
        heaviest = max(heaviest, sums[column])
    fault = 0.0
    if heaviest > plant.holds[crew]:
        fault += _LEAST_FAULT + (heaviest - plant.holds[crew]) / plant.cycle
    if sums[_ZONED] * sums[_ZONE_SQUARED] != sums[_ZONE] * sums[_ZONE]:
        fault += _BREACH * sums[_ZONED]
    first_use = _FIRST_LOAD + plant.loads
    for column in range(plant.limits.shape[1]):
        limit = plant.limits[station, column]
        if sums[first_use + column] > limit:
            fault += _LEAST_FAULT + (sums[first_use + column] - limit) / max(1, limit)
    first_unit = first_use + plant.limits.shape[1]
    overrun = 0.0
    for unit in range(len(plant.shares)):
        overrun += plant.shares[unit] * max(0.0, sums[first_unit + unit] - crew * plant.cycle_ticks)
    load = (sums[_FIRST_LOAD] if plant.by_mean else heaviest) / plant.cycle
    _set_term(state, station, FAULT, fault)
    _set_term(state, station, DOUBLED, _COUNTED * max(0, crew - 1) * sums[_TASKS])
    _set_term(state, station, OVERRUN, overrun / plant.cycle_ticks)
    _set_term(state, station, UNEVEN, load * load / max(1, crew))


@helper
def _carry(plant: Plant, state: State, size: int, sign: int) -> None:
    """Carry the journal's tasks between the stations' sums; a sign of -1 carries them back."""
    walk = state.walk
    for entry in range(size):
        task = walk.item[entry]
        old = plant.station_of[walk.old[entry]]
        new = plant.station_of[walk.new[entry]]
        for column in range(plant.columns.shape[1]):
            amount = sign * plant.columns[task, column]
            state.sums[old, column] -= amount
            state.sums[new, column] += amount
        state.trial[MOVED] += _COUNTED * sign * (int(old == plant.today[task]) - int(new == plant.today[task]))
    for entry in range(size):
        known = entry > 0 and walk.old[entry] + walk.new[entry] == walk.old[0] + walk.new[0]
        if not (known and (walk.old[entry] == walk.old[0] or walk.old[entry] == walk.new[0])):
            _measure(plant, state, plant.station_of[walk.old[entry]])
            _measure(plant, state, plant.station_of[walk.new[entry]])


@helper
def _send_operator(plant: Plant, state: State, source: int, target: int) -> None:
    state.operators[source] -= 1
    state.operators[target] += 1
    _measure(plant, state, source)
    _measure(plant, state, target)


@helper
def _trade_across(graph: Graph, plant: Plant, walk: Walk, size: int) -> int:
    """On a U, answer a shift with a task from the other leg of the station that it went to."""
    last = len(plant.station_of) - 1
    for _ in range(_LOOKS_ACROSS):
        other = below(walk.rng, len(walk.station))
        if walk.station[other] == last - walk.new[0]:
            low, high = window(graph, walk, other, last + 1)
            there = last - walk.old[0] if low <= last - walk.old[0] <= high else walk.old[0]
            if there != walk.station[other]:
                return drag(graph, walk, size, other, there, len(walk.item))
    return size


@helper
def _faults(plant: Plant, state: State) -> float:
    walk = state.walk
    breaches = walk.breaches[0]
    for pair in plant.pairs:
        share_a_station = plant.station_of[walk.station[pair[0]]] == plant.station_of[walk.station[pair[1]]]
        breaches += int(share_a_station != pair[2])
    return state.trial[FAULT] + _BREACH * breaches


@helper
def _losses(state: State, terms: Floats, term: int) -> float:
    """Against the best plan, in the preferences that rank higher."""
    loss = 0.0
    for higher in range(MOVED, term):
        loss += max(0.0, terms[higher] - state.best[higher])
    return loss


@helper
def _keep_if_best(state: State) -> None:
    for term in range(MOVED, TERMS):
        if state.totals[term] > state.best[term] + _ROUNDING:
            return
        if state.totals[term] < state.best[term] - _ROUNDING:
            copy(state.totals, state.best)
            copy(state.walk.station, state.best_positions)
            copy(state.operators, state.best_operators)
            return


@Kernel
def polish(graph: Graph, plant: Plant, state: State, goal: Round, first: int, last: int) -> None:
    """The start of a round must be a valid plan."""
    walk = state.walk
    stations = len(state.operators)
    if first == 0:
        for station in range(stations):
            _measure(plant, state, station)
        copy(state.trial, state.totals)
        copy(state.trial, state.best)
    faults = _faults(plant, state)
    temperature = goal.hot
    fine = goal.mild
    for step in range(first, last):
        if step == first or step % 64 == 0:  # powers are dear
            temperature = cooled(goal.hot, goal.cold, step // 64 * 64, goal.steps)
            fine = cooled(goal.mild, goal.dear, step // 64 * 64, goal.steps)
        size = propose(graph, walk, below(walk.rng, len(walk.station)), len(plant.station_of), len(walk.item))
        if size == 1 and len(plant.station_of) > stations and below(walk.rng, 2):
            size = _trade_across(graph, plant, walk, size)
        if not size:
            continue
        _carry(plant, state, size, 1)
        source = plant.station_of[walk.old[0]]
        target = plant.station_of[walk.new[0]]
        can_spare = state.operators[source] > plant.fewest and state.operators[target] < len(plant.holds) - 1
        sends = can_spare and source != target and below(walk.rng, _OPERATOR_MOVES) == 0
        if sends:
            _send_operator(plant, state, source, target)
        new_faults = _faults(plant, state)
        fined = new_faults - faults + _losses(state, state.trial, goal.term) - _losses(state, state.totals, goal.term)
        change = state.trial[goal.term] - state.totals[goal.term] + fine * fined
        if change <= 0 or change < tolerance(walk.rng, temperature):
            faults = new_faults
            copy(state.trial, state.totals)
            if faults < _LEAST_FAULT / 2:
                _keep_if_best(state)
        else:
            if sends:
                _send_operator(plant, state, target, source)
            _carry(plant, state, size, -1)
            undo(graph, walk, size)
            copy(state.totals, state.trial)
