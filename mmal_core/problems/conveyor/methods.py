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


def _prove(case: Case, run: Run, **tuning: Any) -> bool:
    """The best plan's cost limits how many stations a better one can afford."""
    return optimize(run, lambda: ConveyorModel(case, max(1, case.most_stations(run.score - 1))), **tuning)


def auto(case: Case, run: Run) -> None:
    stages = Stages(case, run)
    stages.construct(0.15)

    def prove(run: Run) -> None:
        if run.score > run.bound + case.station_price:  # a station may yet be saved
            stages.construct(run.left / 8)
        if not _prove(case, run, num_workers=1):
            stages.search(run)

    search_and_prove(run, stages.search, prove, head_start=0.3)


def model_alone(case: Case, run: Run) -> None:
    """With no plan to limit the stations, try the fewest first, and more until there is one."""
    stations, most = max(case.least[case.own.kind], case.own.last_station_named), case.most_stations(run.score)
    while not run.figures and not run.over and stations < most:
        if not optimize(run.part(0.4, until=lambda: bool(run.figures)), partial(ConveyorModel, case, stations)):
            break
        stations += 1 + stations // 8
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
