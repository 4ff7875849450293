"""A file's sheet as a grid, coloured by what was understood. The user selects the table and sets roles."""

import re
from collections.abc import Iterable
from typing import Any

from dashboard.widgets.components import mount
from dashboard.workspace.imports import Import
from mmal_core.files.cells import as_text
from mmal_core.files.importing.corrections import ARCS, ROLES, TIME_FACTORS, TIME_SOURCES
from mmal_core.files.importing.grids import Grid, Span
from mmal_core.files.importing.roles import Roles

_FIRST_ROWS, _AROUND, _MOST_COLUMNS, _LONGEST_TEXT = 200, 12, 80, 80
_GROUPS = {
    "Task": ("id", "name"),
    "Time": (*TIME_SOURCES, *TIME_FACTORS),
    "Arcs": ARCS,
    "Not used": ("ignore",),
}
_OTHER_GROUP = "Details"


def shown_grid(opened: Import) -> Grid:
    understood, given = opened.reading.understood, opened.corrections
    if understood.roles:
        return understood.roles.region.grid
    grid = next((own for own in understood.grids if own.name == given.sheet), understood.grids[0])
    return grid.turned if given.transpose else grid


def sheet_grid(opened: Import) -> None:
    grid = shown_grid(opened)

    def act(event: dict) -> None:
        if event["action"] == "role" and event["role"] in ROLES:
            opened.set_role(int(event["column"]), event["role"])
        elif event["action"] == "range":
            opened.select(grid.range_of(Span(*(max(0, int(number)) for number in event["span"]))))

    mount("sheet", "sheet_grid", _view(grid, opened.reading.understood.roles, _faults(opened, grid)), act)


def _faults(opened: Import, grid: Grid) -> dict[tuple[str, str], str]:
    """The errors that name a cell or a row of this sheet, by the labels of its row and column."""
    place = re.compile(rf"{re.escape(grid.title)}, {grid.row_word} (\w+)(?:, {grid.column_word} (\w+))?")
    faults = opened.reading.error.faults if opened.reading.error else []
    return {(match[1], match[2] or ""): fault.text for fault in faults if (match := place.match(fault.text))}


def _group(role: str) -> str:
    return next((group for group, roles in _GROUPS.items() if role in roles), _OTHER_GROUP)


def _shown_rows(grid: Grid, marks: Iterable[int]) -> list[int]:
    """The first, and those around each mark, such as the table's end or an error."""
    near = {row for mark in marks for row in range(mark - _AROUND, mark + _AROUND + 1)}
    return sorted(row for row in {*range(_FIRST_ROWS), *near} if 0 <= row < len(grid.rows))


def _view(grid: Grid, roles: Roles | None, faults: dict[tuple[str, str], str]) -> dict[str, Any]:
    width = min(grid.width, _MOST_COLUMNS)
    role_of: dict[int, str] = {}
    tasks: dict[int, list[int]] = {}  # for each row, the columns that are part of a task
    header: range = range(0)
    marks = [len(grid.rows), *(int(row) - 1 for row, _ in faults if row.isdigit())]
    if roles:
        region = roles.region
        role_of = {c.index + shift: roles.role[c.index] for c in region.columns for shift in region.layout.shifts}
        for entry in region.entries:
            tasks.setdefault(entry.row, []).extend(column.index + entry.shift for column in region.columns[:width])
        header = range(region.span.top, min(region.layout.body))
        marks += [region.span.top, region.span.bottom]
    rows = [
        {
            "index": row,
            "label": grid.row_label(row),
            "cells": [_shown(grid.merged_from.get(row, {}).get(at, grid.cell(row, at))) for at in range(width)],
            "isHeader": row in header,
            "used": list(role_of) if row in header else tasks.get(row, []),
        }
        for row in _shown_rows(grid, marks)
    ]
    own = {column.index for column in roles.region.columns} if roles else set()
    columns = [
        {
            "label": grid.column_label(at),
            "role": role_of[at] if at in own else None,
            "group": _group(role_of.get(at, "ignore")),
        }
        for at in range(width)
    ]
    order = ["Task", "Time", "Arcs", _OTHER_GROUP, "Not used"]
    return {
        "rows": rows,
        "columns": columns,
        "moreColumns": grid.width - width,
        "columnWord": grid.column_word,
        "groups": [
            [group, [[role, title] for role, title in ROLES.items() if _group(role) == group]] for group in order
        ],
        "faults": {f"{row} {column}": text for (row, column), text in faults.items()},
    }


def _shown(cell: Any) -> str:
    """A calculated number is cut to the digits that a spreadsheet shows."""
    return as_text(round(cell, 4) if isinstance(cell, float) else cell)[:_LONGEST_TEXT]
