"""First plans, and the annealing that improves them."""

import random
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.classic.solver import balance_each_part
from mmal_core.blocks.moves import lists, make_graph, make_walk
from mmal_core.blocks.packing import spread_evenly
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.exact import ceil_div
from mmal_core.problems.walking import kernel, task_kernel
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.evaluate import Plan, crews_of
from mmal_core.problems.walking.kernel import Data, Design


def pack_tightly(case: Case, run: Run, seconds: float = 0.3) -> list[int] | None:
    """With the largest crews everywhere this is the classic problem, which tells whether the stations suffice."""
    crew = case.crews[-1]
    loads = partial(case.crew_loads, size=crew)
    least, stations = balance_each_part(case.own, loads, case.capacity[crew], run, seconds)
    if least > case.stations:
        case.least_stations = least
        run.prove(float("inf"))
    return stations


def construct(case: Case, run: Run) -> None:
    for kind, items in case.items.items():
        run.offer(equipped(case, kind, spread_evenly(items, case.stations)))
    for seconds in (0.3, 3):
        if not run.figures and not run.proved:
            run.offer(equipped(case, case.own.kind, pack_tightly(case, run, seconds)))


def _data(case: Case) -> Data:
    instance, items, crews = case.instance, case.own, case.crews
    models = [
        [model for model in items.rows[row] if instance.times[task][model]] for row, task in zip(items.row, items.task)
    ]
    times = [
        [instance.times[task][model] * case.slowness[size][task] for size in crews]
        for task, own in zip(items.task, models)
        for model in own
    ]
    return Data(
        make_graph(items, case.stations),
        ints([0, *accumulate(map(len, items.index))]),
        ints(items.task),
        lists(models),
        ints(times),
        ints([case.capacity[size] for size in crews]),
        np.array([0, *(case.fastest[size] for size in crews)], dtype=float),
        np.array(instance.model_work) / instance.cycle,
        ints([150 + ceil_div(300 * max(own), instance.cycle) for own in items.times]),
        lists(case.tools),
        ints(case.prices).reshape(case.stations, len(instance.line.equipment)),
        ints(case.limits),
        ints([model for model, limit in enumerate(case.limits) if case.limited and limit < case.stations]),
        max(case.worker_cost, not any(map(any, case.prices))),
        case.stationary,
    )


def _design(case: Case, data: Data, plan: Plan) -> Design:
    """Of the ways to write the plan's crews as base plus extra, a cheap one."""
    crews, extra = ints(crews_of(case, plan.kind, plan.stations)), zeros(len(case.limits))

    def base(extra: np.ndarray) -> np.ndarray:
        return (crews - extra).max(axis=1).clip(1)

    options = [extra]
    for share in (0.1, 0.3, 0.5, 0.7, 1):
        above = np.quantile(crews - crews.min(axis=1, keepdims=True), share, axis=0).astype(np.int64)
        options.append(np.where(np.isin(np.arange(len(extra)), data.limited), above, 0))
    extra = min(options, key=lambda extra: base(extra).sum() + extra @ data.limits)
    stations = case.own.widened(case.items[plan.kind], plan.stations)
    return Design(ints(stations), base(extra), extra, ints(plan.pieces).reshape(data.prices.shape))


