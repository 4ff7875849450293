"""The methods for balancing a line."""

import math
from dataclasses import replace
from functools import partial

from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import InvalidPlan
from mmal_core.problems.balance import plant_search, reading, search
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.describe import describe
from mmal_core.problems.balance.evaluate import evaluate
from mmal_core.problems.balance.filling import Filler
from mmal_core.problems.balance.model import BalanceModel, Goal
from mmal_core.problems.balance.polish import polish
from mmal_core.problems.balance.settings import TEXTBOOK
from mmal_core.problems.balance.textbook import textbook

# Shares of the time that is left.
_CLASSIC_SHARE = 0.96  # the rest evens out the loads
_PLANT_SHARE = 0.85  # the rest goes to the preferences, of which there are more
_RESTRICTED_SHARE, _MODEL_SHARE = 0.5, 0.9  # under restrictions, the model gets about half
_FIRST_LOOK_SHARE, _ENDS_SHARE = 0.08, 0.15  # the beams mostly need no help from the ends
_ZONED_SHARE, _EXHAUSTING_SHARE = 0.4, 0.5  # of the core that proves; the model gets the rest
_BOUND_SHARE = 0.1  # under a limit on moves, the search mostly gives the bound
_REBALANCE_SHARE = 0.8  # the rest looks for the same objective with fewer moves
_DOUBLING_SHARE, _DOUBLING_SECONDS = 0.3, 1.0

_QUICK_PASSES = 6  # of the beams, before the threads: they settle easy cases
_MOST_PASSES = 15  # under an iteration budget, where no clock ends the search
_DOUBLING_WIDTHS = (5, 40)
_FEW_TASKS = 30  # up to here the model is worth its time even where the beams could prove


def _prefer(case: Case, run: Run, goal: Goal, share: float, seconds: float = math.inf) -> None:
    """The model looks for the fewest moves or doubled tasks among the plans that are otherwise as good."""
    assert run.figures
    rank = 1 if goal == "moves" else 2
    settled = run.figures.rank[:rank]

    def judge(plan: list[int]) -> Figures:
        figures = evaluate(case, plan)
        if figures.rank[:rank] > settled:
            raise InvalidPlan("The plan is worse.")
        return replace(figures, score=figures.rank[rank], rank=())

    step = run.part(share, seconds, evaluate=judge)
    step.offer(run.plan)
    most_moves = settled[1] if goal == "doubled" and case.settings.max_moves is not None else None
    optimize(step, partial(BalanceModel, case, settled[0], goal, most_moves))


def _rebalance(case: Case, run: Run) -> None:
    run.offer(case.today)
    if case.classic:
        search.classic(case, run, _BOUND_SHARE)
    else:
        plant_search.first_plan(case, run)
        plant_search.exhaust(case, run.part(_BOUND_SHARE, exact=True), plant_search.beams_for(case), rounds=2)
    optimize(run.part(_REBALANCE_SHARE, exact=True), partial(BalanceModel, case, run.score), improve=True)
    if run.figures:
        _prefer(case, run, "moves", _REBALANCE_SHARE)


def _classic(case: Case, run: Run) -> None:
    restricted = bool(case.items.allowed or case.items.apart) or not case.searches_prove
    share = _PLANT_SHARE if _can_overrun(case) else _CLASSIC_SHARE
    if search.ends_can_help(case):
        search.classic(case, run, _FIRST_LOOK_SHARE)
        search.prove_by_ends(case, run.part(_ENDS_SHARE, exact=True))
    search.classic(case, run, _RESTRICTED_SHARE if restricted else share)
    if restricted:  # the model sees through conflicts that the classic solver can only try one by one
        optimize(run.part(_MODEL_SHARE, exact=True), partial(BalanceModel, case, run.score - 1))


def _plant(case: Case, run: Run) -> None:
    plant_search.first_plan(case, run)
    if run.over:
        return
    beams = plant_search.beams_for(case)
    plant_search.widen(case, run, beams, 0, _QUICK_PASSES)
    plant_search.exhaust(case, run, beams, rounds=1)
    if run.settings.iterations:
        plant_search.widen(case, run, beams, _QUICK_PASSES, min(_QUICK_PASSES + run.settings.iterations, _MOST_PASSES))
        return

    def prove() -> None:
        own_beams = plant_search.beams_for(case)
        plant_search.bound_by_zoned_jobs(case, run.part(_ZONED_SHARE, exact=True))
        plant_search.exhaust(case, run.part(_EXHAUSTING_SHARE, exact=True), own_beams)
        if not run.figures or not case.searches_prove or len(case.items) <= _FEW_TASKS:
            optimize(run, partial(BalanceModel, case, run.score - 1))
        plant_search.exhaust(case, run, own_beams)

    if not run.over:
        side_by_side(partial(plant_search.widen, case, run, beams, _QUICK_PASSES, math.inf), prove)


def _can_overrun(case: Case) -> bool:
    return case.by_mean and case.units.differ


def _fewest_doubled(case: Case, run: Run) -> None:
    """A task that is too long for one operator is doubled in any plan."""
    assert run.figures
    cycle = int(run.score) if case.stations else case.cycle
    least = sum(case.operators_for(max(case.relaxed.loads[job]), cycle) - 1 for job in case.relaxed.job_of)

    def settled() -> bool:
        return bool(run.figures and run.figures.metrics["tasks_doubled"] <= least)

    step = run.part(_DOUBLING_SHARE, _DOUBLING_SECONDS, evaluate=run.evaluate, until=settled)
    plant_search.fewer_doubled(case, step, int(run.score), _DOUBLING_WIDTHS)
    if not settled() and len(case.items) <= _FEW_TASKS and not run.settings.iterations:
        _prefer(case, run, "doubled", _DOUBLING_SHARE, _DOUBLING_SECONDS)


def auto(case: Case, run: Run) -> None:
    if case.settings.max_moves is not None:
        _rebalance(case, run)
    elif case.classic:
        _classic(case, run)
    else:
        _plant(case, run.part(_PLANT_SHARE, exact=True))
    if not run.figures:
        return
    if case.most_parallel > 1:
        _fewest_doubled(case, run)
    only_evenness_is_left = case.classic and not case.u_shaped and case.settings.max_moves is None
    if only_evenness_is_left and case.searches_prove and not _can_overrun(case):
        search.even_out(case, run)
    else:
        polish(case, run)


def model_alone(case: Case, run: Run) -> None:
    """One priority rule tells how many stations the model needs at most."""
    if not case.stations:
        run.offer(Filler(case).fill(case.cycle, case.packing.positional_weights))
    if not optimize(run, partial(BalanceModel, case, run.score - 1)):
        auto(case, run)
    elif run.figures and case.most_parallel > 1:
        _prefer(case, run, "doubled", _DOUBLING_SHARE, _DOUBLING_SECONDS)


def whole_model(case: Case) -> BalanceModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    plant_search.first_plan(case, run)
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
