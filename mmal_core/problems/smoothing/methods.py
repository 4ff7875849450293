"""The methods for smoothing."""

from functools import partial

from mmal_core.blocks.annealing import search_and_prove
from mmal_core.engine.problem import Problem
from mmal_core.engine.run import Run
from mmal_core.problems.smoothing import reading, search
from mmal_core.problems.smoothing.case import Case
from mmal_core.problems.smoothing.evaluate import describe, evaluate
from mmal_core.problems.smoothing.model import enumerate_plans
from mmal_core.problems.smoothing.swarm import swarm


def auto(case: Case, run: Run) -> None:
    def prove(run: Run) -> None:
        if not enumerate_plans(case, run):
            search.search(case, run, seed=1)

    run.offer(search.first_plan(case))
    search_and_prove(run, partial(search.search, case), prove, head_start=0.05)


METHODS = {"auto": auto, "balance-first": search.balance_first} | dict.fromkeys(
    ("pso", "pso-falling", "pso-annealing"), swarm
)
PROBLEM = Problem(
    case=Case,
    evaluate=evaluate,
    describe=describe,
    read=reading.read,
    adapt=reading.adapt,
    methods=METHODS,
    model=None,
    carry_bound=reading.carry_bound,
)
