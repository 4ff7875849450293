"""The lesson on the Learn page."""

from dashboard.learn.lesson import Lesson
from dashboard.wording.savings import assignment_saving
from mmal_core import Result, Walking
from mmal_core.exact import count


def _answer(fixed: Result, free: Result) -> str:
    return (
        f"{assignment_saving(fixed, free)} The cost falls from {fixed.objective} to {free.objective}. In "
        f"return, tasks are done at {count(free.metrics['task_duplicates'], 'further station')}."
    )


LESSON = Lesson(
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
    _answer,
)
