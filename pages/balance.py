"""How few stations, or how short a cycle?"""

from dashboard.problems.balance import board, views
from dashboard.problems.balance.presenter import BALANCE, MAIN_FIGURES
from dashboard.state import visit
from dashboard.widgets import answer, controls, plan_views, sidebar, summary
from mmal_core import Balance

line, common = sidebar.line_and_settings(None if controls.stored_number("stations", None, 1, 1000) else "Cycle time")
with sidebar.page_controls():
    span = BALANCE.stations(line), BALANCE.most_stations(line)
    stations = controls.stations_if("Minimise", ("Stations", "Cycle time"), "Stations", *span)
    load = (
        controls.switch("load", "Load", {"average": "Average", "peak": "Peak"}) if len(line.models) > 1 else "average"
    )
    if not stations:
        views.takt_from_demand(line)
    ids = {task.id for task in line.tasks}
    pins = {task: station for task, station in (controls.setting(Balance, "pins") or {}).items() if task in ids}
    if pins:
        board.unpin_button(len(pins))
settings = Balance(**common, **controls.solver_options(Balance), stations=stations, load=load, pins=pins or None)

result = answer.require_plan(answer.answers(line, {"best": settings})["best"])
summary.headline(result)
if visit().value("view") != "by-hand":
    summary.figures(result, *MAIN_FIGURES)

view = controls.view("Loads", "By hand", "Today", "Stress test", *plan_views.COMMON)
if view == "Loads":
    views.loads(line, settings, result)
elif view == "By hand":
    board.by_hand(result, views.todays_stations(result))
elif view == "Today":
    views.against_today(line, settings, result)
elif view == "Stress test":
    views.stress(result)
plan_views.common(view, result)
