"""Annealing over staffing and equipment. After each change, a second annealing moves tasks until they fit again.

Staffing is held in the form of the paper's dual (36) to (38): model m may have `base[s] + extra[m]` workers at
station s, and then no picture needs more than the sum of `base` plus `extra` weighted by the limits on units.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Graph, Lists, Walk, below, cooled, copy, propose, put, tolerance, undo
from mmal_core.engine.kernels import Floats, FloatTable, IntCube, Ints, IntTable, Kernel, helper

_REPAIR_HEAT = 0.03  # in cycles of one worker
_PATIENCE = 6  # moves per task without a gain before a repair gives up


class Data(NamedTuple):
    graph: Graph
    row_at: Ints  # the first item of each row, and the end
    task: Ints
    models: Lists  # by item, those that need it
    times: IntTable  # beside `models.entries`, by crew size less 1
    capacity: Ints  # by crew size less 1
    reach: Floats  # by crew size, the most cycles of work that such a crew can do
    work: Floats  # by model, in cycles
    weight: Ints  # by item, what lacking a piece of equipment counts, in 1024ths of a cycle
    tools: Lists  # by task
    prices: IntTable
    limits: Ints
    limited: Ints  # the models whose limit binds
    worker_cost: int
    stationary: bool


class Design(NamedTuple):
    station: Ints
    base: Ints
    extra: Ints
    pieces: IntTable


class State(NamedTuple):
    walk: Walk
    trial: Design  # shares its stations with the walk
    present: Design
    best: Design
    cover: IntTable  # by station and task: the largest crew that is equipped for it
    loads: IntCube  # by station, model and crew size less 1
    lacking: IntCube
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
def _cover(data: Data, state: State, station: int, pieces: Ints) -> None:
    """The last column holds the station's largest."""
    tasks, most = state.cover.shape[1] - 1, 0
    for task in range(tasks):
        able = 0 if data.tools.at[task] < data.tools.at[task + 1] else len(data.capacity)
        for at in range(data.tools.at[task], data.tools.at[task + 1]):
            able += pieces[data.tools.entries[at]]
        state.cover[station, task], most = able, max(most, able)
    state.cover[station, tasks] = most


@helper
def _recover(data: Data, state: State, old: Design, new: Design) -> None:
    for station in range(len(old.base)):
        for tool in range(old.pieces.shape[1]):
            if old.pieces[station, tool] != new.pieces[station, tool]:
                _cover(data, state, station, new.pieces[station])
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
    most, least = min(len(data.capacity), state.trial.base[station] + state.trial.extra[model]), 1e300
    for size in range(most - 1 if data.stationary else 0, most):
        late = max(0, state.loads[station, model, size] - data.capacity[size])
        miss = late * data.reach[size + 1] / data.capacity[size] + state.lacking[station, model, size] / 1024
        least = min(least, miss + 0.002 * (late > 0))
    return least


