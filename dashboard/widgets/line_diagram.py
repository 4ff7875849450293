"""The Line page's diagram, on which tasks and arcs are added and arcs deleted."""

import streamlit as st

from dashboard.charts.precedence import diagram_of
from dashboard.state import visit
from dashboard.widgets import controls, diagram
from dashboard.widgets.text import problems
from dashboard.workspace import edits
from dashboard.workspace.new_task import with_task
from mmal_core import InputError, Line


def _add_task(event: dict, model: str) -> None:
    here = visit()
    try:
        here.edit(with_task(here.document.tables, str(event["name"]), event["time"], str(event["after"]), model))
    except InputError as error:
        here.notices.append(str(error))


def editable_diagram(line: Line) -> None:
    here = visit()
    choices = {"": "All models combined"} | {model.name: f"Model {model.name}" for model in line.models}
    model = controls.chosen("model", choices)

    def on_event(event: dict) -> None:
        here.memory.pop("loop", None)
        if event["action"] == "task":
            _add_task(event, model)
            return
        change = edits.with_arc if event["action"] == "add" else edits.without_arc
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
            st.caption("What is added or deleted here changes this model only.")
