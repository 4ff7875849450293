"""Where, in a sweep, another worker or station is needed."""

from collections import defaultdict
from itertools import pairwise

from dashboard.registry import presenter_of
from dashboard.wording.settings import value_text
from mmal_core.result import Row
from mmal_core.settings import options_of


def break_points(problem: str, names: list[str], rows: list[Row]) -> list[str]:
    """A sentence for each value of the first of two settings, on the steps along the last."""
    presenter = presenter_of(problem)
    options = options_of(presenter.settings)
    column, noun = presenter.counted(names) or ("", "")
    *others, along = names

    def value(row: Row, name: str = along) -> str:
        return value_text(options[name], row[name])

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
