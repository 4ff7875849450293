"""Builds a model and runs it on the chosen solver."""

import math
from collections.abc import Callable
from typing import Any

import mip

from mmal_core.engine.formulation import UNWANTED, Formulation, Overtaken, TooLarge, reader, variables_in
from mmal_core.engine.run import Run

_EXACT = 2**52  # solvers report bounds as floats
_STATUS = mip.OptimizationStatus


def optimize(run: Run, build: Callable[[str], Formulation], *, improve: bool = False, **tuning: Any) -> bool:
    """Give the model's plans and bounds to the run. Returns False if it is too large to build.

    Only plans better than the run's are sought, which proves soonest. To `improve`, the solver starts from the run's
    plan instead. `tuning` holds CP-SAT parameters.
    """
    if run.over:
        return True
    watching = UNWANTED.set(lambda: run.over)
    try:
        formulation = build(run.settings.solver)
        ceiling, start = run.score, []
        if (ceiling if run.figures else run.bound) > _EXACT:
            raise TooLarge
        if run.figures and improve:
            ceiling, start = ceiling + 1, list(formulation.start(run.plan))
        if run.figures:
            formulation.add(formulation.objective <= ceiling - 1)
        formulation.add(formulation.objective >= run.bound)
    except TooLarge:
        run.note("The model is too large to build, so only the search was used.")
        return False
    except Overtaken:
        return True
    finally:
        UNWANTED.reset(watching)
    if formulation.contradictory:
        run.prove(ceiling)
    elif run.over:
        pass
    elif formulation.solver == "cpsat":
        from mmal_core.engine.cpsat import run_cpsat

        run_cpsat(formulation, run, start, ceiling, tuning)
    else:
        _run_in_slices(formulation, run, variables_in(start), ceiling)
    return True


def _run_in_slices(formulation: Formulation, run: Run, start: list, ceiling: float) -> None:
    """CBC and HiGHS report only when they return. Growing slices of time let plans and bounds out on the way."""
    model = formulation.model
    model.max_mip_gap, model.max_mip_gap_abs, model.seed = 0, 0.5, run.settings.seed
    if start and formulation.solver == "cbc":  # HiGHS would take the variables left out as 0
        model.start = start
    seconds = 1.0
    while not run.over:
        status = model.optimize(max_seconds=seconds if 3 * seconds < run.left else max(run.left - 0.1, 0.05))
        if status in (_STATUS.INFEASIBLE, _STATUS.INT_INFEASIBLE):
            run.prove(ceiling)
            return
        if status not in (_STATUS.OPTIMAL, _STATUS.FEASIBLE, _STATUS.NO_SOLUTION_FOUND):
            return
        bound = model.objective_bound
        if status != _STATUS.NO_SOLUTION_FOUND:
            value = reader(lambda index: model.vars[index].x)
            run.offer(formulation.plan(value))
            if status == _STATUS.OPTIMAL:
                bound = value(formulation.objective)
        if bound is not None and abs(bound) < 1e18:
            slack = 0 if status == _STATUS.OPTIMAL else 1e-6 * max(1, abs(bound))
            run.prove(min(math.ceil(bound - slack), ceiling))
        if status == _STATUS.OPTIMAL or run.left < 0.2:
            return
        if run.score < ceiling:
            ceiling = run.score
            formulation.add(formulation.objective <= ceiling - 1)
        seconds *= 5
