"""Rows of a text file that are longer than the header, since a list, a name or a decimal comma was not quoted."""

import re
from collections import Counter
from collections.abc import Iterator

from mmal_core import limits
from mmal_core.files.importing.corrections import ARCS
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.references import Ids
from mmal_core.files.importing.regions import EMPTY, MOST_COLUMNS, NUMBER, OTHER, WORD, Layout, kind_of, kinds_of
from mmal_core.files.importing.vocabulary import meaning

_SAMPLE, _HEADER_SEARCH = 200, 20


def refuse_long_lists(grid: Grid) -> None:
    """Too many arcs in unquoted lists, before their cells are looked into one by one."""
    for header in grid.rows[:_HEADER_SEARCH] if grid.separator else ():
        if 1 < len(header) < grid.width and any(meaning(cell) in ARCS for cell in header[:MOST_COLUMNS]):
            surplus = sum(len(row) - row.count("") - len(header) for row in grid.rows if len(row) > len(header))
            limits.check(surplus if len(header) > 2 else 0, limits.ARCS, "arcs or more")
            return


class Mender:
    """Joins the surplus cells of a row at the one column where the row then looks like the others."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.rows = layout.grid.rows
        self.width = len(self.rows[layout.header_row or 0])
        self.meanings = [meaning(header) for header in layout.headers[: self.width]]
        self.regular = [self.rows[row] for row in layout.body if len(self.rows[row]) == self.width][:_SAMPLE]
        self.usual = [self._usual_kind(at) for at in range(self.width)]
        leading = [at for at in range(min(3, self.width)) if self.meanings[at] not in (*ARCS, "time")]
        self.ids = Ids(self.rows[row][at].strip() for row in layout.body for at in leading if at < len(self.rows[row]))
        self.lists = [at for at in range(self.width) if self.meanings[at] in ARCS] or self._unnamed_lists()

    @staticmethod
    def is_needed(layout: Layout) -> bool:
        grid = layout.grid
        is_whole_rows = (
            layout.span.left == 0 and layout.span.right >= min(grid.width, MOST_COLUMNS) - 1 and len(layout.shifts) == 1
        )
        if not grid.separator or grid.is_turned or layout.header_row is None or not is_whole_rows:
            return False
        width = len(grid.rows[layout.header_row])
        return width <= len(layout.headers) and any(len(grid.rows[row]) > width for row in layout.body)

    def _usual_kind(self, at: int) -> str:
        if self.meanings[at] == "time":
            return NUMBER
        kinds = Counter(kind_of(cells[at]) for cells in self.regular if kind_of(cells[at]) in (NUMBER, WORD))
        return kinds.most_common(1)[0][0] if kinds else WORD if self.meanings[at] == "name" else EMPTY

    def _unnamed_lists(self) -> list[int]:
        """Columns that name tasks, and in some row none."""

        def names_tasks(at: int) -> bool:
            cells = [row[at] for row in self.regular]
            has_gaps = any(not self.ids.readings(cell)[0] for cell in cells)
            return has_gaps and self.ids.share_known(cells) in (1, -1)

        return [at for at in range(1, self.width) if self.meanings[at] in ("", "before", "after") and names_tasks(at)]

    def mended(self, cells: list[str]) -> list[str] | None:
        """None if nothing explains the surplus."""
        if len(cells) <= self.width:
            return cells
        while (
            len(cells) > self.width
            and not cells[-1].strip()
            and self._fits(cells[: self.width])
            and not self._list_goes_on(cells)
        ):
            cells = cells[:-1]
        if len(cells) == self.width:
            return cells
        if joined := next((joined for joined in self._joinings(cells) if self._fits(joined)), None):
            return joined
        is_remark = NUMBER not in kinds_of(cells[self.width :]) and self._fits(cells[: self.width])
        return cells if is_remark and not self._list_goes_on(cells) else None

    def _list_goes_on(self, cells: list[str]) -> bool:
        """Whether the cell after a list names a task too, or the one after a time could be its decimals."""
        after_list = any(self.ids.find(cells[at].strip()) and self.ids.find(cells[at + 1].strip()) for at in self.lists)
        return after_list or (not self.regular and any(self._is_decimal(cells, at) for at in range(self.width)))

    def _is_decimal(self, cells: list[str], at: int) -> bool:
        is_time = self.layout.grid.separator == "," and self.meanings[at] == "time"
        return is_time and bool(re.fullmatch(r"\d+,\d+", ",".join(cells[at : at + 2])))

    def _joinings(self, cells: list[str]) -> Iterator[list[str]]:
        separator = self.layout.grid.separator
        for at in range(self.width) if not self.regular else ():
            if self._is_decimal(cells, at) and len(cells) > self.width:
                cells = [*cells[:at], f"{cells[at]},{cells[at + 1]}", *cells[at + 2 :]]
        if len(cells) == self.width:
            yield cells
        end = len(cells) - self.width + 1
        for at in self.lists:
            pieces = [piece.strip() for piece in cells[at : at + end] if piece.strip()]
            is_last = at == self.width - 1
            if is_last or all(self.ids.find(piece.strip("[](){}'")) for piece in pieces):
                yield [*cells[:at], ";".join(pieces), *cells[at + end :]]
        for at in range(self.width):
            pieces = cells[at : at + end]
            is_text = self.usual[at] == WORD and at not in self.lists and kind_of(pieces[0]) == WORD
            is_id = self.meanings[at] == "id" and "name" in self.meanings
            if is_text and not is_id and (separator == " " or set(kinds_of(pieces)) == {WORD}):
                yield [*cells[:at], f"{separator.strip()} ".join(pieces), *cells[at + end :]]

    def _fits(self, cells: list[str]) -> bool:
        for at, (usual, kind) in enumerate(zip(self.usual, kinds_of(cells))):
            if at not in self.lists and usual != EMPTY and kind not in (usual, EMPTY, OTHER):
                return False
        return True
