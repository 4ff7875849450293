"""The methods for task assignment."""

from functools import partial

from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.problems.walking import reading, search
from mmal_core.problems.walking.automatic import auto, stricter
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.evaluate import describe, evaluate
from mmal_core.problems.walking.matheuristics import constructive, fix_and_optimize
from mmal_core.problems.walking.model import WalkingModel


def model_alone(case: Case, run: Run) -> None:
    search.pack_tightly(case, run)
    if not optimize(run, partial(WalkingModel, case, pictures=case.settings.method == "scenarios")):
        search.construct(case, run)
        search.search(case, run)
    elif run.figures:
        run.offer(equipped(case, run.plan.kind, run.plan.stations))


def fixed_plan(case: Case, run: Run) -> None:
    if case.settings.assignment == "fixed":
        model_alone(case, run)
    else:
        stricter(case, run, model_alone, 1, run.left, assignment="fixed")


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
