"""Downloads of reports: of the answer on a page, and of the scenarios that are compared."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from dashboard.registry import presenter_of
from dashboard.report.files import TITLE, Request, everything, report_files, report_name
from dashboard.report.study import Study
from dashboard.state import visit
from dashboard.wording.comparing import Scenarios
from dashboard.wording.report_parts import PARTS
from mmal_core import Result

_FORMATS = {".pdf": "PDF", ".pptx": "PowerPoint", ".xlsx": "Excel", ".html": "HTML", ".zip": "Charts (SVG and PNG)"}


def of_answer(result: Result, sentence: str = "") -> None:
    """The page's charts go in too, as they are at the click."""
    drawn = st.session_state["charts drawn"]
    choice = _choice()

    def request() -> Request:
        makers = [make for name, namesakes in drawn.items() if "precedence" not in name for make in namesakes]
        return Request(choice["title"], choice["parts"] or PARTS, sentence, [make() for make in makers])

    _one_click({presenter_of(result.problem).title: result}, request, PARTS)


def of_study(study: Study) -> None:
    choice = _choice()
    parts = {part: label for part, label in PARTS.items() if part != "work-sheets"}
    _one_click(
        study, lambda: Request(choice["title"], [part for part in choice["parts"] if part in parts] or parts), parts
    )


def _one_click(subject: Scenarios | Study, request: Callable[[], Request], parts: Mapping[str, str]) -> None:
    """The PDF, and the other formats beside it."""
    st.download_button(
        "Report",
        partial(_file, subject, request, ".pdf"),
        report_name(".pdf"),
        key="report",
        help="This answer as a PDF.",
        icon=":material/picture_as_pdf:",
        type="tertiary",
        on_click="ignore",
    )
    popover = st.popover("Other formats", type="tertiary", key="report formats", on_change="rerun")
    if popover.open:
        with popover:
            _title_and_parts(parts)
            with st.container(horizontal=True, width=420, gap="xsmall"):
                _buttons(subject, request)


def of_scenarios(scenarios: Scenarios) -> None:
    choice = _choice()

    def request() -> Request:
        return Request(choice["title"], choice["parts"] or PARTS)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Report, all formats",
            lambda: everything(scenarios, request()),
            "report.zip",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
        _buttons(scenarios, request)
        with st.popover("Title and parts", type="tertiary"):
            _title_and_parts(PARTS)


def _choice() -> dict:
    """It lasts for the visit, and is read when a button is clicked."""
    return visit().memory.setdefault("report", {"title": "", "parts": list(PARTS)})


def _title_and_parts(parts: Mapping[str, str]) -> None:
    """Parts that are not on offer here stay as they were chosen."""
    choice = _choice()
    choice["title"] = st.text_input("Title", choice["title"], 200, "report title", placeholder=TITLE, live=True)
    ticked = [
        part for part, label in parts.items() if st.checkbox(label, part in choice["parts"], f"report part {part}")
    ]
    choice["parts"] = [*ticked, *(part for part in choice["parts"] if part not in parts)]
    st.caption("Slides leave out what is meant for paper." if ticked else "With none ticked, all are included.")


def _buttons(subject: Scenarios | Study, request: Callable[[], Request]) -> None:
    for suffix, label in _FORMATS.items():
        content = partial(_file, subject, request, suffix)
        st.download_button(label, content, report_name(suffix), key=f"report{suffix}", on_click="ignore")


def _file(subject: Scenarios | Study, request: Callable[[], Request], suffix: str) -> bytes:
    return report_files(subject, suffix, request=request())[suffix]
