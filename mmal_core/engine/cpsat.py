"""Runs a python-mip model on CP-SAT: a solver object that writes each linear row into a CP-SAT model."""

import math
import threading
from typing import Any

from ortools.sat.python import cp_model

from mmal_core.engine.formulation import Formulation, Start, reader, variables_in
from mmal_core.engine.run import Run

_FAR = 2**62


class CpSat:
    """The part of python-mip's solver interface that building a model needs. All numbers must be whole."""

    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self.proto = self.model.proto
        self.offset = 0

    def add_var(self, obj: float, lb: float, ub: float, var_type: str, column: Any = None, name: str = "") -> None:
        self.proto.variables.add().domain.extend((int(lb), int(ub)))

    def add_constr(self, row: Any, name: str = "") -> None:
        limit = _whole(-row.const)
        linear = self.proto.constraints.add().linear
        _copy_terms(row, linear)
        linear.domain.extend((-_FAR if row.sense == "<" else limit, _FAR if row.sense == ">" else limit))

    def set_objective(self, expression: Any, sense: str = "") -> None:
        _copy_terms(expression, self.proto.objective)
        self.offset = _whole(expression.const)

    def set_objective_sense(self, sense: str) -> None:
        """Every model minimises."""


def _whole(value: float) -> int:
    if value != int(value):
        raise ValueError(f"a model holds the fraction {value}")
    return int(value)


def _copy_terms(expression: Any, target: Any) -> None:
    terms = [(variable.idx, _whole(factor)) for variable, factor in expression.expr.items() if factor]
    target.vars.extend([index for index, _ in terms])
    target.coeffs.extend([factor for _, factor in terms])


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, formulation: Formulation, run: Run) -> None:
        super().__init__()
        self.formulation, self.run = formulation, run

    def on_solution_callback(self) -> None:
        self.run.offer(self.formulation.plan(reader(list(self.response_proto.solution).__getitem__)))


def run_cpsat(formulation: Formulation, run: Run, start: Start, ceiling: float, tuning: dict[str, Any]) -> None:
    """`ceiling` is the score that the model's cut-off row rules out; no bound beyond it is proved."""
    adapter = formulation.model.solver
    for variable, value in {v.idx: value for v, value in variables_in(start)}.items():
        adapter.proto.solution_hint.vars.append(variable)
        adapter.proto.solution_hint.values.append(int(value))
    solver = cp_model.CpSolver()
    parameters = {"num_workers": 8, "random_seed": run.settings.seed, "catch_sigint_signal": False} | tuning
    if run.settings.iterations:
        parameters |= {"num_workers": 1, "subsolvers": []}  # several threads would race, and the plan vary
    for name, setting in (parameters | {"max_time_in_seconds": run.left}).items():
        if isinstance(setting, list):
            getattr(solver.parameters, name).extend(setting)
        else:
            setattr(solver.parameters, name, setting)

    def prove(bound: float) -> None:
        if math.isfinite(bound):
            run.prove(min(math.ceil(bound - 1e-6) + adapter.offset, ceiling))

    solver.best_bound_callback = prove
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.01):
            if run.over:
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(adapter.model, _Listener(formulation, run))
    finally:
        finished.set()
    if status == cp_model.MODEL_INVALID:
        run.note("The numbers are too large for the model, so only the search was used.")
    elif status == cp_model.INFEASIBLE:
        run.prove(ceiling)
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        prove(solver.best_objective_bound)
