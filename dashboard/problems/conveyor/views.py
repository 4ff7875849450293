"""The side questions of the Conveyor page."""

import streamlit as st

from dashboard.charts.convergence import convergence
from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.problems.conveyor.presenter import ASSIGNMENTS, CONVEYOR
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, summary, what_if
from mmal_core import Conveyor, Line
from mmal_core.settings import options_of


def over_launch_interval(line: Line, settings: Conveyor) -> None:
    cycle = defaults.cycle_time(line)
    ways = {title: {"assignment": assignment} for assignment, title in ASSIGNMENTS.items()}
    rows = what_if.series(line, settings, "cycle_time", defaults.grid(0.3 * cycle, 1.4 * cycle, 16), ways)
    x_title = in_unit("Launch interval", line)
    now = settings.cycle_time
    chart.show(curves([point(*row) for row in rows], "Cost against launch interval", x_title, "Cost", now))
    stations = [point(*row, "stations") for row in rows]
    chart.show(
        curves(stations, "Stations in those plans, against launch interval", x_title, "Stations", now, stepwise=True)
    )
    st.caption(f"Each point gets {what_if.SECONDS} second of solving.")


def methods(line: Line, settings: Conveyor) -> None:
    runs = {}
    for method in options_of(Conveyor)["method"].choices:
        job = answer.aside(method, line, settings, method=method)
        runs[CONVEYOR.method_title(method)] = job.result
    chart.show(convergence(list(runs.items()), "cost"))
    summary.side_by_side(runs, ("stations", "total_cost"))
    st.caption(
        f"What each method finds by itself in {answer.side_seconds(settings):g} s. The answer above may be better."
    )
