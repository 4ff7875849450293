"""Stations against cycle time, from the shortest cycle for each number of stations."""

import math
from collections.abc import Mapping
from itertools import pairwise

from dashboard.charts.curves import Stretch, curves
from dashboard.charts.style import Chart, in_unit
from mmal_core import Result

_SERIES = "Stations"
_ROUNDING = 1e-6  # keeps a quotient that should be whole from being rounded up


def counted(result: Result) -> str:
    return "Operators" if "operators" in result.metrics else "Stations"


def staircase(shortest: Mapping[int, Result], now: Result, title: str) -> Chart:
    """At any cycle, the plans say how many stations suffice and the bounds how many are needed.

    Where the two differ, as over a number of stations that is not solved yet, the stretch is a range.
    """
    present = now.metrics["cycle_time"]
    work = now.metrics["efficiency"] * now.metrics.get("operators", now.metrics["stations"]) * present
    found = {stations: result.objective for stations, result in shortest.items() if result.objective is not None}
    bounds = {
        stations: math.inf if result.status == "infeasible" else result.bound or 0
        for stations, result in shortest.items()
    }

    def enough(cycle: float) -> int:
        return min(stations for stations, reached in found.items() if reached <= cycle)

    def needed(cycle: float) -> int:
        return 1 + max((stations for stations, bound in bounds.items() if bound > cycle), default=0)

    def for_the_work(cycle: float) -> int:
        return math.ceil(work / cycle - _ROUNDING)

    corners = sorted(set(found.values()))
    points = []
    for cycle in corners:
        least = max(needed(cycle), for_the_work(cycle))
        status = "optimal" if least == enough(cycle) else "feasible"
        points.append({"series": _SERIES, "x": cycle, "y": enough(cycle), "at_least": least, "status": status})
    stretches = []
    if corners:
        last = max(corners[-1], present)
        edges = sorted(cycle for cycle in {*corners, *bounds.values(), last} if corners[0] <= cycle <= last)
        for left, right in pairwise(edges):
            most = enough(left)
            least = max(needed(left), for_the_work(right))
            stretches.append(Stretch(_SERIES, [left, right], [most] * 2, [least] * 2, [most] * 2, least == most))
    return curves(points, title, in_unit("Cycle time", now.line), counted(now), present, stretches=stretches)
