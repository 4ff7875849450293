"""What do model-dependent assignment and walking workers save?"""

from dataclasses import replace

import streamlit as st

from dashboard.problems.walking import charts, playback, sentences, views
from dashboard.problems.walking.presenter import ASSIGNMENTS, WALKING, WORKERS, with_limiting_share
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.wording.savings import assignment_saving
from mmal_core import Walking

VARIANTS = {
    f"{ASSIGNMENTS[assignment]}, {workers}": (assignment, workers)
    for assignment in ("fixed", "model")
    for workers in ("stationary", "walking")
}

line, common = sidebar.line_and_settings()
common = with_limiting_share(line, common)
with sidebar.page_controls():
    chosen = {
        "stations": controls.whole_slider(
            "stations", "Stations", WALKING.stations(line), 1, WALKING.most_stations(line)
        ),
        "worker_cost": controls.slider("worker_cost", "Cost of a worker", 200, defaults.Span(10, 1000, 10)),
        "max_crew": controls.whole_slider("max_crew", "Largest crew", 3, 1, 6, help=GLOSSARY["Crew"]),
    }
settings = Walking(**common, **chosen, **controls.solver_options(Walking))

questions = {
    title: replace(settings, assignment=assignment, workers=workers)
    for title, (assignment, workers) in VARIANTS.items()
}
results = answer.answers(line, questions)
assignment = controls.chosen("assignment", ASSIGNMENTS)
workers = controls.chosen("workers", WORKERS)
result = results[f"{ASSIGNMENTS[assignment]}, {workers}"]
fixed = results["Fixed, walking"]
free = answer.require_plan(results["Model-dependent, walking"])
summary.headline(result if result.has_plan else free, assignment_saving(fixed, free), about=(free, fixed))
tools = ("equipment_cost", "equipment_duplicates") if line.equipment else ()
summary.side_by_side(results, ("workers", *tools, "task_duplicates", "total_cost"))
summary.method_note(settings)
st.caption(plain(sentences.assumptions(free)))

with st.container(horizontal=True, gap="large"):
    controls.switch("assignment", "Assignment shown", ASSIGNMENTS, help=GLOSSARY["Model-dependent assignment"])
    controls.switch("workers", "Workers", WORKERS, help=GLOSSARY["Walking workers"])
equipment = ["Equipment"] if line.equipment else []
view = controls.view("Crews", "Moving tasks", *equipment, "Playback", "What if", *plan_views.COMMON)
if view == "What if":
    views.fixed_against_model(line, replace(settings, workers=workers))
else:
    answer.require_plan(result)
if view == "Crews":
    chart.show(charts.crews(result))
    chart.show(charts.worst_picture(result))
    chart.show(charts.costs(results))
elif view == "Moving tasks":
    plan_views.moving_tasks(result)
elif view == "Equipment":
    chart.show(charts.equipment(result))
elif view == "Playback":
    playback.show(result)
plan_views.common(view, result)
