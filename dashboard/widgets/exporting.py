"""Downloads of reports: of the answer on a page, and of the scenarios that are compared."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.registry import presenter_of
from dashboard.report.files import TITLE, Request, everything, report_files, report_name
from dashboard.state import visit
from dashboard.wording.comparing import Scenarios
from dashboard.wording.report_parts import PARTS
from mmal_core import Result

_FORMATS = {".pdf": "PDF", ".pptx": "PowerPoint", ".xlsx": "Excel", ".html": "HTML", ".zip": "Charts (SVG and PNG)"}


def of_answer(result: Result, sentence: str = "") -> None:
    """The PDF in one click, and the other formats beside it. The page's charts go in too, as they are at the click."""
    scenarios = {presenter_of(result.problem).title: result}
    drawn = st.session_state["charts drawn"]
    choice = _choice()

    def request() -> Request:
        makers = [make for name, namesakes in drawn.items() if "precedence" not in name for make in namesakes]
        return Request(choice["title"], choice["parts"] or PARTS, sentence, [make() for make in makers])

    st.download_button(
        "Report",
        partial(_file, scenarios, request, ".pdf"),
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
            _title_and_parts()
            with st.container(horizontal=True, width=420, gap="xsmall"):
                _buttons(scenarios, request)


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
            _title_and_parts()


def _choice() -> dict:
    """It lasts for the visit, and is read when a button is clicked."""
    return visit().memory.setdefault("report", {"title": "", "parts": list(PARTS)})


def _title_and_parts() -> None:
    choice = _choice()
    choice["title"] = st.text_input("Title", choice["title"], 200, "report title", placeholder=TITLE, live=True)
    choice["parts"] = [
        part for part, label in PARTS.items() if st.checkbox(label, part in choice["parts"], f"report part {part}")
    ]
    st.caption("Slides leave out work sheets and inputs." if choice["parts"] else "With none ticked, all are included.")


def _buttons(scenarios: Scenarios, request: Callable[[], Request]) -> None:
    for suffix, label in _FORMATS.items():
        content = partial(_file, scenarios, request, suffix)
        st.download_button(label, content, report_name(suffix), key=f"report{suffix}", on_click="ignore")


def _file(scenarios: Scenarios, request: Callable[[], Request], suffix: str) -> bytes:
    return report_files(scenarios, suffix, request=request())[suffix]
