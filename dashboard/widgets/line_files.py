"""The Line page's toolbar."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.charts.export import file_name
from dashboard.state import FIRST_EXAMPLE, visit
from dashboard.widgets.text import plain
from dashboard.workspace.document import Document, blank_tables
from dashboard.workspace.storage import LINE
from mmal_core import Line
from mmal_core.files.converting import WRITERS, losses
from mmal_core.files.workbook import template, to_workbook

_FORMATS = {
    ".json": "Line file (.json)",
    ".xlsx": "Excel (.xlsx)",
    ".csv": "Task table (.csv)",
    ".alb": "Benchmark format (.alb)",
}


def toolbar() -> None:
    here = visit()
    document = here.document

    def step(undo_or_redo: Callable[[], None]) -> None:
        undo_or_redo()
        here.memory.pop("loop", None)
        here.save()

    def delete() -> None:
        here.workspace.delete(LINE, document.id)
        here.open(FIRST_EXAMPLE)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Open a file",
            icon=":material/upload:",
            type="primary",
            on_click=here.memory.update,
            kwargs={"opening": True},
        )
        if document.entry:
            st.button(
                "Update from file", icon=":material/sync:", on_click=here.memory.update, kwargs={"opening": "update"}
            )
        st.button("New", icon=":material/add:", on_click=lambda: here.add(Document(blank_tables())))
        with st.popover("Save as", icon=":material/download:"):
            if document.faults and document.line:
                st.caption("These hold the line's last valid version.")
            if document.line:
                _download_buttons(document.line, file_name(document.name))
            template_button()
        st.button("Undo", icon=":material/undo:", on_click=step, args=(document.undo,), disabled=not document.done)
        st.button("Redo", icon=":material/redo:", on_click=step, args=(document.redo,), disabled=not document.undone)
        if document.entry:
            with st.popover("Delete", icon=":material/delete:", key=f"delete_{document.id}"):
                st.button(f"Delete “{plain(document.name)}” for good", on_click=delete)
        st.caption(
            "Changes are saved as you make them." if document.entry else "Editing an example makes your own copy."
        )


def _download_buttons(line: Line, stem: str) -> None:
    for suffix, label in _FORMATS.items():
        content = partial(WRITERS[suffix], line)
        lost = losses(line, suffix) or None
        st.download_button(label, content, stem + suffix, help=lost, on_click="ignore", type="tertiary")


def template_button(key: str = "template") -> None:
    st.download_button(
        "Excel template",
        lambda: to_workbook(template()),
        "mmal-template.xlsx",
        key=key,
        on_click="ignore",
        type="tertiary",
    )
