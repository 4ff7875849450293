"""Solves one problem over a grid of settings."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mmal_core import limits
from mmal_core.engine.pool import CRASHED
from mmal_core.engine.processes import cores
from mmal_core.errors import InputError
from mmal_core.exact import exact, plain, whole
from mmal_core.files.json_file import to_json
from mmal_core.files.sweep_file import SweepFile
from mmal_core.line import Line
from mmal_core.result import Result, Row
from mmal_core.settings import Settings, as_text, make, options_of, values_of
from mmal_core.solving import solve

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Cell:
    varied: dict[str, Any]
    settings: Settings


def values_from(text: str) -> list[Any]:
    """ "66:82:4" is 66, 70, …, 82. Else a list, apart by commas or, if its values hold commas, by semicolons."""
    if ":" not in text or "=" in text:
        return [part.strip() for part in text.split(";" if ";" in text or "=" in text else ",") if part.strip()]
    try:
        first, last, step = (exact(float(part)) for part in [*text.split(":"), "1"][: max(3, text.count(":") + 1)])
        steps = math.floor((last - first) / step)
    except (ValueError, ZeroDivisionError, OverflowError):
        steps = -1
    if not 0 <= steps < limits.SWEEP_CELLS:
        raise InputError(f"“{text}” is no range FIRST:LAST:STEP of 1 to {limits.SWEEP_CELLS:,} values.")
    return [plain(first + index * step) for index in range(steps + 1)]


def cells_of(settings: Settings, vary: Mapping[str, Sequence[Any] | str]) -> list[Cell]:
    axes = {
        name.replace("-", "_"): values_from(own) if isinstance(own, str) else list(own) for name, own in vary.items()
    }
    if not 1 <= len(axes) <= 2 or not all(axes.values()):
        raise InputError("A sweep varies one or two settings, each over at least one value.")
    if (size := math.prod(map(len, axes.values()))) > limits.SWEEP_CELLS:
        raise InputError(f"The sweep has {size:,} scenarios; the limit is {limits.SWEEP_CELLS:,}.")
    cells = {}
    for values in itertools.product(*axes.values()):
        own = make(type(settings), values_of(settings) | dict(zip(axes, values)))
        kinds = options_of(type(own))
        varied = {
            name: as_text(getattr(own, name))
            if kinds[name].kind in ("weights", "amounts", "places")
            else getattr(own, name)
            for name in axes
        }
        cells[tuple(varied.values())] = Cell(varied, own)
    return list(cells.values())


def row_of(cell: Cell, result: Result) -> Row:
    figures = {"status": result.status, "objective": result.objective, "bound": result.bound, "seconds": result.seconds}
    metrics = {name: value for name, value in result.metrics.items() if name not in cell.varied}
    return cell.varied | figures | metrics | {"message": result.message}


def solve_cell(line: Line, cell: Cell, stop: threading.Event | None = None) -> Row | InputError:
    try:
        result = solve(line, cell.settings, stop=stop)
        return row_of(cell, solve(line, cell.settings, stop=stop) if CRASHED in result.message else result)
    except InputError as error:
        return error


def _here(
    line: Line, cells: dict[str, Cell], workers: int, stop: threading.Event
) -> Iterator[tuple[str, Row | InputError]]:
    ended = threading.Event()
    with ThreadPoolExecutor(workers) as threads:
        futures = {threads.submit(solve_cell, line, cell, ended): key for key, cell in cells.items()}

        def watch() -> None:
            while not ended.wait(0.05):
                if stop.is_set():
                    ended.set()

        threading.Thread(target=watch, daemon=True).start()
        try:
            for future in as_completed(futures):
                if stop.is_set():  # a solve that was cut short is not the scenario's answer
                    return
                yield futures[future], future.result()
        finally:
            ended.set()
            threads.shutdown(cancel_futures=True)


def sweep(
    line: Line,
    settings: Settings,
    vary: Mapping[str, Sequence[Any] | str],
    *,
    out: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    on_row: Callable[[Row], None] | None = None,
    stop: threading.Event | None = None,
) -> pd.DataFrame:
    """Solve for every combination of one or two settings' values, and return a row for each.

    `out` is a .csv or .xlsx file that fills as the rows come; scenarios that it already holds are not solved again.
    The sweep uses all cores, or `workers` of them, or the Dask cluster at `scheduler`.
    """
    import pandas as pd

    return pd.DataFrame(sweep_rows(line, cells_of(settings, vary), out, workers, scheduler, on_row, stop))


def sweep_rows(
    line: Line,
    cells: list[Cell],
    out: SweepFile | str | Path | None,
    workers: int | None,
    scheduler: str | None,
    on_row: Callable[[Row], None] | None,
    stop: threading.Event | None,
) -> list[Row]:
    digest = hashlib.sha256(to_json(line).encode()).hexdigest()
    keyed = {_key(digest, cell.settings): cell for cell in cells}
    file = _file_of(out)
    rows = {
        key: keyed[key].varied | row | keyed[key].varied
        for key, row in (file.read() if file else {}).items()
        if key in keyed
    }
    for row in rows.values() if on_row else ():
        on_row(row)  # type: ignore[misc]
    left, stop = {key: cell for key, cell in keyed.items() if key not in rows}, stop or threading.Event()
    if scheduler:
        from mmal_core.engine.cluster import on_cluster

        solved = on_cluster(scheduler, solve_cell, line, left, stop)
    else:
        solved = _here(
            line, left, whole(cores() if workers is None else workers, "The number of workers", 1, 1024), stop
        )
    errors, save_at = [], 0.0
    try:
        with closing(solved):  # type: ignore[type-var]
            for key, row in solved:
                if isinstance(row, InputError):
                    errors.append(row)
                    row = row_of(keyed[key], Result(line, keyed[key].settings, message=str(row)))
                rows[key] = row
                if file and time.monotonic() > save_at:
                    started = time.monotonic()
                    file.write({key: rows[key] for key in keyed if key in rows})
                    save_at = started + 10 * (time.monotonic() - started)
                if on_row:
                    on_row(row)
    finally:
        if file and rows:
            file.write({key: rows[key] for key in keyed if key in rows}, last=True)
    if len(errors) == len(cells):
        raise errors[0]
    return [rows[key] for key in keyed if key in rows]


def _file_of(out: SweepFile | str | Path | None) -> SweepFile | None:
    if isinstance(out, SweepFile):
        return out
    return SweepFile(out) if out else None


def _key(line_digest: str, settings: Settings) -> str:
    """Starts with a letter, so that no spreadsheet takes it for a number."""
    text = json.dumps([line_digest, settings.problem, values_of(settings)], sort_keys=True)
    return "s" + hashlib.sha256(text.encode()).hexdigest()[:15]
