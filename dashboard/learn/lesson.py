"""What a problem's lesson is made of. Answers are computed from the solves that an exercise asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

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


ONE_STATION = r"\sum_k x_{ik} = 1", "Each task is done at one station."
ARCS = r"\sum_k k\,x_{ik} \le \sum_k k\,x_{jk}", "For an arc from $i$ to $j$, task $i$ is at no later station."
TASK_AT_STATION = "$x_{ik}$ is 1 if task $i$ is at station $k$"
