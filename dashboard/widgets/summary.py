"""The top of a result: the answer in a sentence, how much is proved, and a few figures."""

from collections.abc import Sequence

import streamlit as st

from dashboard import wording
from dashboard.charts.export import file_name
from dashboard.glossary import GLOSSARY
from dashboard.widgets import answer
from dashboard.widgets.text import plain
from mmal_core import Result
from mmal_core.files.csv_text import to_csv
from mmal_core.result import Row


def headline(result: Result, sentence: str = "") -> None:
    with st.container(key="headline", gap="xsmall"):
        st.subheader(plain(sentence or wording.headline(result)), anchor=False)
        with st.container(horizontal=True, vertical_alignment="center", key="status"):
            badge(result)
            answer.progress_here()
        if result.message:
            st.caption(plain(result.message))


def badge(result: Result) -> None:
    if answer.is_stale():
        st.badge("Updating: this is the previous answer", icon=":material/sync:", color="gray")
    elif result.status == "optimal":
        st.badge(result.verdict(), icon=":material/verified:", color="green", help=GLOSSARY["Proved optimal"])
    elif result.has_plan:
        st.badge(result.verdict(), icon=":material/search:", color="orange", help=GLOSSARY["Bound"])
    else:
        st.badge(result.verdict(), icon=":material/block:", color="red")


def figures(result: Result, *names: str, **more: str) -> None:
    shown = {wording.label(name): wording.figure(result, name) for name in names if name in result.metrics}
    with st.container(horizontal=True, gap="large"):
        for label, value in (shown | {wording.label(name): value for name, value in more.items()}).items():
            st.metric(label, plain(value), help=GLOSSARY.get(label), width="content")


def table(rows: Sequence[Row], title: str, download: bool = True) -> None:
    """Streamlit's own table download does not guard formulas, so page.css hides it."""
    st.dataframe(
        [{wording.label(key) if key.islower() else key: value for key, value in row.items()} for row in rows],
        hide_index=True,
        placeholder="",
    )
    if download:
        name = f"{file_name(title)}.csv"
        st.download_button(
            "CSV", lambda: to_csv(rows), name, "text/csv", f"csv_{name}", on_click="ignore", icon=":material/download:"
        )


def plan_table(result: Result) -> None:
    if result.sequence:
        st.markdown(f"**Sequence:** {plain(' → '.join(result.sequence))}", help=GLOSSARY["Sequence"])
    names = {task.id: task.name for task in result.line.tasks if task.name}
    table([row | ({"name": names.get(row["task"], "")} if names else {}) for row in result.assignments], "Plan")
