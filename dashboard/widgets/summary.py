"""The top of a result: the answer in a sentence, how much is proved, and a few figures."""

import tempfile
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.charts.export import file_name
from dashboard.registry import presenter_of
from dashboard.report.steps import plan_rows
from dashboard.report.study import Study
from dashboard.solving.faulty import Faulty
from dashboard.widgets import answer, day_link, exporting, scenarios
from dashboard.widgets.text import plain
from dashboard.wording import results as words
from dashboard.wording.glossary import GLOSSARY
from mmal_core import InputError, Result, write_model
from mmal_core.files.csv_text import to_csv
from mmal_core.result import Row
from mmal_core.settings import Settings


def headline(
    result: Result,
    sentence: str = "",
    savable: bool = True,
    about: Sequence[Result] = (),
    on_a_day: Result | None = None,
) -> None:
    """A `sentence` that compares several results names them in `about`, so that the badge speaks of them all.

    `on_a_day` is the plan that a link takes to the Day page.
    """
    with st.container(key="headline", gap="xsmall"):
        st.subheader(plain(sentence or words.headline(result)), anchor=False)
        with st.container(horizontal=True, vertical_alignment="center", key="status"):
            badge(*about or [result])
            answer.progress_here()
            if savable and not isinstance(result, Faulty):
                scenarios.save_button(result)
                exporting.of_answer(result, sentence)
            if on_a_day and on_a_day.has_plan and not isinstance(on_a_day, Faulty):
                day_link.button(on_a_day)
        if result.message:
            st.caption(plain(result.message))


def verdict(study: Study, about: Sequence[Result]) -> None:
    """As `headline`, for a sentence on the results `about`, none of which is the page's own."""
    with st.container(key="headline", gap="xsmall"):
        st.subheader(plain(study.answer), anchor=False)
        with st.container(horizontal=True, vertical_alignment="center", key="status"):
            if about:
                badge(*about)
            answer.progress_here()
            exporting.of_study(study)


def badge(result: Result, *others: Result) -> None:
    """Green only if all are proved."""
    results = [result, *others]
    faulty = [each for each in results if isinstance(each, Faulty)]
    if answer.is_stale():
        st.badge("Updating: this is the previous answer", icon=":material/sync:", color="gray")
    elif faulty or not result.has_plan:
        st.badge((faulty or results)[0].verdict(), icon=":material/block:", color="red")
    elif all(each.status in ("optimal", "infeasible") for each in results):
        st.badge(result.verdict(), icon=":material/verified:", color="green", help=GLOSSARY["Proved optimal"])
    else:
        verdict = "Best plans found; not all proved" if others else result.verdict()
        st.badge(verdict, icon=":material/search:", color="orange", help=GLOSSARY["Bound"])


def method_note(settings: Settings) -> None:
    """Under a comparison. A heuristic's results are not pooled, so a freer variant may look worse."""
    if settings.method not in ("auto", "mip"):
        st.caption(
            "Each plan is what the chosen method finds by itself, so a freer way of planning may come out worse."
        )


def figures(result: Result, *names: str, more: Mapping[str, str] | None = None) -> None:
    """The named metrics, and `more` figures by label."""
    shown = {words.label(result, name): words.figure(result, name) for name in names if name in result.metrics}
    with st.container(horizontal=True, gap="large"):
        for label, value in {**shown, **(more or {})}.items():
            st.metric(label, plain(value), help=GLOSSARY.get(label), width="content")


def side_by_side(results: Mapping[str, Result], names: Sequence[str], unsolved: str = "") -> None:
    """A row of figures for each result. The one named `unsolved` is a plan that no solver made."""
    rows = []
    for title, result in results.items():
        cells = {
            words.label(result, name): words.figure(result, name) if name in result.metrics else "" for name in names
        }
        status = "No plan so far" if result.status == "unknown" and not isinstance(result, Faulty) else result.verdict()
        rows.append({"Plan": title, **cells, "Status": "" if title == unsolved else status})
    table(rows, "Comparison", download=False)


def _heading(key: str) -> str:
    """A key in lower case names a column of a result's table; any other is a heading already."""
    return key.replace("_", " ").capitalize() if key.islower() else key


def table(rows: Sequence[Row], title: str, download: bool = True, **options: Any) -> None:
    """Streamlit's own table download does not guard formulas, so page.css hides it."""
    st.dataframe(
        [{_heading(key): value for key, value in row.items()} for row in rows],
        hide_index=True,
        placeholder="",
        **options,
    )
    if download:
        name = f"{file_name(title)}.csv"
        st.download_button(
            "CSV", lambda: to_csv(rows), name, "text/csv", f"csv_{name}", on_click="ignore", icon=":material/download:"
        )


def grid(rows: Sequence[Sequence[str]]) -> None:
    """A table whose header, the first row, is the user's text."""
    config = {str(index): st.column_config.TextColumn(title or " ") for index, title in enumerate(rows[0])}
    height = min(len(rows), 18) * 35 + 3
    st.dataframe([dict(zip(config, cells)) for cells in rows[1:]], column_config=config, hide_index=True, height=height)


def plan_table(result: Result) -> None:
    if result.sequence:
        st.markdown(f"**Sequence:** {plain(' → '.join(result.sequence))}", help=GLOSSARY["Sequence"])
    table(plan_rows(result), "Plan")
    if presenter_of(result.problem).has_model:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The mathematical model, for another solver:", width="content")
            for suffix in ("lp", "mps"):
                content = partial(_model_file, result, suffix)
                st.download_button(
                    suffix.upper(), content, f"{result.problem}.{suffix}", on_click="ignore", type="tertiary"
                )


def _model_file(result: Result, suffix: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        try:
            write_model(result.line, result.settings, path := Path(folder, f"model.{suffix}"))
        except InputError as error:  # a download has no page to say it on
            comment = "\\" if suffix == "lp" else "*"
            return f"{comment} {error}".encode()
        return path.read_bytes()
