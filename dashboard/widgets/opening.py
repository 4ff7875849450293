"""Opening a file or pasted cells, as a new line or to update the open one."""

from dataclasses import replace

import streamlit as st

from dashboard.state import visit
from dashboard.widgets.import_preview import changes_table, corrections_bar, tasks_table
from dashboard.widgets.line_files import template_button
from dashboard.widgets.sheet_grid import sheet_grid
from dashboard.widgets.text import plain, problems
from dashboard.workspace.document import Document
from dashboard.workspace.imports import Import
from dashboard.workspace.updating import Update, update_of, with_record
from mmal_core import Line, limits
from mmal_core.files.importing.preview import summary_of
from mmal_core.files.reading import Source
from mmal_core.files.tables import to_tables


def opening_panel() -> None:
    is_update = visit().memory.get("opening") == "update"
    opened = _import_of(_sources(is_update))
    line = opened.reading.line if opened else None
    update = _update(line) if line and is_update else None
    with st.container():
        if opened:
            _outcome(opened)
            notes = [*opened.reading.understood.notes, *(update.notes if update else ())]
            if notes:
                st.caption("  \n".join(f":material/info: {plain(note)}" for note in notes))
    _buttons(opened, is_update, update)
    if not opened:
        return
    has_sheet = bool(opened.reading.understood.grids)
    sheet, result = st.columns([3, 2]) if has_sheet and line else (st.container(), st.container())
    if has_sheet:
        with sheet:
            sheet_grid(opened)
    with result:
        if update:
            changes_table(update)
        elif line:
            tasks_table(line)


def _sources(is_update: bool) -> list[Source]:
    label = f"The newer file for “{plain(visit().document.name)}”" if is_update else "Your spreadsheet or line file"
    help = "CSV, TSV, text, xlsx, xls, ods, a line file (.json), .alb or .IN2. A second file may hold the arcs."
    files, pasted = st.columns(2)
    uploads = files.file_uploader(label, accept_multiple_files=True, help=help, max_upload_size=limits.FILE_BYTES >> 20)
    text = pasted.text_area("Or paste cells, then press Ctrl+Enter", height=96, placeholder="Task\tTime\tPredecessors")
    if uploads:
        return [(upload.name, upload.getvalue()) for upload in uploads]
    return [("Pasted cells", text.encode())] if text.strip() else []


def _import_of(sources: list[Source]) -> Import | None:
    memory = visit().memory
    if not sources:
        memory.pop("import", None)
    elif "import" not in memory or memory["import"].sources != sources:
        memory["import"] = Import(sources, visit().workspace)
    return memory.get("import")


def _update(line: Line) -> Update:
    memory, tables = visit().memory, visit().document.tables
    known = memory.get("update")
    if not known or known[0] is not line or known[1] is not tables:
        memory["update"] = line, tables, update_of(tables, line)
    return memory["update"][2]


def _outcome(opened: Import) -> None:
    reading = opened.reading
    if reading.line:
        recalled = " Your corrections for this layout were applied." if opened.is_recalled else ""
        st.success(f"**Understood:** {plain(summary_of(reading.line))}{recalled}", icon=":material/check:")
    elif reading.understood.rivals:
        st.warning(plain(reading.understood.question), icon=":material/help:")
        with st.container(horizontal=True):
            for number, rival in enumerate(reading.understood.rivals):
                st.button(
                    plain(rival.description), f"rival{number}", on_click=opened.correct, args=(rival.corrections,)
                )
    elif reading.error:
        problems([fault.text for fault in reading.error.faults])


def _close() -> None:
    for key in ("opening", "import", "update"):
        visit().memory.pop(key, None)


def _use(opened: Import, update: Update | None) -> None:
    here, line = visit(), opened.reading.line
    if not line:
        return
    opened.remember()
    if update:
        here.edit(update.tables)
        _close()
    else:
        line = replace(line, name=line.name or opened.sources[0][0])
        here.add(Document(with_record(to_tables(line)), line))


def _buttons(opened: Import | None, is_update: bool, update: Update | None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = "Update the line" if is_update else "Use this line"
        st.button(
            label, type="primary", disabled=not (opened and opened.reading.line), on_click=_use, args=(opened, update)
        )
        st.button("Cancel", on_click=_close)
        if opened and opened.reading.understood.grids:
            st.space("stretch")
            corrections_bar(opened)
        else:
            template_button("template in panel")
