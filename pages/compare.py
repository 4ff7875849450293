"""Which saved scenario is better?"""

from functools import partial

import streamlit as st

from dashboard.charts.comparison import comparison_charts
from dashboard.report.files import everything, report_files, report_name
from dashboard.state import visit
from dashboard.widgets import chart, controls, on_a_day, scenarios, sidebar, summary
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import plain
from dashboard.widgets.workspace_panel import workspace_panel
from dashboard.wording import comparing
from dashboard.workspace.storage import SCENARIO

REPORTS = {".pdf": "PDF", ".html": "HTML", ".xlsx": "Excel", ".zip": "Charts (SVG and PNG)"}

sidebar.line_picker()
workspace_panel()
entries = visit().workspace.entries(SCENARIO)
chosen = scenarios.manager(entries)
if not chosen:
    advice = (
        "Tick the scenarios to compare."
        if entries
        else "Nothing is saved yet. On any problem's page, choose **Save scenario** under the answer."
    )
    st.info(advice, icon=":material/bookmark_add:")
    raise PageEnds

with st.container(horizontal=True, vertical_alignment="center"):
    st.download_button(
        "Report, all formats",
        partial(everything, chosen),
        "report.zip",
        type="primary",
        icon=":material/download:",
        on_click="ignore",
    )
    for suffix, label in REPORTS.items():
        content = partial(lambda suffix: report_files(chosen, suffix)[suffix], suffix)
        st.download_button(label, content, report_name(suffix), on_click="ignore")
for sentence in comparing.verdicts(chosen):
    st.markdown(f"**{plain(sentence)}**")

view = controls.view("Figures", "Charts", "On a day", "Tasks that moved")
if view == "Figures":
    summary.grid(comparing.figures(chosen))
    if len(differing := comparing.differing_settings(chosen)) > 1:
        st.markdown("**Settings that differ**")
        summary.grid(differing)
elif view == "Charts":
    for comparison in comparison_charts(chosen):
        chart.show(comparison)
elif view == "On a day":
    on_a_day.yardstick(chosen)
elif len(moved := comparing.moved_tasks(chosen)) > 1:
    st.caption("The station of each task that is not at the same one in all these scenarios.")
    summary.grid(moved)
else:
    st.info("No task is at different stations in these scenarios.")
