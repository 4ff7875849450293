"""Annealing over the assignment alone: each station gets the crews and the cheapest equipment that its tasks need.

The state is a station for each task, and each limited model's extra workers. A move shifts or exchanges tasks or,
rarely, changes one extra. The stations touched are then priced afresh: the smallest crews that keep the cycle, and
the cheapest pieces that equip them, from a small branch and bound whose answers are cached. Costs come in whole
workers and pieces, so most moves change nothing; a bonus for a station that could nearly spare a worker shows the
way across those plateaus. Work beyond the largest crew is fined. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Walk, below, cooled, copy, propose, tolerance, undo
from mmal_core.engine.kernels import Floats, FloatTable, IntCube, Ints, IntTable, Kernel, helper
from mmal_core.problems.walking.kernel import Data

_COST, _EXCESS, _OVERLOAD = 0, 1, 2  # columns of `State.figures`
_COUNT = 0  # the slot of `State.touched` that says how many follow
_MOST_NODES = 300  # of one branch and bound, which then settles for its best: the search needs speed, not proof
_NO_COVER = 1 << 60  # the cost of the equipment until some is found
_NONE_TO_SPARE = 1e9  # the excess of a station with one worker, which leaves it no bonus
_HALF_BONUS = 0.5  # cycles of excess at which half the bonus is left
_LEAST_OVERLOAD = 0.2  # in cycles, added to any overload, so that the last tick of it is worth removing


class Classes(NamedTuple):
    of_item: Ints
    served: Ints  # by kind of equipment, as a bit set
    by_price: IntTable  # by station, the kinds from the cheapest on
    needy: int  # the classes that need any equipment


class State(NamedTuple):
    walk: Walk
    extra: Ints  # as in the other kernel; the base follows from it
    loads: IntCube  # by station, model and crew size less 1
    tally: IntCube  # tasks by station, model and class
    present: IntTable  # by station and model, the classes with a task
    figures: FloatTable  # by station: its cost, the work that a worker fewer would leave, and the work left now
    former: FloatTable  # the same before the move
    touched: Ints  # how many stations, then which
    stack: IntTable  # by depth: the classes that lack 1, 2, … pieces, then the cost and the next kind to try
    known: IntTable  # a cache: the same needs, then the station plus 1 and the cost
    best: Ints  # the stations of the best plan
    least: Floats  # one number: its cost


@helper
def _book(data: Data, classes: Classes, state: State, item: int, station: int, sign: int) -> None:
    kind = classes.of_item[item]
    for at in range(data.models.at[item], data.models.at[item + 1]):
        model = data.models.entries[at]
        for size in range(len(data.capacity)):
            state.loads[station, model, size] += sign * data.times[at, size]
        state.tally[station, model, kind] += sign
        first_in_or_last_out = state.tally[station, model, kind] == (1 if sign > 0 else 0)
        if first_in_or_last_out:
            state.present[station, model] ^= 1 << kind


@helper
def _cheapest(data: Data, classes: Classes, stack: IntTable, station: int) -> int:
    """Branch and bound on the class that lacks most, for the needs in the stack's first row."""
    sizes = len(data.capacity)
    tools = len(classes.served)
    cost_column = sizes
    rank_column = sizes + 1
    least = _NO_COVER
    depth = nodes = 0
    stack[0, cost_column] = stack[0, rank_column] = 0
    while depth >= 0 and (nodes < _MOST_NODES or least == _NO_COVER):
        lacking = sizes
        while lacking and not stack[depth, lacking - 1]:
            lacking -= 1
        cost = stack[depth, cost_column]
        rank = stack[depth, rank_column]
        if not lacking or depth + 1 == len(stack):
            least = min(least, cost)
            rank = tools
        wanted = stack[depth, lacking - 1] & -stack[depth, lacking - 1]  # the lowest bit
        while rank < tools and not classes.served[classes.by_price[station, rank]] & wanted:
            rank += 1
        if rank == tools or cost + lacking * data.prices[station, classes.by_price[station, rank]] >= least:
            depth -= 1
            continue
        tool = classes.by_price[station, rank]
        for size in range(sizes):
            more = stack[depth, size + 1] if size + 1 < sizes else 0
            stack[depth + 1, size] = stack[depth, size] & ~classes.served[tool] | more
        stack[depth, rank_column] = rank + 1
        depth += 1
        nodes += 1
        stack[depth, cost_column] = cost + data.prices[station, tool]
        stack[depth, rank_column] = 0
    return least


@helper
def _equipment(data: Data, classes: Classes, state: State, station: int) -> int:
    """`_cheapest`, through a cache in which new needs take the place of those with the same hash."""
    sizes = len(data.capacity)
    station_column = sizes
    cost_column = sizes + 1
    slot = station
    for size in range(sizes):
        slot = (slot * 8191 + state.stack[0, size] % 1048573) & 0xFFFFFFF
    slot = (slot ^ slot >> 14) & (len(state.known) - 1)
    same = state.known[slot, station_column] == station + 1
    for size in range(sizes):
        same = same and state.known[slot, size] == state.stack[0, size]
        state.known[slot, size] = state.stack[0, size]
    if not same:
        state.known[slot, station_column] = station + 1
        state.known[slot, cost_column] = _cheapest(data, classes, state.stack, station)
    return state.known[slot, cost_column]


