"""The Streamlit entry script. It must not stand beside `pages/`, or a link to a page would bypass it."""

import streamlit as st

from dashboard import state
from dashboard.server import libraries  # noqa: F401
from dashboard.sitemap import FIRST_PAGE, PAGES, page_file, sections
from dashboard.widgets import answer, frame


def home() -> None:
    """Streamlit's default page has no path of its own, so the first page is an ordinary one that this leads to."""
    st.switch_page(page_file(FIRST_PAGE), query_params=st.query_params.to_dict())


st.set_page_config(page_title="mmal", page_icon="🚗", layout="wide")
menus = {
    section: [st.Page(page_file(path), title=PAGES[path].title, url_path=path) for path in paths]
    for section, paths in sections().items()
}
menus[""].append(st.Page(home, title="mmal", default=True, visibility="hidden"))
chosen = st.navigation(menus, position="top")
if not chosen.url_path:
    chosen.run()
state.begin_run(chosen.url_path)
with answer.solving(), frame.around_page():
    chosen.run()
