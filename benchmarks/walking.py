"""`auto` and the paper's methods against the reference costs, at 10 s a solve."""

import statistics
from pathlib import Path
from typing import Any

from benchmarks.tools import peak_memory, reached_at, rows_of, table, warm_up
from mmal_core import Walking, read, solve

PAPER: dict[str, dict[str, Any]] = {
    "mip": {"method": "mip"},
    "constructive (best of 8 rules)": {"method": "constructive"},
    "fix-optimize 2S3S": {"method": "fix-optimize"},
    "fixed-plan (model-dependent rows)": {"method": "fixed-plan"},
}
HEADER = [
    "Method",
    "Plans",
    "Proved",
    "Proved at 3×3×20",
    "Mean gap (%)",
    "Worst gap (%)",
    "First plan at 10×10×50 (s)",
    "Peak MB",
]


def _measure(data: Path, name: str, options: dict[str, Any]) -> list[Any]:
    rows = rows_of(data / "walking" / "reference.csv")
    rows = [row for row in rows if row["assignment"] == "model" or options.get("method") != "fixed-plan"]
    with peak_memory() as peak:
        results = [
            solve(
                read(data / "walking" / row["file"]),
                Walking(stations=int(row["stations"]), assignment=row["assignment"], **options),
            )
            for row in rows
        ]
    gaps = [100 * (r.objective / int(row["best_cost"]) - 1) for r, row in zip(results, rows) if r.objective]
    small = [result.status == "optimal" for result, row in zip(results, rows) if "3x3x20" in row["file"]]
    first = max(reached_at(result) for result, row in zip(results, rows) if "10x10" in row["file"])
    proved = sum(result.status == "optimal" for result in results)
    plans = f"{len(gaps)} of {len(rows)}"
    return [name, plans, proved, f"{sum(small)} of {len(small)}", statistics.mean(gaps), max(gaps), first, peak[0]]


def auto(data: Path) -> None:
    warm_up()
    table(HEADER, [_measure(data, "auto", {})])


def paper(data: Path) -> None:
    warm_up()
    table(HEADER, (_measure(data, name, options) for name, options in PAPER.items()))


PARTS = {"auto": auto, "paper": paper}
