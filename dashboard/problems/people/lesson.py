"""The lesson on the Learn page."""

from dashboard.learn.lesson import ARCS, ONE_STATION, TASK_AT_STATION, Lesson
from dashboard.problems.people.sentences import gains, lessons_of
from dashboard.wording.results import figure
from mmal_core import People, Result


def _answer(now: Result, trained: Result) -> str:
    slowest = max(now.tables["stations"], key=lambda row: row["load"])["worker"]
    today = f"The team reaches a cycle of {figure(now, 'cycle_time')}, which is the load of {slowest}."
    if not gains(now, trained):
        return f"{today} No single training was found that shortens it."
    return (
        f"{today} Training {lessons_of(trained)} brings it down to {figure(trained, 'cycle_time')}. "
        "One new skill lets several people change places, so the best training need not be at the bottleneck."
    )


LESSON = Lesson(
    "Who works where",
    "People differ in what they can do and how fast. With one station each, who should stand where, and do what?",
    f"{TASK_AT_STATION}, $y_{{wk}}$ if worker $w$ is there, and $z_{{wi}}$ if that worker does the task. "
    "$t_{wi}$ is their time for it, and $c$ the cycle time.",
    [
        (r"\min c", "Make the cycle as short as possible."),
        ONE_STATION,
        (r"\sum_k y_{wk} = 1,\quad \sum_w y_{wk} = 1", "Each worker has one station, and each station one worker."),
        (r"z_{wi} \ge x_{ik} + y_{wk} - 1", "A station's worker does its tasks. $z_{wi}$ is 0 if they cannot."),
        (r"\sum_i t_{wi}\,z_{wi} \le c", "Each worker's load, at their own pace, fits the cycle."),
        ARCS,
    ],
    "sewing",
    "Which cycle does the sewing team reach, and who sets it? Look at the **Skills**, guess which one training would "
    "gain most, and then compare your guess with **Training**.",
    [People(), People(trainings=1)],
    _answer,
)
