"""Judges a saved result anew, from its published rows alone."""

import math
from collections.abc import Iterator
from typing import Any

from mmal_core.errors import Impossible, InputError, InvalidPlan
from mmal_core.exact import count, show
from mmal_core.result import Result, Row

_TOLERANCE = 1e-7  # as a share of a figure, so that one typed with fewer digits passes
_FREE_ORDER = ("assignments", "equipment")  # the plan itself, which is compared whatever its order


def check(result: Result) -> list[str]:
    """A sentence for each rule that the result's plan breaks and for each of its figures that is wrong.

    A proof is not repeated: a status and a bound are only held against the plan.
    """
    if not isinstance(result, Result):
        raise InputError("Give a result, as in check(solve(line, settings)).")
    faults = [*_status_faults(result)]
    if result.has_plan or result.assignments:
        faults += _plan_faults(result)
    return list(dict.fromkeys(faults))


def _status_faults(result: Result) -> Iterator[str]:
    status, objective, bound = result.status, result.objective, result.bound
    if status not in ("optimal", "feasible", "infeasible", "unknown"):
        yield f"The status “{status}” is none of optimal, feasible, infeasible and unknown."
    elif (status in ("optimal", "feasible")) != result.has_plan:
        yield f"The status is “{status}”, but the result has {'an' if result.has_plan else 'no'} objective."
    if objective is None:
        return
    if bound is not None and bound > objective and not _same(bound, objective):
        yield f"The bound {_text(bound)} is above the objective {_text(objective)}."
    elif status == "optimal" and not _same(bound, objective):
        yield f"The status is “optimal”, but the bound {_text(bound)} does not reach the objective {_text(objective)}."


def _plan_faults(result: Result) -> Iterator[str]:
    from mmal_core.blocks.reading import order_faults  # the problems load numpy, which a plain import is spared
    from mmal_core.engine.problem import problem_named

    problem = problem_named(result.problem)
    try:
        case = problem.case(result.line, result.settings)
        plan = problem.read(case, result)
        yield from order_faults(case.instance, result)
        figures = problem.evaluate(case, plan)
    except (Impossible, InputError) as reason:
        yield f"These settings allow no plan. {reason}"
        return
    except InvalidPlan as broken:
        yield from broken.sentences
        return
    objective = case.objective(figures.score)
    if not _same(result.objective, objective):
        yield f"The objective is given as {_text(result.objective)}, but the plan has {_text(objective)}."
    for name, value in figures.metrics.items():
        if name in result.metrics and not _same(result.metrics[name], value):
            yield f"The figure “{name}” is given as {_text(result.metrics[name])}, but the plan has {_text(value)}."
    description = problem.describe(case, plan)
    for name, rows in description.tables.items():
        if name in result.tables:
            compare = _stray_rows if name in _FREE_ORDER else _wrong_cells
            yield from compare(name, result.tables[name], rows)


def _stray_rows(table: str, given: list[Row], true: list[Row]) -> Iterator[str]:
    """Rows that the plan does not bear out, such as a station beyond a gap or a wrong price."""
    if not given or not true:
        return
    columns = [name for name in true[0] if all(name in row for row in given)]
    known = {tuple(row[name] for name in columns) for row in true}
    for row in given:
        cells = tuple(row[name] for name in columns)
        if any(isinstance(cell, list | dict) for cell in cells) or cells not in known:
            said = ", ".join(f"{name} {_text(row[name])}" for name in columns)
            yield f"The table “{table}” has a row that does not fit the rest of the plan: {said}."
            return


def _wrong_cells(table: str, given: list[Row], true: list[Row]) -> Iterator[str]:
    """A column that the result lacks is no fault: an earlier release may not have had it."""
    if len(given) != len(true):
        yield f"The table “{table}” has {count(len(given), 'row')}, but the plan gives {len(true)}."
        return
    wrong = [
        (number, name, row[name], value)
        for number, (row, true_row) in enumerate(zip(given, true), 1)
        for name, value in true_row.items()
        if name in row and not _same(row[name], value)
    ]
    if wrong:
        number, name, stated, value = wrong[0]
        others = f" ({count(len(wrong) - 1, 'more cell differs', 'more cells differ')})" if len(wrong) > 1 else ""
        yield (
            f"In row {number} of the table “{table}”, “{name}” is given as {_text(stated)}, "
            f"but the plan has {_text(value)}{others}."
        )


def _same(stated: Any, true: Any) -> bool:
    if isinstance(stated, int | float) and isinstance(true, int | float):
        return abs(stated) < 1e300 and math.isclose(stated, true, rel_tol=_TOLERANCE, abs_tol=1e-12)
    return stated == true


def _text(value: Any) -> str:
    if value is None:
        return "nothing"
    return show(value, 8) if isinstance(value, float) else str(value)[:60]
