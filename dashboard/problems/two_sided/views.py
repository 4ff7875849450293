"""The side questions of the Two-sided page."""

from dataclasses import replace

import streamlit as st

from dashboard.problems.two_sided.sentences import together_saving
from dashboard.solving import defaults
from dashboard.widgets import answer, summary
from dashboard.widgets.text import plain
from mmal_core import Line, Result, TwoSided


def balance_first(line: Line, settings: TwoSided, result: Result) -> None:
    given = replace(settings, stations=min(int(result.metrics["stations"]), defaults.task_count(line)))
    first = answer.ask("first", line, replace(given, method="balance-first"))
    together = answer.ask("together", line, replace(given, method="auto"))
    plans = {"Balance first, then sequence": answer.best(first), "Both together": answer.best(together)}
    st.markdown(f"**{plain(together_saving(*plans.values()))}**")
    summary.side_by_side(plans, ("utility_work", "idle_time", "left_behind"))
    st.caption("Balancing first uses each task's mean time, and only then looks at the models and their sequence.")
