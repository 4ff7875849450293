"""The methods for two-sided lines."""

from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.problems.two_sided import reading, search
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import describe, evaluate
from mmal_core.problems.two_sided.model import TwoSidedModel

_PROVABLE_TASKS = 50  # beyond this the full model proves nothing in seconds, and a second search pays more
_RELAXED_SHARE = 0.25  # of the time, for the model without waiting, which gives bounds soonest


def _model(case: Case, run: Run, timed: bool = True) -> TwoSidedModel:
    most = len(case.sides) + case.items.last_station_named
    return TwoSidedModel(case, case.stations or max(1, int(min(run.score - 1, most))), timed)


def search_alone(case: Case, run: Run) -> None:
    search.construct(case, run)
    search.search(case, run)


def auto(case: Case, run: Run) -> None:
    def prove(run: Run) -> None:
        small = len(case.sides) <= _PROVABLE_TASKS
        if small or case.stations:
            optimize(run.part(_RELAXED_SHARE, exact=True), partial(_model, case, run, timed=False), num_workers=1)
        if not small or not optimize(run, partial(_model, case, run), num_workers=1):
            search.search(case, run, seed=1)

    search.construct(case, run)
    search_and_prove(run, partial(search.search, case), prove)


def model_alone(case: Case, run: Run) -> None:
    if not case.stations:
        search.construct(case, run)  # tells how many stations the model needs at most
    if not optimize(run, partial(_model, case, run)):
        search_alone(case, run)


def whole_model(case: Case) -> TwoSidedModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    search.construct(case, run)
    return TwoSidedModel(case, case.stations or int(min(run.score, len(case.sides))))


METHODS = {"auto": auto, "mip": model_alone, "search": search_alone, "balance-first": search.balance_first}
PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods=METHODS,
    model=whole_model,
    carry_bound=reading.carry_bound,
)
