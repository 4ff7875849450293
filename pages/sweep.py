"""Where does the answer change?"""

from dataclasses import replace

import streamlit as st

from dashboard.registry import PRESENTERS
from dashboard.server import deployment
from dashboard.widgets import controls, sidebar, sweeps

line, common = sidebar.line_and_settings()
with sidebar.page_controls():
    most = deployment.max_seconds()
    seconds = controls.number("time_limit", "Seconds for each scenario", min(3.0, most), 0.1, most, step=1.0)
problem = controls.switch("problem", "Problem", {name: presenter.title for name, presenter in PRESENTERS.items()})
presenter = PRESENTERS[problem]
vary = sweeps.axes(presenter, line)
st.caption("All other settings are as in the sidebar and on the problem's own page.")
sweeps.run(line, replace(sweeps.base_settings(presenter, line, common, vary), time_limit=seconds), vary)
