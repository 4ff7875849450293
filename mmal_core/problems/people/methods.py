"""The methods for placing people."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import InvalidPlan
from mmal_core.problems.people import reading, search, trading
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.evaluate import Roster, describe, evaluate
from mmal_core.problems.people.model import PeopleModel
from mmal_core.problems.people.staffing import Plan
from mmal_core.problems.people.starts import like_today
from mmal_core.problems.people.trainings import Trainings

# Shares of the time that is left.
_MAIN_SHARE = 0.97  # the rest evens out the loads
_PLAIN_SHARE = 0.2  # for the problem without its trainings or its limit on moves
_REBALANCE_SHARE = 0.8  # the rest looks for the same cycle with fewer moves

_THREADS_BESIDE_BRANCHING = 2  # of CP-SAT: more would starve the branching, which is the quicker of the two


def _plain(case: Case, run: Run) -> None:
    """The beams know neither moves nor trainings. So a plan of theirs may be refused, and a bound may not hold."""
    if not case.is_covered:
        return
    relaxed = run.part(
        evaluate=lambda plan: Figures(Roster(case, plan).cycle, {}), exact=not case.trainings, until=lambda: run.proved
    )
    relaxed.prove(case.staffing.bound)
    search.first_plan(case, relaxed)
    if not relaxed.over:
        search.kernels_ready()  # loading them must not use up the share
        search.Descent(case, relaxed.part(_PLAIN_SHARE, exact=True)).search()


def _beside_model(case: Case, run: Run, searching: Callable[[], object], **tuning: int) -> None:
    if run.settings.iterations:  # a race between the two would make the plan vary
        searching()
    else:
        side_by_side(searching, lambda: optimize(run, partial(PeopleModel, case, run.score), improve=True, **tuning))


def _fewest_moves(case: Case, run: Run) -> None:
    best = run.score

    def moves(plan: Plan) -> Figures:
        figures = evaluate(case, plan)
        if figures.score > best:
            raise InvalidPlan("The plan is worse.")
        return replace(figures, score=figures.metrics["tasks_moved"], rank=())

    step = run.part(_MAIN_SHARE, evaluate=moves)
    step.offer(run.plan)
    optimize(step, partial(PeopleModel, case, best, fewest_moves=True))


def _rebalance(case: Case, run: Run) -> None:
    for closed in trading.closings(case):
        if run.left or not run.figures:
            run.offer(like_today(case, closed)[0])
    _plain(case, run)
    step = run.part(_REBALANCE_SHARE, exact=True)
    _beside_model(case, step, partial(trading.keep_trading, case, step))
    if run.figures and not run.settings.iterations:
        _fewest_moves(case, run)


def _train(case: Case, run: Run) -> None:
    _plain(case, run)
    step = run.part(_MAIN_SHARE, exact=True)
    trading.polish(case, step)

    def branch() -> None:
        if search.wait_for_kernels(case, step):
            Trainings(case, step, search.BY_PACE[0]).search()

    _beside_model(case, step, branch, num_workers=_THREADS_BESIDE_BRANCHING)


def _shortest_cycle(case: Case, run: Run) -> None:
    search.first_plan(case, run)
    step = run.part(_MAIN_SHARE, exact=True)
    if not run.settings.iterations and not step.over and not search.kernels_ready():
        meanwhile = step.part(exact=True, until=search.kernels_ready)
        _beside_model(case, meanwhile, search.Descent(case, meanwhile).search)
    search.Descent(case, step, polish=partial(trading.polish, case, step)).search()


def auto(case: Case, run: Run) -> None:
    if case.settings.max_moves is not None:
        _rebalance(case, run)
    elif case.trainings:
        _train(case, run)
    else:
        _shortest_cycle(case, run)
    if run.figures:
        trading.polish(case, run.part(evaluate=run.evaluate), gain=0, start=run.plan)


def model_alone(case: Case, run: Run) -> None:
    if not optimize(run, partial(PeopleModel, case, run.score - 1)):
        auto(case, run)


PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods={"auto": auto, "mip": model_alone},
    model=lambda case: PeopleModel(case, math.inf),
    carry_bound=reading.carry_bound,
)
