"""How many normal, jolly and PHEV workers?"""

from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.gantt import workplace_schedule
from dashboard.charts.takts import workers_by_takt
from dashboard.charts.yamazumi import yamazumi
from dashboard.learn.glossary import GLOSSARY
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary, what_if
from mmal_core import Floating

line, common = sidebar.line_and_settings()
with sidebar.page_controls():
    explanation = f"Joint: {GLOSSARY['Joint planning']}\n\nHierarchical: {GLOSSARY['Hierarchical planning']}"
    approach = controls.switch("approach", "Planning", wording.APPROACHES, help=explanation)
settings = Floating(**common, **controls.solver_options(Floating, 10), approach=approach)
if not any(model.phev for model in line.models):
    st.info("This line has no plug-in hybrid, so it needs no PHEV workers. To add one, tick PHEV under Line, Models.")

results = answer.answers(line, {name: replace(settings, approach=name) for name in wording.APPROACHES})
result = answer.require_plan(results[approach])
summary.headline(result)
saving = wording.joint_saving(results["joint"], results["hierarchical"])
summary.figures(result, "normal_workers", "jolly_workers", "phev_workers", "workplaces", joint_planning_saves=saving)

view = controls.view("Loads", "What if", "Schedule", "Takts", *plan_views.COMMON)
if view == "Loads":
    chart.show(yamazumi(result))
if view in ("Loads", "What if") and defaults.has_phev_choice(line):
    what_if.over_phev_share(line, settings, result)
if view == "What if":
    what_if.over_cycle_time(line, settings)
elif view == "Schedule":
    chart.show(workplace_schedule(result))
elif view == "Takts":
    chart.show(workers_by_takt(result))
plan_views.common(view, result)
