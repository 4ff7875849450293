"""The Line page's toolbar."""

from functools import partial

import streamlit as st

from dashboard.charts.export import file_name
from dashboard.state import FIRST_EXAMPLE, visit
from dashboard.widgets.text import plain
from dashboard.workspace.document import Document, blank_tables
from dashboard.workspace.storage import LINE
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

    def step(back: bool) -> None:
        document.undo() if back else document.redo()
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
        st.button("New", icon=":material/add:", on_click=lambda: here.add(Document(blank_tables())))
        with st.popover("Save as", icon=":material/download:"):
            if document.faults and document.line:
                st.caption("These hold the line's last valid version.")
            for suffix, label in _FORMATS.items() if document.line else ():
                content, lost = partial(WRITERS[suffix], document.line), losses(document.line, suffix)  # type: ignore[arg-type]
                st.download_button(
                    label,
                    content,
                    file_name(document.name) + suffix,
                    help=lost or None,
                    on_click="ignore",
                    type="tertiary",
                )
            template_button()
        st.button("Undo", icon=":material/undo:", on_click=step, args=(True,), disabled=not document.done)
        st.button("Redo", icon=":material/redo:", on_click=step, args=(False,), disabled=not document.undone)
        if document.entry:
            with st.popover("Delete", icon=":material/delete:", key=f"delete_{document.id}"):
                st.button(f"Delete “{plain(document.name)}” for good", on_click=delete)
        st.caption(
            "Changes are saved as you make them." if document.entry else "Editing an example makes your own copy."
        )


def template_button(key: str = "template") -> None:
    st.download_button(
        "Excel template",
        lambda: to_workbook(template()),
        "mmal-template.xlsx",
        key=key,
        on_click="ignore",
        type="tertiary",
    )