@helper
def _crew(data: Data, state: State, station: int, model: int) -> int:
    crew = 1
    while crew < len(data.capacity) and state.loads[station, model, crew - 1] > data.capacity[crew - 1]:
        crew += 1
    return crew


@helper
def _beyond(data: Data, state: State, station: int, model: int, crew: int) -> float:
    """The cycles of work that such a crew would leave undone."""
    late = state.loads[station, model, crew - 1] - data.capacity[crew - 1]
    return late * data.reach[crew] / data.capacity[crew - 1] if late > 0 else 0.0


@helper
def _assess(data: Data, classes: Classes, state: State, station: int) -> None:
    sizes = len(data.capacity)
    models = len(state.extra)
    base = 1
    for model in range(models):
        base = max(base, _crew(data, state, station, model) - state.extra[model])
    for size in range(sizes):
        state.stack[0, size] = 0
    excess = 0.0 if base > 1 else _NONE_TO_SPARE
    overload = 0.0
    for model in range(models):
        crew = base if data.stationary else _crew(data, state, station, model)
        for size in range(crew):
            state.stack[0, size] |= state.present[station, model] & classes.needy
        if crew == sizes:
            overload += _beyond(data, state, station, model, sizes)
        if crew > 1 and crew - state.extra[model] == base:
            excess += _beyond(data, state, station, model, crew - 1)
    cost = data.worker_cost * base
    needs_equipment = state.stack[0, 0] != 0
    if needs_equipment:
        cost += _equipment(data, classes, state, station)
    state.figures[station, _COST] = cost
    state.figures[station, _EXCESS] = excess
    state.figures[station, _OVERLOAD] = overload


@helper
def _energy(figures: FloatTable, station: int, bonus: float, fine: float) -> float:
    """The cost, less a bonus for being nearly able to do with a worker fewer: that gives the plateaus a slope."""
    overload = figures[station, _OVERLOAD]
    nearly = bonus / (1 + figures[station, _EXCESS] / _HALF_BONUS)
    fined = fine * (_LEAST_OVERLOAD + overload) if overload else 0.0
    return figures[station, _COST] - nearly + fined


@helper
def _touch(state: State, station: int) -> None:
    for index in range(1, state.touched[_COUNT] + 1):
        if state.touched[index] == station:
            return
    state.touched[_COUNT] += 1
    state.touched[state.touched[_COUNT]] = station


@helper
def _keep_if_best(data: Data, state: State) -> None:
    cost = 0.0
    for station in range(len(state.figures)):
        if state.figures[station, _OVERLOAD]:
            return
        cost += state.figures[station, _COST]
    for model in data.limited:
        cost += data.worker_cost * data.limits[model] * state.extra[model]
    if cost < state.least[0] and not state.walk.breaches[0]:
        state.least[0] = cost
        copy(state.walk.station, state.best)


@Kernel
def anneal(
    data: Data,
    classes: Classes,
    state: State,
    hot: float,
    cold: float,
    bonus: float,
    fine: float,
    steps: int,
    first: int,
    last: int,
) -> None:
    walk = state.walk
    stations = len(state.figures)
    if first == 0:
        for item in range(len(walk.station)):
            _book(data, classes, state, item, walk.station[item], 1)
        for station in range(stations):
            _assess(data, classes, state, station)
    for step in range(first, last):
        state.touched[_COUNT] = size = model = shift = 0
        change = -fine * walk.breaches[0]
        # A new extra changes every station, so it is tried the more rarely the more there are.
        if len(data.limited) and below(walk.rng, 8 * stations) == 0:
            model = data.limited[below(walk.rng, len(data.limited))]
            wanted = state.extra[model] + 2 * below(walk.rng, 2) - 1
            shift = min(len(data.capacity) - 1, max(0, wanted)) - state.extra[model]
            state.extra[model] += shift
            change += shift * data.limits[model] * data.worker_cost
            if shift:
                state.touched[_COUNT] = stations
                for station in range(stations):
                    state.touched[station + 1] = station
        else:
            size = propose(data.graph, walk, below(walk.rng, len(walk.station)), stations, len(walk.item))
        for entry in range(size):
            _book(data, classes, state, walk.item[entry], walk.old[entry], -1)
            _book(data, classes, state, walk.item[entry], walk.new[entry], 1)
            _touch(state, walk.old[entry])
            _touch(state, walk.new[entry])
        change += fine * walk.breaches[0]
        for station in state.touched[1 : state.touched[_COUNT] + 1]:
            for column in range(3):
                state.former[station, column] = state.figures[station, column]
            _assess(data, classes, state, station)
            change += _energy(state.figures, station, bonus, fine) - _energy(state.former, station, bonus, fine)
        if change <= 0 or change < tolerance(walk.rng, cooled(hot, cold, step, steps)):
            if change < 0:
                _keep_if_best(data, state)
            continue
        state.extra[model] -= shift
        for entry in range(size):
            _book(data, classes, state, walk.item[entry], walk.new[entry], -1)
            _book(data, classes, state, walk.item[entry], walk.old[entry], 1)
        undo(data.graph, walk, size)
        for station in state.touched[1 : state.touched[_COUNT] + 1]:
            for column in range(3):
                state.figures[station, column] = state.former[station, column]
