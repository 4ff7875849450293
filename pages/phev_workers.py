"""How many normal, jolly and PHEV workers?"""

from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.curves import curves, point
from dashboard.charts.gantt import workplace_schedule
from dashboard.charts.style import in_unit
from dashboard.charts.takts import workers_by_takt
from dashboard.charts.yamazumi import yamazumi
from dashboard.glossary import GLOSSARY
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from mmal_core import Floating
from mmal_core.exact import show

APPROACHES = {"joint": "Joint", "hierarchical": "Hierarchical"}

line, common = sidebar.line_and_settings()
with sidebar.page_controls():
    explanation = f"Joint: {GLOSSARY['Joint planning']}\n\nHierarchical: {GLOSSARY['Hierarchical planning']}"
    approach = controls.switch("approach", "Planning", APPROACHES, help=explanation)
settings = Floating(**common, **controls.solver_options(Floating, 10), approach=approach)
if not any(model.phev for model in line.models):
    st.info("This line has no plug-in hybrid, so it needs no PHEV workers. To add one, tick PHEV under Line, Models.")

results = answer.answers(line, {name: replace(settings, approach=name) for name in APPROACHES})
result = answer.require_plan(results[approach])
summary.headline(result)
saving = wording.joint_saving(results["joint"], results["hierarchical"])
summary.figures(result, "normal_workers", "jolly_workers", "phev_workers", "workplaces", joint_planning_saves=saving)

view = controls.view("Loads", "What if", "Schedule", "Takts", *plan_views.COMMON)
if view == "Loads":
    chart.show(yamazumi(result))
if view in ("Loads", "What if") and defaults.has_phev_choice(line):
    shares = [
        point(title, share, answer.aside(f"{name} {share}%", line, settings, approach=name, phev_share=share / 100))
        for name, title in APPROACHES.items()
        for share in range(0, 100, 5)
    ]
    now = 100 * result.metrics["phev_share"]
    chart.show(curves(shares, "Workers against PHEV share", "PHEV share (%)", "Workers", now))
    own = [row for row in shares if row["series"] == APPROACHES[approach]]
    st.caption(wording.next_step(own, now, result.objective, "worker", lambda share: f"a PHEV share of {show(share)}%"))
if view == "What if":
    span = defaults.cycle_span(line)
    cycles = [
        point(title, cycle, answer.aside(f"{name} {cycle}", line, settings, approach=name, cycle_time=cycle))
        for name, title in APPROACHES.items()
        for cycle in defaults.grid(span.low, 0.75 * span.high, 20)
    ]
    chart.show(
        curves(cycles, "Workers against cycle time", in_unit("Cycle time", line), "Workers", settings.cycle_time)
    )
elif view == "Schedule":
    chart.show(workplace_schedule(result))
elif view == "Takts":
    chart.show(workers_by_takt(result))
plan_views.common(view, result)
