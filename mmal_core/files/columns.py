"""The tables of a line and their columns: what the editor shows, what a workbook holds, and what an import arrives at.

Each table is a list of rows, and a row maps column keys to cells. A task's time for a model stands under
`times.<key>`, where the key is in the model's row, so that renaming a model moves nothing. In the same way
`uses.<key>` belongs to a row of the station limits, whose limit may be empty.
"""

from collections.abc import Collection
from typing import Any

from mmal_core.files.cells import as_text
from mmal_core.line import PLANT_KEYS_OF_LINE

Row = dict[str, Any]
Tables = dict[str, list[Row]]

TITLES = {
    "line": "Line",
    "models": "Models",
    "tasks": "Tasks",
    "precedence": "Arcs",
    "equipment": "Equipment",
    "restrictions": "Restrictions",
    "station_names": "Station names",
    "station_limits": "Station limits",
    "options": "Options",
    "orders": "Orders",
    "spacing": "Spacing",
    "workers": "Workers",
}
HEADERS = {
    "line": {
        "name": "Name",
        "cycle_time": "Cycle time",
        "time_unit": "Time unit",
        "speedups": "Crew speed-ups",
        "source": "Source",
    },
    "models": {"name": "Model", "demand": "Demand", "phev": "PHEV", "max_in_line": "Most units in line"},
    "tasks": {
        "id": "Task",
        "name": "Name",
        "zone": "Zone",
        "option": "Option",
        "work_type": "Type of work",
        "side": "Side",
        "station": "Station today",
        "deviation": "Deviation",
        "duplication_cost": "Duplication cost",
        "speedups": "Crew speed-ups",
    },
    "precedence": {"before": "Before", "after": "After", "models": "Only for models"},
    "equipment": {"name": "Equipment", "tasks": "Tasks", "cost": "Cost by station"},
    "restrictions": {"kind": "Kind", "tasks": "Tasks", "stations": "Stations"},
    "station_names": {"station": "Station", "name": "Name"},
    "station_limits": {"name": "What adds up", "limit": "Limit by station"},
    "options": {"name": "Option", "take_rate": "Take rate"},
    "orders": {"id": "Order", "model": "Model", "options": "Options"},
    "spacing": {"of": "Option or model", "at_most": "At most", "within": "Within", "weight": "Weight"},
    "workers": {
        "name": "Worker",
        "efficiency": "Efficiency",
        "times": "Own times",
        "cannot": "Cannot do",
        "absent": "Absent",
    },
}
REQUIRED = {
    "line": [],
    "models": ["name"],
    "tasks": ["id"],
    "precedence": ["before", "after"],
    "equipment": ["name"],
    "restrictions": ["kind", "tasks"],
    "station_names": ["name"],
    "station_limits": ["name"],
    "options": ["name"],
    "orders": ["id", "model"],
    "spacing": ["of", "at_most", "within"],
    "workers": ["name"],
}
PLANT_TABLES = PLANT_KEYS_OF_LINE
PLANT_COLUMNS = ("zone", "option", "work_type")  # of the tasks

# The tables that give the tasks a column for each row: the task's field, and the start of the column's title.
KEYED = {"models": ("times", "Time "), "station_limits": ("uses", "Uses ")}
NUMBERS = {"cycle_time", "demand", "max_in_line", "station", "deviation", "duplication_cost"}
NUMBERS |= {"at_most", "within", "weight"}
FLAGS = {"phev", "absent"}


def is_number(key: str) -> bool:
    return key in NUMBERS or key.startswith(("times.", "uses."))


def is_blank(row: Row) -> bool:
    return not any(as_text(cell) for key, cell in row.items() if key != "key" and cell is not False)


def keyed_columns(tables: Tables, table: str) -> dict[str, str]:
    """For a table in `KEYED`: the key of each row's column among the tasks, and the row's name."""
    field, _ = KEYED[table]
    return {f"{field}.{row['key']}": as_text(row.get("name")) for row in tables.get(table, ()) if not is_blank(row)}


def time_columns(tables: Tables) -> dict[str, str]:
    """The key of each model's time column, and the model's name."""
    return keyed_columns(tables, "models")


def headers(tables: Tables, table: str) -> dict[str, str]:
    """Column keys and titles, in order."""
    if table != "tasks":
        return dict(HEADERS[table])
    titles = {key: HEADERS[table][key] for key in ("id", "name")}
    for keyed, (_, start) in KEYED.items():
        titles |= {key: start + name for key, name in keyed_columns(tables, keyed).items()}
    return titles | HEADERS[table]


def plant_features(tables: Tables) -> set[str]:
    """Those of `PLANT_TABLES` and `PLANT_COLUMNS` that hold anything."""
    filled_tables = {table for table in PLANT_TABLES if not all(map(is_blank, tables.get(table, ())))}
    filled_columns = {key for key in PLANT_COLUMNS if any(as_text(row.get(key)) for row in tables["tasks"])}
    return filled_tables | filled_columns


def shown_tables(features: Collection[str]) -> list[str]:
    """The tables that every line has, and those among the features."""
    return [table for table in TITLES if table not in PLANT_TABLES or table in features]


def shown_headers(tables: Tables, table: str, features: Collection[str]) -> dict[str, str]:
    """The columns that every line has, and those among the features."""
    return {key: title for key, title in headers(tables, table).items() if key not in PLANT_COLUMNS or key in features}