def _lean_design(case: Case, data: Data, plan: Plan, rng: random.Random) -> Design:
    """Staffing with next to no slack, and all equipment everywhere. Small steps seldom lead to such a pattern."""
    stations, most, least = case.stations, case.crews[-1], ints(case.least_crews)
    limited = np.isin(np.arange(len(least)), data.limited)
    options = []
    for total in range(int(least[~limited].max(initial=stations)), stations * most + 1):
        extra = np.where(limited, -((total - least - rng.choice((0, 0, 1))) // stations), 0).clip(0, most - 1)
        options.append((total + int(extra @ data.limits) + rng.uniform(0, 2.5), total, extra))
    _, total, extra = min(options, key=lambda option: option[0])
    places = rng.sample(range(stations * (most - 1)), total - stations)
    base = 1 + np.bincount(ints(places) % stations, minlength=stations)
    placed = case.own.widened(case.items[plan.kind], plan.stations)
    return Design(ints(placed), ints(base), ints(extra), zeros(*data.prices.shape) + most)


def search(case: Case, run: Run, seed: int = 0) -> None:
    """Changing the design and refitting the tasks suits a model-dependent assignment, whose models refit one by one.
    A fixed one is too rigid for that: there the tasks move, and the design follows."""
    rng, data = random.Random(run.settings.seed + seed), _data(case)
    classes = _classes(case, data) if case.own.kind == "fixed" else None
    usual = float(data.prices.mean() if data.prices.any() else data.worker_cost)
    unit = (usual + (data.worker_cost or usual)) / 2
    for number, steps in enumerate(rounds(run, 40_000, 1.4 if classes else 1.2, 40_000 * len(data.task))):
        if not run.figures:
            return
        start, heat = _design(case, data, run.plan), unit * rng.choice((0.6, 1, 1.4))
        if classes and (number % 5 < 4 or case.stations > 7):
            _move_tasks(case, run, data, classes, start, heat, unit * rng.choice((2, 3, 6)), steps, rng)
            continue
        for _ in range(5 if number % 2 else 0):
            if lean := _change_design(case, run, data, _lean_design(case, data, run.plan, rng), heat, 1, rng):
                start = _design(case, data, lean)
                break
        _change_design(case, run, data, start, heat, steps // 10, rng)


def _change_design(
    case: Case, run: Run, data: Data, start: Design, heat: float, steps: int, rng: random.Random
) -> Plan | None:
    walk = make_walk(case.own, start.station.tolist(), rng.getrandbits(30))
    present, best = (Design(*(array.copy() for array in start)) for _ in range(2))
    shape = case.stations, len(case.limits), len(case.crews)
    cover, trial = zeros(case.stations, len(case.tools) + 1), start._replace(station=walk.station)
    state = kernel.State(walk, trial, present, best, cover, zeros(*shape), zeros(*shape), np.zeros(shape[:2]), zeros(3))
    found: list[Plan | None] = [None]

    def harvest() -> None:
        if state.costs[1]:
            found[0] = equipped(case, case.own.kind, best.station.tolist())
            run.offer(found[0])
            run.offer(Plan(case.own.kind, best.station.tolist(), best.pieces.tolist()))

    advance = partial(kernel.anneal, data, state, rng.choice((0.08, 0.15, 0.2, 0.5)) * heat, 0.05 * heat, steps)
    in_slices(run, steps, advance, when_changed(state.costs[1:2], harvest))
    return found[0]


def _classes(case: Case, data: Data) -> task_kernel.Classes | None:
    """Tasks that the same equipment can do form a class. None if there are more than fit the bits of a word."""
    classes = sorted(set(case.tools), key=len)
    if len(classes) > 62:
        return None
    kinds = range(data.prices.shape[1])
    return task_kernel.Classes(
        ints([classes.index(case.tools[task]) for task in case.own.task]),
        ints([sum(1 << bit for bit, tools in enumerate(classes) if tool in tools) for tool in kinds]),
        ints(np.argsort(data.prices, axis=1, kind="stable")),
        sum(1 << bit for bit, tools in enumerate(classes) if tools),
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
    walk = make_walk(case.own, start.station.tolist(), rng.getrandbits(30))
    stations, models, crews = case.stations, len(case.limits), len(case.crews)
    state = task_kernel.State(
        walk,
        start.extra,
        zeros(stations, models, crews),
        zeros(stations, models, int(classes.of_item.max()) + 1),
        zeros(stations, models),
        np.zeros((stations, 3)),
        np.zeros((stations, 3)),
        zeros(stations + 1),
        zeros(4 * crews + 63, crews + 2),
        zeros(1 << 14, crews + 2),
        walk.station.copy(),
        np.array([np.inf]),
    )
    advance = partial(task_kernel.anneal, data, classes, state, 0.6 * heat, 0.08 * heat, heat, fine, steps)
    harvest = when_changed(state.least, lambda: run.offer(equipped(case, case.own.kind, state.best.tolist())))
    in_slices(run, steps, advance, harvest)


def reunite(case: Case, run: Run) -> None:
    """Among plans of one cost, prefer one in which fewer tasks change station: try each such task at one station."""
    if not run.figures or run.plan.kind == "fixed":
        return
    items = case.own
    for task in range(len(case.instance.tasks)):
        own = [index[task] for index in items.index if task in index]
        places = [run.plan.stations[item] for item in own]
        for station in sorted(set(places), key=places.count, reverse=True) if len(set(places)) > 1 else []:
            stations = [station if item in own else old for item, old in enumerate(run.plan.stations)]
            if not run.left or run.offer(replace(run.plan, stations=stations)):
                break
        if not run.left:
            return
