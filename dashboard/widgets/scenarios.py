"""Saving a result as a scenario, and opening one again."""

import streamlit as st

from dashboard.registry import presenter_of
from dashboard.report.vetting import vetted
from dashboard.sitemap import page_file
from dashboard.solving.faulty import Faulty
from dashboard.state import visit
from dashboard.widgets import reopened
from dashboard.widgets.text import plain
from dashboard.wording.results import headline, objective_of, warning
from dashboard.workspace.storage import SCENARIO, Entry, StorageError, unused_name
from mmal_core import InputError, Line, Result
from mmal_core.exact import show
from mmal_core.files.result_file import result_from_dict, result_to_dict
from mmal_core.settings import Settings

_COMPARED_AT_FIRST = 4


def save_button(result: Result) -> None:
    here = visit()
    title = presenter_of(result.problem).title
    suggestion = f"{title}: {objective_of(result).label} {show(result.objective or 0, 2)}"

    def save() -> None:
        try:
            name = unused_name(
                st.session_state["scenario name"].strip() or suggestion, here.workspace.entries(SCENARIO)
            )
            here.workspace.put(SCENARIO, name, result_to_dict(result))
            st.toast(f"Saved “{plain(name)}”. Find it on the Compare page.", icon=":material/bookmark_added:")
        except StorageError as error:
            here.notices.append(str(error))
        st.session_state["saving"] = False

    popover = st.popover(
        "Save scenario", icon=":material/bookmark_add:", type="tertiary", key="saving", on_change="rerun"
    )
    with popover, st.form("scenario", clear_on_submit=True, border=False):
        st.text_input("Name", key="scenario name", placeholder=suggestion, max_chars=120)
        st.form_submit_button("Save", on_click=save, type="primary")


def open_page(line: Line, settings: Settings) -> None:
    """Go to the problem's page, with this line and these settings."""
    visit().open_equal(line)
    switch_to(settings)


def open_result(result: Result) -> None:
    """The page shows this very plan, for as long as the settings stay as they are."""
    visit().open_equal(result.line)
    reopened.keep(result)
    switch_to(result.settings)


def switch_to(settings: Settings) -> None:
    """Go to the problem's page, with these settings for the line that is open."""
    page = visit().adopt(settings)
    visit().set("view", presenter_of(settings.problem).opening_view(settings), page)
    st.switch_page(page_file(page))


def manager(entries: list[Entry]) -> dict[str, Result]:
    """The saved scenarios, to choose, rename, open and delete. Returns the chosen ones."""
    here = visit()
    chosen = {}

    def rename(entry: Entry) -> None:
        if name := st.session_state[f"name_{entry.id}_{entry.name}"].strip():
            others = [other for other in entries if other is not entry]
            here.workspace.rename(SCENARIO, entry.id, unused_name(name, others))

    for number, entry in enumerate(entries):
        result = _load(entry)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            recent = number >= len(entries) - _COMPARED_AT_FIRST
            key = f"compare_{entry.id}"
            ticked = st.checkbox(
                f"Compare {plain(entry.name)}", recent, key, label_visibility="collapsed", persist_state="session"
            )
            key = f"name_{entry.id}_{entry.name}"
            st.text_input(
                "Name", entry.name, 120, key, on_change=rename, args=(entry,), label_visibility="collapsed", width=280
            )
            st.caption(plain(result if isinstance(result, str) else f"{result.line.name}. {headline(result)}"))
            opened = st.button("Open", key=f"open_{entry.id}", disabled=isinstance(result, str))
            if opened and isinstance(result, Result):
                open_result(result)
            with st.popover("Delete", key=f"delete_{entry.id}"):
                st.button(
                    "Delete for good", f"sure_{entry.id}", on_click=here.workspace.delete, args=(SCENARIO, entry.id)
                )
        if isinstance(result, Faulty):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.warning(plain(warning(result)), icon=":material/warning:")
                if st.button("Solve it again", icon=":material/replay:", key=f"again_{entry.id}"):
                    open_page(result.line, result.settings)
        if ticked and isinstance(result, Result):
            chosen[entry.name] = result
    return chosen


def _load(entry: Entry) -> Result | str:
    """The result, or why it cannot be opened. A scenario's content never changes, so it is read and checked once."""
    memory = visit().memory.setdefault("scenarios", {})
    if entry.id not in memory:
        try:
            stored = visit().workspace.load(SCENARIO, entry.id)
            memory[entry.id] = vetted(result_from_dict(stored[1])) if stored else "It has been deleted."
        except InputError as error:
            memory[entry.id] = str(error)
    return memory[entry.id]
