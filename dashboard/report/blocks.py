"""What a report is made of, whatever its format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from dashboard.charts import style
from dashboard.charts.export import Look, drawings
from dashboard.charts.forms import PAGE, Plot, Size, forms_of
from mmal_core import Result
from mmal_core.exact import show, show_time


@dataclass(frozen=True)
class Lead:
    """A sentence in large type."""

    text: str


@dataclass(frozen=True)
class Points:
    title: str
    sentences: Sequence[str]


@dataclass(frozen=True)
class Figures:
    """A few values in large type, by label."""

    values: dict[str, str]


@dataclass(frozen=True)
class Table:
    """The last `totals` rows are sums. `shares` has, for the first rows, how much of the takt is used up."""

    title: str
    grid: list[list[Any]]  # the header first
    totals: int = 0
    shares: Sequence[float] = ()

    def numeric(self) -> list[bool]:
        """For each column, whether it holds only numbers."""
        return [bool(cells) and all(map(_is_number, cells)) for cells in self._columns()]

    def texts(self) -> list[list[str]]:
        """The grid, with full rows. The numbers of a column have equally many decimals."""
        places = [max(map(_decimals, cells), default=0) for cells in self._columns()]
        numeric = self.numeric()

        def text(cell: Any, column: int) -> str:
            if _is_number(cell):
                return f"{cell:.{places[column]}f}" if numeric[column] else show(cell, 4)
            return "" if cell is None else str(cell)

        width = len(places)
        rows = [[*cells, *[""] * (width - len(cells))] for cells in self.grid[1:]]
        return [list(map(str, self.grid[0])), *([text(cell, at) for at, cell in enumerate(row)] for row in rows)]

    def _columns(self) -> list[list[Any]]:
        return [
            [cells[column] for cells in self.grid[1:] if column < len(cells) and cells[column] not in ("", None)]
            for column in range(len(self.grid[0]))
        ]


def _is_number(cell: Any) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _decimals(cell: Any) -> int:
    if not _is_number(cell):
        return 0
    return len(f"{float(show_time(cell)):.9f}".rstrip("0").partition(".")[2])


@dataclass(frozen=True)
class Picture:
    """With `room`, it must be a single picture of about that size."""

    chart: style.Chart
    room: Size | None = None
    name: str = ""  # in place of the chart's own title
    _drawn: dict[Look, list[str]] = field(default_factory=dict, compare=False)

    @property
    def title(self) -> str:
        return self.name or style.title_of(self.chart)

    @property
    def sentence(self) -> str:
        return forms_of(self.chart).sentence

    @property
    def office_title(self) -> str:
        """Without the notes on marks that Office's own chart does not have."""
        return self.name or re.sub(r" \([^()]*: [^()]*\)$", "", self.title)

    def plot(self) -> Plot | None:
        make = forms_of(self.chart).plot
        return make() if make else None

    def svgs(self, size: Size = PAGE) -> list[str]:
        """One for each page."""
        look = Look(self.name or None, self.room if self.room and size == PAGE else size)
        if look not in self._drawn:
            forms = forms_of(self.chart)
            too_long = look.size == self.room and self.room and forms.pages and len(forms.pages(self.room)) > 1
            if too_long and forms.compact:
                self._drawn[look] = drawings(forms.compact(), look)
            else:
                self._drawn[look] = drawings(self.chart, look, first_only=bool(too_long))
        return self._drawn[look]


@dataclass(frozen=True)
class Loads:
    """A plan's tasks and loads for working on. Only a workbook shows this."""

    result: Result
    number: int
    name: str


Block = str | Lead | Points | Figures | Table | Picture | Loads
Part = Literal["summary", "details", "diagram", "work-sheets", "inputs"]


@dataclass(frozen=True)
class Section:
    """A chapter, or a work sheet. One that is no `part` of a report stands in no contents."""

    title: str
    short_title: str
    blocks: list[Block]
    part: Part | None = None
    listed_as: str = ""  # in the contents; of a run of work sheets, only the first is listed
