"""A file's sheets as grids of cells. `grids_of` serves anything that is imported, not only tasks."""

from __future__ import annotations

import io
import pickle
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.files.importing.decoding import decode, split_cells

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_TEXT = re.compile(
    r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|ERROR!|NV|WERT!|BEZUG!|ZAHL!|VALEUR!|NOM\?|N/D|"
    r"¡?VALOR!|¡REF!|¡DIV/0!|VALORE!|RIF!|DEĞER!|BAŞV!|SAYI/0!|YOK|ARG!|ADR!|Н/Д|ЗНАЧ!|ДЕЛ/0!|ССЫЛКА!)"
)
_LARGEST_MERGE = 10_000  # cells; a larger one is a banner or a background


class Broken(str):
    """A cell that holds an error, such as #REF!, or a formula that was never calculated."""

    def sentence(self, address: str) -> str:
        if self == UNCALCULATED:
            return f"Cell {address} is a formula without a stored value: open the workbook in Excel and save it."
        return f"Cell {address} holds the error “{self}”."


UNCALCULATED = Broken("a formula without a value")


class Span(NamedTuple):
    """A rectangle of cells, counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def turned(self) -> Span:
        return Span(self.left, self.top, self.right, self.bottom)

    def overlaps(self, other: Span) -> bool:
        in_rows = self.top <= other.bottom and other.top <= self.bottom
        return in_rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        return f"{letter(self.left)}{self.top + 1}:{letter(self.right)}{self.bottom + 1}"


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` may differ in length. A merged range has its value in its first cell only; see `merged_from`."""

    name: str  # of the sheet, or of a text file
    rows: list[list[Any]]
    separator: str = ""  # none in a workbook
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: list[Span] = field(default_factory=list)
    unchecked: bool = False  # errors in its cells could not be told from empty cells
    is_turned: bool = False  # its rows are the sheet's columns; places are still named as on the sheet

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def title(self) -> str:
        return self.name if self.separator else f"Sheet “{self.name}”"

    def cell(self, row: int, column: int) -> Any:
        return self.rows[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]) else ""

    @cached_property
    def merged_from(self) -> dict[int, dict[int, Any]]:
        """By row and column, the value of the merged range that covers a cell."""
        values: dict[int, dict[int, Any]] = {}
        room = limits.CELLS
        for top, left, bottom, right in self.merged:
            size = (bottom - top + 1) * (right - left + 1)
            if size <= min(_LARGEST_MERGE, room):
                room -= size
                for row in range(top, bottom + 1):
                    values.setdefault(row, {}).update(dict.fromkeys(range(left, right + 1), self.cell(top, left)))
        return values

    @cached_property
    def turned(self) -> Grid:
        limits.check(len(self.rows) * self.width, limits.CELLS, "cells", self.title)
        return replace(
            self,
            rows=[list(column) for column in zip_longest(*self.rows, fillvalue="")],
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            merged=[span.turned() for span in self.merged],
            is_turned=not self.is_turned,
        )

    def row_label(self, row: int) -> str:
        return letter(row) if self.is_turned else str(row + 1)

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.is_turned else letter(column)

    @property
    def row_word(self) -> str:
        return "column" if self.is_turned else "row"

    @property
    def column_word(self) -> str:
        return "row" if self.is_turned else "column"

    def address(self, row: int, column: int) -> str:
        return f"{letter(row)}{column + 1}" if self.is_turned else f"{letter(column)}{row + 1}"

    def range_of(self, span: Span) -> str:
        return str(span.turned() if self.is_turned else span)

    def place(self, row: int, column: int | None = None, header: str = "") -> str:
        place = f"{self.title}, {self.row_word} {self.row_label(row)}"
        if column is not None:
            place += f", {self.column_word} {self.column_label(column)}"
        return f"{place} ({header})" if header and column is not None else place


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_of(letters: str) -> int:
    return sum((ord(own) - ord("A") + 1) * 26**place for place, own in enumerate(reversed(letters.upper()))) - 1


def check_file_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"{name} is {size / 2**20:.1f} MB; the limit is {limits.FILE_BYTES >> 20} MB.")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def grids_of(name: str, content: bytes, encoding: str | None = None, notes: list[str] | None = None) -> list[Grid]:
    """The sheets of a workbook, or the one of a text file. What had to be assumed is added to `notes`."""
    check_file_size(name, len(content))
    if not content.strip():
        raise InputError(f"{name} is empty.")
    if is_workbook(content):
        return workbook_grids(name, content)
    return [text_grid(name, decode(content, encoding, [] if notes is None else notes))]


def text_grid(name: str, text: str) -> Grid:
    rows, separator = split_cells(text, name)
    if _ERROR_TEXT.search(text):
        rows = [[Broken(cell) if _ERROR_TEXT.fullmatch(cell) else cell for cell in row] for row in rows]
    return Grid(name, rows, separator)


def workbook_grids(name: str, content: bytes) -> list[Grid]:
    try:
        if content.startswith(_ZIP):
            unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            if unpacked > limits.UNPACKED_BYTES:
                raise InputError(
                    f"{name} unpacks to {unpacked >> 20} MB; the limit is {limits.UNPACKED_BYTES >> 20} MB."
                )
        script = Path(__file__).with_name("workbook_process.py")
        command = [sys.executable, "-P", str(script), str(limits.SHEETS), str(limits.CELLS)]
        done = subprocess.run(command, input=content, capture_output=True, timeout=60, check=True)
    except InputError:
        raise
    except (zipfile.BadZipFile, subprocess.SubprocessError, ValueError, NotImplementedError, OSError):
        raise InputError(
            f"{name} cannot be read as a workbook: it is damaged, has a password, or has cells very far out."
        ) from None
    sheets = pickle.loads(done.stdout)
    if isinstance(sheets, tuple):
        limits.check(sheets[0], sheets[1], sheets[2], name)
    return [_sheet_grid(sheet) for sheet in sheets]


def _sheet_grid(sheet: dict[str, Any]) -> Grid:
    rows, broken = sheet["rows"], sheet.get("broken", [])
    title = f"Sheet “{sheet['name']}”"
    height = max([len(rows), *(row + 1 for row, _, _ in broken)])
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column, _ in broken)])
    limits.check(width, limits.COLUMNS, "columns", title)
    limits.check(height * width, limits.CELLS, "cells", title)
    if broken:
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
        rows += [[""] * width for _ in range(height - len(rows))]
    for row, column, text in broken:
        rows[row][column] = UNCALCULATED if text == "=" else Broken(text)
    return Grid(
        sheet["name"],
        rows,
        hidden=sheet["hidden"],
        hidden_rows=frozenset(sheet.get("hidden_rows", ())),
        hidden_columns=frozenset(sheet.get("hidden_columns", ())),
        merged=[Span(*first, *last) for first, last in sheet["merged"]],
        unchecked=sheet["unchecked"],
    )
