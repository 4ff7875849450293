"""A case and a plan as the annealing kernels hold them."""

import random
from itertools import accumulate

import numpy as np

from mmal_core.blocks.moves import lists, make_graph, make_walk
from mmal_core.engine.kernels import ints, zeros
from mmal_core.exact import ceil_div
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import Plan, crews_of
from mmal_core.problems.walking.kernel import Data, Design, State

_LACK_WEIGHT, _LACK_WEIGHT_PER_CYCLE = 150, 300  # of `kernel.CYCLE_WEIGHT`: a long task is harder to place elsewhere
_EXTRA_QUANTILES = 0.1, 0.3, 0.5, 0.7, 1  # of the stations at which a model's extra covers its larger crew


def data_of(case: Case) -> Data:
    instance = case.instance
    items = case.freest
    crews = case.crews
    models = [
        [model for model in items.rows[row] if instance.times[task][model]] for row, task in zip(items.row, items.task)
    ]
    times = [
        [instance.times[task][model] * case.slowness[size][task] for size in crews]
        for task, needing in zip(items.task, models)
        for model in needing
    ]
    longest = [max(by_model) for by_model in items.times]
    free_equipment = not any(map(any, case.prices))
    return Data(
        graph=make_graph(items, case.stations),
        row_at=ints([0, *accumulate(map(len, items.index))]),
        task=ints(items.task),
        models=lists(models),
        times=ints(times),
        capacity=ints([case.capacity[size] for size in crews]),
        reach=np.array([0, *(case.fastest[size] for size in crews)], dtype=float),
        work=np.array(instance.model_work) / instance.cycle,
        weight=ints([_LACK_WEIGHT + ceil_div(_LACK_WEIGHT_PER_CYCLE * time, instance.cycle) for time in longest]),
        tools=lists(case.tools),
        prices=ints(case.prices).reshape(case.stations, len(instance.line.equipment)),
        limits=ints(case.limits),
        limited=ints([model for model, limit in enumerate(case.limits) if case.limited and limit < case.stations]),
        worker_cost=max(case.worker_cost, 1) if free_equipment else case.worker_cost,  # something must have a price
        stationary=case.stationary,
    )


def staffing_of(case: Case, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    """Of the ways to write the plan's crews as a base by station plus an extra by model, a cheap one."""
    crews = ints(crews_of(case, plan.kind, plan.stations))
    limited = ints(case.units) < case.stations

    def base(extra: np.ndarray) -> np.ndarray:
        return (crews - extra).max(axis=1).clip(1)

    def workers(extra: np.ndarray) -> int:
        return int(base(extra).sum() + extra @ case.units)

    options = [zeros(len(limited))]
    if limited.any():
        above = np.quantile(crews - crews.min(axis=1, keepdims=True), _EXTRA_QUANTILES, axis=0)
        options += list(limited * above.astype(np.int64))
    extra = min(options, key=workers)
    steps = [*np.eye(len(limited), dtype=np.int64)[limited], ints(limited)]
    while True:
        nearby = min(((extra + sign * step).clip(0) for step in steps for sign in (1, -1)), key=workers)
        if workers(nearby) >= workers(extra):
            return base(extra), extra
        extra = nearby


def design_of(case: Case, data: Data, plan: Plan) -> Design:
    stations = case.freest.widened(case.items[plan.kind], plan.stations)
    base, extra = staffing_of(case, plan)
    return Design(ints(stations), base, extra, ints(plan.pieces).reshape(data.prices.shape))


def state_of(case: Case, start: Design, rng: random.Random) -> State:
    walk = make_walk(case.freest, start.station.tolist(), rng.getrandbits(30))
    shape = case.stations, len(case.limits), len(case.crews)
    return State(
        walk=walk,
        trial=start._replace(station=walk.station),
        present=Design(*(array.copy() for array in start)),
        best=Design(*(array.copy() for array in start)),
        cover=zeros(case.stations, len(case.tools) + 1),
        loads=zeros(*shape),
        lacking=zeros(*shape),
        misfit=np.zeros((case.stations, len(case.limits))),
        costs=zeros(3),
    )
