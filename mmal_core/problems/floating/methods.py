"""The joint and the hierarchical approach, each by `auto` or by the model alone."""

import math
from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.optimize import optimize
from mmal_core.engine.problem import Figures, Problem
from mmal_core.engine.run import Run
from mmal_core.errors import InvalidPlan
from mmal_core.problems.floating import reading, search
from mmal_core.problems.floating.case import NORMAL, Case
from mmal_core.problems.floating.evaluate import Plan, describe, evaluate
from mmal_core.problems.floating.model import FloatingModel, SequenceModel, Timing

# Shares of the time that is left.
_MENDING_SHARE = 0.8  # it mostly ends much sooner
_REBUILD_SHARE = 0.7  # on a long line, the beam gains more than the annealing after it
_RELAXED_SHARE = 0.5  # for the model without waiting, which proves most bounds
_SHORT_LINE_SHARE = 0.5  # for the model's try at a first plan with few stations
_BALANCE_SHARE = 0.8  # the hierarchical approach's second step is the easy one
_SECOND_LOOK = 0.7  # seconds for each classic bound, which the model is slow to prove


def most_stations(case: Case, workers: float, workplaces: float) -> int:
    """The longest line that so many workers, or workplaces, can make: every station has a workplace in use."""
    common = case.sides.count(NORMAL)
    most = min(len(case.sides), workplaces)
    if workers < len(case.sides) * 2:
        phevs = range(case.least_phev_workers(case.least.special), int(workers) - case.least.normal + 1)
        reach = case.instance.size / max(case.phev_units, 1)
        lengths = (
            min(workers - phev, common) + min(int(phev * reach + 1e-9), len(case.sides) - common) for phev in phevs
        )
        most = min(most, max(lengths, default=1))
    return max(1, int(most))


def _improve(case: Case, run: Run, goal: str, aims: search.Aims, workers: int | None = None) -> None:
    def model(timing: Timing, run: Run) -> FloatingModel:
        limits = (
            (run.score - 1, math.inf)
            if goal == "workers"
            else (math.inf if workers is None else workers, run.score - 1)
        )
        return FloatingModel(case, most_stations(case, *limits), goal, workers, timing)

    def prove(run: Run) -> None:
        if goal == "workers":  # the first look was brief, and in a new process loading the kernel took all of it
            search.sharpen_bounds(case, run, _SECOND_LOOK)
            run.prove(case.least_workers())
        if run.settings.solver == "cpsat":
            optimize(run, partial(model, "workplaces", run), num_workers=1, linearization_level=0)
        else:
            relaxed = run.part(_RELAXED_SHARE, exact=True)
            optimize(relaxed, partial(model, "none", relaxed))
        optimize(run, partial(model, "pairs", run), num_workers=1, linearization_level=0)

    if run.settings.method == "auto":
        search.rebuild_long_line(case, run.part(_REBUILD_SHARE))
        search_and_prove(run, partial(search.search, case, aims), prove)
        return
    # Without a first plan the only safe length is one station a task, which is slow. Short lines come first.
    short = max(case.least.normal + case.least.special + 1, case.items.last_station_named)
    if not run.figures and short < len(case.sides):
        first = run.part(_SHORT_LINE_SHARE, until=lambda: bool(run.figures))
        optimize(first, lambda: FloatingModel(case, short, goal, workers))
    if not optimize(run, partial(model, "pairs", run)) and not run.figures:
        search.construct(case, run)


def _fewest_workplaces(case: Case, run: Run, share: float, workers: int | None) -> Run:
    def workplaces(plan: Plan) -> Figures:
        figures = evaluate(case, plan)
        if workers is not None and figures.score > workers:
            raise InvalidPlan("The plan needs more workers.")
        return replace(figures, score=figures.metrics["workplaces"], rank=())

    step = run.part(share, evaluate=workplaces)
    step.offer(run.plan)
    step.prove(case.least.normal + case.least.special)
    aims = search.fewer_workplaces if workers is None else partial(search.fewer_workplaces_with, workers)
    _improve(case, step, "workplaces", aims, workers)
    return step


def _joint(case: Case, run: Run) -> None:
    _improve(case, run, "workers", search.fewer_workers)
    if run.figures and run.proved and not _fewest_workplaces(case, run, 1, int(run.score)).proved:
        run.note("No plan has fewer workers; one with fewer workplaces is not ruled out.")


def _hierarchical(case: Case, run: Run) -> None:
    balance = _fewest_workplaces(case, run, _BALANCE_SHARE, None)
    if not run.figures:
        run.prove(balance.bound if balance.proved else 0)
        return
    sequence = run.part(evaluate=run.evaluate)
    sequence.offer(run.plan)
    sequence.prove(run.bound)
    optimize(sequence, partial(SequenceModel, case, run.plan))
    if balance.proved:
        run.prove(sequence.bound)
        run.provisional = False
    else:
        run.note(f"The balance has {balance.score} workplaces; at least {balance.bound} are needed.")


def solve(case: Case, run: Run) -> None:
    if run.settings.method == "auto":
        search.construct(case, run)
        if run.earlier:
            search.mend_long_line(case, run.part(_MENDING_SHARE), reading.as_it_was(case, run.earlier))
        search.sharpen_bounds(case, run)
        run.prove(case.least_workers())
    if case.settings.approach == "joint":
        _joint(case, run)
    else:
        _hierarchical(case, run)


def whole_model(case: Case) -> FloatingModel:
    run = Run(partial(evaluate, case), case.settings, 0)
    search.construct(case, run)
    if case.settings.approach == "joint":
        return FloatingModel(case, most_stations(case, run.score, math.inf), "workers")
    workplaces = run.figures.metrics["workplaces"] if run.figures else math.inf
    return FloatingModel(case, most_stations(case, math.inf, workplaces), "workplaces")


PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods={"auto": solve, "mip": solve},
    model=whole_model,
    carry_bound=reading.carry_bound,
    stepwise=lambda settings: settings.approach == "hierarchical",
)
