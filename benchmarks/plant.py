"""All problems on lines of a plant's size, 10 s a solve, beside the first release's results."""

import json
import statistics
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.tools import peak_memory, rows_of, table, warm_up
from mmal_core import Result, read, solve
from mmal_core.registry import settings_class

_EARLY = 1.0  # seconds
_ROUNDING = 1e-6


class Row(NamedTuple):
    before: dict[str, str]
    result: Result
    megabytes: int

    def was(self, column: str) -> float:
        return float(self.before[f"{column}_at_10s"])

    @property
    def objective(self) -> float:
        return float("inf") if self.result.objective is None else self.result.objective

    @property
    def early(self) -> float:
        points = [point for point in self.result.tables.get("progress", []) if point["seconds"] <= _EARLY]
        return min((point["objective"] for point in points if point["objective"] is not None), default=float("inf"))

    @property
    def gap(self) -> float:
        return 100 * (1 - (self.result.bound or 0) / self.objective)

    @property
    def former_gap(self) -> float:
        return 100 * (1 - self.was("bound") / self.was("objective"))

    @property
    def changing(self) -> int:
        stations = defaultdict(set)
        for row in self.result.assignments:
            stations[row["task"]].add(row["station"])
        return sum(len(places) > 1 for places in stations.values())


def _options(flags: str) -> dict[str, Any]:
    words = flags.split()
    pairs = zip(words[::2], words[1::2])
    return {flag[2:].replace("-", "_"): json.loads(text) if text[0].isdigit() else text for flag, text in pairs}


def _solve(folder: Path, before: dict[str, str]) -> Row:
    settings = settings_class(before["problem"])(time_limit=10, **_options(before["flags"]))
    line = read(folder / before["file"])
    with peak_memory() as peak:
        result = solve(line, settings)
    return Row(before, result, peak[0])


def _detail(row: Row) -> list[Any]:
    variant = _options(row.before["flags"]).get("assignment", "")
    names = [Path(row.before["file"]).stem, f"{row.before['problem']} {variant}".strip()]
    objectives = [row.before["objective_at_10s"], f"{row.early:g}", f"{row.objective:g}"]
    bounds = [row.before["bound_at_10s"], f"{row.result.bound or 0:g}", row.gap]
    proved = f"{row.result.seconds:.1f}" if row.result.status == "optimal" else "–"
    return [*names, *objectives, *bounds, proved, row.changing, row.megabytes]


def _freer_but_worse(rows: list[Row]) -> int:
    fixed = {(row.before["file"], row.before["problem"]): row for row in rows if "fixed" in row.before["flags"]}
    freer = [row for row in rows if "--assignment model" in row.before["flags"]]
    return sum(row.objective > fixed[row.before["file"], row.before["problem"]].objective + _ROUNDING for row in freer)


def _summary(name: str, rows: list[Row]) -> list[Any]:
    return [
        name,
        len(rows),
        statistics.mean(100 * (row.early / row.was("objective") - 1) for row in rows),
        statistics.mean(100 * (row.objective / row.was("objective") - 1) for row in rows),
        sum(row.objective > row.was("objective") + _ROUNDING for row in rows),
        statistics.mean(row.former_gap for row in rows),
        statistics.mean(row.gap for row in rows),
        sum(row.former_gap < _ROUNDING for row in rows),
        sum(row.result.status == "optimal" for row in rows),
        _freer_but_worse(rows),
        max(row.megabytes for row in rows),
    ]


def measure(data: Path) -> None:
    warm_up()
    folder = data / "plant"
    rows = [_solve(folder, before) for before in rows_of(folder / "first_release.csv")]
    header = ["Line", "Problem", "Before", "At 1 s", "At 10 s", "Bound before", "Bound", "Gap (%)", "Proved in (s)"]
    table([*header, "Tasks that change station", "Peak MB"], map(_detail, rows))
    problems = dict.fromkeys(row.before["problem"] for row in rows)
    groups = {name: [row for row in rows if row.before["problem"] == name] for name in problems} | {"all": rows}
    header = ["Problem", "Rows", "Change at 1 s (%)", "Change at 10 s (%)", "Worse", "Gap before (%)", "Gap (%)"]
    header += ["Proved before", "Proved", "Freer but worse", "Peak MB"]
    table(header, (_summary(name, group) for name, group in groups.items()))


PARTS = {"rows": measure}
