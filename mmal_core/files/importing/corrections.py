"""What the user can tell the importer. Every reading of a file can be asked for in these terms."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from mmal_core.errors import InputError
from mmal_core.files.importing.grids import Grid, Span, column_of

ROLES = {
    "id": "Task id",
    "name": "Task name",
    "time": "Time",
    "predecessors": "Predecessors",
    "successors": "Successors",
    "station": "Station today",
    "side": "Side",
    "work_type": "Type of work",
    "zone": "Zone or machine type",
    "uses": "Adds up at a station",
    "option": "Option",
    "take_rate": "Take rate",
    "model": "Model of the row",
    "needed_by": "Mark: this model needs it",
    "demand": "Demand",
    "deviation": "Deviation",
    "variance": "Variance",
    "duplication_cost": "Duplication cost",
    "observation": "Observed time (averaged)",
    "repeat": "Number of the observation",
    "part": "Part of the time (added)",
    "station_time": "Time at this station",
    "start": "Start",
    "finish": "Finish",
    "rating": "Rating",
    "allowance": "Allowance",
    "frequency": "Frequency",
    "ignore": "Not used",
}
ARCS = ("predecessors", "successors")
TIME_SOURCES = ("time", "observation", "part", "station_time", "start", "finish")
TIME_FACTORS = ("rating", "allowance", "frequency")
_RANGE = re.compile(r"\$?([A-Za-z]{1,3})?\$?([1-9][0-9]{0,6})?:\$?([A-Za-z]{1,3})?\$?([1-9][0-9]{0,6})?")


@dataclass(frozen=True)
class Corrections:
    """`header_row` counts from 1, and 0 means none. `columns` gives roles by header or by letter.

    `range` holds the table with its header, as in B3:F40; with B3:F it ends where the table does. With `transpose`,
    each task is a column: `header_row` then counts columns, and `columns` names rows by header or by number.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    range: str | None = None
    transpose: bool | None = None

    def __post_init__(self) -> None:
        if wrong := [role for role in self.columns.values() if role not in ROLES]:
            raise InputError(f"A column cannot be “{wrong[0]}”; choose from {', '.join(ROLES)}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is “.” or “,”, not “{self.decimal}”.")
        if self.header_row is not None and self.header_row < 0:
            raise InputError("The header row counts from 1; 0 means that there is none.")
        if self.range is not None and not _RANGE.fullmatch(str(self.range).strip()):
            raise InputError(f"A range names its first and last cell, as in B3:F40, not “{self.range}”.")

    def _corners(self) -> tuple[str | None, ...]:
        match = _RANGE.fullmatch((self.range or ":").strip())
        return match.groups() if match else ()

    def span_in(self, grid: Grid) -> Span:
        """The range, in the grid's own rows and columns."""
        left, top, right, bottom = self._corners()
        height, width = (grid.width, len(grid.rows)) if grid.is_turned else (len(grid.rows), grid.width)
        rows = [int(top or 1) - 1, int(bottom) - 1 if bottom else max(height, int(top or 1)) - 1]
        columns = [column_of(left or "A"), column_of(right) if right else max(width - 1, column_of(left or "A"))]
        span = Span(min(rows), min(columns), min(max(rows), height - 1), min(max(columns), width - 1))
        return span.turned() if grid.is_turned else span

    @property
    def fixes_the_end(self) -> bool:
        _, _, right, bottom = self._corners()
        return bool(right if self.transpose else bottom)

    def with_columns(self, columns: Mapping[str, str]) -> Corrections:
        return replace(self, columns={**self.columns, **columns})

    def flags(self) -> str:
        """As they are typed on the command line."""
        values = [
            ("sheet", self.sheet),
            ("range", self.range),
            ("header-row", self.header_row),
            *(("column", f"{name}={role}") for name, role in self.columns.items()),
            ("decimal", self.decimal),
            ("encoding", self.encoding),
        ]
        flags = [f"--{flag} {_quoted(str(value))}" for flag, value in values if value is not None]
        return " ".join([*flags, "--transpose"] if self.transpose else flags)


def _quoted(text: str) -> str:
    """In double quotes, which every shell knows, unless the text would be expanded in them."""
    if re.fullmatch(r"[\w.,:=]+", text):
        return text
    return "'" + text.replace("'", "'\\''") + "'" if re.search(r'["$`\\!]', text) else f'"{text}"'
