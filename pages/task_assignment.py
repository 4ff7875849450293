"""What do model-dependent assignment and walking workers save?"""

from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts import crews
from dashboard.charts.bars import cost_split
from dashboard.learn.glossary import GLOSSARY
from dashboard.solving.variants import never_worse
from dashboard.widgets import answer, chart, controls, plan_views, playback, sidebar, summary, what_if
from dashboard.widgets.text import plain
from mmal_core import Walking

ASSIGNMENTS = {"model": "Model-dependent", "fixed": "Fixed"}
WORKERS = {"walking": "Walking", "stationary": "Stationary"}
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
if common.get("phev_share") is None:
    common["phev_share"] = defaults.limiting_share(line, common["mix"])
with sidebar.page_controls():
    own = {
        "stations": controls.whole_slider(
            "stations", "Stations", defaults.stations(line, "walking"), 1, defaults.most_stations(line, "walking")
        ),
        "worker_cost": controls.slider("worker_cost", "Cost of a worker", 200, defaults.Span(10, 1000, 10)),
        "max_crew": controls.whole_slider("max_crew", "Largest crew", 3, 1, 6, help=GLOSSARY["Crew"]),
    }
settings = Walking(**common, **own, **controls.solver_options(Walking))

questions = {name: replace(settings, assignment=a, workers=w) for name, (a, w) in VARIANTS.items()}
results = never_worse(answer.answers(line, questions), STRICTER)
assignment, workers = controls.chosen("assignment", ASSIGNMENTS), controls.chosen("workers", WORKERS)
result, free = (
    results[f"{ASSIGNMENTS[assignment]}, {workers}"],
    answer.require_plan(results["Model-dependent, walking"]),
)
summary.headline(result if result.has_plan else free, wording.assignment_saving(results["Fixed, walking"], free))
tools = ("equipment_cost", "equipment_duplicates") if line.equipment else ()
summary.side_by_side(results, ("workers", *tools, "task_duplicates", "total_cost"))
st.caption(plain(wording.walking_note(free)))

with st.container(horizontal=True, gap="large"):
    controls.switch("assignment", "Assignment shown", ASSIGNMENTS, help=GLOSSARY["Model-dependent assignment"])
    controls.switch("workers", "Workers", WORKERS, help=GLOSSARY["Walking workers"])
view = controls.view(
    "Crews", "Moving tasks", *["Equipment"] * bool(line.equipment), "Playback", "What if", *plan_views.COMMON
)
if view == "What if":
    what_if.fixed_against_model(line, replace(settings, workers=workers))
else:
    answer.require_plan(result)
if view == "Crews":
    chart.show(crews.crews(result))
    chart.show(crews.worst_picture(result))
    chart.show(cost_split(results, wording.COST_PARTS["walking"]))
elif view == "Moving tasks":
    plan_views.moving_tasks(result)
elif view == "Equipment":
    chart.show(crews.equipment(result))
elif view == "Playback":
    playback.show(result)
plan_views.common(view, result)
