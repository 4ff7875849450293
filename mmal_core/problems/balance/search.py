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
    if not run.figures:
        return
    layout, times = Layout(case, run.plan), ints(case.loads)
    walk = make_walk(case.items, layout.stations, run.settings.seed)
    loads, best = station_loads(times, walk, layout.count), walk.station.copy()
    usual = float(np.median(times.max(axis=1))) ** 2
    steps = min(3000 * len(best), 1_500_000) if run.settings.iterations or kernel.even_out.ready() else 3000
    state = walk, loads, loads.max(axis=1).astype(float), best, np.zeros(2)
    advance = partial(
        kernel.even_out,
        make_graph(case.items, layout.count),
        times,
        layout.cycle,
        *state,
        usual / 4,
        usual / 1000,
        steps,
    )
    in_slices(run.part(evaluate=run.evaluate), steps, advance, lambda: run.offer(best.tolist()))
