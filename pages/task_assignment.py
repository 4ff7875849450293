"""What do model-dependent assignment and walking workers save?"""

from dataclasses import replace

import streamlit as st

from dashboard.problems.walking import charts, playback, sentences, views
from dashboard.problems.walking.presenter import ASSIGNMENTS, WALKING, WORKERS, with_limiting_share
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary, where_it_pays
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.wording.results import headline
from dashboard.wording.savings import Saving, assignment_saving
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
sentence = assignment_saving(fixed, free, price=0 if line.equipment else settings.worker_cost)
savings = where_it_pays.headline(line, result, Saving(fixed, free), sentence)

equipment = ["Equipment"] if line.equipment else []
of_one_plan = "Crews", "Moving tasks", *equipment, "Playback"
view = controls.view("Costs", where_it_pays.VIEW, "What if", *of_one_plan, *plan_views.COMMON)
if view == "Costs":
    chart.show(charts.costs(results))
    tools = ("equipment_cost", "equipment_duplicates") if line.equipment else ()
    summary.side_by_side(results, ("workers", *tools, "task_duplicates", "total_cost"))
    summary.method_note(settings)
    st.caption(plain(sentences.assumptions(free)))
elif view == where_it_pays.VIEW and savings:
    savings.show("What model-dependent assignment saves")
elif view == "What if":
    controls.switch("workers", "Workers", WORKERS, help=GLOSSARY["Walking workers"])
    views.fixed_against_model(line, replace(settings, workers=workers))
else:
    with st.container(horizontal=True, gap="large"):
        controls.switch("assignment", "Assignment shown", ASSIGNMENTS, help=GLOSSARY["Model-dependent assignment"])
        controls.switch("workers", "Workers", WORKERS, help=GLOSSARY["Walking workers"])
    st.caption(plain(f"{headline(answer.require_plan(result))} {result.verdict()}."))
if view == "Crews":
    chart.show(charts.crews(result))
    chart.show(charts.worst_picture(result))
elif view == "Moving tasks":
    plan_views.moving_tasks(result)
elif view == "Equipment":
    chart.show(charts.equipment(result))
elif view == "Playback":
    playback.show(result)
plan_views.common(view, result)
