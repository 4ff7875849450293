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
    rows = what_if.series(line, settings, "cycle_time", defaults.grid(0.3 * cycle, 1.4 * cycle, 16), ASSIGNMENTS)
    for metric, label in (("total_cost", "Cost"), ("stations", "Stations")):
        points = [point(*row, metric) for row in rows]
        chart.show(
            curves(
                points, f"{label} against launch interval", in_unit("Launch interval", line), label, settings.cycle_time
            )
        )
    st.caption(f"Each point gets {what_if.SECONDS} second of solving.")


def methods(line: Line, settings: Conveyor) -> None:
    runs = {
        CONVEYOR.method_title(method): answer.aside(
            method, line, settings, method=method, time_limit=settings.time_limit
        )
        for method in options_of(Conveyor)["method"].choices
    }
    chart.show(convergence(list(runs.items()), "cost"))
    summary.side_by_side(runs, ("stations", "total_cost"))
