"""The lesson on the Learn page."""

from dashboard.learn.lesson import Lesson
from dashboard.wording.results import figure
from mmal_core import Result, TwoSided


def _answer(short: Result, long: Result) -> str:
    return (
        f"The utility work goes from {figure(short, 'utility_work')} to "
        f"{figure(long, 'utility_work')}. In a longer station an operator can run late on a heavy unit and "
        "catch up on a light one, so the sequence starts to matter."
    )


LESSON = Lesson(
    "Two-sided lines",
    "Two operators work on a large unit from left and right, and one may have to wait for the other. How much "
    "help do they need?",
    "For each operator and unit, $r$ is when the operator is ready and $e$ when the last task ends. A unit is in "
    "the station for $T$, and one is launched every $c$.",
    [
        (
            r"\min \sum (U + I) + \sum r_{\text{last}}",
            "Lose as little as possible to utility work, idling and lateness.",
        ),
        (r"s_j \ge s_i + t_i", "A task waits for its predecessors and for its operator."),
        (r"U = \max(0,\, e - T)", "What is not done at the end of the station is utility work."),
        (r"r_{\text{next}} = \max(0,\, \min(e, T) - c)", "An operator who ran late starts the next unit late."),
    ],
    "p16",
    "Three mated stations, each 7 long, get a unit every 7. How much utility work is there? Now drag **Station "
    "length** to 10.",
    [TwoSided(stations=3, cycle_time=7, station_length=length) for length in (7, 10)],
    _answer,
)
