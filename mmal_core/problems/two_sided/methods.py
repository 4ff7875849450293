"""The methods for two-sided lines."""

from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run
from mmal_core.errors import InvalidPlan
from mmal_core.problems.two_sided import reading, search
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import Plan, describe, evaluate
from mmal_core.problems.two_sided.model import TwoSidedModel
from mmal_core.problems.two_sided.schedule_model import ScheduleModel

_PROVABLE_TASKS = 50  # beyond this the full model proves nothing in seconds, and a second search pays more
# Shares of the time that is left.
_RELAXED_SHARE = 0.25  # for the model without waiting, which gives bounds soonest
_QUESTION_SHARE = 0.4  # for asking the scheduling model about one number of stations
_FILL_SHARE = 0.2  # at most, for first plans along the chains
_MAIN_SHARE = 0.9  # the rest is for the operators
_OPERATORS_SHARE = 0.5  # at most, since they only break ties and their bound is often out of reach


def _model(case: Case, run: Run, timed: bool = True) -> TwoSidedModel:
    most = len(case.sides) + case.items.last_station_named
    return TwoSidedModel(case, case.stations or max(1, int(min(run.score - 1, most))), timed)


def _ask_schedule(case: Case, run: Run, stations: int, operators: int | None = None) -> bool:
    """Offers a plan with so few stations and operators, if it finds one. Returns whether none can exist."""
    question = run.part(
        _QUESTION_SHARE, evaluate=lambda draft: Figures(0, {}), forward=lambda draft: None, until=lambda: run.over
    )
    optimize(question, partial(ScheduleModel, case, stations, operators), num_workers=1, linearization_level=0)
    if question.plan:
        finishing = run.part(until=partial(run.beats, run.score))
        search.finish_draft(case, finishing, question.plan, stations, keep_operators=bool(operators))
    return question.proved and not question.plan


def _schedule_stations(case: Case, run: Run) -> None:
    """Upwards from the bound, since a count that is too low is mostly soon ruled out.

    Once a question stays open, the time is better spent on a second search.
    """
    while run.figures and not run.over and _ask_schedule(case, run, stations := int(run.bound)):
        run.prove(stations + 1)


def _fewest_operators(case: Case, run: Run, with_model: bool) -> None:
    """Among the plans that are as good as the run's."""
    if not run.figures:
        return
    best = run.score
    overflow = int(best - case.base) // 2 if case.stations else 0

    def operators(plan: Plan) -> Figures:
        figures = evaluate(case, plan)
        if figures.score > best:
            raise InvalidPlan("The plan is worse.")
        return replace(figures, score=figures.metrics["operators"], rank=())

    def prove(step: Run) -> None:
        stations = case.stations or int(best)
        while with_model and not overflow and not step.over:
            most = int(step.score)
            if _ask_schedule(case, step.part(until=partial(step.beats, most)), stations, most - 1):
                step.prove(most)
            elif step.score == most:
                break
        search.fewer_operators(case, step, overflow, seed=1)

    step = run.part(_OPERATORS_SHARE if run.proved else 1, evaluate=operators)
    step.offer(run.plan)
    step.prove(max(1, case.least_operators(overflow)))
    search_and_prove(step, partial(search.fewer_operators, case, overflow=overflow), prove)


def search_alone(case: Case, run: Run) -> None:
    search.construct(case, run)
    search.search(case, run.part(_MAIN_SHARE))
    _fewest_operators(case, run, with_model=False)


def auto(case: Case, run: Run) -> None:
    can_schedule = run.settings.solver == "cpsat"

    def prove(run: Run) -> None:
        small = len(case.sides) <= _PROVABLE_TASKS
        if can_schedule and not case.stations:
            _schedule_stations(case, run)
        elif small or case.stations:
            optimize(run.part(_RELAXED_SHARE, exact=True), partial(_model, case, run, timed=False), num_workers=1)
        if not small or not optimize(run, partial(_model, case, run), num_workers=1):
            search.search(case, run, seed=1)

    search.construct(case, run)
    if not case.stations and not run.over:
        run.prove(case.chains.least_stations)
        search.follow_chains(case, run.part(_FILL_SHARE))
    search_and_prove(run.part(_MAIN_SHARE, exact=True), partial(search.search, case), prove)
    _fewest_operators(case, run, with_model=can_schedule)


def model_alone(case: Case, run: Run) -> None:
    if not case.stations:
        search.construct(case, run)  # tells how many stations the model needs at most
    if not optimize(run, partial(_model, case, run)):
        search_alone(case, run)


def whole_model(case: Case) -> TwoSidedModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    search.construct(case, run)
    return TwoSidedModel(case, case.stations or int(min(run.score, len(case.sides))))


METHODS = {"auto": auto, "mip": model_alone, "search": search_alone, "balance-first": search.balance_first}
PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods=METHODS,
    model=whole_model,
    carry_bound=reading.carry_bound,
)
