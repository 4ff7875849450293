"""Among equally good plans: fewer moves, fewer doubled tasks, less time beyond the cycle, and then even loads."""

from functools import partial
from itertools import accumulate

import numpy as np

from mmal_core.blocks.annealing import in_slices, when_changed
from mmal_core.blocks.moves import Graph, Walk, lists, make_rng, make_rules
from mmal_core.blocks.zones import FREE
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.balance import legs
from mmal_core.problems.balance import polish_kernel as kernel
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import Layout
from mmal_core.problems.balance.polish_kernel import DOUBLED, MOVED, OVERRUN, TERMS, UNEVEN, Round

_TYPICAL_UNITS = 48  # whose overruns steer the search; the evaluator then counts all
_STEPS_PER_TASK = {MOVED: 500, DOUBLED: 1000, OVERRUN: 2000, UNEVEN: 500}
_LEAST_STEPS, _MOST_STEPS = 10_000, 600_000  # polishing is a finish, and must not keep the answer waiting
_STEPS_A_SECOND = 400_000  # on the safe side: a round cut short never cools down
_UNCOMPILED_STEPS = 500  # what plain Python does in a moment
_ROUNDS = [  # temperatures in median tasks
    Round(0, hot=1.0, cold=0.005, mild=1.0, dear=20.0, steps=0),  # can reorder the whole line
    Round(0, hot=0.1, cold=0.002, mild=20.0, dear=100.0, steps=0),  # the fine work
]


def polish(case: Case, run: Run) -> None:
    for term in (MOVED, DOUBLED, OVERRUN, UNEVEN):
        for schedule in _ROUNDS:
            layout = Layout(case, run.plan, as_it_is=case.settings.max_moves is not None)
            moved = layout.moved if case.settings.max_moves is not None else 0
            to_gain = {MOVED: moved, DOUBLED: layout.doubled, OVERRUN: layout.overrun, UNEVEN: layout.count > 1}
            if to_gain[term] and run.left:
                _anneal(layout, run, schedule._replace(term=term))


def _anneal(layout: Layout, run: Run, schedule: Round) -> None:
    case = layout.case
    renumbers = not case.numbered and case.settings.max_moves is None
    operators, stations = _with_spare_places(layout) if renumbers else _as_they_are(layout)
    plant = _plant(layout, len(operators), may_close=renumbers and case.most_parallel > 1)
    positions = legs.positions(stations, layout.back, len(operators))
    sums = zeros(len(operators), plant.columns.shape[1])
    np.add.at(sums, stations, plant.columns)
    journal = 6 + 2 * max(map(len, case.items.groups))  # two groups trade places, and drag a few tasks along
    rng = make_rng(run.settings.seed + schedule.term)
    walk = Walk(ints(positions), zeros(journal), zeros(journal), zeros(journal), zeros(1), rng)
    terms = np.zeros((len(operators), TERMS))
    totals, trial, best = np.zeros((3, TERMS))
    state = kernel.State(walk, ints(operators), sums, terms, totals, trial, best, ints(positions), ints(operators))

    def harvest() -> None:
        found = plant.station_of[state.best_positions]
        number = (state.best_operators > 0).cumsum() - 1
        run.offer((number[found] if renumbers else found).tolist())

    task = float(np.median(case.loads.max(axis=1))) / plant.cycle
    goal = schedule._replace(hot=schedule.hot * task, cold=schedule.cold * task, steps=_steps(case, run, schedule.term))
    advance = partial(kernel.polish, _graph(case, plant.station_of), plant, state, goal)
    in_slices(run.part(evaluate=run.evaluate), goal.steps, advance, when_changed(best, harvest))


def _steps(case: Case, run: Run, term: int) -> int:
    steps = min(max(_LEAST_STEPS, _STEPS_PER_TASK[term] * len(case.items)), _MOST_STEPS)
    if run.settings.iterations:
        return steps
    if not kernel.polish.ready():
        return _UNCOMPILED_STEPS
    return max(1, min(steps, int(_STEPS_A_SECOND * run.left / 3)))


def _with_spare_places(layout: Layout) -> tuple[list[int], list[int]]:
    """Behind a parallel station lies a closed one, into which it can split."""
    crews = [[crew] if crew == 1 else [crew, 0] for crew in layout.operators]
    first = [0, *accumulate(map(len, crews))]
    return [crew for places in crews for crew in places], [first[station] for station in layout.stations]


def _as_they_are(layout: Layout) -> tuple[list[int], list[int]]:
    """Under a limit on moves, a station that has been emptied stays closed."""
    in_use = set(layout.stations)
    closes = layout.case.closes_gaps
    crews = [0 if closes and station not in in_use else crew for station, crew in enumerate(layout.operators)]
    return crews, layout.stations


def _plant(layout: Layout, stations: int, may_close: bool) -> kernel.Plant:
    case = layout.case
    items = case.items
    zone = ints(case.zone)
    zoned = zone != FREE
    can_overrun = case.units.differ and case.by_mean
    typical, shares = case.units.typical(_TYPICAL_UNITS) if can_overrun else (zeros(len(zone), 0), np.zeros(0))
    counts = [np.ones_like(zone), zoned, zoned * zone, zoned * zone**2]
    pairs = [*((*pair, 1) for pair in items.together), *((*pair, 0) for pair in items.apart)] if case.u_shaped else []
    way_out = list(range(stations))
    return kernel.Plant(
        columns=ints(np.column_stack([*counts, case.loads, case.limits.uses, typical])),
        loads=case.loads.shape[1],
        holds=ints([case.holds(crew, layout.cycle) for crew in range(case.most_parallel + 1)]),
        limits=case.limits.of_first(stations),
        shares=shares,
        cycle=layout.cycle / case.parts,
        cycle_ticks=layout.cycle / (case.parts * case.per),
        by_mean=case.by_mean,
        station_of=ints(way_out + way_out[::-1] if case.u_shaped else way_out),
        pairs=ints(pairs).reshape(len(pairs), 3),
        today=ints(case.today if case.settings.max_moves is not None else [-1] * len(zone)),
        fewest=0 if may_close else 1,
    )


def _graph(case: Case, station_of: np.ndarray) -> Graph:
    """Over positions. On a U, the restrictions on pairs speak of stations, so the kernel checks them itself."""
    items = case.items
    size = len(items)
    links = items.arcs if case.u_shaped else items.links
    apart = [] if case.u_shaped else items.apart
    rules = make_rules(neighbours(size, [*apart, *flipped(apart)]), items.allowed, int(station_of.max()) + 1)
    by_position = rules._replace(barred=ints(rules.barred[:, station_of]))
    before = lists(neighbours(size, flipped(links)))
    return Graph(before, lists(neighbours(size, links)), by_position, zeros(size), ints([size] * size))
