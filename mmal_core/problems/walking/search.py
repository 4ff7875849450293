"""First plans, and the annealing that improves them."""

import random
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.classic.solver import balance_each_part
from mmal_core.blocks.moves import make_walk
from mmal_core.blocks.packing import spread_evenly
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.walking import kernel, task_kernel
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.designs import data_of, design_of, state_of
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.evaluate import Plan
from mmal_core.problems.walking.kernel import Data, Design

_PACKING_SECONDS = 0.3, 3  # a quick try at a first plan, then a patient one
_LEAN_NOISE = 2.5  # workers, so that staffings near the cheapest get their turn
_LEAN_TRIES = 5  # in every other round; most lean designs cannot be made to fit

_FIRST_STEPS, _MOST_STEPS_PER_ITEM = 40_000, 40_000  # of a round
_TASK_GROWTH, _DESIGN_GROWTH = 1.4, 1.2  # designs gain more from fresh starts than from long rounds
_STEPS_PER_DESIGN = 10  # a move on the design, with its repair, counts as that many
_DESIGN_EVERY, _SHORT_LINE = 5, 7  # up to so many stations, a fixed assignment too can be refitted in some rounds

# Each round draws from these, because no one value suits all lines.
_HEATS = 0.6, 1, 1.4  # in the usual price of a worker or piece
_FINES = 2, 3, 6  # in that price too, for a cycle of overload or a broken restriction
_DESIGN_HOT, _DESIGN_COLD = (0.08, 0.15, 0.2, 0.5), 0.05  # in the round's heat
_TASK_HOT, _TASK_COLD = 0.6, 0.08

_MOST_CLASSES = 62  # the bits of a word
_CACHE_ROWS = 1 << 14  # a power of two


def pack_tightly(case: Case, run: Run, seconds: float = _PACKING_SECONDS[0]) -> list[int] | None:
    """With the largest crews everywhere this is the classic problem, which tells whether the stations suffice."""
    crew = case.crews[-1]
    loads = partial(case.crew_loads, size=crew)
    least, stations = balance_each_part(case.freest, loads, case.capacity[crew], run, seconds)
    if least > case.stations:
        case.least_stations = least
        run.prove(float("inf"))
    return stations


def construct(case: Case, run: Run) -> None:
    for kind, items in case.items.items():
        run.offer(equipped(case, kind, spread_evenly(items, case.stations)))
    for seconds in _PACKING_SECONDS:
        if not run.figures and not run.proved:
            run.offer(equipped(case, case.freest.kind, pack_tightly(case, run, seconds)))


