"""Where, in a sweep, another worker or station is needed."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from dashboard.wording import in_a_sentence, label
from mmal_core.exact import show
from mmal_core.result import Row


def value_text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{show(100 * value)}%" if name == "phev_share" else show(value)


def _counted(problem: str, names: list[str]) -> tuple[str, str]:
    """The column whose steps matter, and its noun."""
    if problem in ("floating", "walking"):
        return "objective" if problem == "floating" else "workers", "workers"
    return ("", "") if "stations" in names and problem != "conveyor" else ("stations", "stations")


def break_points(problem: str, names: list[str], rows: list[Row]) -> list[str]:
    """A sentence for each value of the first of two settings, on the steps along the last."""
    (column, noun), along, series = _counted(problem, names), names[-1], defaultdict(list)
    for row in rows:
        if row["status"] != "unknown":
            series[tuple(f"{label(name)} {value_text(name, row[name])}: " for name in names[:-1])].append(row)

    def amount(row: Row) -> str:
        return "no plan" if row["status"] == "infeasible" else f"{row[column]} {noun}" if column in row else "a plan"

    sentences = []
    for prefix, own in series.items():
        steps = [
            f"{amount(after)} from {value_text(along, after[along])}"
            + " (not proved)" * ("feasible" in (before["status"], after["status"]))
            for before, after in pairwise(own)
            if amount(before) != amount(after)
        ]
        if steps:
            start = f"{amount(own[0])} at {in_a_sentence(along)} {value_text(along, own[0][along])}"
            sentences.append(f"{''.join(prefix)}{start}, then {', '.join(steps)}.")
    return sentences
