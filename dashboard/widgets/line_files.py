"""The Line page's toolbar: new, open, download, undo."""

import streamlit as st

from dashboard.document import Document, blank_tables
from dashboard.state import visit


def toolbar() -> None:
    here = visit()
    with st.container(horizontal=True):
        st.button("New", icon=":material/add:", on_click=lambda: here.add(Document(blank_tables())))
