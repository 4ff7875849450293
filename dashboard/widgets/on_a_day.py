"""Simulations on other pages than Day: a stress test of one plan, and one yardstick for several."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from dashboard.charts.overruns import overruns
from dashboard.solving.clock import duration, hourly
from dashboard.state import visit
from dashboard.widgets import chart, controls, simulating, summary
from dashboard.widgets.text import plain
from dashboard.wording import days
from mmal_core import InputError, Line, Result
from mmal_core.day.plan import WINDOW, plan_of
from mmal_core.exact import show
from mmal_core.simulation import Conditions, Simulation


def stress_test(result: Result) -> None:
    """How often each station overruns the cycle."""
    line = result.line
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        kinds = {"percent": "One percentage", "own": "Each task's deviation"}
        has_deviations = any(task.deviation for task in line.tasks)
        uses_deviations = has_deviations and controls.switch("scatter", "Scatter", kinds) == "own"
        if not uses_deviations:
            line = _without_deviations(line)
        spread = 0 if uses_deviations else simulating.spread_slider(line, width=320)
        seed = controls.number("stress_seed", "Seed", 0, 0, width=140)
    conditions = Conditions(spread=spread, seed=seed, units=2 * simulating.affordable_units(line))
    simulation = simulating.remembered(line, result, conditions)
    rows = simulation.tables["stations"]
    worst = max(rows, key=lambda row: row["overruns"])
    if worst["overruns"]:
        st.markdown(
            f"**Station {worst['station']} is the most at risk: it overruns on {worst['overruns']:.1%} of units** "
            f"({worst['overruns_low']:.1%} to {worst['overruns_high']:.1%})."
        )
    else:
        st.markdown(f"**No station overran** (under {worst['overruns_high']:.2%} of units each).")
    chart.show(overruns(rows))
    st.caption(days.method(simulation))


def _without_deviations(line: Line) -> Line:
    if all(task.deviation is None for task in line.tasks):
        return line
    memory = visit().memory
    if memory.get("without deviations", [None])[0] is not line:
        memory["without deviations"] = line, replace(line, tasks=[replace(task, deviation=None) for task in line.tasks])
    return memory["without deviations"][1]


def yardstick(results: Mapping[str, Result]) -> None:
    """Workers, output and help of saved plans, on the same units with the same random times."""
    first = next(iter(results.values())).line
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        spread = simulating.spread_slider(first, width=280)
        seed = controls.number("day_seed", "Seed", 0, 0, width=140)
    conditions = Conditions(spread=spread, seed=seed, units=simulating.affordable_units(first), window=WINDOW)
    rows, obstacles = [], []
    for name, result in results.items():
        try:
            rows.append([name, *_measures(result, _on_the_day(result, conditions))])
        except InputError as error:
            obstacles.append(f"**{plain(name)}** is left out. {plain(error)}")
    if rows:
        header = ["Scenario", "Workers", "Cycle time", "Output, no helpers", "Per worker", "Or help per 100 units"]
        summary.grid([header, *rows])
        st.caption(
            f"Each plan builds the same {conditions.units:,} units, the line's orders or else drawn by demand, with "
            f"the same random task times. The line is paced, and an operator has {WINDOW} cycles for a unit, or a "
            "conveyor's station length. Without helpers it stops for late work; with them it keeps its cycle. A "
            "scenario from the Day page keeps its own units and launch order. Ranges are 95% confidence intervals."
        )
    for obstacle in obstacles:
        st.caption(obstacle)


def _on_the_day(result: Result, conditions: Conditions) -> Simulation:
    if result.tables.get("orders"):
        return simulating.remembered(result.line, result, conditions)
    plans = visit().memory.setdefault("plans of scenarios", {})
    if id(result) not in plans:
        plans[id(result)] = plan_of(result), result
    return simulating.remembered(result.line, None, conditions, plans[id(result)][0])


def _measures(result: Result, simulation: Simulation) -> list[str]:
    line, metrics = result.line, simulation.metrics
    span, per = hourly(line)
    return [
        str(metrics["workers"]),
        f"{show(metrics['cycle_time'], 2)} {line.time_unit}".rstrip(),
        days.rate(simulation, line),
        f"{show(span * metrics['throughput'] / metrics['workers'], 2)} {per}",
        duration(100 * metrics["overload"] / metrics["planned"], line),
    ]
