"""Time and memory at 500 and 5,000 tasks, and how soon input beyond the limits is refused."""

import io
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.tools import peak_memory, reached_at, table, warm_up
from dashboard.charts.precedence import diagram_of
from dashboard.registry import presenter_of
from mmal_core import generate, read, solve, write
from mmal_core.engine.pool import POOL
from mmal_core.files.excel import one_sheet
from mmal_core.registry import PROBLEMS
from mmal_core.settings import make

SIZES = 500, 5000


def _cost(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds, and then the MB that Python allocates in a second, traced run."""
    started = time.perf_counter()
    work()
    seconds = time.perf_counter() - started
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return seconds, peak


def files(data: Path) -> None:
    warnings.simplefilter("ignore")
    costs: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            line = generate(size, 3, size // 20, instance_class=8, equipment=0)
            for suffix in (".json", ".csv", ".xlsx"):
                write(line, file := Path(folder, f"line{suffix}"))
                costs.setdefault(f"Read {suffix}", []).append(_cost(partial(read, file)))
            costs.setdefault("Lay out the diagram", []).append(_cost(partial(diagram_of, line)))
    rows = [[name, s, t, t / s, m, n, n / m] for name, ((s, m), (t, n)) in costs.items()]
    table(["Step", "500 tasks (s)", "5,000 (s)", "Ratio", "500 (MB)", "5,000 (MB)", "Ratio"], rows)


def solving(data: Path) -> None:
    rows = []
    for problem, kind in PROBLEMS.items():
        row: list[object] = [problem]
        for size in SIZES:
            line = generate(size, 3, size // 20, instance_class=8, equipment=0)
            given = {"stations": presenter_of(problem).stations(line)} if problem in ("walking", "smoothing") else {}
            POOL.close()
            warm_up()
            time.sleep(2)
            with peak_memory() as peak:
                result = solve(line, make(kind, given | {"time_limit": 10}))
            row += [reached_at(result), result.seconds, peak[0]]
        rows.append(row)
    table(["Problem", "500: first plan (s)", "End (s)", "Peak MB", "5,000: first plan (s)", "End (s)", "Peak MB"], rows)


def refusals(data: Path) -> None:
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201 << 20))

    def tasks(count: int) -> bytes:
        rows = (f"{n},Fit part {n},{n % 59 + 1},{n - 1}\n" for n in range(1, count + 1))
        return ("Task,Name,Time,Predecessors\n" + "".join(rows)).encode()

    inputs = {
        "A file of 21 MB": (bytes(21 << 20), ""),
        "A workbook that unpacks to 201 MB": (bomb.getvalue(), ""),
        "5,001 tasks": (tasks(5001), ""),
        "500,000 tasks in 16 MB": (tasks(500_000), ""),
        "50,000 tasks in a workbook": (
            one_sheet("Tasks", [row.split(",") for row in tasks(50_000).decode().split("\n")]),
            "",
        ),
        "51 models": (("Task" + "".join(f",Time M{n}" for n in range(51)) + "\n1" + ",5" * 51).encode(), ""),
        "1,001 stations": (tasks(9), "--stations=1001"),
        "An MPS of 501": (tasks(9), "--mps-size=501"),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (content, flag) in inputs.items():
            (file := Path(folder, "line.csv")).write_bytes(content)
            started = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "dashboard", "solve", file, *flag.split()], capture_output=True
            )
            rows.append([name, done.returncode, time.perf_counter() - started])
    table(["Input", "Exit status", "Whole command (s)"], rows)


PARTS = {"files": files, "solving": solving, "refusals": refusals}
