"""The Day page's view of what comes off the line."""

from dataclasses import replace

import streamlit as st

from dashboard.charts.overruns import overruns
from dashboard.problems.sequence.output_charts import output_curve, states
from dashboard.solving.defaults import Span
from dashboard.widgets import chart, controls, simulating
from dashboard.widgets.text import plain
from dashboard.wording import days
from mmal_core import Result
from mmal_core.simulation import Conditions, Simulation

_FLOWS = {"paced": "Paced", "unpaced": "Unpaced"}
_FLOW_HELP = (
    "Paced: the line moves once a cycle, and stops for an operator who is late. Unpaced: each unit moves on when it "
    "is done and there is room."
)
_SPREADS = 0, 10, 20, 30, 50  # percent
_BUFFERS = 0, 1, 2, 4, 8
_MOST_BUFFER = 20


def paced(result: Result, spread: float) -> Simulation:
    units = simulating.affordable_units(result.line, int(result.metrics["units"]))
    return simulating.remembered(result.line, result, Conditions(spread=spread, units=units, seed=result.settings.seed))


def chosen_flow(conditions: Conditions) -> Conditions:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        if controls.switch("flow", "Flow", _FLOWS, help=_FLOW_HELP) == "paced":
            return conditions
        buffer = controls.slider("buffer", "Places between two stations", 1, Span(0, _MOST_BUFFER, 1), width=280)
    return replace(conditions, flow="unpaced", buffer=min(int(buffer), _MOST_BUFFER))


def show(result: Result, conditions: Conditions) -> None:
    conditions = chosen_flow(conditions)

    def under(**changes: object) -> Simulation:
        return simulating.remembered(result.line, result, replace(conditions, **changes))  # type: ignore[arg-type]

    simulation = under()
    first, *others = days.findings(simulation, result.line)
    st.markdown(f"**{plain(first)}** {plain(' '.join(others))}")
    percent = round(100 * conditions.spread, 6)
    by_spread = {each: under(spread=each / 100) for each in _SPREADS if each != percent} | {percent: simulation}
    by_buffer: dict[float, Simulation] = {
        each: under(flow="unpaced", buffer=each) for each in {*_BUFFERS, conditions.buffer}
    }
    buffer = conditions.buffer if conditions.flow == "unpaced" else -1
    left, right = st.columns(2)
    with left:
        chart.show(output_curve(by_spread, "Output against scatter", "Scatter of task times (%)", percent))
    with right:
        chart.show(output_curve(by_buffer, "Output against buffers, unpaced", "Places between two stations", buffer))
    chart.show(states(simulation))
    chart.show(overruns(simulation.tables["stations"]))
    st.caption(f"{days.method(simulation)} The day repeats without a break.")
