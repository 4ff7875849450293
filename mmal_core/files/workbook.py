"""mmal's own workbook: a sheet for each of the line's tables. It holds the whole line, in the line file's format."""

import io
from typing import Any

from mmal_core.errors import InputError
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
    is_number,
    plant_features,
    shown_headers,
    shown_tables,
)
from mmal_core.files.excel import new_book
from mmal_core.files.importing.grids import Grid
from mmal_core.files.json_file import FORMAT, check_format, format_of
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.line import Line, check_rows
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task

_MARK = "mmal format"
_CELL = 30_000  # characters; Excel allows few more, so longer text goes on in further columns of the same title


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
    return any(grid.name == TITLES["line"] and grid.rows and _MARK in grid.rows[0] for grid in grids)


def from_workbook(grids: list[Grid], notes: list[str]) -> Line:
    sheets = _sheets(grids, notes)
    check_rows({table: _filled_rows(grid) for table, grid in sheets.items() if table != "station_limits"})
    tables: Tables = {}
    places: dict[str, dict[str, int]] = {}
    for table in sorted(sheets, key=lambda table: table == "tasks"):  # other tables give the tasks their columns
        grid = sheets[table]
        titles = [as_text(cell) for cell in grid.rows[0]]
        if table == "tasks":
            _add_keyed_rows(tables, titles, notes)
        key_of = {title: key for key, title in headers(tables, table).items()}
        unused = [title for title in titles if title and title not in key_of and title != _MARK]
        notes += [f"Column “{title}” of sheet “{grid.name}” is not used." for title in unused]
        columns = [(index, key_of[title]) for index, title in enumerate(titles) if title in key_of]
        places[table] = {key: index for index, key in columns}
        tables[table] = [_row(cells, columns) for cells in grid.rows[1:]]
        if table in KEYED:
            for number, row in enumerate(tables[table]):
                row["key"] = str(number)
    titles_of = {table: headers(tables, table) for table in tables}

    def locate(table: str, row: int, key: str) -> str:
        return sheets[table].place(row + 1, places[table].get(key), titles_of[table].get(key, ""))

    return from_tables(tables, locate)


def _sheets(grids: list[Grid], notes: list[str]) -> dict[str, Grid]:
    """A sheet for each table, empty if the workbook has none."""
    unread = {grid.name: grid for grid in grids if grid.rows}
    about = unread[TITLES["line"]].rows
    version = dict(zip(about[0], about[1])).get(_MARK) if len(about) > 1 else None
    check_format({"format": version}, "a workbook of mmal", FORMAT)
    sheets = {}
    for table, title in TITLES.items():
        sheets[table] = Grid(title, [[]])
        if title not in unread:
            continue
        titles = [as_text(cell) for cell in unread[title].rows[0]]
        missing = [HEADERS[table][key] for key in REQUIRED[table] if HEADERS[table][key] not in titles]
        if table not in PLANT_TABLES or not missing:
            sheets[table] = unread.pop(title)
        elif version != 1:  # format 1 left a name such as Orders free for a sheet of the user's
            raise InputError(f"Sheet “{title}” needs a column “{missing[0]}” in its first row.")
    notes += [f"Sheet “{name}” is not used." for name in unread]
    return sheets


def _filled_rows(grid: Grid) -> int:
    return sum(any(cells) for cells in grid.rows) - 1


def _add_keyed_rows(tables: Tables, titles: list[str], notes: list[str]) -> None:
    """For the columns of times or uses that were added to the tasks without their model or station limit."""
    for table, (_, start) in KEYED.items():
        known = {as_text(row.get("name")) for row in tables[table]}
        named = dict.fromkeys(title.removeprefix(start) for title in titles if title.startswith(start))
        added = [name for name in named if name not in known]
        tables[table] += [{"name": name, "key": f"new{index}"} for index, name in enumerate(added)]
        if table == "models":
            notes += [f"Model {name} has times but is not on the sheet Models, so its demand is 1." for name in added]
        else:
            notes += [
                f"Tasks use {name}, which is not on the sheet Station limits, so it has no limit." for name in added
            ]


def _row(cells: list[Any], columns: list[tuple[int, str]]) -> Row:
    row: Row = {}
    for index, key in columns:
        if index < len(cells):
            row[key] = f"{row[key]}{cells[index]}" if key in row else cells[index]
    return row
