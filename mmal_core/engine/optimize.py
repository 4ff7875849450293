"""Builds a model and runs it on the chosen solver, which is loaded only now."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from mmal_core.engine import mip_solvers, solvers
from mmal_core.engine.attempt import Attempt
from mmal_core.engine.formulation import LARGEST_EXACT, UNWANTED, Formulation, Overtaken, TooLarge, values_by_index
from mmal_core.engine.rounding import Narrowed
from mmal_core.engine.run import Run

# The largest factor or bound that each solver is given. CBC and HiGHS take a variable within a millionth of a whole
# number for whole, so beyond a million they cannot tell a tick. CP-SAT counts exactly, but for its presolve and its LP.
RELIABLE = {"cpsat": 2**30, "highs": 2**19, "cbc": 2**19}
# The largest that each is given in two digits. CBC and HiGHS branch on the lower digit, so it has to be short.
_TWO_DIGITS = {"cpsat": LARGEST_EXACT, "highs": 2**27, "cbc": 2**27}


def optimize(run: Run, build: Callable[[], Formulation], *, improve: bool = False, **tuning: Any) -> bool:
    """Give the model's plans and bounds to the run. Returns False if the model is of no further use, and says why.

    Only plans better than the run's are sought, which proves soonest. To `improve`, the solver starts from the run's
    plan instead. `tuning` holds CP-SAT parameters.
    """
    if run.over:
        return True
    watching = UNWANTED.set(lambda: run.over)
    try:
        formulation = build()
        if (run.score if run.figures else run.bound) > LARGEST_EXACT:
            raise TooLarge
    except TooLarge:
        run.note("The model is too large to build, so only the search was used.")
        return False
    except Overtaken:
        return True
    finally:
        UNWANTED.reset(watching)
    ceiling, hints = run.score, {}
    if run.figures and improve:
        hints = values_by_index(formulation.start(run.plan))
        ceiling += 1
    if formulation.contradictory:
        run.prove(ceiling)
        return True
    if run.over:
        return True
    if not solvers.load(run.settings.solver):  # the pool moves the solve to another solver, and says so
        return False
    rounded = Narrowed(formulation.program, RELIABLE[run.settings.solver], exact=False)
    ended = _solve(Attempt(formulation, rounded, run, ceiling, hints, tuning))
    if ended and not rounded.unchanged and not run.over:
        return _close_last_gap(formulation, run, tuning)
    return True


def _close_last_gap(formulation: Formulation, run: Run, tuning: dict[str, Any]) -> bool:
    """Plans that differ by less than the rounding are told apart by the exact program, if its numbers are small enough.

    It still minimises the rounded objective, so it is run until nothing is left below the best plan.
    """
    solver = run.settings.solver
    too_long = formulation.program.largest_number() > _TWO_DIGITS[solver]
    while not run.over:
        best = run.score
        attempt = Attempt(
            formulation, Narrowed(formulation.program, RELIABLE[solver], exact=True), run, best, {}, tuning
        )
        if too_long or attempt.program.largest_number() > RELIABLE[solver]:
            advice = "Round them" if solver == "cpsat" else "Round them, or use the solver cpsat"
            run.note(f"The times or costs have too many digits for a proof to the last one. {advice}.")
            return bool(run.figures)
        if not _solve(attempt) or run.score == best:
            break
    return True


def _solve(attempt: Attempt) -> bool:
    """Returns whether the solver came to an end, rather than the time."""
    if attempt.run.settings.solver == "cpsat":
        return import_module("mmal_core.engine.cpsat").solve(attempt)
    return mip_solvers.solve(attempt)
