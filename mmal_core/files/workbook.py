"""mmal's own workbook: a sheet for each of the line's tables. It holds the whole line, in the line file's format."""

import io
import math
from dataclasses import dataclass
from typing import Any

from mmal_core.errors import Fault, InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_number, as_text
from mmal_core.files.columns import (
    FLAGS,
    HEADERS,
    KEYED,
    PLANT_TABLES,
    REQUIRED,
    TITLES,
    Row,
    Tables,
    headers,
    is_blank,
    is_number,
    plant_features,
    shown_headers,
    shown_tables,
)
from mmal_core.files.excel import new_book
from mmal_core.files.importing.grids import Broken, Grid
from mmal_core.files.json_file import FORMAT, check_format, format_of
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.line import Line, check_rows
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task

_MARK = "mmal format"
_CELL = 30_000  # characters; Excel allows few more, so longer text goes on in further columns of the same title
_MOST_HEADING_ROWS = 30
_FEWEST_ROWS_WITH_TOTAL = 3
_ADDED = {
    "models": "Model {} has times but is not on the sheet Models, so its demand is 1.",
    "station_limits": "Tasks use {}, which is not on the sheet Station limits, so it has no limit.",
}


def template() -> Line:
    return Line(
        [Model("Petrol", 9), Model("Hybrid", 1, phev=True)],
        [
            Task("1", {"Petrol": 30, "Hybrid": 30}, "Load body"),
            Task("2", {"Petrol": 25, "Hybrid": 35}, "Fit harness", "left"),
            Task("3", {"Hybrid": 40}, "Fit battery"),
            Task("4", {"Petrol": 20, "Hybrid": 20}, "Final check"),
        ],
        [Arc("1", "2"), Arc("2", "3"), Arc("3", "4")],
        [Equipment("Nutrunner", ["2", "3"], [150])],
        [Restriction("apart", ["1", "4"])],
        name="My line",
        time_unit="s",
        cycle_time=60,
    )


def to_workbook(line: Line) -> bytes:
    tables = to_tables(line)
    features = plant_features(tables)
    with new_book(content := io.BytesIO()) as book:
        for table in sorted(shown_tables(features), key=lambda table: table == "line"):
            rows = tables[table]
            columns = []  # each with its key, its title, and the character at which it starts
            for key, title in shown_headers(tables, table, features).items():
                longest = max((len(str(row[key])) for row in rows), default=0)
                columns += [(key, title, start) for start in range(0, longest or 1, _CELL)]
            grid: list[list[Any]] = [[title for _, title, _ in columns]]
            grid += ([_cell(row, key, start) for key, _, start in columns] for row in rows)
            if table == "line":
                grid[0].append(_MARK)
                grid[1].append(format_of(line))
            texts = [index for index, (key, _, _) in enumerate(columns) if not is_number(key) and key not in FLAGS]
            sheet = book.sheet(TITLES[table])
            book.table(sheet, grid, text_columns=texts)
            sheet.freeze_panes(1, 0)
    return content.getvalue()


def _cell(row: Row, key: str, start: int) -> Any:
    if key in FLAGS:
        return row[key]
    return as_number(row[key]) if is_number(key) else row[key][start : start + _CELL]


def is_own_workbook(grids: list[Grid]) -> bool:
    return any(grid.name == TITLES["line"] and _header_row(grid, [_MARK]) is not None for grid in grids)


@dataclass(frozen=True)
class _Sheet:
    """A table's sheet, with the row of its titles; a user may have put a heading above that."""

    grid: Grid
    header: int = 0

    @property
    def titles(self) -> list[str]:
        return [as_text(cell) for cell in self.grid.rows[self.header]]

    @property
    def body(self) -> list[list[Any]]:
        return self.grid.rows[self.header + 1 :]

    def address(self, row_of_body: int, column: int) -> str:
        return self.grid.address(self.header + 1 + row_of_body, column)


def from_workbook(grids: list[Grid], notes: list[str]) -> Line:
    sheets = _sheets(grids, notes)
    sizes = {table: sum(map(any, sheet.body)) for table, sheet in sheets.items()}
    check_rows(sizes | {"station_limits": 0})  # some of those rows may have no limit
    tables: Tables = {}
    places: dict[str, dict[str, int]] = {}
    for table in sorted(sheets, key=lambda table: table == "tasks"):  # other tables give the tasks their columns
        sheet = sheets[table]
        if table == "tasks":
            _add_keyed_rows(tables, sheet.titles, notes)
        columns = _columns(sheet, headers(tables, table), notes)
        places[table] = {key: index for index, key in columns}
        tables[table] = [_row(cells, columns) for cells in sheet.body]
        _drop_total(table, tables[table], notes)
        if table in KEYED:
            for number, row in enumerate(tables[table]):
                row["key"] = str(number)
    titles_of = {table: headers(tables, table) for table in tables}

    def locate(table: str, row: int, key: str) -> str:
        sheet = sheets[table]
        return sheet.grid.place(sheet.header + 1 + row, places[table].get(key), titles_of[table].get(key, ""))

    faults = [
        Fault(cell.sentence(sheets[table].address(number, places[table][key])), table, number, key)
        for table, rows in tables.items()
        for number, row in enumerate(rows)
        for key, cell in row.items()
        if isinstance(cell, Broken)
    ]
    for fault in faults:  # so that each is reported once
        tables[fault.table][fault.row or 0][fault.column] = 1 if is_number(fault.column) else ""
    return from_tables(tables, locate, faults)


