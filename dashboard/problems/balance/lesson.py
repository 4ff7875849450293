"""The lessons on the Learn page."""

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


def _parallel_answer(two: Result, four: Result) -> str:
    return (
        f"With up to 2 at a station it takes {count(two.objective or 0, 'operator')}, at {figure(two, 'efficiency')} "
        f"efficiency; with up to 4 it takes {four.objective}, at {figure(four, 'efficiency')}. A shared station pools "
        "the idle ends of several. The price is that more people must learn each task, and have its machine."
    )


def _u_answer(straight: Result, u: Result) -> str:
    return (
        f"The straight line needs a cycle of {figure(straight, 'cycle_time')} and the U one of "
        f"{figure(u, 'cycle_time')}, with work on both legs at {count(u.metrics['crossings'], 'station')}. A U is "
        "never worse: every straight plan is a plan for it, with all tasks on the way out."
    )


_PARALLEL = Lesson(
    "Parallel stations",
    "A task that is longer than the cycle fits no station. But two operators who take every second unit each have two "
    "cycles for it. How few operators will do?",
    f"{TASK_AT_STATION}, and $r_k$ is the number of its operators, at most $N$. $t_i$ is the task's time and $c$ the "
    "cycle time.",
    [
        (r"\min \sum_k r_k", "Employ as few operators as possible."),
        ONE_STATION,
        (r"\sum_i t_i\,x_{ik} \le c\,r_k", "A station has a cycle for each of its operators."),
        ARCS,
    ],
    "sewing",
    "Setting a collar takes 1.35 min, and a shirt is due every 0.8 min. How many operators does the line need with up "
    "to 2 at a station? Raise **Most operators at a station** to 4: what is gained, and at what price?",
    [Balance(max_parallel=2), Balance(max_parallel=4)],
    _parallel_answer,
)
_U_LINE = Lesson(
    "U-lines",
    "Where the line comes back beside itself, an operator can do early tasks on one leg and late ones on the other. "
    "That gives more ways to fill a station. What does it gain?",
    "A U of $m$ stations has $2m$ positions: station $k$ has position $k$ on the way out and $2m + 1 - k$ on the way "
    "back. $x_{ip}$ is 1 if task $i$ is at position $p$. $t_i$ is the task's time and $c$ the cycle time.",
    [
        (r"\min c", "Make the cycle as short as possible."),
        (r"\sum_p x_{ip} = 1", "Each task is done at one position."),
        (r"\sum_i t_i\,(x_{ik} + x_{i,2m+1-k}) \le c", "Both legs share the station's time."),
        (r"\sum_p p\,x_{ip} \le \sum_p p\,x_{jp}", "For an arc from $i$ to $j$, task $i$ is at no later position."),
    ],
    "p16",
    "How short can the cycle be with 5 stations in a row? Set **Shape** to **U**: how short now, and who crosses the "
    "aisle?",
    [Balance(stations=5), Balance(stations=5, shape="u")],
    _u_answer,
)
MORE_LESSONS = {"parallel": _PARALLEL, "u-line": _U_LINE}
