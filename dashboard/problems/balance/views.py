"""The Balance page's side questions: the takt, the staircase, today's line and the stress test."""

import math
from dataclasses import replace

import streamlit as st

from dashboard.charts.curves import curves, point
from dashboard.problems.balance.charts import rule_charts
from dashboard.problems.balance.sentences import beyond_the_cycle
from dashboard.problems.balance.staircase import counted, staircase
from dashboard.problems.balance.u_drawing import crossing_sentence
from dashboard.solving import defaults
from dashboard.solving.defaults import Span
from dashboard.state import visit
from dashboard.widgets import answer, chart, controls, day_link, on_a_day, summary
from dashboard.widgets import loads as loads_widget
from dashboard.widgets.text import plain, problems
from dashboard.wording.glossary import GLOSSARY
from dashboard.wording.results import objective_of
from mmal_core import Balance, Line, Result
from mmal_core.exact import count, show
from mmal_core.files.units import SECONDS, unit_named
from mmal_core.limits import STATIONS
from mmal_core.problems.balance.by_hand import assess

_STAIRS_EACH_WAY = 8  # numbers of stations that are solved below and above the present one
_STAIR_SECONDS = 1
_COMPARED = "operators", "stations", "cycle_time", "efficiency", "smoothness_index", "tasks_moved"
_MOST_MOVES = 40
_MOVES_TRIED = 0, 1, 2, 3, 5, 8, 12


def takt_from_demand(line: Line) -> None:
    unit = unit_named(line.time_unit)
    with st.expander("Takt from demand"):
        units = controls.number("units", "Units wanted per shift", 400, 1)
        available = controls.number(
            "available", f"Working {'hours' if unit else 'time'} per shift", 7.5 if unit else 450.0, 0.001, step=0.5
        )
        takt = math.floor(available * (3600 / SECONDS[unit] if unit else 1) / units * 1e4 + 1e-6) / 1e4
        label = f"Use {show(takt, 4)} {plain(line.time_unit)} as the cycle"
        st.button(
            label,
            help=GLOSSARY["Takt"],
            on_click=visit().set,
            args=("cycle_time", controls.rounded(takt)),
            disabled=not takt,
        )


def plan_charts(result: Result, caption: str = "") -> None:
    """The loads, and what else the line's rules call for."""
    loads_widget.show(result)
    if caption:
        st.caption(plain(caption))
    for name, make in rule_charts(result).items():
        chart.show(make())
        if name == "u-line":
            st.caption(crossing_sentence(result))


def loads(line: Line, settings: Balance, result: Result) -> None:
    plan_charts(result, beyond_the_cycle(result))
    now = int(result.metrics.get("operators", result.metrics["stations"]))
    fewest = max(1, now // 2, now - _STAIRS_EACH_WAY)
    most = max(
        now, min(max(2 * now, 6), now + _STAIRS_EACH_WAY, defaults.task_count(line) * settings.max_parallel, STATIONS)
    )
    free = replace(settings, cycle_time=None, stations=1, pins=None, method="auto")
    nearest_first = sorted(range(fewest, most + 1), key=lambda stations: abs(stations - now))
    jobs = {
        stations: answer.aside(f"stair {stations}", line, free, stations=stations, time_limit=_STAIR_SECONDS)
        for stations in nearest_first
    }
    title = f"{counted(result)} against cycle time"
    if settings.pins:
        title += ", without the pins"
    elif settings.method != "auto":
        title += ", by the automatic method"
    chart.show(staircase({stations: answer.best(job) for stations, job in jobs.items()}, result, title))


def todays_stations(result: Result) -> dict[str, int] | None:
    """None unless every task of the plan has one."""
    today = {task.id: task.station for task in result.line.tasks if task.station}
    return today if all(row["task"] in today for row in result.assignments) else None


def against_today(line: Line, settings: Balance, best: Result) -> None:
    if not (today := todays_stations(best)):
        st.info(
            "Give every task a “Station today” on the Line page, or arrange them under **By hand** and keep that "
            "as today's."
        )
        return
    most = min(len(today), _MOST_MOVES)
    moves = int(controls.slider("max_moves", "Tasks that may move", min(3, most), Span(0, most, 1), width=420))
    free = replace(settings, method="auto")
    present = assess(best.line, settings, today)
    limited_job = answer.ask("limited", line, replace(free, max_moves=moves))
    limits = sorted(limit for limit in {*_MOVES_TRIED, moves} if limit <= most)
    jobs = {limit: answer.aside(f"moves {limit}", line, free, max_moves=limit) for limit in limits if limit != moves}
    jobs[moves] = limited_job
    answer.offer(present)
    limited = answer.best(limited_job)
    plans = {"Today": present, f"Best with at most {count(moves, 'move')}": limited, "Best of all": best}
    summary.side_by_side(plans, [name for name in _COMPARED if name in present.metrics], unsolved="Today")
    if broken := [row["text"] for name in ("overloads", "breaches") for row in present.tables[name]]:
        problems(broken, "**Today's assignment breaks rules:**")
    day_link.button(present, "Today's stations")
    if limited.tables.get("moves"):
        summary.table(limited.tables["moves"], "Moves")
    if limited.status == "infeasible":
        st.info(plain(limited.message))
    plan_charts(limited if limited.has_plan else present)
    points = [point("Best", limit, answer.best(jobs[limit])) for limit in limits]
    measure = objective_of(best).label
    chart.show(curves(points, "What moving more tasks gains", "Tasks that may move", measure, moves, stepwise=True))


def stress(result: Result) -> None:
    on_a_day.stress_test(result)
    if beyond := beyond_the_cycle(result):
        st.caption(plain(f"Some units overrun even with no scatter. {beyond}"))
