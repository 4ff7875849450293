"""One program on one solver: what the solver is given, and what its answers prove."""

import math
from collections.abc import Sequence
from typing import Any

from mmal_core.engine.formulation import Formulation, reader
from mmal_core.engine.rounding import Narrowed
from mmal_core.engine.run import Run


class Attempt:
    """Only solutions that score less than `ceiling` are sought, so no bound beyond it is proved."""

    def __init__(
        self,
        formulation: Formulation,
        narrowed: Narrowed,
        run: Run,
        ceiling: float,
        hints: dict[int, int],
        tuning: dict[str, Any],
    ) -> None:
        self.formulation = formulation
        self.narrowed = narrowed
        self.program = narrowed.program
        self.run = run
        self.hints = hints
        self.tuning = tuning
        self.ceiling = math.inf
        self.cut_off(ceiling)
        if formulation.program.objective:
            narrowed.add(formulation.program.objective_row(">", int(run.bound)))

    def cut_off(self, ceiling: float) -> None:
        if ceiling < self.ceiling:
            self.ceiling = ceiling
            self.narrowed.add(self.formulation.program.objective_row("<", int(ceiling) - 1))

    def found(self, solution: Sequence[int]) -> None:
        value = reader(lambda index: self.narrowed.true_value(index, solution))
        self.run.offer(self.formulation.plan(value))

    def bounded(self, bound: int) -> None:
        self.run.prove(min(self.narrowed.true_bound(bound), self.ceiling))

    def exhausted(self) -> None:
        """The program has no solution."""
        self.run.prove(self.ceiling)
