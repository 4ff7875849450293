"""How long is the line, and is duplicating a task worth it?"""

from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.bars import cost_split
from dashboard.charts.convergence import convergence
from dashboard.charts.conveyor import line_to_scale
from dashboard.learn.glossary import GLOSSARY
from dashboard.solving.variants import never_worse
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary, what_if
from mmal_core import Conveyor

TITLES = wording.CONVEYOR_ASSIGNMENTS
MOTIONS = {"continuous": "Continuous", "intermittent": "Intermittent"}

line, common = sidebar.line_and_settings("Launch interval")
with sidebar.page_controls():
    own = {
        "speed": controls.slider(
            "speed", "Speed", 1, defaults.Span(0.1, 5, 0.1), help="Length units per unit of time."
        ),
        "station_cost": controls.slider("station_cost", "Station cost", 200, defaults.Span(0, 1000, 10)),
        "motion": controls.switch(
            "motion", "Motion", MOTIONS, help="Intermittent: units stand still for a cycle, then all move on."
        ),
    }
with st.sidebar.expander("Weights and limit"):
    own["weights"] = controls.weights(Conveyor, ("Weight of length", "Weight of stations", "Weight of duplication"), 5)
    own["stations"] = controls.number("stations", "Most stations", None, 1, 1000, placeholder="no limit")
settings = Conveyor(**common, **own, **controls.solver_options(Conveyor))

results = answer.answers(line, {title: replace(settings, assignment=kind) for kind, title in TITLES.items()})
results = never_worse(results, {"By model": ["Fixed"], "By unit": ["By model"]})
best = answer.require_plan(results["By unit"])
shown = {kind: TITLES[kind] for kind in ("unit", "model", "fixed")}
result = results[TITLES[controls.chosen("assignment", shown)]]
summary.headline(
    result if result.has_plan else best,
    wording.assignment_saving(results["Fixed"], best, "Duplicating tasks", "stations"),
)
summary.side_by_side(
    results, ("stations", "length", "duplicates", "length_cost", "station_cost", "duplication_cost", "total_cost")
)
if not any(task.duplication_cost for task in line.tasks):
    st.caption("Duplicates are free on this line. To price them, fill in “Duplication cost” on the Line page.")

view = controls.view("Line", "Movement", "Duplicates", "What if", "Methods", *plan_views.COMMON)
if view == "Line":
    chart.show(line_to_scale(results))
    chart.show(cost_split(results, wording.COST_PARTS["conveyor"]))
elif view == "What if":
    what_if.over_launch_interval(line, settings)
else:
    kind = controls.switch("assignment", "Assignment shown", shown, help=GLOSSARY["Per-unit assignment"])
    answer.require_plan(result)
if view == "Movement":
    plan_views.operator_movement(result)
elif view == "Duplicates":
    plan_views.moving_tasks(result)
elif view == "Methods":
    runs = [
        (
            wording.METHODS[name],
            answer.aside(name, line, settings, method=name, assignment=kind, time_limit=settings.time_limit),
        )
        for name in ("auto", "mip", "genetic")
    ]
    chart.show(convergence(runs, "cost"))
    summary.side_by_side(dict(runs), ("stations", "total_cost"))
plan_views.common(view, result)
