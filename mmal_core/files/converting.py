"""Saves a line in any of the formats that can be written."""

import warnings
from collections import defaultdict
from pathlib import Path

from mmal_core.errors import InputError
from mmal_core.exact import listing
from mmal_core.files.benchmark_files import to_alb
from mmal_core.files.cells import join_names
from mmal_core.files.csv_text import grid_to_csv
from mmal_core.files.json_file import to_json
from mmal_core.files.tables import headers, time_columns, to_tables
from mmal_core.files.units import unit_named
from mmal_core.files.workbook import to_workbook
from mmal_core.files.writing import write_bytes
from mmal_core.line import Line


def to_task_csv(line: Line) -> bytes:
    """One table: a row for each task, then the demand and the cycle time."""
    tables, before = to_tables(line), defaultdict(dict)  # type: ignore[var-annotated]
    for arc in line.precedence:
        before[arc.after][arc.before] = None
    times, unit = time_columns(tables), f" ({line.time_unit})" * bool(unit_named(line.time_unit))
    used = {key for row in tables["tasks"] for key, cell in row.items() if cell and key != "speedups"}
    columns = {
        key: title + unit * (key in times)
        for key, title in headers(tables, "tasks").items()
        if key in used or key in times
    }
    rows = [[*(row[key] for key in columns), join_names(before[row["id"]])] for row in tables["tasks"]]
    demand = dict(zip(times, (row["demand"] for row in tables["models"]))) | {"id": "Demand"}
    below = [
        [],
        [demand.get(key, "") for key in columns],
        *([["Cycle time", line.cycle_time]] if line.cycle_time else []),
    ]
    return grid_to_csv([[*columns.values(), "Predecessors"], *rows, *below]).encode("utf-8-sig")


WRITERS = {
    ".json": lambda line: to_json(line).encode(),
    ".xlsx": to_workbook,
    ".csv": to_task_csv,
    ".alb": lambda line: to_alb(line).encode(),
}


def losses(line: Line, suffix: str) -> str:
    """A sentence on what the format cannot hold of this line, if anything."""
    lost = {
        "equipment": line.equipment,
        "restrictions": line.restrictions,
        "which models an arc is for": any(arc.models for arc in line.precedence),
        "the PHEV marks and limits of the models": any(model.phev or model.max_in_line for model in line.models),
        "crew speed-ups": line.speedups or any(task.speedups for task in line.tasks),
    }
    if suffix == ".alb":
        lost["the separate models (times are weighted by demand)"] = len(line.models) > 1
        lost["task ids, names and other details"] = any(
            task.id != str(number) or task.name or task.deviation or task.station or task.duplication_cost
            for number, task in enumerate(line.tasks, 1)
        )
    named = [what for what, present in lost.items() if present and suffix in (".csv", ".alb")]
    return f"A {suffix} file does not hold {listing(named)}; .json and .xlsx do." if named else ""


def save(line: Line, path: str | Path) -> str:
    """Returns `losses`."""
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        raise InputError(f"A line is saved as {', '.join(WRITERS)}, not as “{Path(path).name}”.")
    write_bytes(path, WRITERS[suffix](line))
    return losses(line, suffix)


def write(line: Line, path: str | Path) -> None:
    """Save the line as .json, .xlsx, .csv or .alb. The last two cannot hold everything, and warn if they must."""
    if lost := save(line, path):
        warnings.warn(lost, stacklevel=2)
