"""The lesson on the Learn page."""

from dashboard.learn.lesson import ARCS, ONE_STATION, TASK_AT_STATION, Lesson
from dashboard.wording.results import figure
from mmal_core import Balance, Result
from mmal_core.exact import count


def _answer(average: Result, peak: Result) -> str:
    return (
        f"With the average load, {count(average.objective or 0, 'station')} suffice, at "
        f"{figure(average, 'efficiency')} efficiency. If every model must fit the cycle it takes "
        f"{peak.objective}, and the efficiency falls to {figure(peak, 'efficiency')}: stations sized for the "
        "heaviest model stand idle under the others."
    )


LESSON = Lesson(
    "Balancing a line",
    "A unit leaves the line every cycle, so no station may have more than a cycle of work. How few stations will do?",
    f"{TASK_AT_STATION}, and $z_k$ is 1 if that station is open. $t_i$ is the task's time and $c$ the cycle time.",
    [
        (r"\min \sum_k z_k", "Open as few stations as possible."),
        ONE_STATION,
        (r"\sum_i t_i\,x_{ik} \le c\,z_k", "A station's load fits the cycle."),
        ARCS,
    ],
    "bmw-p41",
    "The BMW line runs at a cycle of 82 s. How many stations does it need if only the average load must fit? "
    "Switch **Load** to **Peak**: how many now, and why?",
    [Balance(cycle_time=82), Balance(cycle_time=82, load="peak")],
    _answer,
)
