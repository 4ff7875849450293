"""One short lesson for each problem. Answers are computed from the solves that an exercise asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dashboard import wording
from mmal_core import Balance, Conveyor, Floating, Result, Smoothing, TwoSided, Walking
from mmal_core.exact import count, show
from mmal_core.settings import Settings


@dataclass(frozen=True)
class Lesson:
    title: str
    question: str
    symbols: str
    model: Sequence[tuple[str, str]]  # a formula and its meaning
    example: str
    exercise: str
    solves: Sequence[Settings]  # the exercise opens with the first
    answer: Callable[..., str]  # takes their results


_ONE_STATION = r"\sum_k x_{ik} = 1", "Each task is done at one station."
_ARCS = r"\sum_k k\,x_{ik} \le \sum_k k\,x_{jk}", "For an arc from $i$ to $j$, task $i$ is at no later station."
_X = "$x_{ik}$ is 1 if task $i$ is at station $k$"


def _balance(average: Result, peak: Result) -> str:
    return (
        f"With the average load, {count(average.objective or 0, 'station')} suffice, at "
        f"{wording.figure(average, 'efficiency')} efficiency. If every model must fit the cycle it takes "
        f"{peak.objective}, and the efficiency falls to {wording.figure(peak, 'efficiency')}: stations sized for the "
        "heaviest model stand idle under the others."
    )


def _floating(*results: Result) -> str:
    first = results[0]
    if not (step := next((result for result in results if (result.objective or 0) > (first.objective or 0)), None)):
        return f"{wording.headline(first)} No share in the range needs more."
    return (
        f"At first: {wording.headline(first)} That lasts until the share reaches {wording.figure(step, 'phev_share')}: "
        f"{wording.headline(step)} By then the PHEVs are too dense for any sequence to keep them from reaching two "
        "PHEV workplaces in the same takt."
    )


def _walking(fixed: Result, free: Result) -> str:
    return (
        f"{wording.assignment_saving(fixed, free)} The cost falls from {fixed.objective} to {free.objective}. In "
        f"return, tasks are done at {count(free.metrics['task_duplicates'], 'further station')}."
    )


def _conveyor(fixed: Result, free: Result) -> str:
    return (
        f"Fixed: {wording.headline(fixed)} By model: {wording.headline(free)} The duplicates cost "
        f"{wording.figure(free, 'duplication_cost')}, against "
        f"{show(fixed.metrics['station_cost'] - free.metrics['station_cost'])} saved on stations."
    )


def _two_sided(short: Result, long: Result) -> str:
    return (
        f"The utility work goes from {wording.figure(short, 'utility_work')} to "
        f"{wording.figure(long, 'utility_work')}. In a longer station an operator can run late on a heavy unit and "
        "catch up on a light one, so the sequence starts to matter."
    )


def _smoothing(mean: Result, takts: Result) -> str:
    return (
        f"With all the weight on J1, J1 is {wording.figure(mean, 'j1')} and J3 is {wording.figure(mean, 'j3')}. With "
        f"all of it on J3, J1 is {wording.figure(takts, 'j1')} and J3 is {wording.figure(takts, 'j3')}. Stations that "
        "are even on average can still wait for each other in every single takt."
    )


LESSONS = {
    "balance": Lesson(
        "Balancing a line",
        "A unit leaves the line every cycle, so no station may have more than a cycle of work. How few stations "
        "will do?",
        f"{_X}, and $z_k$ is 1 if that station is open. $t_i$ is the task's time and $c$ the cycle time.",
        [
            (r"\min \sum_k z_k", "Open as few stations as possible."),
            _ONE_STATION,
            (r"\sum_i t_i\,x_{ik} \le c\,z_k", "A station's load fits the cycle."),
            _ARCS,
        ],
        "bmw-p41",
        "The BMW line runs at a cycle of 82 s. How many stations does it need if only the average load must fit? "
        "Switch **Load** to **Peak**: how many now, and why?",
        [Balance(cycle_time=82), Balance(cycle_time=82, load="peak")],
        _balance,
    ),
    "floating": Lesson(
        "PHEV workers",
        "Plug-in hybrids need extra tasks. Workers who follow only those cars can cover several stations, if the "
        "hybrids are spread out. How many workers does a given share need?",
        f"{_X}. $N$ normal, $J$ jolly and $P$ PHEV workers are hired. $m(w,k)$ is the model at station $k$ in "
        "takt $w$, $\\tau_{mk}$ its common work there, and $f_k$ is 1 if the station has PHEV tasks.",
        [
            (r"\min\; N + J + P", "Hire as few workers as possible."),
            _ONE_STATION,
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
        _floating,
    ),
    "walking": Lesson(
        "Task assignment",
        "Products come in any order, and workers walk to where the work is. Is it worth letting a task change station "
        "from model to model?",
        "$x_{imk}$ is 1 if task $i$ of model $m$ is at station $k$, where its crew is $l_{mk}$. $w_{ek}$ pieces of "
        "equipment $e$ stand there at $c_{ek}$ each, and $Y$ workers cost $\\alpha$ each.",
        [
            (r"\min\; \alpha Y + \sum_{e,k} c_{ek}\,w_{ek}", "Pay as little as possible for workers and equipment."),
            (r"\sum_i t_{im}\,x_{imk} \le c\,l_{mk}", "A crew shares its work, and finishes within the cycle."),
            (
                r"l_{mk}\,x_{imk} \le \sum_{e \text{ can do } i} w_{ek}",
                "Each worker has a piece of equipment for the task.",
            ),
            (r"\sum_k l_{m_k,k} \le Y", "The workers suffice for every picture $(m_1, m_2, \\dots)$ of the line."),
        ],
        "gearboxes",
        "The gearbox line has 3 stations. What does model-dependent assignment save, and what does it ask in "
        "return? Look under **Moving tasks**.",
        [Walking(stations=3), Walking(stations=3, assignment="model")],
        _walking,
    ),
    "conveyor": Lesson(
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
        _conveyor,
    ),
    "two-sided": Lesson(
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
        _two_sided,
    ),
    "smoothing": Lesson(
        "Smoothing",
        "All stations move on together, so each takt lasts as long as its slowest station. How even can the load be?",
        "$T_{mk}$ is the load of model $m$ at station $k$, and $\\bar T_k$ its mean by demand. $t_{wk}$ is the load at "
        "station $k$ in takt $w$.",
        [
            (r"\min\; \omega_1 J_1 + \omega_2 J_2 + \omega_3 J_3", "Weigh three kinds of unevenness."),
            (r"J_1 = \sqrt{\operatorname{mean}_k (\bar T_k - \bar T)^2}", "Across stations."),
            (r"J_2 = \operatorname{mean}_k \sqrt{\operatorname{mean}_m (T_{mk} - \bar T_k)^2}", "Across models."),
            (r"J_3 = \sqrt{\operatorname{mean}_{w,k} (\max_j t_{wj} - t_{wk})^2}", "Across takts."),
        ],
        "p16",
        "On 4 stations, put all the weight on J1 and note J3. Then put all of it on J3. Does an even mean load "
        "give even takts?",
        [Smoothing(stations=4, weights=(1, 0, 0)), Smoothing(stations=4, weights=(0, 0, 1))],
        _smoothing,
    ),
}
