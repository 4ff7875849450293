"""The base of every python-mip model: whole-number variables, a size guard, and the way to and from a plan."""

import shutil
import tempfile
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import mip

from mmal_core import limits
from mmal_core.errors import InputError

Value = Callable[[Any], int]
Start = Iterable[tuple[Any, int]]
total = mip.xsum


class TooLarge(Exception):
    """Building the model would take too much memory."""


class Overtaken(Exception):
    """The solve has ended while its model was being built."""


UNWANTED: ContextVar[Callable[[], bool]] = ContextVar("unwanted", default=lambda: False)  # asked during a build


class Formulation:
    """Subclasses add their constraints in `__init__`, call `minimise`, and translate plans."""

    def __init__(self, solver: str, expected_terms: int = 0) -> None:
        if expected_terms > limits.MODEL_TERMS:
            raise TooLarge
        self.model = mip.Model(solver_name=mip.CBC if solver == "cbc" else mip.HIGHS)
        self.model.verbose = 0
        if solver == "cpsat":
            from mmal_core.engine.cpsat import CpSat

            self.model.solver = CpSat()  # python-mip 2.0 fails on a solver passed to its constructor
        self.solver = solver
        self.contradictory = False
        self.objective: Any = None
        self._terms = self._rows = 0

    def binary(self, name: str) -> Any:
        return self.model.add_var(name, var_type=mip.BINARY)

    def integer(self, name: str, low: int, high: int) -> Any:
        self.contradictory |= low > high
        return self.model.add_var(name, lb=low, ub=max(low, high), var_type=mip.INTEGER)

    def add(self, constraint: Any) -> None:
        """A row may have lost all its variables to fixed values; it is then checked at once."""
        if isinstance(constraint, bool):
            self.contradictory |= not constraint
        elif not any(constraint.expr.values()):
            gap = constraint.const
            self.contradictory |= not {"<": gap <= 0, ">": gap >= 0, "=": gap == 0}[constraint.sense]
        else:
            self._terms += len(constraint.expr)
            if self._terms > limits.MODEL_TERMS:
                raise TooLarge
            self._rows += 1
            if not self._rows % 256 and UNWANTED.get()():
                raise Overtaken
            self.model.add_constr(constraint)

    def minimise(self, expression: Any) -> None:
        self.objective = total([expression])
        self.model.objective = mip.minimize(self.objective)

    def plan(self, value: Value) -> Any:
        """The plan that a solution stands for; `value` reads a variable or an expression."""
        raise NotImplementedError

    def start(self, plan: Any) -> Start:
        """The values of the deciding variables in a plan."""
        raise NotImplementedError

    def write(self, path: Path) -> None:
        if self.contradictory:
            self.model.add_constr(self.binary("impossible") >= 2)
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder, f"model{path.suffix.lower()}")
            self.model.write(str(draft))
            try:
                shutil.copyfile(draft, path)
            except OSError as error:
                raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def reader(values: Callable[[int], float]) -> Value:
    """Reads variables, expressions and constants, given the value of each variable by its index."""

    def value(term: Any) -> int:
        if isinstance(term, mip.Var):
            return round(values(term.idx))
        if isinstance(term, mip.LinExpr):
            return round(term.const) + sum(round(factor) * value(variable) for variable, factor in term.expr.items())
        return term

    return value


def variables_in(start: Start) -> list[tuple[Any, int]]:
    return [(variable, value) for variable, value in start if isinstance(variable, mip.Var)]
