"""The table within a grid: its header, and its rows without titles, totals and notes."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.grids import Grid, letter
from mmal_core.files.importing.vocabulary import is_total, meaning

_MOST_COLUMNS, _HEADER_SEARCH = 300, 60


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    cells: list[Any]

    @cached_property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]

    @cached_property
    def filled(self) -> list[str]:
        return [text for text in self.texts if not is_nothing(text)]

    @cached_property
    def values(self) -> list[float | None]:
        return [rough_value(cell) for cell in self.cells]

    @cached_property
    def numbers(self) -> list[float]:
        return [value for value in self.values if value is not None]

    @property
    def numeric(self) -> bool:
        return len(self.numbers) >= max(1, 0.6 * len(self.filled))

    @property
    def named(self) -> str:
        return meaning(self.header)

    def __str__(self) -> str:
        return f"{letter(self.index)} ({self.header})" if self.header else letter(self.index)


@dataclass(frozen=True)
class Region:
    grid: Grid
    header_row: int | None
    headers: list[str]
    rows: list[int]  # in the grid
    aside: list[int]  # rows among them that are no entries: totals, demand, notes

    def cell(self, row: int, column: int) -> Any:
        cells = self.grid.rows[row]
        return cells[column] if column < len(cells) else ""

    @cached_property
    def columns(self) -> list[Column]:
        columns = (
            Column(index, header, [self.cell(row, index) for row in self.rows])
            for index, header in enumerate(self.headers)
        )
        return [column for column in columns if column.header or any(column.texts)]

    def without(self, rows: set[int]) -> "Region":
        return replace(self, rows=[row for row in self.rows if row not in rows], aside=sorted({*self.aside, *rows}))


def _texts(row: list[Any]) -> dict[int, str]:
    return {index: text for index, cell in enumerate(row[:_MOST_COLUMNS]) if (text := as_text(cell))}


def _is_word(text: str) -> bool:
    return rough_value(text) is None and not is_nothing(text) and not re.fullmatch(r"[\W\d]*\d[\W\d]*", text)


def _is_blank(row: list[Any]) -> bool:
    """Or only a rule, as under a header in plain text."""
    return not any(cell != "" and not (isinstance(cell, str) and not cell.strip(" \t\xa0-=+:_`~")) for cell in row)


def _find_header(grid: Grid, top: list[int]) -> int | None:
    """The row with words above the numbers, as wide as the table, and the more known words the better."""
    texts = [_texts(grid.rows[row]) for row in top]
    numbers = [
        {index for index, cell in enumerate(grid.rows[row][:_MOST_COLUMNS]) if rough_value(cell) is not None}
        for row in top
    ]
    best, chosen = 0.0, None
    for place, own in enumerate(texts[:_HEADER_SEARCH]):
        below = range(place + 1, min(place + 13, len(top)))
        width = sorted(len(texts[other]) for other in below)[len(below) // 2] if below else len(own)
        words = {index for index, text in own.items() if _is_word(text) or text == "#"}
        over_numbers = sum(2 * sum(index in numbers[other] for other in below) >= max(1, len(below)) for index in words)
        known = len({meaning(own[index]) for index in words if len(own[index]) < 45} - {""})
        entries_above = sum(len(texts[other]) >= max(width, 2) and bool(numbers[other]) for other in range(place))
        if len(own) >= min(width, max(2, width / 2)) and (
            over_numbers or known >= min(2, width) or (known and not numbers[place] and place == 0)
        ):
            score = 2 * over_numbers + 2 * known + len(own) - 2.5 * len(numbers[place]) - 2 * entries_above
            score -= 3 * (len(numbers[place]) > 0 and known < 2) + 4 * any(
                is_total(own[index]) for index in sorted(words)[:1]
            )
            if score > best:
                best, chosen = score, top[place]
    return chosen


def _stacked(upper: dict[int, str], lower: dict[int, str]) -> dict[int, str]:
    """Two header rows as one. A heading that spans several columns stands only over the first."""
    merged, spanning = {}, ""
    for index in range(max([*upper, *lower]) + 1):
        spanning = upper.get(index, spanning if index in lower else "")
        merged[index] = f"{spanning} {lower.get(index, '')}".strip()
    return merged


def _header(grid: Grid, row: int) -> tuple[dict[int, str], int]:
    """The header's texts, and its last row."""
    own = _texts(grid.rows[row])
    above, below, first = (
        _texts(grid.rows[other]) if 0 <= other < len(grid.rows) else {} for other in (row - 1, row + 1, row + 2)
    )
    only_units = all(meaning(f"x ({text.strip('()[]')})") == "time" for text in below.values())
    if (
        below
        and all(map(_is_word, below.values()))
        and (only_units or any(index not in own and index in first for index in below))
    ):
        return _stacked(own, below), row + 1
    completes = any(index not in own and index in below for index in above) and len(above) > 1
    if completes and all(map(_is_word, above.values())):
        return _stacked(above, own), row
    return own, row


def region_of(grid: Grid, header_row: int | None = None, most_rows: int | None = None) -> Region:
    """`header_row` counts from 1, and 0 means none; without it the header is looked for."""
    filled = list(islice((row for row, cells in enumerate(grid.rows) if not _is_blank(cells)), most_rows))
    if header_row and header_row > len(grid.rows):
        raise InputError(f"{grid.name} has no row {header_row}.")
    header = (
        _find_header(grid, filled[: _HEADER_SEARCH + 13])
        if header_row is None
        else header_row - 1
        if header_row
        else None
    )
    titles, last = ({}, -1) if header is None else _header(grid, header)
    rows = [row for row in filled if row > last]
    width = min(_MOST_COLUMNS, max((len(grid.rows[row]) for row in filled), default=0))
    usual = sorted(len(_texts(grid.rows[row])) for row in rows[:200])[len(rows[:200]) // 2] if rows else 0
    aside = {row for row in rows if _is_aside(grid.rows[row], titles, usual)}
    headers = [" ".join(titles.get(index, "").split()) for index in range(width)]
    return Region(grid, header, headers, [row for row in rows if row not in aside], sorted(aside))


def _is_aside(cells: list[Any], header: dict[int, str], usual: int) -> bool:
    """A row is set aside by its first filled cell: a total, a demand or cycle time, a lone remark, the header again."""
    first = next((as_text(cell) for cell in cells if as_text(cell)), "")
    if not first[:1].isalpha() and not first.startswith(("#", "*", "(", "`", "//")):
        return False
    texts = _texts(cells)
    lone = len(texts) == 1 and usual > 1 and (" " in first or len(first) > 8)
    labelled = (
        meaning(first) in ("demand", "cycle")
        and not any(map(_is_word, list(texts.values())[2:]))
        and len(first.split()) < 4
    )
    return lone or texts == header or is_total(first) or (labelled and _is_label(first))


def _is_label(text: str) -> bool:
    """ "Cycle time" is a label, and "Cycle the valve" is a task."""
    return all(
        meaning(word) in ("demand", "cycle", "time", "before", "model")
        for word in re.findall(r"[^\W\d]{3,}", re.sub(r"[(\[].*", "", text))
    )
