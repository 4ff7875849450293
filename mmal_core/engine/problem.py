"""What the engine needs from a problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from mmal_core.result import Row


@dataclass(frozen=True)
class Figures:
    """An evaluator's judgement of a valid plan.

    `score` is the objective in the whole units in which bounds are proved. Plans are compared by `rank`, which is
    the score unless the problem breaks ties.
    """

    score: float
    metrics: dict[str, float]
    rank: tuple = ()

    @property
    def order(self) -> tuple:
        return self.rank or (self.score,)


@dataclass(frozen=True)
class Description:
    tables: dict[str, list[Row]]
    sequence: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Problem:
    """`case` turns a line and settings into the problem's data, or raises `Impossible`; all else takes that case."""

    case: Callable[[Any, Any], Any]
    evaluate: Callable[[Any, Any], Figures]
    describe: Callable[[Any, Any], Description]
    methods: Mapping[str, Callable[[Any, Any], None]]
    model: Callable[[Any], Any] | None


def problem_named(name: str) -> Problem:
    return import_module(f"mmal_core.problems.{name.replace('-', '_')}.methods").PROBLEM
