"""How long is the line, and is duplicating a task worth it?"""

from dataclasses import replace

import streamlit as st

from dashboard.problems.conveyor import charts, views
from dashboard.problems.conveyor.presenter import ASSIGNMENTS, MOTIONS
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary, where_it_pays
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.wording.results import headline
from dashboard.wording.savings import Saving, assignment_saving
from mmal_core import Conveyor

line, common = sidebar.line_and_settings("Launch interval")
with sidebar.page_controls():
    chosen = {
        "speed": controls.slider(
            "speed", "Speed", 1, defaults.Span(0.1, 5, 0.1), help="Length units per unit of time."
        ),
        "station_cost": controls.slider("station_cost", "Station cost", 200, defaults.Span(0, 1000, 10)),
        "motion": controls.switch(
            "motion", "Motion", MOTIONS, help="Intermittent: units stand still for a cycle, then all move on."
        ),
    }
with st.sidebar.expander("Weights and limit"):
    chosen["weights"] = controls.weights(
        Conveyor, ("Weight of length", "Weight of stations", "Weight of duplication"), 5
    )
    chosen["stations"] = controls.number("stations", "Most stations", None, 1, 1000, placeholder="no limit")
settings = Conveyor(**common, **chosen, **controls.solver_options(Conveyor))

results = answer.answers(line, {title: replace(settings, assignment=kind) for kind, title in ASSIGNMENTS.items()})
best = answer.require_plan(results["By unit"])
shown = {kind: ASSIGNMENTS[kind] for kind in ("unit", "model", "fixed")}
result = results[ASSIGNMENTS[controls.chosen("assignment", shown)]]
sentence = assignment_saving(results["Fixed"], best, "Duplicating tasks", "stations")
runnable = results["By model"] if result is best else result  # a day has other units than the repeating set
savings = where_it_pays.headline(line, result, Saving(results["Fixed"], best, "stations"), sentence, runnable)

view = controls.view("Line", where_it_pays.VIEW, "What if", "Movement", "Duplicates", "Methods", *plan_views.COMMON)
if view == "Line":
    chart.show(charts.costs(results))
    chart.show(charts.line_to_scale(results))
    costs = "length_cost", "station_cost", "duplication_cost", "total_cost"
    summary.side_by_side(results, ("stations", "length", "duplicates", *costs))
    summary.method_note(settings)
    if not any(task.duplication_cost for task in line.tasks):
        st.caption("Duplicates are free on this line. To price them, fill in “Duplication cost” on the Line page.")
elif view == where_it_pays.VIEW and savings:
    savings.show("What duplicating tasks saves")
elif view == "What if":
    views.over_launch_interval(line, settings)
else:
    kind = controls.switch("assignment", "Assignment shown", shown, help=GLOSSARY["Per-unit assignment"])
    st.caption(plain(f"{headline(answer.require_plan(result))} {result.verdict()}."))
if view == "Movement":
    plan_views.operator_movement(result)
elif view == "Duplicates":
    plan_views.moving_tasks(result)
elif view == "Methods":
    views.methods(line, replace(settings, assignment=kind))
plan_views.common(view, result)
