"""The single-model instances beside their best known mated stations and operators, and four-model versions of two."""

import random
from dataclasses import replace
from pathlib import Path

from benchmarks.tools import reached_at, rows_of, table, warm_up
from mmal_core import Line, Model, TwoSided, read, solve


def best_known(data: Path) -> None:
    warm_up()
    rows = rows_of(data / "two-sided" / "best_known.csv")
    results = [solve(read(data / "two-sided" / row["file"]), TwoSided()) for row in rows]
    pairs = list(zip(rows, results))
    fewest = [(row, result) for row, result in pairs if result.metrics["stations"] <= int(row["mated_stations"])]
    staffed = [row for row, result in fewest if result.metrics["operators"] <= int(row["stations"])]
    table(
        ["Best known mated stations", "Proved", "Best known operators too", "Missed"],
        [
            [
                f"{len(fewest)} of {len(rows)}",
                sum(result.status == "optimal" for result in results),
                len(staffed),
                ", ".join(row["file"] for row in rows if row not in staffed) or "none",
            ]
        ],
    )


def _four_models(line: Line) -> Line:
    """Each model's time is the task's, times a factor from 0.7 to 1.3."""
    rng = random.Random(1)
    tasks = [
        replace(task, times={m: max(1, round(task.times["Product"] * rng.uniform(0.7, 1.3))) for m in "ABCD"})
        for task in line.tasks
    ]
    return replace(line, models=[Model(name, demand) for name, demand in zip("ABCD", (2, 1, 1, 1))], tasks=tasks)


def four_models(data: Path) -> None:
    warm_up()
    rows = []
    for file, stations in (("P65_381.txt", 7), ("P205_1322.txt", 9)):
        line = _four_models(read(data / "two-sided" / file))
        for factor in (1, 1.2):
            result = solve(line, TwoSided(stations=stations, station_length=round(factor * (line.cycle_time or 0))))
            gap = 100 * (1 - (result.bound or 0) / (result.objective or 1))
            rows.append([file, stations, f"{factor:g}", reached_at(result), result.objective, result.bound, gap])
    table(["Instance", "Mated stations", "Length ÷ interval", "First plan (s)", "After 10 s", "Bound", "Gap (%)"], rows)


PARTS = {"best_known": best_known, "four_models": four_models}
