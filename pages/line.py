"""What is being built?"""

import streamlit as st

from dashboard.state import visit
from dashboard.widgets import line_files, sidebar
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.line_diagram import editable_diagram
from dashboard.widgets.line_tabs import line_tabs
from dashboard.widgets.opening import opening_panel
from dashboard.widgets.text import plain, problems
from dashboard.widgets.workspace_panel import workspace_panel
from mmal_core.blocks.diagnosis import contradiction
from mmal_core.files.columns import is_blank

document = visit().document
sidebar.line_picker()
workspace_panel()
line_files.toolbar()
if visit().memory.get("opening"):
    opening_panel()
    raise PageEnds
with st.container():
    if document.line and document.line.source:
        st.caption(plain(document.line.source))

line_tabs()

with st.container():
    if all(map(is_blank, document.tables["tasks"])):
        st.info("Type or paste tasks into the table above, or open a spreadsheet.", icon=":material/edit:")
    elif document.faults:
        problems([fault.text for fault in document.faults], "**Your edits are kept, but need mending:**")
    elif document.line and (clash := contradiction(document.line)):
        problems([clash])
if document.line:
    editable_diagram(document.line)
