"""A line as plain tables of cells: what the editor shows, what a workbook holds, and what an import arrives at.

Each table is a list of rows, and a row maps column keys to cells. A task's time for a model stands under
`times.<key>`, where the key is in the model's row, so that renaming a model moves nothing.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from mmal_core.errors import Fault, InputError
from mmal_core.files import cells
from mmal_core.line import PAPER_PARTS as PARTS
from mmal_core.line import Line, check_size

Row = dict[str, Any]
Tables = dict[str, list[Row]]
Locate = Callable[[str, int, str], str]

TITLES = {
    "line": "Line",
    "models": "Models",
    "tasks": "Tasks",
    "precedence": "Arcs",
    "equipment": "Equipment",
    "restrictions": "Restrictions",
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
        "side": "Side",
        "station": "Station today",
        "deviation": "Deviation",
        "duplication_cost": "Duplication cost",
        "speedups": "Crew speed-ups",
    },
    "precedence": {"before": "Before", "after": "After", "models": "Only for models"},
    "equipment": {"name": "Equipment", "tasks": "Tasks", "cost": "Cost by station"},
    "restrictions": {"kind": "Kind", "tasks": "Tasks", "stations": "Stations"},
}
NUMBERS = {"cycle_time", "demand", "max_in_line", "station", "deviation", "duplication_cost"}
_NUMBER_LISTS = {"speedups", "cost", "stations"}
_NAME_LISTS = {"tasks", "models"}
_REQUIRED = {
    "models": ["name"],
    "tasks": ["id"],
    "precedence": ["before", "after"],
    "equipment": ["name"],
    "restrictions": ["kind", "tasks"],
}


def time_columns(tables: Tables) -> dict[str, str]:
    """The key of each model's time column, and the model's name."""
    return {f"times.{row['key']}": cells.as_text(row.get("name")) for row in tables["models"] if not is_blank(row)}


def headers(tables: Tables, table: str) -> dict[str, str]:
    """Column keys and titles, in order."""
    fixed = list(HEADERS[table].items())
    if table == "tasks":
        fixed[2:2] = [(key, f"Time {model}") for key, model in time_columns(tables).items()]
    return dict(fixed)


def is_number(key: str) -> bool:
    return key in NUMBERS or key.startswith("times.")


def is_blank(row: Row) -> bool:
    return not any(cells.as_text(cell) for key, cell in row.items() if key != "key" and cell is not False)


def to_tables(line: Line) -> Tables:
    tables = {
        table: [{key: _cell(key, getattr(part, key)) for key in HEADERS[table]} for part in parts]
        for table, parts in ({"line": [line]} | {table: getattr(line, table) for table in PARTS}).items()
    }
    for key, (model, model_row) in enumerate(zip(line.models, tables["models"])):
        model_row["key"] = str(key)
        for task, row in zip(line.tasks, tables["tasks"]):
            row[f"times.{key}"] = cells.as_text(task.times.get(model.name))
    return tables


def _cell(key: str, value: Any) -> Any:
    if key in _NAME_LISTS:
        return cells.join_names(value)
    if key in _NUMBER_LISTS:
        return ", ".join(map(cells.as_text, value))
    if (key, value) in (("side", "either"), ("duplication_cost", 0)):
        return ""
    return value if key == "phev" else cells.as_text(value)


def from_tables(tables: Tables, locate: Locate | None = None, faults: Collection[Fault] = ()) -> Line:
    """Raises one `InputError` with every mistake, and those in `faults`, each after the place that `locate` names."""
    check_size(sum(not is_blank(row) for row in tables["tasks"]), len(time_columns(tables)))
    reader = _Reader(tables, list(faults))
    parts: Row = {table: reader.parts(table) for table in PARTS}
    values = reader.values("line", tables["line"][0] if tables["line"] else {})
    for _ in range(len(values) + 1):
        try:
            line = Line(**parts, **values)
            break
        except InputError as error:
            own = error.faults[0].column if not error.faults[0].table else ""
            reader.faults += [reader.placed(fault) for fault in error.faults if fault.column or not reader.faults]
            if values.pop(own, None) is None:
                break
    if not reader.faults:
        return line

    def default(table: str, row: int, column: str) -> str:
        title = headers(tables, table).get(column)
        return (
            TITLES[table] + (f", row {row + 1}" if table != "line" else "") + (f", column “{title}”" if title else "")
        )

    raise InputError(
        fault if fault.row is None else replace(fault, text=f"{(locate or default)(*_place(fault))}: {fault.text}")
        for fault in sorted(dict.fromkeys(reader.faults), key=_reading_order)
    )


def _place(fault: Fault) -> tuple[str, int, str]:
    return fault.table, fault.row or 0, fault.column


def _reading_order(fault: Fault) -> tuple[int, int]:
    return list(TITLES).index(fault.table or "line"), fault.row or 0


class _Reader:
    def __init__(self, tables: Tables, faults: list[Fault]) -> None:
        self.tables, self.faults = tables, faults
        self.times = time_columns(tables)
        self.known = {
            "models": set(self.times.values()),
            "tasks": {cells.as_text(r.get("id")) for r in tables["tasks"]},
        }
        self.rows: dict[str, list[int]] = {table: [] for table in PARTS}

    def values(self, table: str, row: Row) -> Row:
        values = {key: self._value(key, row[key]) for key in HEADERS[table] if cells.as_text(row.get(key))}
        values = {key: value for key, value in values.items() if value is not None}
        for key in _REQUIRED.get(table, ()):
            values.setdefault(key, [] if key in _NAME_LISTS else "")
        if table == "tasks":
            given = [(model, row.get(key)) for key, model in self.times.items() if model]
            values["times"] = {model: cells.as_number(cell) for model, cell in given if not cells.is_nothing(cell)}
        return values

    def _value(self, key: str, cell: Any) -> Any:
        if key in NUMBERS:
            return None if cells.is_nothing(cell) else cells.as_number(cell)
        if key in _NAME_LISTS:
            return cells.split_names(cell, self.known[key])
        if key == "kind":
            return cells.as_text(cell).lower()
        readers = {"phev": cells.as_flag, "side": cells.as_side} | dict.fromkeys(_NUMBER_LISTS, cells.split_numbers)
        return readers.get(key, cells.as_text)(cell)

    def parts(self, table: str) -> list[Any]:
        parts = []
        for index, row in enumerate(self.tables[table]):
            if not is_blank(row) and (part := self._part(table, index, self.values(table, row))):
                parts.append(part)
                self.rows[table].append(index)
        return parts

    def _part(self, table: str, index: int, values: Row) -> Any:
        """A bad cell is noted and left out, so that the rest of the row, and what refers to it, is checked too."""
        while True:
            try:
                return PARTS[table](**values)
            except InputError as error:
                column = error.faults[0].column
                model = column.removeprefix("times.") if column.startswith("times.") else None
                key = next((key for key, name in self.times.items() if name == model), column)
                self.faults.append(Fault(error.faults[0].text, table, index, key))
                if model is not None:
                    del values["times"][model]
                elif table == "restrictions" or column in _REQUIRED[table] or values.pop(column, None) is None:
                    return None

    def placed(self, fault: Fault) -> Fault:
        if not fault.table:
            return replace(fault, table="line", row=0)
        return fault if fault.row is None else replace(fault, row=self.rows[fault.table][fault.row])
