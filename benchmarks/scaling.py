"""Time and memory at ten times the tasks or arcs, and how soon input beyond the limits is refused."""

import io
import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from pathlib import Path

from benchmarks.tools import peak_memory, reached_at, table, warm_up
from dashboard.charts.precedence import diagram_of
from dashboard.registry import presenter_of
from mmal_core import Arc, Balance, Line, Model, Task, Worker, generate, limits, read, solve, write
from mmal_core.engine.pool import POOL
from mmal_core.files.excel import new_book, one_sheet
from mmal_core.files.json_file import to_dict
from mmal_core.precedence import model_arcs
from mmal_core.registry import PROBLEMS
from mmal_core.settings import make

SIZES = 500, 5000
LAYER_WIDTHS = 4, 40  # 5,000 tasks then have just under 20,000 and 200,000 arcs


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
    _growth_table(costs, "500 tasks", "5,000")


def solving(data: Path) -> None:
    rows = []
    for problem, kind in PROBLEMS.items():
        row: list[object] = [problem]
        for size in SIZES:
            line = generate(size, 3, size // 20, instance_class=8, equipment=0)
            if problem == "people":
                line = replace(line, workers=[Worker(f"W{number}", 0.8 + number / 100) for number in range(40)])
            given = {"stations": presenter_of(problem).stations(line)} if problem in ("walking", "smoothing") else {}
            POOL.close()
            warm_up()
            time.sleep(2)
            with peak_memory() as peak:
                result = solve(line, make(kind, given | {"time_limit": 10}))
            row += [reached_at(result), result.seconds, peak[0]]
        rows.append(row)
    table(["Problem", "500: first plan (s)", "End (s)", "Peak MB", "5,000: first plan (s)", "End (s)", "Peak MB"], rows)


def _layered(width: int) -> Line:
    """5,000 tasks in layers, each task after all of the layer before, so that no arc follows from the others."""
    ids = [str(number) for number in range(1, limits.TASKS + 1)]
    layers = [ids[first : first + width] for first in range(0, len(ids), width)]
    return Line(
        [Model(name) for name in "ABC"],
        [Task(id, dict.fromkeys("ABC", int(id) % 37 + 1)) for id in ids],
        [Arc(*pair) for earlier, later in pairwise(layers) for pair in product(earlier, later)],
        cycle_time=300,
    )


def arcs(data: Path) -> None:
    warnings.simplefilter("ignore")
    costs: dict[str, list[tuple[float, float]]] = {}
    sizes = []
    with tempfile.TemporaryDirectory() as folder:
        for width in LAYER_WIDTHS:
            line = _layered(width)
            sizes.append(f"{len(line.precedence):,}")
            for suffix in (".json", ".csv", ".xlsx"):
                write(line, file := Path(folder, f"line{suffix}"))
                costs.setdefault(f"Read {suffix}", []).append(_cost(partial(read, file)))
            costs.setdefault("Check the line", []).append(_cost(partial(replace, line)))
            costs.setdefault("Reduce each model's arcs", []).append(_cost(partial(model_arcs, line, "ABC")))
            POOL.close()
            warm_up()
            with peak_memory() as peak:
                result = solve(line, Balance(time_limit=10))
            costs.setdefault("Balance: first plan, peak memory", []).append((reached_at(result), peak[0]))
    _growth_table(costs, f"{sizes[0]} arcs", sizes[1])


def _growth_table(costs: dict[str, list[tuple[float, float]]], small: str, large: str) -> None:
    rows = []
    for step, ((seconds, memory), (more_seconds, more_memory)) in costs.items():
        rows.append([step, seconds, more_seconds, more_seconds / seconds, memory, more_memory, more_memory / memory])
    table(["Step", f"{small} (s)", f"{large} (s)", "Ratio", f"{small} (MB)", f"{large} (MB)", "Ratio"], rows)


def _too_many_arcs() -> dict[str, tuple[bytes, str]]:
    pairs = [(str(before), str(before + step)) for step in range(1, 42) for before in range(1, 5001 - step)]
    content = to_dict(_layered(1)) | {"precedence": [{"before": before, "after": after} for before, after in pairs]}
    with new_book(workbook := io.BytesIO()) as book:
        book.table(book.sheet("Arcs"), [("Before", "After"), *pairs])
        book.table(book.sheet("Line"), [["mmal format"], [1]])
    rows = (f"{task},5,{' '.join(map(str, range(max(1, task - 600), task)))}\n" for task in range(1, 5001))
    return {
        f"{len(pairs):,} arcs in a line file": (json.dumps(content).encode(), ""),
        f"{len(pairs):,} arcs in mmal's workbook": (workbook.getvalue(), ""),
        "5,000 tasks with 600 predecessors each": (("Task,Time,Predecessors\n" + "".join(rows)).encode(), ""),
    }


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
        **_too_many_arcs(),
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


PARTS = {"files": files, "solving": solving, "arcs": arcs, "refusals": refusals}
