"""The state of one solve: its best plan, its bound and its clock."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from typing import Any

from mmal_core.engine.problem import Figures
from mmal_core.errors import InvalidPlan
from mmal_core.result import Result
from mmal_core.settings import Settings


class Run:
    """Methods offer plans and prove bounds here. No plan gets in without passing the evaluator."""

    def __init__(
        self,
        evaluate: Callable[[Any], Figures],
        settings: Settings,
        deadline: float,
        stopped: Callable[[], bool] = lambda: False,
        on_change: Callable[[], None] = lambda: None,
    ) -> None:
        self.evaluate, self.settings, self.deadline = evaluate, settings, deadline
        self.stopped, self.on_change = stopped, on_change
        self.plan: Any = None
        self.figures: Figures | None = None
        self.earlier: Result | None = None  # what the solve was asked to begin from, perhaps for other settings
        self.notes: list[str] = []
        self.provisional = False  # while set, meeting the bound is no proof: the method has more to show
        self._bounds: set[float] = {0}
        self._lock = threading.RLock()
        self._on_plan: Callable[[Any], object] = lambda plan: None
        self._on_bound: Callable[[float], None] = lambda bound: None
        self._parent: Run | None = None

    @property
    def score(self) -> float:
        return self.figures.score if self.figures else math.inf

    @property
    def bound(self) -> float:
        """The best bound that no valid plan contradicts: solvers have been known to err."""
        with self._lock:
            return max(bound for bound in self._bounds if bound <= self.score)

    @property
    def proved(self) -> bool:
        """The plan is optimal or, with no plan, none exists."""
        return self.bound >= self.score and not (self.provisional and self.figures)

    @property
    def left(self) -> float:
        return 0 if self.stopped() else max(0, self.deadline - time.time())

    @property
    def over(self) -> bool:
        if self.settings.iterations and time.time() > self.deadline and not self.proved:
            self.note("The time limit cut a step short, so this seed may give another plan next time: allow more time.")
        return self.proved or not self.left

    def beats(self, score: float) -> bool:
        return self.score < score

    def offer(self, plan: Any) -> bool:
        """Keep the plan if it is valid and the best so far."""
        if plan is None:
            return False
        try:
            figures = self.evaluate(plan)
        except InvalidPlan:
            return False
        with self._lock:
            if self.figures and figures.order >= self.figures.order:
                return False
            self.plan, self.figures = plan, figures
        self._on_plan(plan)
        self.on_change()
        return True

    def prove(self, bound: float) -> None:
        """No plan scores less than `bound`; infinity says that there is no plan."""
        if bound > self.bound:
            with self._lock:
                self._bounds.add(bound)
            self._on_bound(bound)
            self.on_change()

    def note(self, sentence: str) -> None:
        if self._parent:
            self._parent.note(sentence)
        elif sentence not in self.notes:
            self.notes.append(sentence)
            self.on_change()

    def part(
        self,
        share: float = 1,
        seconds: float = math.inf,
        *,
        evaluate: Callable[[Any], Figures] | None = None,
        forward: Callable[[Any], object] | None = None,
        exact: bool = False,
        until: Callable[[], bool] = lambda: False,
    ) -> Run:
        """A run for one step of a method, with a share of the time left.

        Its plans reach this run, or `forward`. Its bounds hold here only if it is `exact`, which says that it
        solves the same problem. Without an evaluator of its own it starts from this run's plan and bound.
        """
        same = evaluate is None
        seconds = math.inf if self.settings.iterations else seconds  # a step cut by the clock would make the plan vary
        part = Run(
            evaluate or self.evaluate,
            self.settings,
            time.time() + min(self.left * share, seconds),
            lambda: self.stopped() or until() or (same and self.proved),
        )
        if same:
            part.plan, part.figures, part._bounds = self.plan, self.figures, {0, self.bound}
        if exact:
            part._on_bound = self.prove
        part._on_plan, part._parent = forward or self.offer, self
        return part


def side_by_side(*steps: Callable[[], object]) -> None:
    """Run the steps in threads. Kernels and solvers release the interpreter lock, so they share the cores."""
    errors: list[BaseException] = []

    def guarded(step: Callable[[], object]) -> None:
        try:
            step()
        except BaseException as error:
            errors.append(error)

    threads = [threading.Thread(target=guarded, args=(step,), daemon=True) for step in steps]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]
