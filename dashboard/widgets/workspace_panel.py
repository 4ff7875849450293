"""Exporting and importing the whole workspace."""

from functools import partial

import streamlit as st

from dashboard.state import visit
from dashboard.workspace.archive import export_workspace, import_workspace
from mmal_core import InputError


def workspace_panel() -> None:
    here = visit()

    def take() -> None:
        if upload := st.session_state["workspace file"]:
            try:
                here.notices.append(import_workspace(here.workspace, upload.getvalue()))
            except InputError as error:
                here.notices.append(f"Nothing was imported. {error}")

    with st.sidebar.expander("Workspace"):
        st.caption("All your lines and saved scenarios, as one file to keep or to take elsewhere.")
        content = partial(export_workspace, here.workspace)
        st.download_button(
            "Export workspace", content, "mmal-workspace.json", icon=":material/download:", on_click="ignore"
        )
        st.file_uploader("Import a workspace", "json", key="workspace file", on_change=take, max_upload_size=200)
