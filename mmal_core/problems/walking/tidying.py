"""Among plans of one cost: the fewest tasks that change station, and then the fewest that leave the start's."""

import random
from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.moves import lists
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import neighbours
from mmal_core.problems.walking import tidy_kernel
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.designs import data_of, design_of, state_of
from mmal_core.problems.walking.evaluate import Plan, untidiness

_FIRST_STEPS, _MOST_STEPS, _GROWTH = 20, 3000, 1.8  # of a round, for each item
_FIRST_FINES = 2000, 200, 40  # for a cycle of misfit: the tighter the line, the less it can stray and still come back
_PULL = 0.3  # towards the start, for a task with all its items, where parting costs 1
_PATIENCE = 3  # rounds without a gain


def is_tidy(case: Case, plan: Plan | None) -> bool:
    return plan is None or not any(untidiness(case, plan))


def tidy(case: Case, run: Run, seed: int = 0) -> None:
    """`run` must not end at the proof of its cost."""
    if not run.settings.iterations and not tidy_kernel.anneal.ready():
        _reunite(case, run)
        return
    rng = random.Random(run.settings.seed + seed)
    data = data_of(case)
    items = case.freest
    twins = lists(neighbours(len(case.tools), ((task, item) for item, task in enumerate(items.task))))
    futile = 0
    lengths = rounds(run, _FIRST_STEPS * len(items), _GROWTH, _MOST_STEPS * len(items))
    for turn, steps in enumerate(lengths, seed):
        plan = run.plan
        state = state_of(case, design_of(case, data, plan), rng)
        tally = tidy_kernel.Tally(
            twins=twins,
            home=ints(case.home or [-1] * len(items)),
            pull=_PULL / len(items.rows) if len(items.rows) > 1 else 1.0,
            copies=zeros(len(case.tools), case.stations),
            places=zeros(len(case.tools)),
            counts=zeros(3),
            least=zeros(3),
            best=state.walk.station.copy(),
        )
        advance = partial(tidy_kernel.anneal, data, state, tally, float(_FIRST_FINES[turn % len(_FIRST_FINES)]), steps)
        in_slices(run, steps, advance, when_changed(tally.least, partial(_offer, case, run, plan, tally)))
        futile = futile + 1 if run.plan is plan else 0
        if futile == _PATIENCE:
            return


def _offer(case: Case, run: Run, plan: Plan, tally: tidy_kernel.Tally) -> None:
    run.offer(Plan(case.freest.kind, tally.best.tolist(), plan.pieces))


def _reunite(case: Case, run: Run) -> None:
    """Until the kernel is compiled: try each task that changes station at one station."""
    if run.plan.kind == "fixed":
        return
    items = case.freest
    for task in range(len(case.instance.tasks)):
        twins = [index[task] for index in items.index if task in index]
        places = [run.plan.stations[item] for item in twins]
        options = sorted(set(places), key=places.count, reverse=True) if len(set(places)) > 1 else []
        for station in options:
            stations = [station if item in twins else old for item, old in enumerate(run.plan.stations)]
            if not run.left or run.offer(replace(run.plan, stations=stations)):
                break
        if not run.left or run.plan.kind == "fixed":
            return
