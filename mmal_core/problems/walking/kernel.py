"""Annealing over staffing and equipment. After each change, a second annealing moves tasks until they fit again.

The state is a design (the workers and the pieces of equipment at each station) and an assignment that fits it. The
cost depends on the design alone, so a move changes that first: a worker or a piece more, fewer, elsewhere or of
another kind. Only if the new cost is accepted does the repair shift and exchange tasks, to bring their misfit (work
past the cycle, and work without its equipment) to 0; if it fails, the move is taken back. Given the design, the
models of a model-dependent assignment do not affect each other, so each repair is small. See docs/searches.md.

Staffing is held in the form of the paper's dual (36) to (38): model m may have `base[s] + extra[m]` workers at
station s, and then no picture needs more than the sum of `base` plus `extra` weighted by the limits on units.
"""

import math
from typing import NamedTuple

from mmal_core.blocks.moves import Graph, Lists, Walk, below, cooled, copy, propose, put, tolerance, undo
from mmal_core.engine.kernels import Floats, FloatTable, IntCube, Ints, IntTable, Kernel, helper

PRESENT, BEST, _FAILED_ROW = 0, 1, 2  # slots of `State.costs`
CYCLE_WEIGHT = 1024  # a cycle in `Data.weight`
_LEAST_LATE = 0.002  # in cycles, added to any lateness, so that the last tick of it is worth removing
FITS = 1e-6  # a misfit under this is rounding

_REPAIR_HEAT = 0.03  # in cycles of one worker
_LEAST_HEAT, _MISFIT_PER_HEAT = 0.002, 6  # the repair cools with the misfit: a nearly full line needs a fine hand
_HOPELESS = 12  # temperatures: a move that much worse is refused without a draw
_PROGRESS = 0.9  # of the least misfit so far, which a repair must get under to count as gaining
_PATIENCE = 6  # moves per task without a gain before a repair gives up
_NEAR, _NEAR_PATIENCE = 0.2, 3  # with a misfit down to so many cycles, it waits so many times as long
_VERY_NEAR, _VERY_NEAR_PATIENCE = 0.04, 10
_START_PATIENCE = 10 * _PATIENCE  # the whole round hangs on the first repair
_RECORD_PATIENCE = 3 * _PATIENCE  # for a design that would be the best so far

# The kinds of move on a design, all equally likely. Those from `_ADD_PIECE` on need equipment.
_HIRE, _DISMISS, _MOVE_WORKER, _MOVE_AND_DISMISS, _TRADE_STATIONS, _REWRITE_CREWS = range(6)
_ADD_PIECE, _REMOVE_PIECE, _REPLACE_PIECE, _REPLACE_PIECE_TOO, _MOVE_PIECE, _TWO_FOR_ONE = range(6, 12)
_ONE_KIND_FOR_ALL, _ONE_KIND_FOR_ANOTHER, _KINDS_OF_MOVE = range(12, 15)


class Data(NamedTuple):
    graph: Graph
    row_at: Ints  # the first item of each row, and the end
    task: Ints
    models: Lists  # by item, those that need it
    times: IntTable  # beside `models.entries`, by crew size less 1
    capacity: Ints  # by crew size less 1
    reach: Floats  # by crew size, the most cycles of work that such a crew can do
    work: Floats  # by model, in cycles
    weight: Ints  # by item, what lacking a piece of equipment counts, where a cycle is `CYCLE_WEIGHT`
    tools: Lists  # by task
    prices: IntTable  # by station and kind of equipment
    limits: Ints  # by model, the most units in the line
    limited: Ints  # the models whose limit binds
    worker_cost: int
    stationary: bool


class Design(NamedTuple):
    station: Ints  # by item
    base: Ints  # by station
    extra: Ints  # by model
    pieces: IntTable  # by station and kind of equipment


