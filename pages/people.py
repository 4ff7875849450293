"""Who works where, and what does an absence cost?"""

import streamlit as st

from dashboard.problems.people import team, views
from dashboard.problems.people.presenter import PEOPLE
from dashboard.widgets import answer, controls, plan_views, sidebar, summary
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import problems
from mmal_core import People

line, common = sidebar.line_and_settings("Takt")
if not line.workers:
    team.first_team(line, PEOPLE.stations(line))
    raise PageEnds
with sidebar.page_controls():
    shift = views.shift_length(line)
    max_moves = views.limit_on_moves(line)
settings = People(**common, **controls.solver_options(People), max_moves=max_moves)

team.absentees(line)
top = st.container()
view = controls.view("By person", "Absences", "Training", "Skills", *plan_views.COMMON)
if view == "Skills":  # before the answer, so that the matrix stays while there is none
    team.matrix(line)

with top:
    result = answer.answers(line, {"best": settings})["best"]
    if result.has_plan:
        summary.headline(result, on_a_day=result)
        views.figures(result, shift)
    else:
        problems([result.message or "The solve was stopped before it found a plan."], f"**{result.verdict()}.**")
        answer.progress_here()

if view == "Training" or (result.status == "infeasible" and view != "Skills"):
    views.training(result, settings)
elif result.has_plan:
    if view == "By person":
        views.by_person(result)
    elif view == "Absences":
        views.absences(result, settings, shift)
    plan_views.common(view, result)
