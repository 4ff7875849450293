"""The Heuristics view: on which line it opens."""

from typing import Any

import streamlit as st

from dashboard.state import visit
from dashboard.widgets import controls, sidebar
from dashboard.workspace.document import examples
from mmal_core import Line

TEXTBOOK_LINE = "tricycle"
_FOLLOWABLE = 15  # tasks: the steps on a longer line are too many to follow


def line_to_study() -> tuple[Line, dict[str, Any]]:
    """The textbook line, unless the open one is as small or the student asks for it."""
    choices = {"textbook": "Textbook line", "open": "The open line"}
    line = visit().document.line
    if line and len(line.tasks) <= _FOLLOWABLE:
        choices = dict(reversed(choices.items()))
    with st.sidebar:
        chosen = controls.switch("study", "Study", choices)
    if chosen == "open":
        return sidebar.line_and_settings()
    textbook = examples()[TEXTBOOK_LINE]
    st.sidebar.caption(
        f"A tricycle in {len(textbook.tasks)} tasks, at a cycle of {textbook.cycle_time} s. Illustrative."
    )
    return textbook, {}
