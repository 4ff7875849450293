"""The classic solver on this case, and evening out its plan."""

from functools import partial
from typing import Any

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.classic import solver, u_line
from mmal_core.blocks.ends import Ends, depths
from mmal_core.blocks.moves import make_graph, make_walk, station_loads
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run
from mmal_core.problems.balance import kernel
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import Layout
from mmal_core.problems.balance.plant_search import first_plan

_STEPS_PER_TASK, _MOST_STEPS = 2000, 1_000_000  # evening out is a finish, and must not keep the answer waiting
_UNCOMPILED_STEPS = 2000  # what plain Python does in a moment
_COOLING = 300  # from the first temperature to the last


def classic(case: Case, run: Run, share: float) -> None:
    """It knows nothing of a limit on moves, so under one its plans may be refused; its bounds hold all the same."""
    packing = case.packing
    stations = case.stations
    shape: Any = u_line if case.u_shaped else solver
    if not case.searches_prove:
        first_plan(case, run)
        too_long = not stations and packing.table.max() > packing.capacity
        if too_long or any(one == other for one, other in packing.apart) or not all(packing.allowed.values()):
            return  # only the model can part what this packing has joined

    def offer(placed: list[int]) -> None:
        run.offer(packing.by_item(u_line.split(placed)[0] if case.u_shaped else placed))

    evaluate = partial(shape.longest_station, packing, stations) if stations else shape.count_stations
    step = run.part(share, evaluate=evaluate, forward=offer, exact=case.searches_prove, until=lambda: run.proved)
    if stations:
        shape.shortest_cycle(packing, stations, step)
    else:
        shape.fewest_stations(packing, step)


def ends_can_help(case: Case) -> bool:
    """With several loads for each task, the beams' own bounds are weak."""
    fewest_on_straight_line = not case.stations and not case.u_shaped
    return fewest_on_straight_line and case.searches_prove and case.loads.shape[1] > 1 and not case.settings.iterations


def prove_by_ends(case: Case, run: Run) -> None:
    while run.figures and not run.over and _ends_rule_out(case, run, stations := int(run.bound)):
        run.prove(stations + 1)


def _ends_rule_out(case: Case, run: Run, stations: int) -> bool:
    for depth in depths(stations):
        build = partial(Ends, case.instance, case.loads.tolist(), case.packing.capacity, stations, depth)
        question = run.part(evaluate=lambda stretches: Figures(0, {}), forward=lambda stretches: None)
        optimize(question, build, num_workers=1)
        if not question.plan:
            return question.proved
    return False


def even_out(case: Case, run: Run) -> None:
    """Quicker than `polish`, where only evenness is left. First hot enough to move the longest task, then fine."""
    longest = case.loads.max(axis=1).astype(float)
    for hot in (longest.max() ** 2, (np.median(longest) / 2) ** 2):
        _anneal(case, run, max(hot, 1))


def _anneal(case: Case, run: Run, hot: float) -> None:
    layout = Layout(case, run.plan)
    times = np.ascontiguousarray(case.loads)
    walk = make_walk(case.items, layout.stations, run.settings.seed)
    loads = station_loads(times, walk, layout.count)
    heights = loads.max(axis=1).astype(float)
    best = walk.station.copy()
    in_full = run.settings.iterations or kernel.even_out.ready()
    steps = min(_STEPS_PER_TASK * len(best), _MOST_STEPS) if in_full else _UNCOMPILED_STEPS
    state = walk, loads, heights, best, np.zeros(2)
    graph = make_graph(case.items, layout.count)
    advance = partial(kernel.even_out, graph, times, layout.cycle, *state, hot, hot / _COOLING, steps)
    in_slices(run.part(evaluate=run.evaluate), steps, advance, lambda: run.offer(best.tolist()))
