"""Exporting and importing the whole workspace, and its recovery code on a shared server."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.workspace.archive import export_workspace, import_workspace, parts_of
from dashboard.workspace.recovery import issue_code, redeem_code
from dashboard.workspace.storage import StorageError
from mmal_core import InputError


def workspace_panel() -> None:
    visit = state.visit()
    with st.sidebar.expander("Workspace"):
        _export(visit)
        st.file_uploader("Import a workspace", "json", key="workspace file", on_change=_import, args=[visit])
        if state.has_private_workspace():
            _recovery(visit)


def _export(visit: state.Visit) -> None:
    try:
        parts = len(parts_of(visit.workspace))
    except StorageError:  # the page says so at its top
        parts = 1
    files = "one file" if parts == 1 else f"{parts} files"
    st.caption(f"All your lines and saved scenarios, as {files} to keep or to take elsewhere.")
    for part in range(parts):
        label = "Export workspace" if parts == 1 else f"Export part {part + 1} of {parts}"
        name = "mmal-workspace.json" if parts == 1 else f"mmal-workspace-{part + 1}-of-{parts}.json"
        content = partial(export_workspace, visit.workspace, None if parts == 1 else part)
        st.download_button(label, content, name, icon=":material/download:", on_click="ignore")


def _import(visit: state.Visit) -> None:
    if upload := st.session_state["workspace file"]:
        try:
            visit.notices.append(import_workspace(visit.workspace, upload.getvalue()))
        except InputError as error:
            visit.notices.append(f"Nothing was imported. {error}")


def _recovery(visit: state.Visit) -> None:
    st.caption("This browser remembers your workspace. A recovery code opens it in any other.")
    if st.toggle("Show recovery code", key="recovery code shown"):
        try:
            st.code(issue_code(visit.workspace, visit.key), language=None, wrap_lines=True)
            st.caption("Note it down, and keep it to yourself: it opens all your work here.")
        except StorageError as error:
            visit.notices.append(f"There is no recovery code. {error}")
    with st.form("recovery", border=False):
        st.text_input("Enter a recovery code", key="recovery code", autocomplete="off")
        st.form_submit_button("Open its workspace", on_click=_redeem, args=[visit])


def _redeem(visit: state.Visit) -> None:
    try:
        former = visit.workspace.owner()
        visit.notices.append(redeem_code(visit.workspace, st.session_state["recovery code"]))
        st.session_state.update({"recovery code": "", "recovery code shown": False})
        if visit.workspace.owner() != former:
            visit.start_over()
    except InputError as error:
        visit.notices.append(str(error))
