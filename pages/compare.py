"""Which saved scenario is better?"""

import streamlit as st

from dashboard.charts.comparison import comparison_charts
from dashboard.sitemap import page_file
from dashboard.state import visit
from dashboard.widgets import chart, controls, exporting, on_a_day, scenarios, sidebar, summary
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import plain
from dashboard.widgets.workspace_panel import workspace_panel
from dashboard.wording import comparing
from dashboard.workspace.storage import SCENARIO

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
    if not entries:
        st.page_link(page_file("balance"), label="Balance the line", icon=":material/arrow_forward:")
    raise PageEnds

exporting.of_scenarios(chosen)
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
