"""How even can the load be?"""

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.bars import grouped_bars, model_loads
from dashboard.charts.convergence import convergence
from dashboard.charts.style import in_unit
from dashboard.charts.takts import load_by_takt
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from mmal_core import Smoothing
from mmal_core.settings import options_of

SEEDS = 3

line, common = sidebar.line_and_settings(None)
with sidebar.page_controls():
    stations = controls.whole_slider(
        "stations", "Stations", defaults.stations(line, "smoothing"), 1, defaults.most_stations(line, "smoothing")
    )
    weights = controls.weights(Smoothing, ("J1: across stations", "J2: across models", "J3: across takts"), 1)
settings = Smoothing(**common, **controls.solver_options(Smoothing, 3), stations=stations, weights=weights)  # type: ignore[arg-type]

result = answer.require_plan(answer.answers(line, {"best": settings})["best"])
summary.headline(result)
summary.figures(result, "j1", "j2", "j3", "longest_load")

view = controls.view("Loads", "Methods", *plan_views.COMMON)
if view == "Loads":
    chart.show(model_loads(result))
    chart.show(load_by_takt(result))
elif view == "Methods":
    runs = [
        (
            wording.METHODS[method],
            answer.aside(f"{method} {seed}", line, settings, method=method, seed=settings.seed + seed),
        )
        for seed in range(SEEDS)
        for method in options_of(Smoothing)["method"].choices
    ]
    means = wording.mean_scores(runs)
    if means:
        summary.table(
            [{"method": name} | {key: round(value, 3) for key, value in own.items()} for name, own in means.items()],
            "Methods",
            False,
        )
        rows = [
            {"group": part, "series": name, "value": value}
            for name, own in means.items()
            for part, value in own.items()
        ]
        chart.show(grouped_bars(rows, "The methods side by side", None, in_unit("Unevenness", line)))
        chart.show(convergence(runs, in_unit("J", line)))
    st.caption(f"Means over {SEEDS} seeds, of at most 2 seconds each. Lower is better.")
plan_views.common(view, result)
