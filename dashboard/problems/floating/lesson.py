"""The lesson on the Learn page."""

from dashboard.learn.lesson import ONE_STATION, TASK_AT_STATION, Lesson
from dashboard.wording.results import figure, headline
from mmal_core import Floating, Result


def _answer(*results: Result) -> str:
    first = results[0]
    step = next((result for result in results if (result.objective or 0) > (first.objective or 0)), None)
    if not step:
        return f"{headline(first)} No share in the range needs more."
    return (
        f"At first: {headline(first)} That lasts until the share reaches {figure(step, 'phev_share')}: "
        f"{headline(step)} By then the PHEVs are too dense for any sequence to keep them from reaching two "
        "PHEV workplaces in the same takt."
    )


LESSON = Lesson(
    "PHEV workers",
    "Plug-in hybrids need extra tasks. Workers who follow only those cars can cover several stations, if the "
    "hybrids are spread out. How many workers does a given share need?",
    f"{TASK_AT_STATION}. $N$ normal, $J$ jolly and $P$ PHEV workers are hired. $m(w,k)$ is the model at station $k$ in "
    "takt $w$, $\\tau_{mk}$ its common work there, and $f_k$ is 1 if the station has PHEV tasks.",
    [
        (r"\min\; N + J + P", "Hire as few workers as possible."),
        ONE_STATION,
        (
            r"\sum_k \max(0,\, \tau_{m(w,k),k} - c) \le c\,J",
            "In each takt, jolly workers take what overruns the cycle.",
        ),
        (
            r"\sum_{k:\; m(w,k) \text{ is a PHEV}} f_k \le P",
            "In each takt, every PHEV at a PHEV workplace has a worker.",
        ),
    ],
    "bmw-p41",
    "The BMW line builds 10% PHEVs at a cycle of 82 s. Drag the **PHEV share** upwards. At which share is "
    "another worker needed?",
    [Floating(cycle_time=82, phev_share=share / 100) for share in range(10, 80, 5)],
    _answer,
)
