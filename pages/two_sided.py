"""Who works left and right, and how much help do they need?"""

from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.bars import lost_time
from dashboard.charts.gantt import unit_schedule
from dashboard.charts.mated import from_above
from dashboard.solving.variants import never_worse
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from dashboard.widgets.text import plain
from mmal_core import TwoSided

line, common = sidebar.line_and_settings("Launch interval")
with sidebar.page_controls():
    span = defaults.stations(line, "two-sided"), defaults.most_stations(line, "two-sided")
    stations = controls.stations_if("Mated stations", ("Fewest", "Given"), "Number of mated stations", *span)
    speed = controls.slider("speed", "Speed", 1, defaults.Span(0.1, 5, 0.1), help="Length units per unit of time.")
    pitch, usual = round(common["cycle_time"] * speed, 9), defaults.cycle_time(line) * speed
    help = "In a station longer than interval × speed, an operator can run late and catch up on the next unit."
    length = controls.slider(
        "station_length", "Station length", pitch, defaults.span_around(usual, usual / 2, 2.5 * usual), help=help
    )
own = {"stations": stations, "speed": speed, "station_length": None if length == pitch else length}
settings = TwoSided(**common, **own, **controls.solver_options(TwoSided))
if all(task.side == "either" for task in line.tasks):
    st.caption("No task of this line has a side, so each may go left or right. Give sides on the Line page.")

result = answer.require_plan(answer.answers(line, {"best": settings})["best"])
summary.headline(result)
summary.figures(result, "stations", "operators", "utility_work", "idle_time", "waiting_time", "left_behind")

view = controls.view("From above", "Schedule", "Movement", "Balance first", *plan_views.COMMON)
if view == "From above":
    chart.show(from_above(result))
    chart.show(lost_time(result))
elif view == "Schedule":
    units = {str(row["unit"]): f"{row['unit']}: model {row['model']}" for row in result.tables["schedule"]}
    chart.show(unit_schedule(result, int(controls.menu("unit", "Unit of the sequence", units, width=260))))
elif view == "Movement":
    plan_views.operator_movement(result)
elif view == "Balance first":
    given = replace(settings, stations=min(int(result.metrics["stations"]), defaults.task_count(line)))
    first = answer.ask("first", line, replace(given, method="balance-first")).result
    together = answer.ask("together", line, replace(given, method="auto")).result
    plans = never_worse(
        {"Balance first, then sequence": first, "Both together": together},
        {"Both together": ["Balance first, then sequence"]},
    )
    st.markdown(f"**{plain(wording.together_saving(*plans.values()))}**")
    summary.side_by_side(plans, ("utility_work", "idle_time", "left_behind"))
    st.caption("Balancing first uses each task's mean time, and only then looks at the models and their sequence.")
plan_views.common(view, result)
