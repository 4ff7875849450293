"""The base of every model: python-mip's expressions, whole numbers, a size guard, and the way to and from a plan.

Building a model loads no solver. Its rows are kept exactly, as a `Program`, for whichever solver is chosen.
"""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any

import mip

from mmal_core import limits
from mmal_core.engine.program import Job, Program, Row, Variable

Value = Callable[[Any], int]
Start = Iterable[tuple[Any, int]]
total = mip.xsum

LARGEST_EXACT = 2**52  # python-mip keeps an expression's constant as a float
_ROWS_BETWEEN_LOOKS = 256


class TooLarge(Exception):
    """The model would take too much memory, or its numbers cannot be written down exactly."""


class Overtaken(Exception):
    """The solve has ended while its model was being built."""


UNWANTED: ContextVar[Callable[[], bool]] = ContextVar("unwanted", default=lambda: False)  # asked during a build


class Formulation:
    """Subclasses add their constraints in `__init__`, call `minimise`, and translate plans."""

    def __init__(self, expected_terms: int = 0) -> None:
        if expected_terms > limits.MODEL_TERMS:
            raise TooLarge
        self.program = Program()
        self.contradictory = False
        self._terms = 0

    def binary(self, name: str) -> Any:
        return self._variable(Variable(name, 0, 1))

    def integer(self, name: str, low: int, high: int) -> Any:
        """A count, or another small number."""
        self.contradictory |= low > high
        return self._variable(Variable(name, low, max(low, high)))

    def duration(self, name: str, low: int, high: int) -> Any:
        """A number of ticks, which may be too large for a solver: see `rounding`."""
        self.contradictory |= low > high
        return self._variable(Variable(name, low, max(low, high), is_duration=True))

    def _variable(self, variable: Variable) -> Any:
        return mip.Var(None, self.program.add_variable(variable))

    def add(self, constraint: Any) -> None:
        """A row may have lost all its variables to fixed values; it is then checked at once."""
        if isinstance(constraint, bool):
            self.contradictory |= not constraint
            return
        factors, limit = _factors_of(constraint), _whole(-constraint.const)
        if not factors:
            self.contradictory |= not {"<": limit >= 0, ">": limit <= 0, "=": limit == 0}[constraint.sense]
            return
        self._terms += len(factors)
        if self._terms > limits.MODEL_TERMS:
            raise TooLarge
        if len(self.program.rows) % _ROWS_BETWEEN_LOOKS == 0 and UNWANTED.get()():
            raise Overtaken
        self.program.rows.append(Row(list(factors), list(factors.values()), constraint.sense, limit))

    def one_at_a_time(self, jobs: Iterable[tuple[Any, int, Any, int]]) -> None:
        """Jobs that do not overlap. Each has a start, a length, and a binary or constant that must equal the last
        number for it to take place.

        CP-SAT reasons far better on this than on rows for each pair. The other solvers leave it out, so the model
        is a relaxation to them.
        """
        self.program.workplaces.append(
            [
                Job(start.idx, length) if isinstance(switch, int) else Job(start.idx, length, switch.idx, when)
                for start, length, switch, when in jobs
                if not isinstance(switch, int) or switch == when
            ]
        )

    def minimise(self, expression: Any) -> None:
        objective = total([expression])
        self.program.objective = _factors_of(objective)
        self.program.offset = _whole(objective.const)

    def plan(self, value: Value) -> Any:
        """The plan that a solution stands for; `value` reads a variable or an expression."""
        raise NotImplementedError

    def start(self, plan: Any) -> Start:
        """The values of the deciding variables in a plan. Durations are not among them."""
        raise NotImplementedError


def _whole(number: float) -> int:
    if abs(number) > LARGEST_EXACT:
        raise TooLarge
    if number != int(number):
        raise ValueError(f"a model holds the fraction {number}")
    return int(number)


def _factors_of(expression: Any) -> dict[int, int]:
    return {variable.idx: _whole(factor) for variable, factor in expression.expr.items() if factor}


def reader(value_at: Callable[[int], int]) -> Value:
    """Reads variables, expressions and constants, given the value of each variable by its index."""

    def value(term: Any) -> int:
        if isinstance(term, mip.Var):
            return value_at(term.idx)
        if isinstance(term, mip.LinExpr):
            return round(term.const) + sum(round(factor) * value(variable) for variable, factor in term.expr.items())
        return term

    return value


def values_by_index(start: Start) -> dict[int, int]:
    return {variable.idx: int(value) for variable, value in start if isinstance(variable, mip.Var)}
