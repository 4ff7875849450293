"""The methods for sequencing. The aims are pursued one after the other, and none may undo an earlier one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import InvalidPlan
from mmal_core.problems.sequence import reading, textbook
from mmal_core.problems.sequence.case import Case
from mmal_core.problems.sequence.evaluate import describe, evaluate
from mmal_core.problems.sequence.kernel import LEVEL, OVERLOAD, VIOLATIONS
from mmal_core.problems.sequence.model import SequenceModel
from mmal_core.problems.sequence.search import search

# Shares of the time that is left.
_VIOLATIONS_SHARE = 0.7  # if there is overload to lower afterwards
_MAIN_SHARE = 0.97  # the rest levels the mix
_SMALL_DAY = 40  # units that are free to move: beyond it, a second search is of more use than the model
_HEAD_START = 0.05  # seconds

Pursue = Callable[[Case, int, Run, Callable[[], SequenceModel]], None]


def _search_and_model(case: Case, aim: int, run: Run, model: Callable[[], SequenceModel]) -> None:
    searching = partial(search, case, aim)
    if case.size - case.frozen <= _SMALL_DAY:
        search_and_prove(run, searching, lambda run: optimize(run, model), _HEAD_START)
    elif run.settings.iterations:
        searching(run)
    else:
        side_by_side(partial(searching, run), partial(searching, run, 1))


def _model_alone(case: Case, aim: int, run: Run, model: Callable[[], SequenceModel]) -> None:
    if not optimize(run, model, improve=case.size - case.frozen > _SMALL_DAY):
        search(case, aim, run)


def _tie_break(case: Case, run: Run, share: float, aim: int) -> Run:
    """A run whose score is a later aim, among the orders that are as good as the best in the earlier ones."""
    assert run.figures
    earlier = run.figures.rank[:aim]

    def judged(order: list[int]) -> Figures:
        figures = evaluate(case, order)
        if figures.rank[:aim] > earlier:
            raise InvalidPlan("The order is worse in what comes first.")
        return replace(figures, score=figures.rank[aim])

    step = run.part(share, evaluate=judged)
    step.offer(run.plan)
    return step


def _in_turn(pursue: Pursue, case: Case, run: Run) -> None:
    if len(set(case.kind_of[case.frozen :].tolist())) < 2:  # every order is the same
        run.prove(run.score)
        return
    model = partial(SequenceModel, case)
    main_share = _MAIN_SHARE if len(case.counts) > 1 else 1
    if not case.rules:
        pursue(case, OVERLOAD, run.part(main_share, exact=True), model)
    else:
        if case.breakable:
            pursue(case, VIOLATIONS, run.part(_VIOLATIONS_SHARE if len(case.tight) else main_share, exact=True), model)
        else:
            run.prove(run.score)
        step = _tie_break(case, run, main_share, OVERLOAD)
        step.prove(case.least_overload)
        pursue(case, OVERLOAD, step, partial(model, int(run.score)))
    if len(case.counts) > 1:
        search(case, LEVEL, _tie_break(case, run, 1, LEVEL))


def auto(case: Case, run: Run) -> None:
    run.offer(list(range(case.size)))
    run.offer(textbook.chased(case))
    _in_turn(_search_and_model, case, run)


def model_alone(case: Case, run: Run) -> None:
    run.offer(list(range(case.size)))
    _in_turn(_model_alone, case, run)


PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods={"auto": auto, "mip": model_alone, "goal-chasing": textbook.goal_chasing, "batches": textbook.batches},
    model=SequenceModel,
    carry_bound=reading.carry_bound,
)