class State(NamedTuple):
    walk: Walk
    trial: Design  # shares its stations with the walk
    present: Design
    best: Design
    cover: IntTable  # by station and task: the largest crew that is equipped for it
    loads: IntCube  # by station, model and crew size less 1
    lacking: IntCube  # likewise, the weight of the tasks that such a crew is not equipped for
    misfit: FloatTable  # by station and model
    costs: Ints  # of the present and the best design; then the row that last failed to fit


@helper
def _copy_design(source: Design, target: Design) -> None:
    copy(source.station, target.station)
    copy(source.base, target.base)
    copy(source.extra, target.extra)
    for station in range(len(source.base)):
        copy(source.pieces[station], target.pieces[station])


@helper
def _cost(data: Data, design: Design) -> int:
    cost = 0
    for model in range(len(design.extra)):
        cost += data.worker_cost * data.limits[model] * design.extra[model]
    for station in range(len(design.base)):
        cost += data.worker_cost * design.base[station]
        for tool in range(design.pieces.shape[1]):
            cost += data.prices[station, tool] * design.pieces[station, tool]
    return cost


@helper
def cover(data: Data, state: State, station: int, pieces: Ints) -> None:
    """The last column holds the station's largest."""
    tasks = state.cover.shape[1] - 1
    most = 0
    for task in range(tasks):
        needs_tool = data.tools.at[task] < data.tools.at[task + 1]
        able = 0 if needs_tool else len(data.capacity)
        for at in range(data.tools.at[task], data.tools.at[task + 1]):
            able += pieces[data.tools.entries[at]]
        state.cover[station, task] = able
        most = max(most, able)
    state.cover[station, tasks] = most


@helper
def _recover(data: Data, state: State, old: Design, new: Design) -> None:
    for station in range(len(old.base)):
        for tool in range(old.pieces.shape[1]):
            if old.pieces[station, tool] != new.pieces[station, tool]:
                cover(data, state, station, new.pieces[station])
                break


@helper
def _book(data: Data, state: State, item: int, station: int, sign: int) -> None:
    able = state.cover[station, data.task[item]]
    for at in range(data.models.at[item], data.models.at[item + 1]):
        model = data.models.entries[at]
        for size in range(len(data.capacity)):
            state.loads[station, model, size] += sign * data.times[at, size]
            if size >= able:
                state.lacking[station, model, size] += sign * data.weight[item]


@helper
def _misfit(data: Data, state: State, station: int, model: int) -> float:
    """How far the best of the crews allowed is from doing the model's tasks here."""
    most = min(len(data.capacity), state.trial.base[station] + state.trial.extra[model])
    least = math.inf
    for size in range(most - 1 if data.stationary else 0, most):
        late = max(0, state.loads[station, model, size] - data.capacity[size])
        miss = late * data.reach[size + 1] / data.capacity[size] + state.lacking[station, model, size] / CYCLE_WEIGHT
        if late:
            miss += _LEAST_LATE
        least = min(least, miss)
    return least


@helper
def rebook(data: Data, state: State, size: int, sign: int) -> float:
    """Carry the journal out, or back. Returns the change in misfit."""
    walk = state.walk
    change = 0.0
    for entry in range(size):
        _book(data, state, walk.item[entry], walk.old[entry], -sign)
        _book(data, state, walk.item[entry], walk.new[entry], sign)
    for entry in range(size):
        for at in range(data.models.at[walk.item[entry]], data.models.at[walk.item[entry] + 1]):
            model = data.models.entries[at]
            for station in (walk.old[entry], walk.new[entry]):
                misfit = _misfit(data, state, station, model)
                change += misfit - state.misfit[station, model]
                state.misfit[station, model] = misfit
    return change


@helper
def _item_misfit(data: Data, state: State, item: int) -> float:
    misfit = 0.0
    for at in range(data.models.at[item], data.models.at[item + 1]):
        misfit += state.misfit[state.walk.station[item], data.models.entries[at]]
    return misfit


