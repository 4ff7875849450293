"""Opening a file or pasted cells, with a preview of what was understood and ways to correct it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.state import visit
from dashboard.widgets.line_files import template_button
from dashboard.widgets.showing import showing
from dashboard.widgets.text import plain, problems
from dashboard.workspace.document import Document
from mmal_core.files.importing.corrections import ROLES, Corrections
from mmal_core.files.importing.preview import summary_of
from mmal_core.files.importing.roles import Roles
from mmal_core.files.reading import Reading, Source, read_sources

_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_COLUMNS_ACROSS = 5


def opening_panel() -> None:
    here = visit()
    with st.container(border=True):
        files, pasted = st.columns(2)
        help = "CSV, TSV, text, xlsx, xls, ods, a line file (.json), .alb or .IN2. A second file may hold the arcs."
        uploads = files.file_uploader("Your spreadsheet or line file", accept_multiple_files=True, help=help)
        text = pasted.text_area(
            "Or paste cells, then press Ctrl+Enter", height=96, placeholder="Task\tTime\tPredecessors"
        )
        sources = [(upload.name, upload.getvalue()) for upload in uploads] or (
            [("Pasted cells", text.encode())] if text.strip() else []
        )
        reading = _preview(sources) if sources else Reading()
        with st.container(horizontal=True, vertical_alignment="center"):
            line = reading.line and replace(reading.line, name=reading.line.name or sources[0][0])
            st.button(
                "Use this line",
                type="primary",
                disabled=not line,
                on_click=lambda: here.add(Document.of(line)) if line else None,
            )
            st.button("Cancel", on_click=here.memory.pop, args=("opening", None))
            template_button("template in panel")


def _preview(sources: list[Source]) -> Reading:
    memory = visit().memory
    if memory.get("sources") != sources:
        memory |= {"sources": sources, "corrections": Corrections(), "reading": None}
    reading = memory["reading"] = memory["reading"] or read_sources(sources, memory["corrections"])
    if reading.line:
        st.success(f"**Understood:** {plain(summary_of(reading.line))}", icon=":material/check:")
    elif reading.error:
        problems([fault.text for fault in reading.error.faults])
    for note in reading.understood.notes:
        st.caption(f":material/info: {plain(note)}")
    if reading.understood.sheets:
        _corrections(reading, memory["corrections"])
    return reading


def _correct(widget: Any, label: str, value: Any, change: Any, *args: Any, **options: Any) -> None:
    """A widget that shows `value`. `change` turns its new value into changed corrections."""
    memory, key = visit().memory, f"correct_{options.pop('key', label)}"

    def changed(new: Any) -> None:
        memory.update(corrections=replace(memory["corrections"], **change(new)), reading=None)

    showing(widget, key, value, changed, label, *args, **options)


def _corrections(reading: Reading, given: Corrections) -> None:
    roles, sheets = reading.understood.roles, reading.understood.sheets
    region = roles.region if roles else None
    with st.container(horizontal=True):
        if len(sheets) > 1:
            sheet = region.grid.name if region else given.sheet
            _correct(
                st.selectbox,
                "Sheet with the tasks",
                sheet,
                lambda new: {"sheet": new, "header_row": None, "columns": {}},
                sheets,
                width=220,
            )
        row = given.header_row or (region.header_row + 1 if region and region.header_row is not None else 0)
        _correct(
            st.number_input, "Header row (0: none)", row, lambda new: {"header_row": new, "columns": {}}, 0, width=160
        )
        marks = {"": "Automatic", ".": "Point: 1.5", ",": "Comma: 1,5"}
        _correct(
            st.selectbox,
            "Decimal mark",
            given.decimal or "",
            lambda new: {"decimal": new or None},
            list(marks),
            format_func=marks.get,
            width=160,
        )
        if region and region.grid.separator:
            names = {"": "Automatic"} | _ENCODINGS
            _correct(
                st.selectbox,
                "Encoding",
                given.encoding or "",
                lambda new: {"encoding": new or None},
                list(names),
                format_func=names.get,
                width=200,
            )
    if roles:
        _columns(roles, given)


def _columns(roles: Roles, given: Corrections) -> None:
    columns = roles.region.columns[:80]
    for first in range(0, len(columns), _COLUMNS_ACROSS):
        for place, column in zip(st.columns(_COLUMNS_ACROSS), columns[first : first + _COLUMNS_ACROSS]):

            def change(role: str, name: str = f"#{column.index + 1}") -> dict:
                return {"columns": {**given.columns, name: role}}

            with place:
                options = {"format_func": ROLES.get, "key": f"column{column.index}"}
                _correct(st.selectbox, plain(column)[:200], roles.role[column.index], change, list(ROLES), **options)
                st.text("\n".join(text[:24] or "–" for text in column.texts[:4]))
