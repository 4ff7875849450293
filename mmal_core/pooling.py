"""Lets the answers to several questions about one line help each other, so that they cannot contradict each other.

Every plan is offered to every other question of its problem, through that question's evaluator, and every bound is
carried to the questions for which it holds. No solver is loaded, and what has been judged is remembered.
"""

import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from mmal_core.engine.problem import Figures, Problem, problem_named
from mmal_core.errors import Impossible, InputError, InvalidPlan
from mmal_core.result import Result
from mmal_core.settings import values_of

_OPEN_METHODS = ("auto", "mip")  # any other is asked for what it finds itself
_TRIES = 2  # a plan as it stands, and its nearest repair
_KEPT_TASKS = 60_000  # summed over the remembered questions, as a measure of their memory
_OVERHEAD = 50  # of a question, in tasks
_KEPT_PLANS = 200  # for each question


@dataclass
class _Question:
    problem: Problem
    case: Any
    judged: dict[Hashable, tuple[Any, Figures] | None] = field(default_factory=dict)
    published: tuple[Any, dict[str, Any]] = (None, {})

    def judge(self, key: Hashable, result: Result) -> tuple[Any, Figures] | None:
        """The result's plan and its figures, if it is valid here."""
        if key not in self.judged:
            if len(self.judged) >= _KEPT_PLANS:
                self.judged.clear()
            self.judged[key] = self._first_valid(result)
        return self.judged[key]

    def _first_valid(self, result: Result) -> tuple[Any, Figures] | None:
        for plan in islice(self.problem.plans_from(self.case, result), _TRIES):
            try:
                return plan, self.problem.evaluate(self.case, plan)
            except InvalidPlan:
                continue
        return None

    def fields_of(self, plan: Any) -> dict[str, Any]:
        if self.published[0] is not plan:
            description, figures = self.problem.publish(self.case, plan)
            rows = {"sequence": description.sequence, "tables": description.tables}
            self.published = plan, rows | {"objective": self.case.objective(figures.score), "metrics": figures.metrics}
        return self.published[1]


_questions: OrderedDict[Hashable, _Question] = OrderedDict()
_lock = threading.Lock()


def pooled(results: Sequence[Result]) -> list[Result]:
    """The results in the same order, each with the best plan and the best bound that any of them gives it."""
    if all(result.status in ("optimal", "infeasible") for result in results):
        return list(results)
    with _lock:
        asked = [(result, question) for result in results if (question := _question_of(result))]
        plans = {id(result): _key_of(result) for result, _ in asked if result.has_plan}
        improved = {}
        for result, question in asked:
            if result.status in ("feasible", "unknown"):
                peers = [pair for pair in asked if pair[1].problem is question.problem and _same_line(pair[0], result)]
                better = _with_best_plan(result, question, [peer for peer, _ in peers], lambda peer: plans[id(peer)])
                improved[id(result)] = _with_best_bound(better, question, peers)
    return [improved.get(id(result), result) for result in results]


def _same_line(one: Result, other: Result) -> bool:
    return one.line is other.line or one.line == other.line


def _question_of(result: Result) -> _Question | None:
    """The key holds the line's id, which stays its own since the case keeps the line alive."""
    key = id(result.line), result.problem, repr(values_of(result.settings))
    if key not in _questions:
        problem = problem_named(result.problem)
        try:
            _questions[key] = _Question(problem, problem.case(result.line, result.settings))
        except (Impossible, InputError):
            return None
        while (
            len(_questions) > 1
            and sum(len(kept.case.instance.tasks) + _OVERHEAD for kept in _questions.values()) > _KEPT_TASKS
        ):
            _questions.popitem(last=False)
    _questions.move_to_end(key)
    return _questions[key]


def _key_of(result: Result) -> Hashable:
    rows = [*result.assignments, *result.equipment, *result.tables.get("moves", [])]
    ids = [row["id"] for table in result.tables.values() for row in table if "id" in row]
    return hash((*(tuple(row.values()) for row in rows), *result.sequence, *ids))


def _with_best_plan(
    result: Result, question: _Question, peers: list[Result], key_of: Callable[[Result], Hashable]
) -> Result:
    if result.settings.method not in _OPEN_METHODS:
        return result
    present = question.judge(key_of(result), result) if result.has_plan else None
    offers = [judged for peer in peers if peer.has_plan and (judged := question.judge(key_of(peer), peer))]
    if not offers:
        return result
    # Only a gain in what comes first counts: the workplaces of the hierarchical approach, and else the objective.
    plan, figures = min(offers, key=lambda offer: offer[1].order[0])
    if present and present[1].order[0] <= figures.order[0]:
        return result
    fields = question.fields_of(plan)
    bound = question.case.objective(question.case.bound) if result.bound is None else result.bound
    progress = [
        *result.tables.get("progress", []),
        {"seconds": result.seconds, "objective": fields["objective"], "bound": bound},
    ]
    message = " ".join(question.case.instance.notes)
    adopted = replace(result, **fields, status="feasible", bound=bound, message=message)
    return replace(adopted, tables=adopted.tables | {"progress": progress})


def _with_best_bound(result: Result, question: _Question, peers: list[tuple[Result, _Question]]) -> Result:
    problem, bounds = question.problem, [result.bound or 0]
    for peer, proved in peers:
        if bound := math.inf if peer.status == "infeasible" else peer.bound:
            bounds.append(problem.carry_bound(proved.case, bound, question.case))
    if result.objective is None:
        if max(bounds) == math.inf:
            return replace(result, status="infeasible", bound=None, message="Even looser settings allow no plan.")
        return replace(result, bound=max(bounds) or result.bound)
    bound = max((bound for bound in bounds if bound <= result.objective), default=0)  # a valid plan overrules a bound
    is_proved = bound == result.objective and not problem.stepwise(result.settings)
    if bound == result.bound and not is_proved:
        return result
    return replace(result, bound=bound, status="optimal" if is_proved else "feasible")
