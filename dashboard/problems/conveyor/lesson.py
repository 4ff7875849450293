"""The lesson on the Learn page."""

from dashboard.learn.lesson import Lesson
from dashboard.wording.results import figure, headline
from mmal_core import Conveyor, Result
from mmal_core.exact import show


def _answer(fixed: Result, free: Result) -> str:
    return (
        f"Fixed: {headline(fixed)} By model: {headline(free)} The duplicates cost "
        f"{figure(free, 'duplication_cost')}, against "
        f"{show(fixed.metrics['station_cost'] - free.metrics['station_cost'])} saved on stations."
    )


LESSON = Lesson(
    "Conveyor",
    "On a moving conveyor an operator drifts downstream with a heavy unit and regains ground on a light one. How "
    "long must the stations be, and when does a second set of tools pay?",
    "$w_k$ is the length of station $k$, $p_{sk}$ where its operator meets unit $s$, and $\\tau_{sk}$ the work "
    "on that unit. The conveyor moves at $v$, units are launched every $c$, and task $i$ is done at $n_i$ "
    "stations.",
    [
        (r"\min \sum_k w_k + S\sum_k z_k + \sum_i d_i\,(n_i - 1)", "Pay for length, stations and duplicates."),
        (r"p_{sk} + v\,\tau_{sk} \le w_k", "The work on a unit ends within the station."),
        (
            r"p_{sk} + v\,\tau_{sk} - v\,c \le p_{s+1,k}",
            "The next unit is met no sooner than the operator is free.",
        ),
    ],
    "conveyor-7",
    "A station costs 200. Compare the fixed assignment with the one by model. What do the duplicated tasks buy?",
    [Conveyor(), Conveyor(assignment="model")],
    _answer,
)
