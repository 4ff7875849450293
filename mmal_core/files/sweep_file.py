"""A sweep's output: a row for each scenario. Its last column identifies the scenario, so that a sweep can resume."""

import contextlib
import csv
import io
import logging
from itertools import takewhile
from pathlib import Path
from typing import Any

from mmal_core.errors import InputError
from mmal_core.exact import plain
from mmal_core.files.csv_text import as_grid, grid_to_csv, unguard
from mmal_core.files.excel import one_sheet
from mmal_core.files.importing.grids import workbook_grids
from mmal_core.files.writing import HeldOpen, other_names, replace_file, save_beside
from mmal_core.result import Row

_KEY = "scenario_v1"


class SweepFile:
    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.excel = self.path.suffix.lower() == ".xlsx"
        if not self.excel and self.path.suffix.lower() != ".csv":
            raise InputError(f"A sweep is saved as .csv or .xlsx, not as “{self.path.name}”.")
        if not self.path.absolute().parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no such folder.")
        self.written = self.path  # another name while a program holds the file open

    def read(self) -> dict[str, Row]:
        """The scenarios that have an answer, with those that went under another name since the file was last saved."""
        rows = self._rows_in(self.path)
        with contextlib.suppress(OSError):
            saved = self.path.stat().st_mtime_ns
            for other in takewhile(Path.exists, other_names(self.path)):
                if other.stat().st_mtime_ns >= saved:
                    rows |= self._rows_in(other)
        return rows

    def _rows_in(self, path: Path) -> dict[str, Row]:
        """A file that is no sweep has none."""
        grid: list[list[Any]] = []
        with contextlib.suppress(OSError, ValueError, csv.Error, IndexError):
            content = path.read_bytes()
            if self.excel:
                grid = workbook_grids(path.name, content)[0].rows
            else:
                grid = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
        rows = [{name: _value(name, cell) for name, cell in zip(grid[0], cells)} for cells in grid[1:]]
        return {row.pop(_KEY): row for row in rows if row.get(_KEY) and row.get("status") not in (None, "unknown")}

    def write(self, rows: dict[str, Row], last: bool = False) -> None:
        """Each write tries the file's own name first, but only the first refusal and the `last` one are waited out."""
        bodies = [{name: value for name, value in row.items() if name != "message"} for row in rows.values()]
        ends: list[list[Any]] = [["message", _KEY], *([row.get("message"), key] for key, row in rows.items())]
        grid = [[*cells, *end] for cells, end in zip(as_grid(bodies), ends)]
        content = one_sheet("Sweep", grid) if self.excel else grid_to_csv(grid).encode()
        diverted = self.written != self.path
        try:
            replace_file(self.path, content, wait=last or not diverted)
        except HeldOpen:
            self._write_elsewhere(content)
            return
        if diverted:
            with contextlib.suppress(OSError):
                self.written.unlink()
            self.written = self.path
            logging.getLogger("mmal").warning("%s is free again, and has all the rows so far.", self.path)

    def _write_elsewhere(self, content: bytes) -> None:
        if self.written != self.path:
            with contextlib.suppress(HeldOpen):
                replace_file(self.written, content, wait=False)
                return
        self.written = save_beside(self.path, content)


def _value(name: str, cell: Any) -> Any:
    if name == "message":
        return unguard(str(cell))
    with contextlib.suppress(ValueError, TypeError, OverflowError):
        return plain(float(cell))
    return cell or None