@helper
def _rebook(data: Data, state: State, size: int, sign: int) -> float:
    """Carry the journal out, or back. Returns the change in misfit."""
    walk, change = state.walk, 0.0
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
def _repair_row(data: Data, state: State, row: int, patience: int) -> bool:
    walk, stations = state.walk, len(state.trial.base)
    first, span = data.row_at[row], data.row_at[row + 1] - data.row_at[row]
    misfit = 0.0
    for model in range(len(data.work)) if len(data.row_at) == 2 else range(row, row + 1):
        for station in range(stations):
            misfit += state.misfit[station, model]
    least, idle = misfit, 0
    while misfit > 1e-6 and idle < patience * span * (1 if least > 0.2 else 3 if least > 0.04 else 10):
        idle, heat = idle + 1, min(_REPAIR_HEAT, 0.002 + least / 6)  # a nearly full line needs a fine hand
        item = first + below(walk.rng, span)
        for _ in range(stations if below(walk.rng, 3) == 0 else 0):
            if _item_misfit(data, state, item):
                break
            item = first + below(walk.rng, span)
        breaches = walk.breaches[0]
        size = propose(data.graph, walk, item, stations, len(walk.item) // (len(data.row_at) - 1))
        if size and walk.breaches[0] > breaches:
            undo(data.graph, walk, size)
        elif size:
            change = _rebook(data, state, size, 1)
            if change <= 0 or (change < 12 * heat and change < tolerance(walk.rng, heat)):
                misfit += change
                if misfit < 0.9 * least:
                    least, idle = misfit, 0
            else:
                _rebook(data, state, size, -1)
                undo(data.graph, walk, size)
    return misfit <= 1e-6


@helper
def _enough_hands(data: Data, state: State) -> bool:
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
def _repair(data: Data, state: State, patience: int) -> bool:
    """Given the design, the rows are independent. The one that failed last is the likeliest to fail again."""
    stations, rows = len(state.trial.base), len(data.row_at) - 1
    for station in range(stations):
        for model in range(len(data.work)):
            for size in range(len(data.capacity)):
                state.loads[station, model, size] = state.lacking[station, model, size] = 0
    for item in range(len(data.task)):
        _book(data, state, item, state.walk.station[item], 1)
    for station in range(stations):
        for model in range(len(data.work)):
            state.misfit[station, model] = _misfit(data, state, station, model)
    for turn in range(rows):
        row = (state.costs[2] + turn) % rows
        if not _repair_row(data, state, row, patience):
            state.costs[2] = row
            return False
    return True


@helper
def _change_pieces(rng: Ints, pieces: Ints, change: int) -> None:
    """Adds or removes pieces, mostly of a kind that is there already."""
    for _ in range(abs(change) if len(pieces) else 0):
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
        _change_pieces(rng, design.pieces[station], change * (below(rng, 6) + 3) // 4)


@helper
def _change(data: Data, rng: Ints, design: Design) -> None:
    stations, tools = design.pieces.shape
    here, there, kind = below(rng, stations), below(rng, stations), below(rng, 14 if tools else 6)
    if kind < 4:
        _change_staff(data, rng, design, 1 if kind == 0 else -1)
        if kind > 1:
            _change_staff(data, rng, design, 1)
        if kind == 3 and below(rng, 2):
            _change_staff(data, rng, design, -1)
    elif kind == 4:  # two stations trade places
        design.base[here], design.base[there] = design.base[there], design.base[here]
        for tool in range(tools):
            pieces = design.pieces[here, tool]
            design.pieces[here, tool], design.pieces[there, tool] = design.pieces[there, tool], pieces
    elif kind == 5:  # the same crews, or nearly, written the other way round
        change = 2 * below(rng, 2) - 1
        for model in data.limited:
            design.extra[model] = min(len(data.capacity) - 1, max(0, design.extra[model] + change))
        for station in range(stations if len(data.limited) else 0):
            design.base[station] = min(len(data.capacity), max(1, design.base[station] - change))
    elif kind < 12:
        _change_pieces(rng, design.pieces[here], (0, -1, -1, -1, -1, -2)[kind - 6])
        _change_pieces(rng, design.pieces[there if kind == 10 else here], (1, 0, 1, 1, 1, 1)[kind - 6])
    else:  # one kind for all the pieces, or for all of another kind
        tool, other = below(rng, tools), below(rng, tools)
        for source in range(tools):
            if source != tool and (kind == 12 or source == other):
                design.pieces[here, tool] = min(
                    len(data.capacity), design.pieces[here, tool] + design.pieces[here, source]
                )
                design.pieces[here, source] = 0


@Kernel
def anneal(data: Data, state: State, hot: float, cold: float, steps: int, first: int, last: int) -> bool:
    """Returns True, and gives up, if the tasks cannot be made to fit the design that it starts from."""
    walk = state.walk
    if first == 0:
        for station in range(len(state.trial.base)):
            _cover(data, state, station, state.trial.pieces[station])
        if not _repair(data, state, 10 * _PATIENCE):
            return True
        _copy_design(state.trial, state.present)
        _copy_design(state.trial, state.best)
        state.costs[0] = state.costs[1] = _cost(data, state.trial)
    for step in range(first, last):
        _change(data, walk.rng, state.trial)
        cost = _cost(data, state.trial)
        if cost <= state.costs[0] + tolerance(walk.rng, cooled(hot, cold, step, steps)):
            _recover(data, state, state.present, state.trial)
            if _enough_hands(data, state) and _repair(data, state, _PATIENCE * (3 if cost < state.costs[1] else 1)):
                _copy_design(state.trial, state.present)
                state.costs[0] = cost
                if cost < state.costs[1]:
                    _copy_design(state.trial, state.best)
                    state.costs[1] = cost
                continue
            _recover(data, state, state.trial, state.present)
            for item in range(len(walk.station)):
                if walk.station[item] != state.present.station[item]:
                    put(data.graph, walk, item, state.present.station[item])
        _copy_design(state.present, state.trial)
    return False
