"""Who works left and right, and how much help do they need?"""

import streamlit as st

from dashboard.problems.two_sided import charts, views
from dashboard.problems.two_sided.from_above import from_above
from dashboard.problems.two_sided.presenter import TWO_SIDED
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from mmal_core import TwoSided
from mmal_core.exact import count

line, common = sidebar.line_and_settings("Launch interval")
with sidebar.page_controls():
    span = TWO_SIDED.stations(line), TWO_SIDED.most_stations(line)
    stations = controls.stations_if("Mated stations", ("Fewest", "Given"), "Number of mated stations", *span)
    speed = controls.slider("speed", "Speed", 1, defaults.Span(0.1, 5, 0.1), help="Length units per unit of time.")
    pitch = round(common["cycle_time"] * speed, 9)
    usual = defaults.cycle_time(line) * speed
    help = "In a station longer than interval × speed, an operator can run late and catch up on the next unit."
    length = controls.slider(
        "station_length", "Station length", pitch, defaults.span_around(usual, usual / 2, 2.5 * usual), help=help
    )
chosen = {"stations": stations, "speed": speed, "station_length": None if length == pitch else length}
settings = TwoSided(**common, **chosen, **controls.solver_options(TwoSided))
if all(task.side == "either" for task in line.tasks):
    st.caption("No task of this line has a side, so each may go left or right. Give sides on the Line page.")

result = answer.require_plan(answer.answers(line, {"best": settings})["best"])
summary.headline(result)
summary.figures(result, "stations", "operators", "utility_work", "idle_time", "waiting_time", "left_behind")
summed = f"Times are summed over one sequence of {count(len(result.sequence), 'unit')}."
has_empty_side = result.metrics["operators"] < 2 * result.metrics["stations"]
st.caption(f"{summed} A side without an operator counts as idle." if has_empty_side else summed)

view = controls.view("From above", "Schedule", "Movement", "Balance first", *plan_views.COMMON)
if view == "From above":
    chart.show(from_above(result))
    chart.show(charts.lost_time(result))
elif view == "Schedule":
    units = {str(row["unit"]): f"{row['unit']}: model {row['model']}" for row in result.tables["schedule"]}
    chart.show(charts.unit_schedule(result, int(controls.menu("unit", "Unit of the sequence", units, width=260))))
elif view == "Movement":
    plan_views.operator_movement(result)
elif view == "Balance first":
    views.balance_first(line, settings, result)
plan_views.common(view, result)
