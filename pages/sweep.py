"""Where does the answer change?"""

from dataclasses import replace

import streamlit as st

from dashboard.server import deployment
from dashboard.sitemap import PAGES
from dashboard.widgets import controls, sidebar, sweeps
from mmal_core.registry import PROBLEMS

line, common = sidebar.line_and_settings()
with sidebar.page_controls():
    most = deployment.max_seconds()
    seconds = controls.number("time_limit", "Seconds for each scenario", min(3.0, most), 0.1, most, step=1.0)
kind = PROBLEMS[
    controls.switch("problem", "Problem", {page.problem: page.title for page in PAGES.values() if page.problem})
]
vary = sweeps.axes(kind, line)
st.caption("All other settings are as in the sidebar and on the problem's own page.")
sweeps.run(line, replace(sweeps.base_settings(kind, line, common, vary), time_limit=seconds), vary)
