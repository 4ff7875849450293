"""A result of each problem on a line with awkward names, solved once."""

from functools import cache

from mmal_core import Conveyor, Smoothing, TwoSided, Walking, solve
from mmal_core.registry import PROBLEMS
from oracle.lines import awkward_line

_SETTINGS = {
    "walking": Walking(stations=2, assignment="model", time_limit=2),
    "conveyor": Conveyor(assignment="unit", time_limit=2),
    "two-sided": TwoSided(stations=1, time_limit=2),
    "smoothing": Smoothing(stations=2, time_limit=2),
}


@cache
def awkward_result(problem):
    return solve(awkward_line(), _SETTINGS.get(problem) or PROBLEMS[problem]())
