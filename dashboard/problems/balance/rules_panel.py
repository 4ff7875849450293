"""The sidebar's settings for a plant's rules, and the way out when a task is too long."""

from typing import Any

import streamlit as st

from dashboard.state import visit
from dashboard.widgets import answer, controls
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import plain
from mmal_core import Balance, Line, Result, limits
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.diagnosis import cures

_NAMES = "max_parallel", "peak_limit", "shape"


def units_differ(line: Line) -> bool:
    return len(line.models) > 1 or any(task.option for task in line.tasks)


def plant_settings(line: Line, load: str) -> dict[str, Any]:
    """Folded away until one of them is set."""
    has_peaks = load == "average" and units_differ(line)
    with st.expander("Parallel work, peaks and U", expanded=any(visit().value(name) for name in _NAMES)):
        values = {
            "max_parallel": controls.number("max_parallel", "Most operators at a station", 1, 1, limits.OPERATORS)
        }
        if has_peaks:
            values["peak_limit"] = controls.number(
                "peak_limit", "Peak limit", None, 1.0, limits.PEAK_LIMIT, step=0.05, placeholder="none, or as in 1.2"
            )
        values["shape"] = controls.switch("shape", "Shape", {"straight": "Straight", "u": "U"})
    return values


def require_plan(result: Result) -> Result:
    """As `answer.require_plan`, with a button for each change that lets the longest task fit."""
    try:
        return answer.require_plan(result)
    except PageEnds:
        if result.status == "infeasible":
            _offer_cures(result)
        raise


def _offer_cures(result: Result) -> None:
    assert isinstance(result.settings, Balance)
    with st.container(horizontal=True):
        for place, cure in enumerate(cures(Case(result.line, result.settings, diagnose=False))):
            ((name, value),) = cure.changes.items()
            st.button(
                plain(f"Allow {cure.words}"),
                type="secondary" if place else "primary",
                on_click=visit().set,
                args=(name, controls.rounded(value)),
            )
