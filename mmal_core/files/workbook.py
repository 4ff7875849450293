"""mmal's own workbook, format 1: a sheet for each of the line's tables. It holds the whole line."""

import io
from typing import Any

from mmal_core.files.cells import as_number, as_text
from mmal_core.files.excel import new_book
from mmal_core.files.importing.grids import Grid
from mmal_core.files.json_file import check_format
from mmal_core.files.tables import HEADERS, TITLES, Tables, from_tables, headers, is_number, to_tables
from mmal_core.line import Line
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task

FORMAT, _MARK = 1, "mmal format"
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
    with new_book(content := io.BytesIO()) as book:
        for table in [*list(TITLES)[1:], "line"]:
            columns = [
                (key, title, start)
                for key, title in headers(tables, table).items()
                for start in range(0, max([1, *(len(str(row.get(key, ""))) for row in tables[table])]), _CELL)
            ]
            grid = [
                [title for _, title, _ in columns],
                *([_cell(row, key, start) for key, _, start in columns] for row in tables[table]),
            ]
            if table == "line":
                grid = [[*grid[0], _MARK], [*grid[1], FORMAT]]
            texts = [index for index, (key, _, _) in enumerate(columns) if not is_number(key) and key != "phev"]
            book.table(sheet := book.sheet(TITLES[table]), grid, text_columns=texts)
            sheet.freeze_panes(1, 0)
    return content.getvalue()


def _cell(row: dict[str, Any], key: str, start: int) -> Any:
    cell = row.get(key, "")
    return cell if key == "phev" else as_number(cell) if is_number(key) else cell[start : start + _CELL]


def is_own_workbook(grids: list[Grid]) -> bool:
    return any(grid.name == TITLES["line"] and grid.rows and _MARK in grid.rows[0] for grid in grids)


def from_workbook(grids: list[Grid], notes: list[str]) -> Line:
    sheets = {
        table: next((grid for grid in grids if grid.name == title and grid.rows), Grid(title, [[]]))
        for table, title in TITLES.items()
    }
    about = dict(zip(sheets["line"].rows[0], [*sheets["line"].rows, []][1]))
    check_format({"format": about.get(_MARK)}, "a workbook of mmal", FORMAT)
    tables: Tables = {}
    columns: dict[tuple[str, str], int] = {}
    for table, grid in sheets.items():
        titles = [as_text(cell) for cell in grid.rows[0]]
        if table == "tasks":  # a time column that was added without its model
            known = {f"Time {as_text(row.get('name'))}" for row in tables["models"]}
            added = [title[5:] for title in titles if title.startswith("Time ") and title not in known]
            tables["models"] += [{"name": name, "key": f"new{index}"} for index, name in enumerate(added)]
            notes += [f"Model {name} has times but is not on the sheet Models, so its demand is 1." for name in added]
        keys = {title: key for key, title in (headers(tables, table) if table == "tasks" else HEADERS[table]).items()}
        notes += [
            f"Column “{title}” of sheet “{grid.name}” is not used."
            for title in titles
            if title not in (*keys, "", _MARK)
        ]
        columns |= {(table, keys[title]): index for index, title in enumerate(titles) if title in keys}
        tables[table] = []
        for number, cells in enumerate(grid.rows[1:]):
            row: dict[str, Any] = {"key": str(number)} if table == "models" else {}
            for key, cell in ((keys[title], cell) for title, cell in zip(titles, cells) if title in keys):
                row[key] = f"{row[key]}{cell}" if key in row else cell
            tables[table].append(row)

    def locate(table: str, row: int, key: str) -> str:
        return sheets[table].place(row + 1, columns.get((table, key)), headers(tables, table).get(key, ""))

    return from_tables(tables, locate)
