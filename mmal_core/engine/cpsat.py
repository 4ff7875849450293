"""Runs a program on CP-SAT."""

import math
import threading
from typing import Any

from ortools.sat.python import cp_model

from mmal_core.engine.attempt import Attempt
from mmal_core.engine.program import Job, Program

_FAR = 2**62
_ROWS_BETWEEN_LOOKS = 4096
_WORKERS = 8  # more than the cores, since each brings a strategy of its own


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        self.attempt = attempt

    def on_solution_callback(self) -> None:
        self.attempt.found(list(self.response_proto.solution))


def _model_of(program: Program, attempt: Attempt) -> cp_model.CpModel | None:
    """None if the solve ends meanwhile."""
    model = cp_model.CpModel()
    proto = model.proto
    for variable in program.variables:
        proto.variables.add().domain.extend((variable.low, variable.high))
    for number, row in enumerate(program.rows):
        if number % _ROWS_BETWEEN_LOOKS == 0 and attempt.run.over:
            return None
        linear = proto.constraints.add().linear
        linear.vars.extend(row.variables)
        linear.coeffs.extend(row.factors)
        linear.domain.extend((-_FAR if row.sense == "<" else row.limit, _FAR if row.sense == ">" else row.limit))
    for jobs in program.workplaces:
        intervals = [_add_interval(proto, job) for job in jobs]
        proto.constraints.add().no_overlap.intervals.extend(intervals)
    proto.objective.vars.extend(list(program.objective))
    proto.objective.coeffs.extend(list(program.objective.values()))
    for index, value in attempt.hints.items():
        proto.solution_hint.vars.append(index)
        proto.solution_hint.values.append(value)
    return model


def _add_interval(proto: Any, job: Job) -> int:
    constraint = proto.constraints.add()
    if job.switch is not None:
        constraint.enforcement_literal.append(job.switch if job.when else -job.switch - 1)
    for end, offset in ((constraint.interval.start, 0), (constraint.interval.end, job.length)):
        end.vars.append(job.start)
        end.coeffs.append(1)
        end.offset = offset
    constraint.interval.size.offset = job.length
    return len(proto.constraints) - 1


def _solver_for(attempt: Attempt) -> cp_model.CpSolver:
    run, solver = attempt.run, cp_model.CpSolver()
    parameters: dict[str, Any] = {
        "num_workers": _WORKERS,
        "random_seed": run.settings.seed,
        "catch_sigint_signal": False,
    }
    parameters |= attempt.tuning
    if run.settings.iterations:
        parameters |= {"num_workers": 1, "subsolvers": []}  # several threads would race, and the plan vary
    if not attempt.narrowed.unchanged:
        parameters["presolve_inclusion_work_limit"] = 0  # this step has cut off optima of rows with large factors
    for name, setting in (parameters | {"max_time_in_seconds": run.left}).items():
        if isinstance(setting, list):
            getattr(solver.parameters, name).extend(setting)
        else:
            setattr(solver.parameters, name, setting)
    return solver


def solve(attempt: Attempt) -> bool:
    """Returns whether the solver came to an end, rather than the time."""
    model = _model_of(attempt.program, attempt)
    if model is None:
        return False
    solver, finished = _solver_for(attempt), threading.Event()

    def bounded(bound: float) -> None:
        if math.isfinite(bound):
            attempt.bounded(math.ceil(bound - 1e-6))

    def watch() -> None:
        while not finished.wait(0.01):
            if attempt.run.over:
                solver.stop_search()

    solver.best_bound_callback = bounded
    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(model, _Listener(attempt))
    finally:
        finished.set()
    if status == cp_model.INFEASIBLE:
        attempt.exhausted()
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        bounded(solver.best_objective_bound)
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE, cp_model.MODEL_INVALID)
