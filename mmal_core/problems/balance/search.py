"""The classic solver on this case, and evening out its plan."""

from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.classic import solver
from mmal_core.blocks.moves import make_graph, make_walk, station_loads
from mmal_core.engine.kernels import ints
from mmal_core.engine.run import Run
from mmal_core.problems.balance import kernel
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import Layout


def classic(case: Case, run: Run, share: float) -> None:
    """It knows nothing of a limit on moves, so under one its plans may be refused; its bounds hold all the same."""
    packing, stations = case.packing, case.stations
    evaluate = partial(solver.longest_station, packing, stations) if stations else solver.count_stations
    part = run.part(share, evaluate=evaluate, forward=lambda placed: run.offer(packing.by_item(placed)), exact=True)
    if stations:
        solver.shortest_cycle(packing, stations, part)
    else:
        solver.fewest_stations(packing, part)


def even_out(case: Case, run: Run) -> None:
    """First hot enough to move the longest task, then for the fine work."""
    longest = ints(case.loads).max(axis=1).astype(float)
    for hot in (longest.max() ** 2, np.median(longest) ** 2 / 4) if run.figures else ():
        _anneal(case, run, max(hot, 1))


def _anneal(case: Case, run: Run, hot: float) -> None:
    layout, times = Layout(case, run.plan), ints(case.loads)
    walk = make_walk(case.items, layout.stations, run.settings.seed)
    loads, best = station_loads(times, walk, layout.count), walk.station.copy()
    steps = min(2000 * len(best), 1_000_000) if run.settings.iterations or kernel.even_out.ready() else 2000
    state = walk, loads, loads.max(axis=1).astype(float), best, np.zeros(2)
    graph = make_graph(case.items, layout.count)
    advance = partial(kernel.even_out, graph, times, layout.cycle, *state, hot, hot / 300, steps)
    in_slices(run.part(evaluate=run.evaluate), steps, advance, lambda: run.offer(best.tolist()))
