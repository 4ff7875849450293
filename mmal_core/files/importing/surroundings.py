"""What stands around a task table, on its sheet and on the others: labelled figures, and further tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mmal_core.files.cells import as_text
from mmal_core.files.importing.demand import Demand, demand_of
from mmal_core.files.importing.durations import rough_value, share_value, unit_of
from mmal_core.files.importing.finding import upright_layouts
from mmal_core.files.importing.grids import Grid, Span
from mmal_core.files.importing.references import Ids
from mmal_core.files.importing.regions import EMPTY, WORD, Column, Layout, Region, kind_of
from mmal_core.files.importing.vocabulary import model_names, says, unit_in
from mmal_core.files.units import unit_named

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 300, 60
_LABEL_AND_FIGURE = re.compile(r"(.*?[^\W\d].*?)\s*(?:[:=：]\s*|\s)(\d[\d.,:]*\s*%?)\s*([^\W\d].{0,25})?")


@dataclass(frozen=True)
class Fact:
    """A figure with a label: to its left, above it, or in the same cell."""

    label: str
    cell: Any
    after: str  # the words that follow, such as its unit
    grid: Grid
    row: int
    column: int

    @property
    def value(self) -> float:
        return share_value(self.cell) or 0

    @property
    def unit(self) -> str:
        first_word = re.match(r"[(\[]?([^\W\d]*)", self.after)
        return unit_of([self.cell]) or unit_in(self.label) or unit_named(first_word[1] if first_word else "")

    @property
    def place(self) -> str:
        return self.grid.place(self.row)

    def says(self, *topics: str) -> bool:
        return says(self.label, *topics)


class Surroundings:
    """Also keeps the books on what has been made of the sheets."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self.grids = grids
        self.task_tables: set[tuple[str, Span]] = set()  # that hold tasks too, by sheet
        self.used: set[str] = set()  # the sheets that gave something
        self.arc_tables: list[Layout] = []
        self.lost_arcs: list[Layout] = []  # tables that speak of arcs, but name none of the tasks
        self._layouts: dict[Grid, list[Layout]] = {}
        self._outside: dict[Region, list[Grid]] = {}
        self._facts: dict[Region, list[Fact]] = {}

    @property
    def task_sheets(self) -> set[str]:
        return {sheet for sheet, _ in self.task_tables}

    def layouts(self, grid: Grid) -> list[Layout]:
        if grid not in self._layouts:
            self._layouts[grid] = upright_layouts(grid)
        return self._layouts[grid]

    def other_tables(self, region: Region) -> list[Layout]:
        own = region.grid
        span = region.span.turned() if own.is_turned else region.span
        return [
            layout
            for grid in self.grids
            for layout in self.layouts(grid)
            if not (grid.name == own.name and layout.span.overlaps(span))
        ]

    def outside(self, region: Region) -> list[Grid]:
        """The sheets, without the table's header and tasks; its own first."""
        if region not in self._outside:
            grid, span = region.grid, region.span
            taken = {entry.row for entry in region.entries} | set(
                range(span.top, min(region.layout.body or [span.top]))
            )
            rows = [
                [*cells[: span.left], *[""] * (span.right + 1 - span.left), *cells[span.right + 1 :]]
                if row in taken and len(cells) > span.right + 1 - span.left
                else []
                if row in taken
                else cells
                for row, cells in enumerate(grid.rows)
            ]
            own = Grid(grid.name, rows, grid.separator, is_turned=grid.is_turned)
            own = own.turned if grid.is_turned else own
            self._outside[region] = [own, *(other for other in self.grids if other.name != grid.name)]
        return self._outside[region]

    def facts(self, region: Region) -> list[Fact]:
        if region not in self._facts:
            own, *others = self.outside(region)
            self._facts[region] = [*_facts_in(own), *(fact for grid in others for fact in self._sheet_facts[grid])]
        foreign = self.task_sheets - {region.grid.name}
        return [fact for fact in self._facts[region] if fact.grid.name not in foreign]

    @cached_property
    def _sheet_facts(self) -> dict[Grid, list[Fact]]:
        return {grid: list(_facts_in(grid)) for grid in self.grids}

    def demand(self, region: Region, columns: Sequence[Column], names: Sequence[str]) -> Demand:
        return demand_of(region, columns, names, self.outside(region))

    def has_models(self, region: Region, columns: Sequence[Column]) -> bool:
        """Whether the file gives a demand for each of these columns, or says that it has so many models."""
        if len(columns) < 2:
            return False
        names = model_names([column.header for column in columns])
        counts = [fact.value for fact in self.facts(region) if fact.says("model") and fact.says("count")]
        return len(columns) in counts or len(self.demand(region, columns, names)) == len(columns)

    def share_naming(self, region: Region, ids: Ids) -> float:
        """The greatest share of ids among the names in a column of another table, if it is most of them."""
        best = 0.0
        for layout in self.other_tables(region)[:20]:
            for column in range(layout.span.left, min(layout.span.left + 2, layout.span.right) + 1):
                cells = [layout.grid.cell(row, column) for row in layout.body[:100]]
                if len(cells) > 2:
                    best = max(best, ids.share_known(cells))
        return best if best > 0.6 else 0


def _facts_in(grid: Grid) -> Iterator[Fact]:
    filled = [row for row, cells in enumerate(grid.rows) if cells and any(cells)]
    for row in filled if len(filled) <= _ROWS_SEARCHED else [*filled[: _ROWS_SEARCHED - 50], *filled[-50:]]:
        cells = [(at, cell) for at, cell in enumerate(grid.rows[row][:_COLUMNS_SEARCHED]) if kind_of(cell) != EMPTY]
        cells = [(at, cell) for at, cell in cells if cell not in (":", "=")]
        for place, (at, cell) in enumerate(cells):
            if kind_of(cell) == WORD and len(label := as_text(cell)) < 100:
                following = [other for _, other in cells[place + 1 : place + 3]]
                if fact := _fact_at(grid, row, at, label, following):
                    yield fact


def _fact_at(grid: Grid, row: int, at: int, label: str, following: list[Any]) -> Fact | None:
    beside, further = [*following, "", ""][:2]
    if share_value(beside) is not None:
        return Fact(label, beside, as_text(further), grid, row, at)
    if unit_named(as_text(beside).strip("()[]")) and rough_value(further) is not None:
        return Fact(label, further, as_text(beside), grid, row, at)
    if (match := _LABEL_AND_FIGURE.fullmatch(label)) and share_value(match[2]) is not None:
        return Fact(match[1], match[2], match[3] or "", grid, row, at)
    if match := re.fullmatch(r"(\d[\d.,]*)\s*([^\W\d].{0,25})", as_text(beside)):
        return Fact(label, match[1], match[2], grid, row, at)
    below = grid.cell(row + 1, at)
    if share_value(below) is not None and kind_of(grid.cell(row + 2, at)) == EMPTY:
        return Fact(label, below, "", grid, row + 1, at)
    return None
