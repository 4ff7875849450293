"""What the benchmarks share."""

import contextlib
import csv
import math
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import psutil

from mmal_core import Floating, Result, read, solve
from mmal_core.engine.pool import POOL


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as text:
        return list(csv.DictReader(text))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(f'{cell:.2f}' if isinstance(cell, float) else str(cell) for cell in row)} |", flush=True)
    print()


def warm_up() -> None:
    POOL.warm(1)
    for method in ("mip", "auto"):
        solve(read("p48"), Floating(method=method, cycle_time=14, time_limit=2))


def reached_at(result: Result, objective: float = math.inf) -> float:
    """The second at which the solve first had a plan this good."""
    points = [point for point in result.tables.get("progress", []) if point["objective"] is not None]
    return next((point["seconds"] for point in points if point["objective"] <= objective + 1e-9), math.inf)


@contextlib.contextmanager
def peak_memory(pid: int | None = None) -> Iterator[list[int]]:
    """The largest sum of resident memory, in MB, of a process and all its children. Shared pages count each time."""
    peak, done = [0], threading.Event()

    def watch() -> None:
        process = psutil.Process(pid)
        while not done.wait(0.2):
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in family) >> 20)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield peak
    finally:
        done.set()


def wait_for_compiler(environment: Mapping[str, str]) -> None:
    """Compiling goes on in the background after a first start, and would disturb the next measurement."""
    subprocess.run([sys.executable, "-m", "mmal_core.engine.precompile"], env=environment, check=True)


def versions() -> dict[str, dict[str, str]]:
    """The environments in which a new process runs this code, and the checkout that MMAL_BASELINE names, if any."""
    checkouts = {"this": str(Path(__file__).parents[1]), "baseline": os.environ.get("MMAL_BASELINE")}
    return {name: os.environ | {"PYTHONPATH": path, "PYTHONSAFEPATH": "1"} for name, path in checkouts.items() if path}


def compiled_versions() -> dict[str, dict[str, str]]:
    for environment in versions().values():
        wait_for_compiler(environment)
    return versions()
