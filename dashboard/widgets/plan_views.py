"""Views that several problems' pages offer."""

import streamlit as st

from dashboard.charts.duplicates import duplicates
from dashboard.charts.movement import STATIONS_SHOWN, movement
from dashboard.charts.precedence import plan_diagram
from dashboard.widgets import chart, controls, diagram, summary
from mmal_core import Result

COMMON = "Diagram", "Plan"


def common(view: str, result: Result) -> None:
    if view == "Diagram":
        models = {row["model"]: f"Model {row['model']}" for row in result.assignments if "model" in row}
        model = controls.menu("model", "Diagram of", models, width=240) if models else ""
        diagram.show(plan_diagram(result, model), result.line.name + model)
    elif view == "Plan":
        summary.plan_table(result)


def moving_tasks(result: Result) -> None:
    if result.tables["duplicates"]:
        chart.show(duplicates(result))
    else:
        st.info("In this plan every task stays at one station.")


def operator_movement(result: Result) -> None:
    stations = int(result.metrics["stations"])
    spans = {
        str(first): f"{first} to {min(stations, first + STATIONS_SHOWN - 1)}"
        for first in range(1, stations + 1, STATIONS_SHOWN)
    }
    chart.show(movement(result, int(controls.menu("first", "Stations", spans, width=200)) if len(spans) > 1 else 1))
