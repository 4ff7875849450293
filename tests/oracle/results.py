"""A result of each problem on a line with awkward names, solved once."""

from dataclasses import replace
from functools import cache

from mmal_core import Conveyor, Smoothing, TwoSided, Walking, Worker, solve
from mmal_core.registry import PROBLEMS
from oracle.lines import AWKWARD, awkward_line

_SETTINGS = {
    "walking": Walking(stations=2, assignment="model", time_limit=2),
    "conveyor": Conveyor(assignment="unit", time_limit=2),
    "two-sided": TwoSided(stations=1, time_limit=2),
    "smoothing": Smoothing(stations=2, time_limit=2),
}


def awkward_team():
    workers = [Worker(name, 1 + number / 10, cannot=[AWKWARD[number]]) for number, name in enumerate(AWKWARD[:4])]
    return replace(awkward_line(), workers=workers)


@cache
def awkward_result(problem):
    line = awkward_team() if problem == "people" else awkward_line()
    return solve(line, _SETTINGS.get(problem) or PROBLEMS[problem]())
