"""The Line page's diagram, on which arcs are drawn and deleted."""

import streamlit as st

from dashboard.charts.precedence import diagram_of
from dashboard.state import visit
from dashboard.widgets import controls, diagram
from dashboard.widgets.text import problems
from dashboard.workspace import edits
from mmal_core import Line


def editable_diagram(line: Line) -> None:
    here = visit()
    choices = {"": "All models combined"} | {model.name: f"Model {model.name}" for model in line.models}
    model = controls.chosen("model", choices)

    def on_event(event: dict) -> None:
        change = edits.with_arc if event["action"] == "add" else edits.without_arc
        here.memory.pop("loop", None)
        try:
            here.edit(change(here.document.tables, str(event["before"]), str(event["after"]), model))
        except edits.LoopRefused as refusal:
            here.memory["loop"] = refusal

    refusal = here.memory.get("loop")
    identity = here.memory.setdefault("identity", here.document.id) + model
    diagram.show(diagram_of(line, model), identity, on_event, refusal.loop.tasks if refusal else ())
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(line.models) > 1:
            controls.menu("model", "Diagram of", choices, width=240, label_visibility="collapsed")
        if refusal:
            problems([str(refusal)])
        elif model:
            st.caption("An arc drawn or deleted here changes this model only.")
