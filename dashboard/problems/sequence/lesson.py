"""The lesson on the Learn page."""

from dashboard.learn.lesson import Lesson
from dashboard.solving.clock import duration
from mmal_core import Result, Sequence
from mmal_core.exact import count


def _answer(batches: Result, chased: Result, searched: Result) -> str:
    def cost(result: Result) -> str:
        violations = count(result.metrics["violations"], "violation")
        return f"{violations} and {duration(result.metrics['overload'], result.line)} of help"

    return (
        f"Batches give {cost(batches)}: after a heavy unit the operator meets another, and never gets back. Goal "
        f"chasing, which looks one unit ahead, gives {cost(chased)}. The search gives {cost(searched)}. The work is "
        "the same in all three; only its order differs."
    )


LESSON = Lesson(
    "Day",
    "A line is balanced on mean times, but no unit is the mean. An operator falls behind on a heavy unit and catches "
    "up on a light one. In which order should the day's units be launched?",
    "$x_{tj}$ is 1 if the unit at position $t$ is of kind $j$, which brings the work $p_{jk}$ to station $k$. There "
    "the operator starts it after $s_{tk}$ and a helper does $w_{tk}$ of it. The cycle is $c$ and the window $L$. A "
    "spacing rule allows $H$ of the kinds $J$ in any $N$ in a row, and $v_t$ are too many.",
    [
        (r"\min \sum_t v_t, \text{ then } \min \sum_{t,k} w_{tk}", "Keep the rules first, and then need little help."),
        (r"\sum_j x_{tj} = 1, \quad \sum_t x_{tj} = d_j", "One unit at each position, and every order is built."),
        (r"\sum_{u=t}^{t+N-1} \sum_{j \in J} x_{uj} \le H + v_t", "Count the units too many in each run."),
        (r"s_{tk} + \sum_j p_{jk}\,x_{tj} - w_{tk} \le L", "What does not fit the window is the helper's."),
        (
            r"s_{t+1,k} \ge s_{tk} + \sum_j p_{jk}\,x_{tj} - w_{tk} - c",
            "Time beyond the cycle delays the start on the next unit.",
        ),
    ],
    "cars-day",
    "Launch the day in batches of one model, then by goal chasing, then with the automatic method (under Solver). "
    "How much help does each order need, and why?",
    [Sequence(method="batches"), Sequence(method="goal-chasing"), Sequence()],
    _answer,
)
