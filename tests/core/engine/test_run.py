"""A run believes its evaluator over any solver, and owns up when the clock cuts a seeded solve."""

import math
import time

from mmal_core import Floating
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run
from mmal_core.errors import InvalidPlan


def test_a_valid_plan_overrules_a_solver_and_an_invalid_one_is_dropped():
    def evaluate(plan):
        if plan < 0:
            raise InvalidPlan
        return Figures(plan, {})

    run = Run(evaluate, Floating(), time.time() + 10)
    run.prove(3)
    run.prove(math.inf)
    assert not run.offer(-1) and run.offer(5)
    assert (run.score, run.bound, run.proved) == (5, 3, False)


def test_a_budget_that_the_clock_cuts_is_not_passed_off_as_repeatable():
    run = Run(lambda plan: Figures(plan, {}), Floating(iterations=5), time.time() + 600)
    assert not run.part(0.5).over and run.notes == []
    assert run.part(-1).over and "cut a step short" in run.notes[0]
