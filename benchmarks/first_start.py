"""How soon mmal answers: a tiny solve on the command line, and the first chart with no kernel compiled yet."""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.driver import chromium, serving
from benchmarks.tools import table, wait_for_compiler

STARTS = 3
PAIRS = 9
_SOLVE = ["-m", "dashboard", "solve", "p9", "--problem", "floating", "--cycle-time", "5"]
_YARDSTICK = ["-c", "import pandas"]
_DRAWN = """() => document.querySelector('.stVegaLiteChart')?.querySelector('.mark-symbol path')
  && document.querySelector('.st-key-headline h3')?.textContent.includes('workers')"""


def _start(until_compiled: bool) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page, started = browser.new_page(), time.perf_counter()
        with serving(Path(folder), MMAL_CACHE_DIR=folder) as server:
            page.goto(server.url)
            page.wait_for_function(_DRAWN, polling=100)
            chart = time.perf_counter() - started
            if until_compiled:
                wait_for_compiler(os.environ | {"MMAL_CACHE_DIR": folder})
            for child in psutil.Process(server.process.pid).children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    child.kill()
            return chart, time.perf_counter() - started


def first_chart(data: Path) -> None:
    charts, ends = zip(*(_start(number == STARTS - 1) for number in range(STARTS)))
    header = ["Starts", "Solved chart, median (s)", "Slowest (s)", "All kernels compiled (s)"]
    table(header, [[STARTS, statistics.median(charts), max(charts), ends[-1]]])


def _seconds(arguments: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - started


def command_line(data: Path) -> None:
    """The two take turns, so that both meet the same machine. The first pair only fills the caches."""
    pairs = [(_seconds(_SOLVE), _seconds(_YARDSTICK)) for _ in range(PAIRS + 1)][1:]
    solves, imports = zip(*pairs)
    ratios = [solve / yardstick for solve, yardstick in pairs]
    header = ["Pairs", "mmal solve, median (s)", "import pandas, median (s)", "Ratio, median", "Largest ratio"]
    table(header, [[PAIRS, *map(statistics.median, (solves, imports, ratios)), max(ratios)]])


PARTS = {"command_line": command_line, "first_chart": first_chart}
