"""A table on a sheet: where it lies (`Layout`), and its rows and columns of tasks (`Region`)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.grids import Broken, Grid, Span
from mmal_core.files.importing.questions import Question
from mmal_core.files.importing.vocabulary import meaning, says

MOST_COLUMNS = 300  # that are given a role; a matrix of arcs may be wider
EMPTY, NUMBER, WORD, OTHER = " ", "n", "w", "?"  # the kinds of cell. Other: a dash, a list of numbers, an error
_LETTER = re.compile(r"[^\W\d_]|#|%")


@lru_cache(maxsize=1 << 16, typed=True)
def kind_of(cell: Any) -> str:
    if not (text := as_text(cell)):
        return EMPTY
    if rough_value(cell) is not None:
        return NUMBER
    is_word = _LETTER.search(text, 0, 200) and not is_nothing(text) and not isinstance(cell, Broken)
    return WORD if is_word else OTHER


def kinds_of(cells: Sequence[Any]) -> str:
    """A letter for each cell."""
    return "".join(map(kind_of, cells))


def count_filled(kinds: str) -> int:
    return len(kinds) - kinds.count(EMPTY)


@dataclass(frozen=True, eq=False)
class Layout:
    """`span` includes the header. A table in halves goes on at each of the `shifts`, in columns to the right."""

    grid: Grid
    span: Span
    header_row: int | None
    headers: list[str]  # from the span's left
    body: list[int]  # the rows below the header that hold anything
    shifts: Sequence[int] = (0,)


class Entry(NamedTuple):
    """A row of a table. `cells` has one for each header, with merged cells filled in; `kinds` is of the cells typed."""

    row: int
    cells: list[Any]
    kinds: str
    shift: int = 0
    heading: str = ""  # of the section that it stands in

    @property
    def label(self) -> str:
        """Its first words."""
        at = self.kinds.find(WORD)
        return as_text(self.cells[at]) if at >= 0 else ""


@dataclass(frozen=True, eq=False)
class Column:
    index: int  # in the grid
    label: str  # its letter
    header: str
    cells: Sequence[Any]

    @cached_property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]

    @cached_property
    def filled(self) -> list[str]:
        empty = {text for text in set(self.texts) if len(text) < 20 and is_nothing(text)}
        return [text for text in self.texts if text not in empty]

    @cached_property
    def values(self) -> list[float | None]:
        return [rough_value(cell) for cell in self.cells]

    @cached_property
    def numbers(self) -> list[float]:
        return [value for value in self.values if value is not None]

    @cached_property
    def numeric(self) -> bool:
        broken = sum(isinstance(cell, Broken) for cell in self.cells)
        return len(self.numbers) >= max(1, 0.6 * (len(self.filled) - broken))

    @property
    def named(self) -> str:
        return meaning(self.header)

    def says(self, *topics: str) -> bool:
        return says(self.header, *topics)

    def __str__(self) -> str:
        return f"{self.label} ({self.header[:60]})" if self.header else self.label


@dataclass(eq=False)
class Region:
    """`totals` are the rows that claim to add up the tasks, and `aside` all rows that are no tasks."""

    layout: Layout
    entries: list[Entry]
    aside: list[Entry] = field(default_factory=list)
    totals: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    @property
    def grid(self) -> Grid:
        return self.layout.grid

    @cached_property
    def span(self) -> Span:
        """From the header to the last task."""
        span = self.layout.span
        return span._replace(bottom=max((entry.row for entry in self.entries), default=span.top))

    @cached_property
    def columns(self) -> list[Column]:
        typed = [set(kinds) != {EMPTY} for kinds in zip(*(entry.kinds for entry in self.entries))]
        cells = zip(*(entry.cells for entry in self.entries))
        return [
            Column(index, self.grid.column_label(index), header, own)
            for index, (header, own, is_typed) in enumerate(zip(self.layout.headers, cells, typed), self.span.left)
            if header or is_typed
        ]

    def cell(self, entry: Entry, column: Column) -> Any:
        return entry.cells[column.index - self.span.left]

    def place(self, number: int, column: Column | None = None) -> str:
        """Of the entry with this number."""
        entry = self.entries[number]
        if column is None:
            return self.grid.place(entry.row)
        return self.grid.place(entry.row, column.index + entry.shift, column.header[:60])

    def key(self, column: Column) -> str:
        """How a correction names the column: by its letter, unless that is also another's header."""
        is_taken = any(other.header == column.label and other is not column for other in self.columns)
        return f"#{column.index + 1}" if is_taken else column.label

    def assign(self, columns: Sequence[Column], role: str) -> dict[str, str]:
        return {self.key(column): role for column in columns}
