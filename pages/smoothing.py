"""How even can the load be?"""

from dashboard.problems.smoothing import charts, views
from dashboard.problems.smoothing.presenter import SMOOTHING
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from mmal_core import Smoothing

line, common = sidebar.line_and_settings(None)
with sidebar.page_controls():
    stations = controls.whole_slider("stations", "Stations", SMOOTHING.stations(line), 1, SMOOTHING.most_stations(line))
    weights = controls.weights(Smoothing, ("J1: across stations", "J2: across models", "J3: across takts"), 1)
settings = Smoothing(**common, **controls.solver_options(Smoothing, 3), stations=stations, weights=weights)  # type: ignore[arg-type]

result = answer.require_plan(answer.answers(line, {"best": settings})["best"])
summary.headline(result, on_a_day=result)
summary.figures(result, "j1", "j2", "j3", "longest_load")

view = controls.view("Loads", "Methods", *plan_views.COMMON)
if view == "Loads":
    chart.show(charts.model_loads(result))
    chart.show(charts.load_by_takt(result))
elif view == "Methods":
    views.methods(line, settings)
plan_views.common(view, result)
