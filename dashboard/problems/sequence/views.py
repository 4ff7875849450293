"""The Day page's views of the launch order: its sentence, the list, the help, and the methods."""

from dataclasses import replace

import streamlit as st

from dashboard.charts.export import file_name
from dashboard.problems.sequence import charts
from dashboard.problems.sequence.presenter import SEQUENCE, former_order, launch_list
from dashboard.solving.clock import duration
from dashboard.widgets import answer, chart, controls, summary
from dashboard.widgets.text import plain
from dashboard.wording import days
from mmal_core import Line, Result, Sequence
from mmal_core.exact import count, show
from mmal_core.files.excel import one_sheet
from mmal_core.simulation import Simulation

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def sentence(result: Result, simulation: Simulation) -> str:
    return f"{SEQUENCE.headline(result)} Without helpers, {days.output(simulation)}."


def basis(result: Result, simulation: Simulation) -> str:
    """What the sentence's figures rest on."""
    metrics, line = result.metrics, result.line
    scatter = f"{show(100 * simulation.conditions.spread)}%"
    if any(task.deviation is not None for task in line.tasks):
        scatter += " or by their own deviations"
    sentences = [f"{count(metrics['workers'], 'worker')} at a cycle of {SEQUENCE.figure(result, 'cycle_time')}."]
    if metrics["overload"]:
        sentences.append(f"Help is on standard times, with up to {count(metrics['helpers'], 'helper')} busy at once.")
    if line.spacing and metrics["overload"] > metrics["overload_bound"]:
        sentences.append("The badge speaks of the violations; less help may be possible.")
    elif not line.spacing and result.status != "optimal" and line.time_unit:
        sentences.append(f"The badge counts it in {line.time_unit}.")
    sentences.append(f"Output is simulated, with times that scatter by {scatter}.")
    return plain(" ".join(sentences))


def _first_shown(result: Result, name: str, size: int) -> int:
    units = int(result.metrics["units"])
    spans = {str(first): f"{first + 1} to {min(units, first + size)}" for first in range(0, units, size)}
    return int(controls.menu(name, "Units", spans, width=180)) if len(spans) > 1 else 0


def order(result: Result) -> None:
    first = _first_shown(result, "strip", charts.STRIP_UNITS)
    chart.show(charts.strip(result, first))
    if result.line.spacing:
        chart.show(charts.spacing(result, first))
    header, *rows = grid = launch_list(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Launch list**", width="stretch")
        name = f"{file_name(f'{result.line.name} launch list')}.xlsx"
        st.download_button(
            "Excel", lambda: one_sheet("Launch list", grid), name, _EXCEL, on_click="ignore", icon=":material/download:"
        )
    summary.table([dict(zip(header, row)) for row in rows], "Launch list")


def help_needed(result: Result) -> None:
    metrics, line = result.metrics, result.line
    busiest = charts.busiest_station(result)
    if metrics["overload"]:
        share = result.tables["stations"][busiest - 1]["overload"] / metrics["overload"]
        finding = f"**Station {busiest} needs {share:.0%} of the help.**"
        if least := metrics["overload_bound"]:
            finding += (
                f" No order can do with less than about {plain(duration(least, line, metrics['overload']))} in all: "
                "that much goes only with another balance, a wider window or a longer cycle."
            )
        st.markdown(finding)
        chart.show(charts.overload_by_period(result))
        chart.show(charts.helpers(result))
    else:
        st.markdown("**On standard times, every operator finishes every unit within the window.**")
    others = [row["station"] for row in result.tables["stations"] if row["station"] != busiest]
    stations = {str(busiest): f"{busiest} (hardest pressed)"} | {str(station): str(station) for station in others}
    with st.container(horizontal=True):
        station = int(controls.menu("station", "Station", stations, width=220))
        first = _first_shown(result, "drift", charts.DRIFT_UNITS)
    chart.show(charts.drift(result, station, first))


def methods(line: Line, settings: Sequence, shown: Result) -> None:
    def row(title: str, violations: float | None, overload: float | None) -> dict[str, str]:
        cells = {"Order": title, "Violations": "…" if violations is None else show(violations)}
        cells["Help"] = "…" if overload is None else duration(overload, line, shown.metrics["overload_before"])
        return {name: cell for name, cell in cells.items() if name != "Violations" or line.spacing}

    metrics = shown.metrics
    rows = [row(former_order(shown).capitalize(), metrics["violations_before"], metrics["overload_before"])]
    for method in dict.fromkeys(("batches", "goal-chasing", "auto", settings.method)):
        is_shown = method == settings.method
        result = shown if is_shown else answer.ask(method, line, replace(settings, method=method), side=True).result
        rows.append(
            row(SEQUENCE.method_title(method), result.metrics.get("violations"), result.metrics.get("overload"))
        )
    rows.append(
        row("No order can do better than", shown.bound, metrics["overload_bound"] if line.spacing else shown.bound)
    )
    summary.table(rows, "Methods")
    st.caption(
        "Batches launch all units of one model, then the next. Goal chasing always launches the unit that keeps each "
        "station's work closest to its mean. The automatic method starts from that order and rearranges it."
    )
