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


def _stricter(
    case: Case, run: Run, method: Callable[[Case, Run], None], share: float, seconds: float, **change: str
) -> None:
    """Solve a stricter variant, whose plans are valid here too."""
    try:
        strict = Case(case.instance.line, replace(case.settings, stations=case.stations, **change))  # type: ignore[arg-type]
    except Impossible:
        return

    part = run.part(share, seconds, evaluate=partial(evaluate, strict), until=lambda: run.proved)
    part.prove(strict.bound)
    method(strict, part)


def _search_alone(case: Case, run: Run) -> None:
    search.construct(case, run)
    search.search(case, run)


def auto(case: Case, run: Run) -> None:
    search.construct(case, run)
    brief = min(1, (len(case.instance.tasks) * case.stations / 200) ** 2)  # on a small line the proof is soon done
    if case.settings.assignment == "model":
        _stricter(case, run, _search_alone, 0.05, brief, assignment="fixed")
    elif not case.stationary:
        _stricter(case, run, _search_alone, 0.02, 0.1 * brief, workers="stationary")

    def prove(run: Run) -> None:
        level = 1 if len(case.own) * case.stations <= 500 else 2  # small models are proved sooner, large ones bounded
        if not optimize(run, partial(WalkingModel, case), num_workers=1, linearization_level=level):
            search.search(case, run, seed=1)

    search_and_prove(run.part(0.98, exact=True), partial(search.search, case), prove, 0.2 * brief)
    tidying = run.part(seconds=0.3, evaluate=run.evaluate)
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
