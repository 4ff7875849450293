"""What the engine needs from a problem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from mmal_core.errors import InvalidPlan
from mmal_core.result import Result, Row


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


@dataclass(frozen=True, kw_only=True)
class Problem:
    """`case` turns a line and settings into the problem's data, or raises `Impossible`; all else takes that case.

    A case has `instance`, `settings`, a first `bound` on the score, `objective(score)` and `why_impossible()`.
    """

    case: Callable[[Any, Any], Any]
    evaluate: Callable[[Any, Any], Figures]  # raises `InvalidPlan` with every broken rule
    describe: Callable[[Any, Any], Description]
    read: Callable[[Any, Result], Any]  # the reverse of `describe`: the plan that a result's rows state
    adapt: Callable[[Any, Result], Iterable[Any]]  # plans like that of a result for other settings, the nearest first
    methods: Mapping[str, Callable[[Any, Any], None]]
    model: Callable[[Any], Any] | None
    # What a bound on the objective of the first case proves of the second's; 0 if nothing.
    carry_bound: Callable[[Any, float, Any], float]
    # Whether, under these settings, "optimal" means that each of several steps is proved, and not the objective.
    stepwise: Callable[[Any], bool] = lambda settings: False

    def publish(self, case: Any, plan: Any) -> tuple[Description, Figures]:
        """The plan's rows, and the figures of the plan that those rows state. So what is shown is what was judged."""
        description = self.describe(case, plan)
        rows = Result(case.instance.line, case.settings, sequence=description.sequence, tables=description.tables)
        return description, self.evaluate(case, self.read(case, rows))

    def plans_from(self, case: Any, earlier: Result) -> Iterable[Any]:
        """The result's plan as it stands, if it can be read for this case, and then its repairs."""
        try:
            plan = self.read(case, earlier)
        except InvalidPlan:
            pass
        else:
            yield plan
        yield from (plan for plan in self.adapt(case, earlier) if plan is not None)


def problem_named(name: str) -> Problem:
    return import_module(f"mmal_core.problems.{name.replace('-', '_')}.methods").PROBLEM


def load_problems() -> None:
    for folder in iter_modules(import_module("mmal_core.problems").__path__):
        problem_named(folder.name)
