"""Corrections that are kept, to be applied to a newer file with the same layout.

A file has the same layout if a sheet has the same headers in the same columns. The table may have moved up or down,
and may have grown or shrunk, so a remembered range ends where the table now does.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.cells import as_text
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.importing.grids import Grid, Span
from mmal_core.files.importing.regions import Region, kinds_of

Memo = Mapping[str, Any]  # plain JSON
_ROWS_SEARCHED = 200


def _texts(grid: Grid, row: int, left: int, right: int) -> list[str]:
    return [as_text(grid.cell(row, column))[:100] for column in range(left, right + 1)]


def _first_text(grid: Grid, row: int, span: Span) -> str:
    return next(filter(None, _texts(grid, row, span.left, span.right)), "")


def memo_of(region: Region, corrections: Corrections) -> Memo:
    """A table without a header is known by its file's name and the kinds of its first cells."""
    grid, span = region.grid, region.span
    has_header = region.layout.header_row is not None
    right = span.right if corrections.range else min(span.right, len(grid.rows[span.top]) - 1)
    below = (_first_text(grid, row, span) for row in range(span.bottom + 1, len(grid.rows)))
    return {
        "layout": {
            "sheet": "" if grid.separator and has_header else grid.name,
            "is_turned": grid.is_turned,
            "left": span.left,
            "header": _texts(grid, span.top, span.left, right) if has_header else None,
            "kinds": None if has_header else kinds_of(grid.rows[span.top]),
        },
        "top": span.top,
        "next_label": next(filter(None, below), ""),
        "corrections": asdict(corrections),
    }


def recalled(memos: Sequence[Memo], grids: Sequence[Grid]) -> Corrections | None:
    """Those of the first memo that fits."""
    for memo in memos:
        try:
            for sheet in grids:
                if memo["layout"]["sheet"] in ("", sheet.name) and (found := _applied(memo, sheet, len(grids) > 1)):
                    return found
        except (LookupError, TypeError, InputError):  # a damaged memo is only a lost convenience
            continue
    return None


def _applied(memo: Memo, sheet: Grid, is_one_of_several: bool) -> Corrections | None:
    layout = memo["layout"]
    grid = sheet.turned if layout["is_turned"] else sheet
    left, header = layout["left"], layout["header"]
    given = replace(Corrections(**memo["corrections"]), sheet=sheet.name if is_one_of_several else None)
    if header is None:
        fits = kinds_of(grid.rows[memo["top"]]) == layout["kinds"]
        tops = [memo["top"]] if fits else []
    else:
        rows = islice(range(len(grid.rows)), _ROWS_SEARCHED + memo["top"])
        tops = [row for row in rows if _texts(grid, row, left, left + len(header) - 1) == header]
    if not tops:
        return None
    top = min(tops, key=lambda row: abs(row - memo["top"]))
    if given.header_row:
        given = replace(given, header_row=given.header_row + top - memo["top"])
    if given.range:
        given = replace(given, range=_moved_range(given, grid, top, memo["next_label"]))
    return given


def _moved_range(given: Corrections, grid: Grid, top: int, next_label: str) -> str:
    """Down to the words that followed the table last time, or else open at its end."""
    span = given.span_in(grid)._replace(top=top)
    rows = range(top + 2, len(grid.rows)) if any(letter.isalpha() for letter in next_label) else ()
    end = next((row for row in rows if _first_text(grid, row, span) == next_label), None)
    if end is not None:
        return grid.range_of(span._replace(bottom=end - 1))

    return f"{grid.address(top, span.left)}:{grid.column_label(span.right)}"
