"""In which order do I launch the day's units, how much help is needed, and how many come off the line?"""

import streamlit as st

from dashboard.problems.sequence import inputs, output, plans, running, views
from dashboard.widgets import answer, controls, sidebar, simulating, summary

line, settings = plans.line_and_settings()
with sidebar.page_controls():
    spread = simulating.spread_slider(line)

result = answer.require_plan(answer.answers(line, {"day": settings})["day"])
simulation = output.paced(result, spread)
summary.headline(result, views.sentence(result, simulation))
st.caption(views.basis(result, simulation))

view = controls.view("Launch order", "Help", "Output", "Running", "Rules", "Methods", "Load orders")
if view == "Launch order":
    views.order(result)
elif view == "Help":
    views.help_needed(result)
elif view == "Output":
    output.show(result, simulation.conditions)
elif view == "Running":
    running.show(result, simulation.conditions)
elif view == "Rules":
    inputs.rules(result)
elif view == "Methods":
    views.methods(line, settings, result)
else:
    inputs.orders(line)
