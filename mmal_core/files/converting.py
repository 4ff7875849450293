"""Saves a line in any of the formats that can be written."""

import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

from mmal_core.demand import demand_by_model
from mmal_core.errors import InputError
from mmal_core.exact import listing, plain
from mmal_core.files.benchmark_files import to_alb
from mmal_core.files.cells import as_text, join_names
from mmal_core.files.columns import headers, time_columns
from mmal_core.files.csv_text import grid_to_csv
from mmal_core.files.json_file import to_json
from mmal_core.files.tables import to_tables
from mmal_core.files.units import unit_named
from mmal_core.files.workbook import to_workbook
from mmal_core.files.writing import write_bytes
from mmal_core.line import Line, plant_keys

_CSV_COLUMNS = {"id", "name", "side", "station", "deviation", "duplication_cost"}
_PLANT_KEYS = {
    "zone": "zones",
    "uses": "what tasks use",
    "work_type": "types of work",
    "station_names": "station names",
    "station_limits": "station limits",
    "options": "options (their tasks count in full)",
    "orders": "orders",
    "spacing": "spacing rules",
    "workers": "workers",
}


def to_task_csv(line: Line) -> bytes:
    """One table: a row for each task, then the demand and the cycle time."""
    tables = to_tables(line)
    times = time_columns(tables)
    filled = {key for row in tables["tasks"] for key, cell in row.items() if cell}
    unit = f" ({line.time_unit})" if unit_named(line.time_unit) else ""
    columns = {}
    for key, title in headers(tables, "tasks").items():
        if key in times:
            columns[key] = title + unit
        elif key in filled and key in _CSV_COLUMNS:
            columns[key] = title
    predecessors: dict[str, list[str]] = defaultdict(list)
    for before, after in dict.fromkeys((arc.before, arc.after) for arc in line.precedence):
        predecessors[after].append(before)
    demand = {"id": "Demand"} | dict(zip(times, _demand_cells(line)))
    grid: list[list[Any]] = [[*columns.values(), "Predecessors"]]
    grid += ([*(row[key] for key in columns), join_names(predecessors[row["id"]])] for row in tables["tasks"])
    grid += [[], [demand.get(key, "") for key in columns]]
    if line.cycle_time:
        grid.append(["Cycle time", line.cycle_time])
    return grid_to_csv(grid).encode("utf-8-sig")


def _demand_cells(line: Line) -> list[str]:
    return [as_text(plain(demand)) for demand in demand_by_model(line).values()]


WRITERS = {
    ".json": lambda line: to_json(line).encode(),
    ".xlsx": to_workbook,
    ".csv": to_task_csv,
    ".alb": lambda line: to_alb(line).encode(),
}


def losses(line: Line, suffix: str) -> str:
    """A sentence on what the format cannot hold of this line, if anything."""
    if suffix not in (".csv", ".alb"):
        return ""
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
    named = [what for what, present in lost.items() if present]
    named += [_PLANT_KEYS[key] for key in plant_keys(line) if key in _PLANT_KEYS]
    return f"A {suffix} file does not hold {listing(named, most=len(named))}; .json and .xlsx do." if named else ""


def save(line: Line, path: str | Path) -> tuple[Path, str]:
    """Returns the file written, which is another if a program holds this one open, and the `losses`."""
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        raise InputError(f"A line is saved as {', '.join(WRITERS)}, not as “{Path(path).name}”.")
    return write_bytes(path, WRITERS[suffix](line)), losses(line, suffix)


def write(line: Line, path: str | Path) -> None:
    """Save the line as .json, .xlsx, .csv or .alb. The last two cannot hold everything, and warn if they must."""
    _, lost = save(line, path)
    if lost:
        warnings.warn(lost, stacklevel=2)
