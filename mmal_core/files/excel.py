"""Writes Excel workbooks in which text stays text."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

_LONGEST_SHEET_NAME = 27  # of Excel's 31 characters, which leaves room for a number
_MEASURED_ROWS = 200  # that decide a column's width
_NARROWEST = 10  # characters
_WIDEST = 60
_MARGIN = 3


class Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.bold = workbook.add_format({"bold": True, "bottom": 1})
        self.title = workbook.add_format({"bold": True, "font_size": 13})
        self.text = workbook.add_format({"num_format": "@"})
        self.left = workbook.add_format({"align": "left"})
        self._names: set[str] = set()
        self._widths: dict[tuple[str, int], int] = {}  # a sheet may hold several tables

    def sheet(self, name: str) -> Any:
        """Under the nearest name that Excel allows."""
        name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name)[:_LONGEST_SHEET_NAME].strip() or "Sheet"
        free = name
        copies = 1
        while free.casefold() in self._names:
            copies += 1
            free = f"{name} {copies}"
        self._names.add(free.casefold())
        return self.workbook.add_worksheet(free)

    def put(self, sheet: Any, row: int, column: int, cell: Any, style: Any = None) -> None:
        if isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, style)
        elif isinstance(cell, int | float) and _excel_keeps(cell):
            sheet.write_number(row, column, cell, style)
        elif cell not in (None, ""):
            sheet.write_string(row, column, str(cell), style)

    def table(self, sheet: Any, grid: Sequence[Sequence[Any]], top: int = 0, text_columns: Sequence[int] = ()) -> int:
        """The first row is the header. `text_columns` keep Excel from turning a typed 1,2 into a number."""
        for row, cells in enumerate(grid):
            for column, cell in enumerate(cells):
                self.put(sheet, top + row, column, cell, None if row else self.bold)
        for column, cells in enumerate(zip(*grid[:_MEASURED_ROWS])):
            needed = min(_WIDEST, _MARGIN + max(len(str(cell)) for cell in cells))
            width = max(needed, self._widths.get((sheet.name, column), _NARROWEST))
            self._widths[sheet.name, column] = width
            sheet.set_column(column, column, width, self.text if column in text_columns else self.left)
        return top + len(grid)


def _excel_keeps(number: float) -> bool:
    """Excel holds 16 digits, and no infinity."""
    return float(f"{number:.16G}") == number and abs(number) < 1e300


@contextmanager
def new_book(target: io.BytesIO) -> Iterator[Book]:
    import xlsxwriter  # here, since a solve writes no workbook and should start quickly

    with xlsxwriter.Workbook(target, {"in_memory": True}) as workbook:
        yield Book(workbook)


def one_sheet(name: str, grid: Sequence[Sequence[Any]]) -> bytes:
    with new_book(content := io.BytesIO()) as book:
        book.table(sheet := book.sheet(name), grid)
        sheet.freeze_panes(1, 0)
    return content.getvalue()
