"""A line to and from its tables of cells, which `columns` describes."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from mmal_core import limits
from mmal_core.errors import Fault, InputError
from mmal_core.exact import whole
from mmal_core.files import cells
from mmal_core.files.columns import (
    FLAGS,
    HEADERS,
    KEYED,
    NUMBERS,
    PLANT_COLUMNS,
    REQUIRED,
    TITLES,
    Row,
    Tables,
    headers,
    is_blank,
    keyed_columns,
)
from mmal_core.files.columns import is_number as is_number
from mmal_core.files.columns import time_columns as time_columns
from mmal_core.line import PARTS, Line, check_rows, plant_keys, used_names
from mmal_core.values import label

Locate = Callable[[str, int, str], str]

_NUMBER_LISTS = {"speedups", "cost", "stations", "limit"}
_NAME_LISTS = {"tasks": "tasks", "models": "models", "options": "options", "cannot": "tasks"}  # and the table named
_NUMBERS_BY_NAME = {"take_rate", "efficiency", "times"}
_LEFT_EMPTY = {"side": "either", "duplication_cost": 0, "take_rate": 0, "efficiency": 1}


def to_tables(line: Line) -> Tables:
    unused_columns = set(PLANT_COLUMNS) - set(plant_keys(line))
    tables: Tables = {table: [] for table in TITLES}
    for table, parts in {"line": [line], **{table: getattr(line, table) for table in PARTS}}.items():
        keys = [key for key in HEADERS[table] if key not in unused_columns]
        tables[table] = [{key: _cell(key, getattr(part, key)) for key in keys} for part in parts]
    tables["station_names"] = [
        {"station": str(station), "name": name} for station, name in enumerate(line.station_names, 1) if name
    ]
    tables["station_limits"] += [{"name": name, "limit": ""} for name in used_names(line)[len(line.station_limits) :]]
    for table, (field, _) in KEYED.items():
        for key, keyed_row in enumerate(tables[table]):
            keyed_row["key"] = str(key)
            for task, row in zip(line.tasks, tables["tasks"]):
                row[f"{field}.{key}"] = cells.as_text(getattr(task, field).get(keyed_row["name"]))
    return tables


def _cell(key: str, value: Any) -> Any:
    if key in _NAME_LISTS:
        return cells.join_names(value)
    if key in _NUMBER_LISTS:
        return ", ".join(map(cells.as_text, value))
    if key in _LEFT_EMPTY and value == _LEFT_EMPTY[key]:
        return ""
    if key in _NUMBERS_BY_NAME and isinstance(value, Mapping):
        return cells.join_pairs(value)
    return value if key in FLAGS else cells.as_text(value)


def from_tables(tables: Tables, locate: Locate | None = None, faults: Collection[Fault] = ()) -> Line:
    """Raises one `InputError` with every mistake, and those in `faults`, each after the place that `locate` names."""
    reader = _Reader(tables, list(faults))
    line = reader.line()
    if line and not reader.faults:
        return line
    titles = {table: headers(tables, table) for table in TITLES}

    def place_in_editor(table: str, row: int, column: str) -> str:
        place = [TITLES[table]]
        if table != "line":
            place.append(f"row {row + 1}")
        if column in titles[table]:
            place.append(f"column “{titles[table][column]}”")
        return ", ".join(place)

    def located(fault: Fault) -> Fault:
        if fault.row is None:
            return fault
        place = (locate or place_in_editor)(fault.table, fault.row, fault.column)
        return replace(fault, text=f"{place}: {fault.text}")

    raise InputError(map(located, sorted(dict.fromkeys(reader.faults), key=_reading_order)))


def _reading_order(fault: Fault) -> tuple[int, int]:
    return list(TITLES).index(fault.table or "line"), fault.row or 0


class _Reader:
    """A bad cell is noted and left out, so that the rest of its row, and what refers to that row, is checked too."""

    def __init__(self, tables: Tables, faults: list[Fault]) -> None:
        self.faults = faults
        self.filled = {
            table: {index: row for index, row in enumerate(tables.get(table, ())) if not is_blank(row)}
            for table in TITLES
        }
        sizes = {table: len(rows) for table, rows in self.filled.items()}
        limits.check(sizes.pop("station_limits"), limits.USES, "kinds of things that tasks use")
        check_rows(sizes)
        self.keyed = {field: keyed_columns(tables, table) for table, (field, _) in KEYED.items()}
        self.known = {
            table: {cells.as_text(row.get(REQUIRED[table][0])) for row in self.filled[table].values()}
            for table in set(_NAME_LISTS.values())
        }
        self.row_of_part: dict[str, list[int]] = {table: [] for table in PARTS}

    def line(self) -> Line | None:
        self._drop_uses_without_limit()
        parts = {table: self._parts(table) for table in PARTS}
        details = self._values("line", 0, self.filled["line"].get(0, {}))
        station_names = self._station_names()
        while True:
            try:
                return Line(**parts, **details, station_names=station_names)  # type: ignore[arg-type]
            except InputError as error:
                # A fault of no cell, such as "no task has a time", may only follow from the cells left out.
                self.faults += [self._placed(fault) for fault in error.faults if fault.column or not self.faults]
                first = error.faults[0]
                if first.table or details.pop(first.column, None) is None:
                    return None

    def _placed(self, fault: Fault) -> Fault:
        if fault.column and not fault.table:
            return replace(fault, table="line", row=0)
        return fault if fault.row is None else replace(fault, row=self.row_of_part[fault.table][fault.row])

    def _drop_uses_without_limit(self) -> None:
        """Such a row only gives the tasks a column."""
        seen = set()
        for index, row in list(self.filled["station_limits"].items()):
            name = cells.as_text(row.get("name"))
            is_repeat = bool(name) and name in seen
            if is_repeat:
                self.faults.append(
                    Fault(f"The station limit name {name} is used twice.", "station_limits", index, "name")
                )
            if is_repeat or (name and cells.is_nothing(row.get("limit"))):
                del self.filled["station_limits"][index]
            seen.add(name)

    def _station_names(self) -> list[str]:
        """A row without a number names the station after that of the row before."""
        names: dict[int, str] = {}
        station = 0
        for index, row in self.filled["station_names"].items():
            values = self._values("station_names", index, row)
            try:
                station = whole(values.get("station", station + 1), "The station", 1, limits.STATIONS, column="station")
                if station in names:
                    raise InputError(Fault(f"Station {station} is named twice.", column="station"))
                names[station] = label(values["name"], f"The name of station {station}", "name")
            except InputError as error:
                self.faults.append(replace(error.faults[0], table="station_names", row=index))
        return [names.get(station, "") for station in range(1, max(names, default=0) + 1)]

    def _parts(self, table: str) -> list[Any]:
        parts = []
        for index, row in self.filled[table].items():
            if part := self._part(table, index, self._values(table, index, row)):
                parts.append(part)
                self.row_of_part[table].append(index)
        return parts

    def _part(self, table: str, index: int, values: Row) -> Any:
        while True:
            try:
                return PARTS[table](**values)
            except InputError as error:
                fault = error.faults[0]
            field, _, name = fault.column.partition(".")
            if table == "tasks" and name:
                column = next(key for key, named in self.keyed[field].items() if named == name)
                self.faults.append(Fault(fault.text, table, index, column))
                del values[field][name]
                continue
            self.faults.append(Fault(fault.text, table, index, field))
            needs_every_cell = table in ("restrictions", "station_limits")
            if needs_every_cell or field in REQUIRED[table] or values.pop(field, None) is None:
                return None

    def _values(self, table: str, index: int, row: Row) -> Row:
        values: Row = {key: [] if key in _NAME_LISTS else "" for key in REQUIRED[table]}
        for key in HEADERS[table]:
            if not (text := cells.as_text(row.get(key))):
                continue
            try:
                value = self._value(key, row[key], text)
            except InputError as error:
                self.faults.append(Fault(str(error), table, index, key))
                continue
            if value is not None:
                values[key] = value
        if table == "station_limits":
            values.setdefault("limit", [])
        if table == "tasks":
            for field, columns in self.keyed.items():
                given = [(name, row.get(key)) for key, name in columns.items() if name]
                values[field] = {name: cells.as_number(cell) for name, cell in given if not cells.is_nothing(cell)}
        return values

    def _value(self, key: str, cell: Any, text: str) -> Any:
        if key in NUMBERS:
            return None if cells.is_nothing(cell) else cells.as_number(cell)
        if key in _NAME_LISTS:
            return cells.split_names(cell, self.known[_NAME_LISTS[key]])
        if key in _NUMBER_LISTS:
            return cells.split_numbers(cell)
        if key in _NUMBERS_BY_NAME:
            return _numbers_by_name(key, text)
        if key in FLAGS:
            return cells.as_flag(cell)
        if key == "side":
            return cells.as_side(cell)
        return text.lower() if key == "kind" else text


def _numbers_by_name(key: str, text: str) -> Any:
    """A take rate or an efficiency may also be one number for all, and may be a percentage."""
    if cells.is_nothing(text):
        return None
    if key == "times":
        return {task: cells.as_number(time) for task, time in cells.split_pairs(text).items()}
    if not cells.has_pairs(text):
        return cells.as_share(text)
    return {name: cells.as_share(share) for name, share in cells.split_pairs(text).items()}
