"""Runs a program on python-mip's own solvers, CBC and HiGHS, and writes it to a file."""

import gzip
import math
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import mip

from mmal_core.engine.attempt import Attempt
from mmal_core.engine.program import Program
from mmal_core.files.writing import write_bytes

_STATUS = mip.OptimizationStatus
_FIRST_SLICE, _SLICE_GROWTH = 1.0, 5  # seconds, and how much longer each next slice is
_TOLERANCE = 1e-6  # by which a solver's bound may be too high, as a share of it


def _model_of(program: Program, solver: str) -> mip.Model:
    model = mip.Model(solver_name=mip.CBC if solver == "cbc" else mip.HIGHS)
    model.verbose = 0
    _catch_up(model, program)
    model.objective = mip.minimize(_sum(model, program.objective, program.objective.values(), program.offset))
    return model


def _sum(model: mip.Model, variables: Iterable[int], factors: Iterable[int], constant: int, sense: str = "") -> Any:
    return mip.LinExpr([model.vars[index] for index in variables], list(factors), constant, sense)


def _catch_up(model: mip.Model, program: Program) -> None:
    """Add the variables and rows that the model does not have yet."""
    for variable in program.variables[len(model.vars) :]:
        kind = mip.BINARY if (variable.low, variable.high) == (0, 1) else mip.INTEGER
        model.add_var(variable.name, lb=variable.low, ub=variable.high, var_type=kind)
    for row in program.rows[len(model.constrs) :]:
        variables, factors = (row.variables, row.factors) if row.variables else ([0], [0])  # none may be empty
        model.add_constr(_sum(model, variables, factors, -row.limit, row.sense))


def solve(attempt: Attempt) -> bool:
    """Returns whether the solver came to an end, rather than the time.

    CBC and HiGHS report only when they return. Growing slices of time let plans and bounds out on the way.
    """
    run, program = attempt.run, attempt.program
    model = _model_of(program, run.settings.solver)
    model.max_mip_gap, model.max_mip_gap_abs, model.seed = 0, 0.5, run.settings.seed
    if attempt.hints and run.settings.solver == "cbc":  # HiGHS would take the variables left out as 0
        model.start = [(model.vars[index], value) for index, value in attempt.hints.items()]
    seconds = _FIRST_SLICE
    while not run.over:
        last_slice = 3 * seconds >= run.left
        status = model.optimize(max_seconds=max(run.left - 0.1, 0.05) if last_slice else seconds)
        if status in (_STATUS.INFEASIBLE, _STATUS.INT_INFEASIBLE):
            attempt.exhausted()
            return True
        if status not in (_STATUS.OPTIMAL, _STATUS.FEASIBLE, _STATUS.NO_SOLUTION_FOUND):
            return True
        _report(model, status, attempt)
        if status == _STATUS.OPTIMAL or run.left < 0.2:
            return status == _STATUS.OPTIMAL
        attempt.cut_off(run.score)
        _catch_up(model, program)
        seconds *= _SLICE_GROWTH
    return False


def _report(model: mip.Model, status: Any, attempt: Attempt) -> None:
    if status != _STATUS.NO_SOLUTION_FOUND:
        attempt.found([round(variable.x) for variable in model.vars])
    if status == _STATUS.OPTIMAL:
        attempt.bounded(round(model.objective_value))
    elif (bound := model.objective_bound) is not None and abs(bound) < 1e18:
        attempt.bounded(math.ceil(bound - _TOLERANCE * max(1, abs(bound))))


def write(program: Program, path: Path, solver: str) -> None:
    """With its exact numbers, as .lp or .mps."""
    model = _model_of(program, solver)
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, f"model{path.suffix.lower()}")
        model.write(str(draft))
        written = next(Path(folder).iterdir())  # CBC packs an .mps file, under a name of its own
        content = written.read_bytes()
        write_bytes(path, gzip.decompress(content) if written.suffix == ".gz" else content)