@helper
def _pick_item(data: Data, state: State, first: int, span: int) -> int:
    """Any item of a row; one time in three, by preference one that does not fit where it is."""
    rng = state.walk.rng
    item = first + below(rng, span)
    if below(rng, 3) == 0:
        for _ in range(len(state.trial.base)):
            if _item_misfit(data, state, item):
                break
            item = first + below(rng, span)
    return item


@helper
def _persistence(misfit: float) -> int:
    if misfit > _NEAR:
        return 1
    return _NEAR_PATIENCE if misfit > _VERY_NEAR else _VERY_NEAR_PATIENCE


@helper
def _repair_row(data: Data, state: State, row: int, patience: int) -> bool:
    walk = state.walk
    stations = len(state.trial.base)
    rows = len(data.row_at) - 1
    first = data.row_at[row]
    span = data.row_at[row + 1] - first
    misfit = 0.0
    for model in range(len(data.work)) if rows == 1 else range(row, row + 1):
        for station in range(stations):
            misfit += state.misfit[station, model]
    least = misfit
    idle = 0
    while misfit > FITS and idle < patience * span * _persistence(least):
        idle += 1
        heat = min(_REPAIR_HEAT, _LEAST_HEAT + least / _MISFIT_PER_HEAT)
        item = _pick_item(data, state, first, span)
        breaches = walk.breaches[0]
        size = propose(data.graph, walk, item, stations, len(walk.item) // rows)
        if size and walk.breaches[0] > breaches:
            undo(data.graph, walk, size)
        elif size:
            change = rebook(data, state, size, 1)
            if change <= 0 or (change < _HOPELESS * heat and change < tolerance(walk.rng, heat)):
                misfit += change
                if misfit < _PROGRESS * least:
                    least = misfit
                    idle = 0
            else:
                rebook(data, state, size, -1)
                undo(data.graph, walk, size)
    return misfit <= FITS


@helper
def _enough_hands(data: Data, state: State) -> bool:
    """Whether each model's crews could do its work if none of their time were lost. If not, no repair is tried."""
    trial = state.trial
    for model in range(len(data.work)):
        reach = 1e-9
        for station in range(len(trial.base)):
            equipped = state.cover[station, state.cover.shape[1] - 1]
            reach += data.reach[min(len(data.capacity), trial.base[station] + trial.extra[model], equipped)]
        if reach < data.work[model]:
            return False
    return True


@helper
def book_all(data: Data, state: State) -> None:
    stations = len(state.trial.base)
    for station in range(stations):
        for model in range(len(data.work)):
            for size in range(len(data.capacity)):
                state.loads[station, model, size] = state.lacking[station, model, size] = 0
    for item in range(len(data.task)):
        _book(data, state, item, state.walk.station[item], 1)
    for station in range(stations):
        for model in range(len(data.work)):
            state.misfit[station, model] = _misfit(data, state, station, model)


@helper
def _repair(data: Data, state: State, patience: int) -> bool:
    """Given the design, the rows are independent. The one that failed last is the likeliest to fail again."""
    rows = len(data.row_at) - 1
    book_all(data, state)
    for turn in range(rows):
        row = (state.costs[_FAILED_ROW] + turn) % rows
        if not _repair_row(data, state, row, patience):
            state.costs[_FAILED_ROW] = row
            return False
    return True


@helper
def _change_pieces(rng: Ints, pieces: Ints, change: int) -> None:
    """Adds or removes pieces, mostly of a kind that is there already."""
    if len(pieces) == 0:
        return
    for _ in range(abs(change)):
        tool = below(rng, len(pieces))
        if change < 0 or below(rng, 2):
            for _ in range(len(pieces)):
                tool = tool if pieces[tool] else (tool + 1) % len(pieces)
        pieces[tool] = max(0, pieces[tool] + (1 if change > 0 else -1))


@helper
def _change_staff(data: Data, rng: Ints, design: Design, change: int) -> None:
    crew = len(data.capacity)
    if len(data.limited) and below(rng, 2):
        model = data.limited[below(rng, len(data.limited))]
        design.extra[model] = min(crew - 1, max(0, design.extra[model] + change))
        return
    station = below(rng, len(design.base))
    if 1 <= design.base[station] + change <= crew:
        design.base[station] += change
        quarters = below(rng, 6) + 3  # mostly a piece comes or goes with the worker, at times none or two
        _change_pieces(rng, design.pieces[station], change * quarters // 4)


@helper
def _change(data: Data, rng: Ints, design: Design) -> None:
    stations, tools = design.pieces.shape
    crew = len(data.capacity)
    here = below(rng, stations)
    there = below(rng, stations)
    kind = below(rng, _KINDS_OF_MOVE if tools else _ADD_PIECE)
    if kind <= _MOVE_AND_DISMISS:
        _change_staff(data, rng, design, 1 if kind == _HIRE else -1)
        if kind >= _MOVE_WORKER:
            _change_staff(data, rng, design, 1)
        if kind == _MOVE_AND_DISMISS and below(rng, 2):
            _change_staff(data, rng, design, -1)
    elif kind == _TRADE_STATIONS:
        design.base[here], design.base[there] = design.base[there], design.base[here]
        for tool in range(tools):
            pieces = design.pieces[here, tool]
            design.pieces[here, tool] = design.pieces[there, tool]
            design.pieces[there, tool] = pieces
    elif kind == _REWRITE_CREWS:  # the same crews, or nearly, with more extra and less base or the other way round
        change = 2 * below(rng, 2) - 1
        for model in data.limited:
            design.extra[model] = min(crew - 1, max(0, design.extra[model] + change))
        if len(data.limited):
            for station in range(stations):
                design.base[station] = min(crew, max(1, design.base[station] - change))
    elif kind <= _TWO_FOR_ONE:
        if kind != _ADD_PIECE:
            _change_pieces(rng, design.pieces[here], -2 if kind == _TWO_FOR_ONE else -1)
        if kind != _REMOVE_PIECE:
            _change_pieces(rng, design.pieces[there if kind == _MOVE_PIECE else here], 1)
    else:
        tool = below(rng, tools)
        other = below(rng, tools)
        for source in range(tools):
            if source != tool and (kind == _ONE_KIND_FOR_ALL or source == other):
                design.pieces[here, tool] = min(crew, design.pieces[here, tool] + design.pieces[here, source])
                design.pieces[here, source] = 0


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, steps: int, first: int, last: int) -> bool:
    """Returns True, and gives up, if the tasks cannot be made to fit the design that it starts from."""
    walk = state.walk
    if first == 0:
        for station in range(len(state.trial.base)):
            cover(data, state, station, state.trial.pieces[station])
        if not _repair(data, state, _START_PATIENCE):
            return True
        _copy_design(state.trial, state.present)
        _copy_design(state.trial, state.best)
        state.costs[PRESENT] = state.costs[BEST] = _cost(data, state.trial)
    for step in range(first, last):
        _change(data, walk.rng, state.trial)
        cost = _cost(data, state.trial)
        if cost <= state.costs[PRESENT] + tolerance(walk.rng, cooled(hot, cold, step, steps)):
            _recover(data, state, state.present, state.trial)
            patience = _RECORD_PATIENCE if cost < state.costs[BEST] else _PATIENCE
            if _enough_hands(data, state) and _repair(data, state, patience):
                _copy_design(state.trial, state.present)
                state.costs[PRESENT] = cost
                if cost < state.costs[BEST]:
                    _copy_design(state.trial, state.best)
                    state.costs[BEST] = cost
                continue
            _recover(data, state, state.trial, state.present)
            for item in range(len(walk.station)):
                if walk.station[item] != state.present.station[item]:
                    put(data.graph, walk, item, state.present.station[item])
        _copy_design(state.present, state.trial)
    return False
