"""CSV that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(cell: Any) -> Any:
    """An apostrophe before text that a spreadsheet would take for a formula. `unguard` removes it."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def grid_to_csv(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([guard(cell) for cell in row] for row in rows)
    return text.getvalue()


def as_grid(rows: Sequence[Mapping[str, Any]]) -> list[list[Any]]:
    """A header of all the keys, then the rows."""
    columns = list(dict.fromkeys(key for row in rows for key in row))
    return [list(columns), *([row.get(key) for key in columns] for row in rows)]


def to_csv(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """With a byte-order mark, without which Excel misreads other scripts."""
    return grid_to_csv(as_grid(rows)).encode("utf-8-sig")
