"""What surrounds every page: styles, the heading, notices and the address."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard import state
from dashboard.sitemap import PAGES
from dashboard.widgets import components
from dashboard.widgets.text import plain, problems
from mmal_core import InputError


class PageEnds(Exception):
    """The page has said all it can. Unlike `st.stop`, this lets the frame finish."""


@contextmanager
def around_page() -> Iterator[None]:
    visit, st.session_state["charts drawn"] = state.visit(), {}
    st.html(f"<style>{components.asset('page.css')}</style>")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(PAGES[visit.page].title, anchor=False, width="content")
        st.caption(PAGES[visit.page].question)
    notices = st.container()
    try:
        yield
    except InputError as error:
        problems([fault.text for fault in error.faults])
    except PageEnds:
        pass
    with notices:
        _notices(visit)
    if st.query_params.to_dict() != visit.address():
        st.query_params.from_dict(visit.address())


def _notices(visit: state.Visit) -> None:
    if visit.document.unsaved:
        st.warning(f"Your work is not being saved; download it to keep it. {plain(visit.document.unsaved)}")
    if visit.notices:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(" ".join(map(plain, dict.fromkeys(visit.notices))), icon=":material/info:")
            st.button("OK", on_click=visit.notices.clear)
