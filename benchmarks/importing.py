"""Importing spreadsheets: how many dressed files are read right, and how long a large one takes."""

import csv
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import openpyxl

from benchmarks.dressing.judging import OUTCOMES, judged
from benchmarks.dressing.wardrobe import dress
from benchmarks.tools import versions

_TIMER = """
import json, sys, time, warnings
from mmal_core import read
warnings.simplefilter("ignore")
start = time.perf_counter()
read(sys.argv[1])
print(json.dumps(time.perf_counter() - start))
"""


def dressed(data: Path) -> None:
    """MMAL_SEEDS=first:end runs other files than the usual 2,000."""
    seeds = range(*map(int, os.environ.get("MMAL_SEEDS", "10000:12000").split(":")))
    outcomes: Counter[str] = Counter()
    wrong = []
    for seed in seeds:
        outcome, why = judged(dress(seed))
        outcomes[outcome] += 1
        wrong += [f"Seed {seed} was misread: {why}."] if outcome == "misread" else []
    print("| Outcome | Files | Share |\n|---|--:|--:|")
    for outcome, title in OUTCOMES.items():
        print(f"| {title} | {outcomes[outcome]:,} | {outcomes[outcome] / len(seeds):.1%} |")
    print("", *wrong, sep="\n")


def _large_files(folder: Path) -> list[Path]:
    header = ["Task", "Name", "Time A (s)", "Time B (s)", "Time C (s)", "Predecessors"]
    rows = [
        [
            n,
            f"Fit part {n}",
            n % 59 + 1.5,
            n % 59 + 1.5 + n % 3,
            n % 61 + 1,
            ", ".join(str(n - k) for k in (1, 7) if n > k),
        ]
        for n in range(1, 5001)
    ]
    with (folder / "5000.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    book = openpyxl.Workbook()
    for row in [["Line 3"], [], header, *rows]:
        book.active.append(row)
    book.save(folder / "5000.xlsx")
    return [folder / "5000.csv", folder / "5000.xlsx"]


def _seconds(file: Path, environment: dict[str, str]) -> float:
    """The first reading in a new process, as a user meets it; the best of five."""
    command = [sys.executable, "-c", _TIMER, str(file)]
    runs = (subprocess.run(command, env=environment, capture_output=True, check=True) for _ in range(5))
    return min(json.loads(run.stdout) for run in runs)


def speed(data: Path) -> None:
    print("| 5,000 tasks, 3 models | Seconds | Against the baseline |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for file in _large_files(Path(folder)):
            seconds = {name: _seconds(file, environment) for name, environment in versions().items()}
            ratio = f"{seconds['this'] / seconds['baseline']:.2f}" if "baseline" in seconds else ""
            print(f"| {file.suffix} | {seconds['this']:.2f} | {ratio} |")


PARTS = {"dressed": dressed, "speed": speed}
