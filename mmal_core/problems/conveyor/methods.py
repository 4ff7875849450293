"""The methods for the conveyor problem."""

from functools import partial
from typing import Any

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.problems.conveyor import reading
from mmal_core.problems.conveyor.case import Case
from mmal_core.problems.conveyor.evaluate import describe, evaluate
from mmal_core.problems.conveyor.genetic import genetic
from mmal_core.problems.conveyor.model import ConveyorModel
from mmal_core.problems.conveyor.search import Stages

_CONSTRUCT_SECONDS = 0.15  # for each kind's first plan, so that a page has an answer at once
_HEAD_START = 0.3  # seconds in which the search settles easy cases before a model is built
_FEWER_STATIONS_SHARE = 1 / 8  # of the time left, for the classic solver's second look
_TRY_SHARE, _GROWTH = 0.4, 1 / 8  # the model alone: time for one number of stations, and how many more to try next


def _prove(case: Case, run: Run, **tuning: Any) -> bool:
    """The best plan's cost limits how many stations a better one can afford."""
    return optimize(run, lambda: ConveyorModel(case, max(1, case.most_stations(run.score - 1))), **tuning)


def auto(case: Case, run: Run) -> None:
    stages = Stages(case, run)
    stages.construct(_CONSTRUCT_SECONDS)

    def prove(run: Run) -> None:
        if run.score > run.bound + case.station_price:  # a station may yet be saved
            stages.construct(run.left * _FEWER_STATIONS_SHARE)
        if not _prove(case, run, num_workers=1):
            stages.search(run)

    search_and_prove(run, stages.search, prove, head_start=_HEAD_START)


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
