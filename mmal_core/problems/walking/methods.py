"""The methods for task assignment."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.errors import Impossible
from mmal_core.problems.walking import reading, search
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.evaluate import describe, evaluate
from mmal_core.problems.walking.matheuristics import constructive, fix_and_optimize
from mmal_core.problems.walking.model import WalkingModel

_SOON_PROVED = 200  # tasks times stations; on a smaller line, the steps before the proof shrink to a moment
_LARGE_MODEL = (
    500  # items times stations; a smaller model is proved sooner with a light LP, a larger one bounded better
)
_FIXED_SHARE = 0.05  # of the time, for a fixed plan to start from
_STATIONARY_SHARE, _STATIONARY_SECONDS = 0.02, 0.1  # likewise for a plan with stationary workers
_HEAD_START = 0.2  # seconds of search before the model is built
_MAIN_SHARE, _TIDYING_SECONDS = 0.98, 0.3  # the rest brings tasks back together that part for no gain


def _stricter(
    case: Case, run: Run, method: Callable[[Case, Run], None], share: float, seconds: float, **change: str
) -> None:
    """Solve a stricter variant, whose plans are valid here too."""
    try:
        strict = Case(case.instance.line, replace(case.settings, stations=case.stations, **change))  # type: ignore[arg-type]
    except Impossible:
        return

    step = run.part(share, seconds, evaluate=partial(evaluate, strict), until=lambda: run.proved)
    step.prove(strict.bound)
    method(strict, step)


def _search_alone(case: Case, run: Run) -> None:
    search.construct(case, run)
    search.search(case, run)


def auto(case: Case, run: Run) -> None:
    search.construct(case, run)
    size = min(1, (len(case.instance.tasks) * case.stations / _SOON_PROVED) ** 2)
    if case.settings.assignment == "model":
        _stricter(case, run, _search_alone, _FIXED_SHARE, size, assignment="fixed")
    elif not case.stationary:
        _stricter(case, run, _search_alone, _STATIONARY_SHARE, _STATIONARY_SECONDS * size, workers="stationary")

    def prove(run: Run) -> None:
        large = len(case.freest) * case.stations > _LARGE_MODEL
        if not optimize(run, partial(WalkingModel, case), num_workers=1, linearization_level=2 if large else 1):
            search.search(case, run, seed=1)

    search_and_prove(run.part(_MAIN_SHARE, exact=True), partial(search.search, case), prove, _HEAD_START * size)
    tidying = run.part(seconds=_TIDYING_SECONDS, evaluate=run.evaluate)
    tidying.offer(run.plan)
    search.reunite(case, tidying)


def model_alone(case: Case, run: Run) -> None:
    search.pack_tightly(case, run)
    if not optimize(run, partial(WalkingModel, case, pictures=case.settings.method == "scenarios")):
        _search_alone(case, run)
    elif run.figures:
        run.offer(equipped(case, run.plan.kind, run.plan.stations))


def fixed_plan(case: Case, run: Run) -> None:
    if case.settings.assignment == "fixed":
        model_alone(case, run)
    else:
        _stricter(case, run, model_alone, 1, run.left, assignment="fixed")


METHODS = {
    "auto": auto,
    "mip": model_alone,
    "scenarios": model_alone,
    "constructive": constructive,
    "fix-optimize": fix_and_optimize,
    "fixed-plan": fixed_plan,
}
PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods=METHODS,
    model=WalkingModel,
    carry_bound=reading.carry_bound,
)
