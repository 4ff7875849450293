"""The methods for the conveyor problem."""

import statistics
from functools import partial
from typing import Any

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.problems.conveyor import reading
from mmal_core.problems.conveyor.bounds import prove_by_ends
from mmal_core.problems.conveyor.case import KINDS, Case
from mmal_core.problems.conveyor.evaluate import describe, evaluate
from mmal_core.problems.conveyor.genetic import genetic
from mmal_core.problems.conveyor.model import ConveyorModel
from mmal_core.problems.conveyor.search import Stages, tidy
from mmal_core.problems.conveyor.stretches import Stretches

_CONSTRUCT_SECONDS = 0.15  # for each kind's first plan, so that a page has an answer at once
_HEAD_START = 0.3  # seconds in which the search settles easy cases before a model is built
_FEWER_STATIONS_SHARE = 1 / 8  # of the time left, for the classic solver's second look
# In items times stations. The model is tried if it is small, or small for the time limit.
_SMALL_MODEL, _ENTRIES_PER_SECOND = 1000, 150
_QUICK_MODEL = 150  # one of this size is solved about as soon as its ends
_ENDS_SHARE = 0.12  # of the time left, for the bound from the ends
_FEW_DUPLICATES = 2
_TIDYING_SHARE, _TIDYING_PER_ITEM = 0.1, 0.003  # of the time, and in seconds; the lesser counts
_TRY_SHARE, _GROWTH = 0.4, 1 / 8  # the model alone: time for one number of stations, and how many more to try next


def _prove(case: Case, run: Run, **tuning: Any) -> bool:
    """The best plan's cost limits how many stations a better one can afford."""
    return optimize(run, lambda: ConveyorModel(case, max(1, case.most_stations(run.score - 1))), **tuning)


def auto(case: Case, run: Run) -> None:
    free_duplicates = len(case.items) > 1 and not all(case.duplicate_prices)
    seconds = _TIDYING_PER_ITEM * len(case.freest)
    reserved = min(_TIDYING_SHARE * run.left, seconds) if free_duplicates else 0
    _search_and_prove(case, run.part(seconds=run.left - reserved, exact=True))

    def is_tidy() -> bool:
        return not (run.figures and run.figures.metrics["duplicates"])

    if free_duplicates and not is_tidy():
        tidying = run.part(seconds=seconds, evaluate=run.evaluate, until=is_tidy)
        tidying.offer(run.plan)
        tidy(case, tidying)


def _duplicates_cannot_pay(case: Case, run: Run) -> bool:
    """Hardly, since all that is left to gain is worth only one or two."""
    return run.score - run.bound < _FEW_DUPLICATES * statistics.fmean(case.duplicate_prices)


def _search_and_prove(case: Case, run: Run) -> None:
    """On a large line, one thread searches the fixed assignment just as if that had been asked for. So a freer
    question does not get a worse plan for having shared its time."""
    stages = Stages(case, run)
    stages.construct(_CONSTRUCT_SECONDS)
    entries = len(case.freest) * case.least[case.freest.kind]
    too_large = entries > max(_SMALL_MODEL, _ENTRIES_PER_SECOND * run.settings.time_limit)
    split = too_large and len(case.items) > 1 and case.least["fixed"] <= case.most and not run.settings.iterations
    stretchy = Stretches.suit(case)

    def prove(run: Run) -> None:
        if run.score > run.bound + case.station_price:  # a station may yet be saved
            stages.construct(run.left * _FEWER_STATIONS_SHARE)
        if split:
            stages.search(run.part(until=lambda: stretchy and _duplicates_cannot_pay(case, run)), KINDS[1:])
        if stretchy and entries > _QUICK_MODEL:
            prove_by_ends(case, run.part(_ENDS_SHARE, exact=True))
        if not too_large and _prove(case, run, num_workers=1):
            return
        if stretchy and (split or len(case.items) == 1):
            stages.shorten(run)
        stages.search(run, KINDS[1:] if split else KINDS)

    search_and_prove(run, partial(stages.search, only=KINDS[:1] if split else KINDS), prove, head_start=_HEAD_START)


def model_alone(case: Case, run: Run) -> None:
    """With no plan to limit the stations, try the fewest first, and more until there is one."""
    stations, most = max(case.least[case.freest.kind], case.freest.last_station_named), case.most_stations(run.score)
    while not run.figures and not run.over and stations < most:
        if not optimize(run.part(_TRY_SHARE, until=lambda: bool(run.figures)), partial(ConveyorModel, case, stations)):
            break
        stations += 1 + int(stations * _GROWTH)
    if not _prove(case, run):
        auto(case, run)


def whole_model(case: Case) -> ConveyorModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    Stages(case, run).construct(0)
    return ConveyorModel(case, case.most_stations(run.score))


PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods={"auto": auto, "mip": model_alone, "genetic": genetic},
    model=whole_model,
    carry_bound=reading.carry_bound,
)
