"""The methods for the classic problem."""

from dataclasses import replace
from functools import partial

from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run
from mmal_core.errors import InvalidPlan
from mmal_core.problems.balance import reading, search
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import describe, evaluate
from mmal_core.problems.balance.model import BalanceModel
from mmal_core.problems.balance.settings import TEXTBOOK
from mmal_core.problems.balance.textbook import textbook

# Shares of the time that is left.
_CLASSIC_SHARE = 0.96  # the rest evens out the loads
_RESTRICTED_SHARE, _MODEL_SHARE = 0.5, 0.9  # under restrictions, the model gets about half
_BOUND_SHARE = 0.1  # under a limit on moves, the classic solver mostly gives the bound
_REBALANCE_SHARE = 0.8  # the rest looks for the same objective with fewer moves


def _fewest_moves(case: Case, run: Run) -> None:
    best = run.score

    def moves(plan: list[int]) -> Figures:
        figures = evaluate(case, plan)
        if figures.score > best:
            raise InvalidPlan("The plan is worse.")
        return replace(figures, score=figures.metrics["tasks_moved"], rank=())

    step = run.part(evaluate=moves)
    step.offer(run.plan)
    optimize(step, partial(BalanceModel, case, best, fewest_moves=True))


def _rebalance(case: Case, run: Run) -> None:
    run.offer(case.today)
    search.classic(case, run, _BOUND_SHARE)
    optimize(run.part(_REBALANCE_SHARE, exact=True), partial(BalanceModel, case, run.score), improve=True)
    if run.figures:
        _fewest_moves(case, run)


def auto(case: Case, run: Run) -> None:
    if case.settings.max_moves is not None:
        _rebalance(case, run)
        return
    restricted = bool(case.items.allowed or case.items.apart)
    search.classic(case, run, _RESTRICTED_SHARE if restricted else _CLASSIC_SHARE)
    if restricted:  # the model sees through conflicts that the classic solver can only try one by one
        optimize(run.part(_MODEL_SHARE, exact=True), partial(BalanceModel, case, run.score - 1))
    search.even_out(case, run)


def model_alone(case: Case, run: Run) -> None:
    """One priority rule tells how many stations the model needs at most."""
    if not case.stations and (placed := case.packing.fill(case.packing.positional_weights)):
        run.offer(case.packing.by_item(placed))
    if not optimize(run, partial(BalanceModel, case, run.score - 1)):
        auto(case, run)


def whole_model(case: Case) -> BalanceModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    search.classic(case, run, 0)
    return BalanceModel(case, run.score)


PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods={"auto": auto, "mip": model_alone} | dict.fromkeys(TEXTBOOK, textbook),
    model=whole_model,
    carry_bound=reading.carry_bound,
)
