"""The side questions of the Smoothing page."""

from collections.abc import Sequence
from statistics import mean

import streamlit as st

from dashboard.charts.bars import grouped_bars
from dashboard.charts.convergence import convergence
from dashboard.charts.style import in_unit
from dashboard.problems.smoothing.presenter import SMOOTHING
from dashboard.widgets import answer, chart, summary
from mmal_core import Line, Result, Smoothing
from mmal_core.settings import options_of

_SEEDS = 3


def methods(line: Line, settings: Smoothing) -> None:
    runs = [
        (
            SMOOTHING.method_title(method),
            answer.aside(f"{method} {seed}", line, settings, method=method, seed=settings.seed + seed).result,
        )
        for seed in range(_SEEDS)
        for method in options_of(Smoothing)["method"].choices
    ]
    if means := _mean_scores(runs):
        table = [
            {"method": name} | {part: round(value, 3) for part, value in scores.items()}
            for name, scores in means.items()
        ]
        summary.table(table, "Methods", download=False)
        bars = [
            {"group": part, "series": name, "value": value}
            for name, scores in means.items()
            for part, value in scores.items()
        ]
        chart.show(grouped_bars(bars, "The methods side by side", None, in_unit("Unevenness", line)))
        chart.show(convergence(runs, in_unit("J", line)))
    st.caption(f"Means over {_SEEDS} seeds, of at most {answer.side_seconds(settings):g} s each. Lower is better.")


def _mean_scores(runs: Sequence[tuple[str, Result]]) -> dict[str, dict[str, float]]:
    """J1, J2, J3 and J, averaged over the runs that share a name."""
    scores: dict[str, list[dict[str, float]]] = {}
    for name, result in runs:
        if result.objective is not None:
            scores.setdefault(name, []).append(result.metrics | {"j": result.objective})
    return {
        name: {part.upper(): mean(run[part] for run in of_method) for part in ("j1", "j2", "j3", "j")}
        for name, of_method in scores.items()
    }