def _folded(title: str) -> str:
    return " ".join(title.split()).casefold()


def _header_row(grid: Grid, titles: list[str]) -> int | None:
    """The first row that has all of these titles."""
    wanted = set(map(_folded, titles))
    for index, cells in enumerate(grid.rows[:_MOST_HEADING_ROWS]):
        if wanted <= {_folded(as_text(cell)) for cell in cells}:
            return index
    return None


def _sheets(grids: list[Grid], notes: list[str]) -> dict[str, _Sheet]:
    """A sheet for each table, empty if the workbook has none."""
    unread = {grid.name: grid for grid in grids if grid.rows}
    about = unread.pop(TITLES["line"])
    sheets = {"line": _Sheet(about, _header_row(about, [_MARK]) or 0)}
    details = dict(zip(map(_folded, sheets["line"].titles), next(iter(sheets["line"].body), [])))
    version = as_number(details.get(_MARK))
    check_format({"format": version}, "a workbook of mmal", FORMAT)
    for table in list(TITLES)[1:]:
        title = TITLES[table]
        sheets[table] = _Sheet(Grid(title, [[]]))
        if title not in unread:
            continue
        required = [HEADERS[table][key] for key in REQUIRED[table]]
        header = _header_row(unread[title], required)
        may_be_the_users = version == 1 and table in PLANT_TABLES  # format 1 left a name such as Orders free
        if header is not None:
            sheets[table] = _Sheet(unread.pop(title), header)
        elif not may_be_the_users:
            raise InputError(f"Sheet “{title}” needs a row of titles with {listing(f'“{each}”' for each in required)}.")
    notes += [f"Sheet “{name}” is not used." for name in unread]
    return sheets


def _columns(sheet: _Sheet, known: dict[str, str], notes: list[str]) -> list[tuple[int, str]]:
    """The place and key of each column that is ours. Case counts only where it tells two titles apart."""
    key_of = {title: key for key, title in known.items()}
    key_of_folded = {_folded(title): key for key, title in known.items()}
    columns = []
    for index, title in enumerate(sheet.titles):
        if key := key_of.get(title) or key_of_folded.get(_folded(title)):
            columns.append((index, key))
        elif _folded(title) not in ("", _MARK):
            notes.append(f"Column “{title}” of sheet “{sheet.grid.name}” is not used.")
    return columns


def _add_keyed_rows(tables: Tables, titles: list[str], notes: list[str]) -> None:
    """For the columns of times or uses that were added to the tasks without their model or station limit."""
    for table, (_, start) in KEYED.items():
        known = {_folded(as_text(row.get("name"))) for row in tables[table]}
        named = dict.fromkeys(title.removeprefix(start) for title in titles if title.startswith(start))
        added = [name for name in named if _folded(name) not in known]
        tables[table] += [{"name": name, "key": f"new{index}"} for index, name in enumerate(added)]
        notes += [_ADDED[table].format(name) for name in added]


def _row(cells: list[Any], columns: list[tuple[int, str]]) -> Row:
    row: Row = {}
    for index, key in columns:
        if index < len(cells):
            row[key] = f"{row[key]}{cells[index]}" if key in row else cells[index]
    return row


def _drop_total(table: str, rows: list[Row], notes: list[str]) -> None:
    """A last row of models or tasks that is called a total, and whose numbers are the sums of those above."""
    if table not in ("models", "tasks"):
        return
    filled = [row for row in rows if not is_blank(row)]
    if len(filled) < _FEWEST_ROWS_WITH_TOTAL:
        return
    *above, last = filled
    is_called_total = _folded(as_text(last.get(REQUIRED[table][0]))) in ("total", "sum")
    sums = {key: number for key, cell in last.items() if is_number(key) and (number := _amount(cell))}
    adds_up = all(math.isclose(number, sum(_amount(row.get(key)) for row in above)) for key, number in sums.items())
    if is_called_total and sums and adds_up:
        last.clear()
        notes.append(f"The last row of sheet “{TITLES[table]}” is a total, and is not used.")


def _amount(cell: Any) -> float:
    number = as_number(cell)
    return 0 if isinstance(number, str) else number
