"""How many normal, jolly and PHEV workers?"""

from dataclasses import replace

import streamlit as st

from dashboard.problems.floating import charts, sentences, views
from dashboard.problems.floating.presenter import APPROACHES
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, controls, loads, plan_views, sidebar, summary
from dashboard.wording.glossary import GLOSSARY
from mmal_core import Floating

line, common = sidebar.line_and_settings()
with sidebar.page_controls():
    explanation = f"Joint: {GLOSSARY['Joint planning']}\n\nHierarchical: {GLOSSARY['Hierarchical planning']}"
    approach = controls.switch("approach", "Planning", APPROACHES, help=explanation)
settings = Floating(**common, **controls.solver_options(Floating), approach=approach)
if not any(model.phev for model in line.models):
    st.info("This line has no plug-in hybrid, so it needs no PHEV workers. To add one, tick PHEV under Line, Models.")

results = answer.answers(line, {name: replace(settings, approach=name) for name in APPROACHES})
result = answer.require_plan(results[approach])
summary.headline(result)
saving = sentences.joint_saving(results["joint"], results["hierarchical"])
summary.figures(
    result, "normal_workers", "jolly_workers", "phev_workers", "workplaces", more={"Joint planning saves": saving}
)

view = controls.view("Loads", "What if", "Schedule", "Takts", *plan_views.COMMON)
if view in ("Loads", "What if") and defaults.has_phev_choice(line):
    views.over_phev_share(line, settings, results)
if view == "Loads":
    loads.show(result)
elif view == "What if":
    views.over_cycle_time(line, settings)
elif view == "Schedule":
    chart.show(charts.workplace_schedule(result))
elif view == "Takts":
    chart.show(charts.workers_by_takt(result))
plan_views.common(view, result)
