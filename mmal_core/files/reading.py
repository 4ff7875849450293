"""Opens any readable input as a line."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.files import benchmark_files, workbook
from mmal_core.files.examples import example_files
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.importing.decoding import decode
from mmal_core.files.importing.grids import Grid, check_file_size, is_workbook, text_grid, workbook_grids
from mmal_core.files.importing.number_files import from_numbers
from mmal_core.files.importing.sheets import Understanding, read_grids
from mmal_core.files.json_file import from_json
from mmal_core.line import Line, check_size

_MOST_ROWS = limits.TASKS * limits.MODELS + 300  # a row for each task and model, and titles
_MOST_FAULTS = 10
Source = tuple[str, bytes]  # a file's name and content


@dataclass
class Reading:
    """A line or an error, with what was understood on the way."""

    line: Line | None = None
    error: InputError | None = None
    understood: Understanding = field(default_factory=Understanding)


def read(
    *paths: str | Path,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    range: str | None = None,
    transpose: bool | None = None,
) -> Line:
    """Read a line from a file or an example's name. Further files may hold its arcs or demand.

    The keywords correct how a spreadsheet is understood. What had to be assumed comes as a warning.
    """
    corrections = Corrections(sheet, header_row, columns or {}, decimal, encoding, range, transpose)
    reading = read_sources([source_of(path) for path in paths], corrections)
    if not reading.line:
        raise reading.error or InputError("Name a file to read.")
    for note in reading.understood.notes:
        warnings.warn(note, stacklevel=2)
    return reading.line


def source_of(path: str | Path) -> Source:
    try:
        file = Path(path) if Path(path).exists() else example_files().get(str(path).removesuffix(".json"))
        if file is None:
            raise InputError(f"There is no file or example “{path}”; the examples are {', '.join(example_files())}.")
        check_file_size(file.name, size := file.stat().st_size)
        with file.open("rb") as content:
            return file.name, content.read(size or limits.FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_sources(sources: Sequence[Source], corrections: Corrections) -> Reading:
    reading = Reading()
    try:
        reading.line = _read(sources, corrections, reading.understood) if sources else None
    except InputError as error:
        reading.error = _shortened(error)
    return reading


def _shortened(error: InputError) -> InputError:
    if len(error.faults) <= _MOST_FAULTS:
        return error
    return InputError([*error.faults[:_MOST_FAULTS], f"… and {len(error.faults) - _MOST_FAULTS:,} more."])


def _read(sources: Sequence[Source], corrections: Corrections, understood: Understanding) -> Line:
    grids: list[Grid] = []
    for name, content in sources:
        check_file_size(name, len(content))
        own = _open(name, content, corrections, understood.notes, len(sources) == 1)
        if isinstance(own, Line):
            if len(sources) > 1:
                raise InputError(f"{name} holds a whole line, so it cannot be combined with another file.")
            return own
        grids += [
            replace(grid, name=f"{name}: {grid.name}") if len(sources) > 1 and not grid.separator else grid
            for grid in own
        ]
    names = [grid.name for grid in grids]
    grids = [
        replace(grid, name=f"{grid.name} ({n + 1})") if grid.name in names[:n] else grid for n, grid in enumerate(grids)
    ]
    return read_grids(grids, PurePath(sources[0][0]).stem, corrections, understood)


def _open(name: str, content: bytes, corrections: Corrections, notes: list[str], is_alone: bool) -> Line | list[Grid]:
    """By content first: the endings of files are often wrong."""
    file = PurePath(name)
    if is_workbook(content):
        grids = workbook_grids(name, content)
        return (
            workbook.from_workbook(grids, notes) if workbook.is_own_workbook(grids) and not corrections.sheet else grids
        )
    doubts: list[str] = []
    text = decode(content, corrections.encoding, doubts)
    if not text.strip():
        raise InputError(f"{name} is empty.")
    if benchmark_files.is_alb(text) or file.suffix.lower() == ".alb":
        return benchmark_files.from_alb(text, file.stem)
    if file.suffix.lower() == ".in2" or benchmark_files.is_in2(text):
        return benchmark_files.from_in2(text, file.stem)
    notes += doubts
    if file.suffix.lower() == ".json" or text.lstrip().startswith("{"):
        return from_json(text)
    if text.count("\n") > _MOST_ROWS and (rows := len(re.findall(r"\w.*", text))) > _MOST_ROWS:
        check_size(rows - 1, 1)
    is_corrected = corrections.columns or corrections.range or corrections.header_row is not None
    numbers = from_numbers(text, file.stem, notes) if is_alone and not is_corrected else None
    return numbers or [text_grid(name, text)]
