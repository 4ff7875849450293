"""What do model-dependent assignment and walking workers save?"""

from dataclasses import replace

import streamlit as st

from dashboard.problems.walking import charts, playback, sentences, views
from dashboard.problems.walking.presenter import ASSIGNMENTS, WALKING, WORKERS, with_limiting_share
from dashboard.solving import defaults
from dashboard.solving.variants import never_worse
from dashboard.widgets import answer, chart, controls, plan_views, sidebar, summary
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.wording.savings import assignment_saving
from mmal_core import Walking

VARIANTS = {f"{ASSIGNMENTS[a]}, {w}": (a, w) for a in ("fixed", "model") for w in ("stationary", "walking")}
STRICTER = {
    name: [
        other
        for other, (a, w) in VARIANTS.items()
        if other != name and a in ("fixed", own[0]) and w in ("stationary", own[1])
    ]
    for name, own in VARIANTS.items()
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

questions = {name: replace(settings, assignment=a, workers=w) for name, (a, w) in VARIANTS.items()}
results = never_worse(answer.answers(line, questions), STRICTER)
assignment, workers = controls.chosen("assignment", ASSIGNMENTS), controls.chosen("workers", WORKERS)
result, free = (
    results[f"{ASSIGNMENTS[assignment]}, {workers}"],
    answer.require_plan(results["Model-dependent, walking"]),
)
summary.headline(result if result.has_plan else free, assignment_saving(results["Fixed, walking"], free))
tools = ("equipment_cost", "equipment_duplicates") if line.equipment else ()
summary.side_by_side(results, ("workers", *tools, "task_duplicates", "total_cost"))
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
