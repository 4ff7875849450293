"""A sweep in words: how far its figure ranges, and where another worker or station is needed."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from dashboard.presenter import Metric
from dashboard.registry import presenter_of
from dashboard.wording.settings import value_text
from mmal_core import Line
from mmal_core.result import Row
from mmal_core.settings import Option, options_of


def span_of(metric: Metric, line: Line, varied: Mapping[str, Option], rows: list[Row], column: str, done: bool) -> str:
    known = [row for row in rows if row.get(column) is not None]
    if not known:
        return "None of these scenarios has a plan." if done else "Looking for first plans…"
    low, high = (pick(known, key=lambda row: row[column]) for pick in (min, max))
    so_far = "" if all(row["status"] in ("optimal", "infeasible") for row in rows) else " so far"

    def value(row: Row) -> str:
        return metric.text(row[column], line)

    def place(row: Row) -> str:
        return ", ".join(f"{option.label} {value_text(option, row[name], line)}" for name, option in varied.items())

    if value(low) == value(high):
        return f"{metric.label}{so_far}: {value(low)} in every scenario{'' if known == rows else ' with a plan'}."
    return f"{metric.label}{so_far}: from {value(low)} ({place(low)}) to {value(high)} ({place(high)})."


def break_points(line: Line, problem: str, names: list[str], rows: list[Row]) -> list[str]:
    """A sentence for each value of the first of two settings, on the steps along the last."""
    presenter = presenter_of(problem)
    options = options_of(presenter.settings)
    column, noun = presenter.counted(names) or ("", "")
    *others, along = names

    def value(row: Row, name: str = along) -> str:
        return value_text(options[name], row[name], line)

    def amount(row: Row) -> str:
        if row["status"] == "infeasible":
            return "no plan"
        return f"{row[column]} {noun}" if column in row else "a plan"

    def step(before: Row, after: Row) -> str:
        doubt = " (not proved)" if "feasible" in (before["status"], after["status"]) else ""
        return f"{amount(after)} from {value(after)}{doubt}"

    by_heading = defaultdict(list)
    for row in rows:
        if row["status"] != "unknown":
            by_heading["".join(f"{options[name].title} {value(row, name)}: " for name in others)].append(row)
    sentences = []
    for heading, series in by_heading.items():
        steps = [step(before, after) for before, after in pairwise(series) if amount(before) != amount(after)]
        if steps:
            start = f"{amount(series[0])} at {options[along].label} {value(series[0])}"
            sentences.append(f"{heading}{start}, then {', '.join(steps)}.")
    return sentences