def _lean_design(case: Case, data: Data, plan: Plan, rng: random.Random) -> Design:
    """Staffing with next to no slack, and all equipment everywhere. Small steps seldom lead to such a pattern."""
    stations = case.stations
    most = case.crews[-1]
    least = ints(case.least_crews)
    limited = np.isin(np.arange(len(least)), data.limited)
    options = []
    for total in range(int(least[~limited].max(initial=stations)), stations * most + 1):
        missing = least + rng.choice((0, 0, 1)) - total  # by model, along the line; at times with one to spare
        per_station = -(-missing // stations)  # rounded up
        extra = np.where(limited, per_station, 0).clip(0, most - 1)
        workers = total + int(extra @ data.limits)
        options.append((workers + rng.uniform(0, _LEAN_NOISE), total, extra))
    _, total, extra = min(options, key=lambda option: option[0])
    places = rng.sample(range(stations * (most - 1)), total - stations)
    base = 1 + np.bincount(ints(places) % stations, minlength=stations)
    placed = case.freest.widened(case.items[plan.kind], plan.stations)
    return Design(ints(placed), ints(base), ints(extra), zeros(*data.prices.shape) + most)


def search(case: Case, run: Run, seed: int = 0) -> None:
    """Changing the design and refitting the tasks suits a model-dependent assignment, whose models refit one by one.
    A fixed one is too rigid for that: there the tasks move, and the design follows."""
    rng = random.Random(run.settings.seed + seed)
    data = data_of(case)
    classes = _classes(case, data) if case.freest.kind == "fixed" else None
    usual = float(data.prices.mean() if data.prices.any() else data.worker_cost)
    unit = (usual + (data.worker_cost or usual)) / 2
    growth = _TASK_GROWTH if classes else _DESIGN_GROWTH
    for number, steps in enumerate(rounds(run, _FIRST_STEPS, growth, _MOST_STEPS_PER_ITEM * len(data.task))):
        if not run.figures:
            return
        start = design_of(case, data, run.plan)
        heat = unit * rng.choice(_HEATS)
        turn_of_design = (number + 1) % _DESIGN_EVERY == 0 and case.stations <= _SHORT_LINE
        if classes and not turn_of_design:
            _move_tasks(case, run, data, classes, start, heat, unit * rng.choice(_FINES), steps, rng)
            continue
        if number % 2:
            start = _lean_start(case, run, data, heat, rng) or start
        _change_design(case, run, data, start, heat, steps // _STEPS_PER_DESIGN, rng)


def _lean_start(case: Case, run: Run, data: Data, heat: float, rng: random.Random) -> Design | None:
    """The first of a few lean designs that the tasks can be made to fit."""
    for _ in range(_LEAN_TRIES):
        if lean := _change_design(case, run, data, _lean_design(case, data, run.plan, rng), heat, 1, rng):
            return design_of(case, data, lean)
    return None


def _change_design(
    case: Case, run: Run, data: Data, start: Design, heat: float, steps: int, rng: random.Random
) -> Plan | None:
    state = state_of(case, start, rng)
    best = state.best
    found: Plan | None = None

    def harvest() -> None:
        nonlocal found
        if state.costs[kernel.BEST]:
            found = equipped(case, case.freest.kind, best.station.tolist())
            run.offer(found)
            run.offer(Plan(case.freest.kind, best.station.tolist(), best.pieces.tolist()))

    advance = partial(kernel.anneal, data, state, rng.choice(_DESIGN_HOT) * heat, _DESIGN_COLD * heat, steps)
    in_slices(run, steps, advance, when_changed(state.costs[kernel.BEST : kernel.BEST + 1], harvest))
    return found


def _classes(case: Case, data: Data) -> task_kernel.Classes | None:
    """Tasks that the same equipment can do form a class. None if there are more than fit the bits of a word."""
    classes = sorted(set(case.tools), key=len)
    if len(classes) > _MOST_CLASSES:
        return None
    kinds = range(data.prices.shape[1])
    return task_kernel.Classes(
        of_item=ints([classes.index(case.tools[task]) for task in case.freest.task]),
        served=ints([sum(1 << bit for bit, tools in enumerate(classes) if tool in tools) for tool in kinds]),
        by_price=ints(np.argsort(data.prices, axis=1, kind="stable")),
        needy=sum(1 << bit for bit, tools in enumerate(classes) if tools),
    )


def _move_tasks(
    case: Case,
    run: Run,
    data: Data,
    classes: task_kernel.Classes,
    start: Design,
    heat: float,
    fine: float,
    steps: int,
    rng: random.Random,
) -> None:
    walk = make_walk(case.freest, start.station.tolist(), rng.getrandbits(30))
    stations = case.stations
    models = len(case.limits)
    crews = len(case.crews)
    most_pieces = 4 * crews + _MOST_CLASSES  # at one station, as far as the branch and bound looks
    state = task_kernel.State(
        walk=walk,
        extra=start.extra,
        loads=zeros(stations, models, crews),
        tally=zeros(stations, models, int(classes.of_item.max()) + 1),
        present=zeros(stations, models),
        figures=np.zeros((stations, 3)),
        former=np.zeros((stations, 3)),
        touched=zeros(stations + 1),
        stack=zeros(most_pieces + 1, crews + 2),
        known=zeros(_CACHE_ROWS, crews + 2),
        best=walk.station.copy(),
        least=np.array([np.inf]),
    )
    advance = partial(task_kernel.anneal, data, classes, state, _TASK_HOT * heat, _TASK_COLD * heat, heat, fine, steps)
    harvest = when_changed(state.least, lambda: run.offer(equipped(case, case.freest.kind, state.best.tolist())))
    in_slices(run, steps, advance, harvest)
