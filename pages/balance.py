"""How few stations, or how short a cycle?"""

from dashboard.problems.balance import board, peaks, rule_costs, rules_panel, views
from dashboard.problems.balance.presenter import BALANCE, figures_for
from dashboard.state import visit
from dashboard.widgets import answer, controls, plan_views, sidebar, summary
from mmal_core import Balance, limits

line, common = sidebar.line_and_settings(None if controls.stored_number("stations", None, 1, 1000) else "Cycle time")
with sidebar.page_controls():
    parallel = controls.setting(Balance, "max_parallel")
    counted = "Operators" if parallel > 1 else "Stations"
    span = BALANCE.stations(line), min(parallel * BALANCE.most_stations(line), limits.STATIONS)
    stations = controls.stations_if("Minimise", (counted, "Cycle time"), counted, *span)
    load = "average"
    if rules_panel.units_differ(line):
        load = controls.switch("load", "Load", {"average": "Average", "peak": "Peak"})
    plant = rules_panel.plant_settings(line, load)
    if not stations:
        views.takt_from_demand(line)
    ids = {task.id for task in line.tasks}
    pins = {task: station for task, station in (controls.setting(Balance, "pins") or {}).items() if task in ids}
    if pins:
        board.unpin_button(len(pins))
settings = Balance(
    **common, **controls.solver_options(Balance), **plant, stations=stations, load=load, pins=pins or None
)

result = rules_panel.require_plan(answer.answers(line, {"best": settings})["best"])
by_hand = visit().value("view") == "by-hand"  # the board has its own figures, and its own link to a day
summary.headline(result, on_a_day=None if by_hand else result)
if not by_hand:
    summary.figures(result, *figures_for(result))

rule_views = {"Peak limit": "overrun_share" in result.metrics, "Rule costs": rule_costs.has_rules(line, settings)}
view = controls.view(
    "Loads",
    *(title for title, applies in rule_views.items() if applies),
    "By hand",
    "Today",
    "Stress test",
    *plan_views.COMMON,
)
if view == "Loads":
    views.loads(line, settings, result)
elif view == "Peak limit":
    peaks.against_the_peak_limit(line, settings, result)
elif view == "Rule costs":
    rule_costs.rule_costs(line, settings, result)
elif view == "By hand":
    board.by_hand(result, views.todays_stations(result))
elif view == "Today":
    views.against_today(line, settings, result)
elif view == "Stress test":
    views.stress(result)
plan_views.common(view, result)
