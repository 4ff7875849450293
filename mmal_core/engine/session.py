"""One request inside a worker: diagnose, solve, and report each improvement."""

import math
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Protocol, runtime_checkable

from mmal_core.conflicts import Rule, minimal_conflict, quoted, rules_of, under_rules
from mmal_core.engine import solvers
from mmal_core.engine.problem import problem_named
from mmal_core.engine.protocol import Request
from mmal_core.engine.run import Run
from mmal_core.errors import Impossible, InputError
from mmal_core.line import Line
from mmal_core.result import Result
from mmal_core.settings import Settings

HasPlan = Callable[[Line, Settings], bool | None]  # None if there was no time to tell

_REPORT_EVERY = 0.05  # seconds
_PAUSE_PER_REPORT = 5  # times what the last report took, so that reports on a long line leave the time to the search


@runtime_checkable
class SelfExplaining(Protocol):
    """A case with rules of its own, which finds out by itself why it has no plan."""

    def explain(self, has_plan: HasPlan) -> str: ...


class Session:
    def __init__(self, request: Request, stop: threading.Event, report: Callable[[dict], None]) -> None:
        self.request, self.stop, self.report = request, stop, report
        self.problem = problem_named(request.settings.problem)
        self.progress: list[dict] = []
        self._changed, self._finished = threading.Event(), threading.Event()
        self._published: Any = None
        self._reporting = threading.Lock()

    def solve(self) -> None:
        settings = self.request.settings
        try:
            self.case = self.problem.case(self.request.line, settings)
        except Impossible as reason:
            self.report({"status": "infeasible", "message": str(reason)})
            return
        self.run = self._run(self.case, self.request.deadline, self.stop.is_set)
        self.run.notes += self.case.instance.notes
        self.run.provisional = self.problem.stepwise(settings)
        self.run.on_change = self._record
        reporter = threading.Thread(target=self._keep_reporting, daemon=True)
        reporter.start()
        try:
            self.run.prove(self.case.bound)
            if self.request.start:
                self._begin_from(self.request.start)
            self.problem.methods[settings.method](self.case, self.run)
            if self.run.proved and not self.run.figures:
                self.run.note(self._cause())
        finally:
            self._finished.set()
            self._changed.set()
            reporter.join()
            self._report()

    def _begin_from(self, earlier: Result) -> None:
        self.run.earlier = earlier
        for plan in self.problem.plans_from(self.case, earlier):
            if self.run.offer(plan):
                return

    def _run(self, case: Any, deadline: float, stopped: Callable[[], bool]) -> Run:
        return Run(partial(self.problem.evaluate, case), self.request.settings, deadline, stopped)

    def _cause(self) -> str:
        """Why there is no plan. Rules are dropped one by one; those that cannot be dropped are to blame."""
        if isinstance(self.case, SelfExplaining):
            return self.case.explain(self._has_plan)
        rules = rules_of(self.request.line)
        if not rules or self._impossible([]):
            return self.case.why_impossible()
        culprits = minimal_conflict(rules, self._impossible)
        return f"No plan with these settings keeps the {quoted(culprits)}."

    def _impossible(self, rules: list[Rule]) -> bool:
        return self._has_plan(under_rules(self.request.line, rules), self.request.settings) is False

    def _has_plan(self, line: Line, settings: Settings) -> bool | None:
        if not self.run.left:
            return None
        try:
            case = self.problem.case(line, settings)
        except Impossible:
            return False
        trial: Run = self._run(case, time.time() + self.run.left / 2, lambda: self.stop.is_set() or bool(trial.figures))
        self.problem.methods["auto"](case, trial)
        if trial.figures:
            return True
        return False if trial.proved else None

    def _objective(self, score: float) -> float | None:
        return self.case.objective(score) if score < math.inf else None

    def _record(self) -> None:
        point = {"objective": self._objective(self.run.score), "bound": self._objective(self.run.bound)}
        seconds = round(time.time() - self.request.started, 3)
        if not self.progress or any(self.progress[-1][name] != value for name, value in point.items()):
            self.progress.append({"seconds": seconds, **point})
        if self.run.figures and self._published is None:
            self._report()  # the first plan leaves at once, before any solver can crash
        else:
            self._changed.set()

    def _keep_reporting(self) -> None:
        while self._changed.wait() and not self._finished.is_set():
            self._changed.clear()
            started = time.time()
            self._report()
            self._finished.wait(max(_REPORT_EVERY, _PAUSE_PER_REPORT * (time.time() - started)))

    def _report(self) -> None:
        with self._reporting:
            run = self.run
            plan, bound = run.plan, run.bound
            fields: dict[str, Any] = {"bound": self._objective(bound), "message": " ".join(run.notes)}
            if plan is None:
                self.report(fields | {"status": "infeasible" if bound == math.inf else "unknown"})
                return
            if plan is not self._published:
                description, self._figures = self.problem.publish(self.case, plan)
                self._published, self._tables = plan, description.tables
                fields |= {"metrics": self._figures.metrics, "sequence": description.sequence}
            proved = bound >= self._figures.score and not run.provisional
            fields |= {
                "status": "optimal" if proved else "feasible",
                "objective": self._objective(self._figures.score),
                "bound": self._objective(min(bound, self._figures.score)),
                "tables": self._tables | {"progress": list(self.progress)},
            }
            self.report(fields)


def save_model(request: Request) -> None:
    from mmal_core.engine import mip_solvers
    from mmal_core.engine.formulation import TooLarge

    assert request.model_path
    problem = problem_named(request.settings.problem)
    if problem.model is None:
        raise InputError(f"The {request.settings.problem} objective is not linear, so there is no model to save.")
    if not solvers.load(request.settings.solver):
        raise InputError("No solver can be loaded to write the model: run mmal doctor.")
    try:
        formulation = problem.model(problem.case(request.line, request.settings))
    except Impossible as reason:
        raise InputError(str(reason)) from None
    except TooLarge:
        raise InputError("The model is too large to build.") from None
    if formulation.contradictory:
        formulation.add(formulation.binary("impossible") >= 2)
    mip_solvers.write(formulation.program, request.model_path, request.settings.solver)
