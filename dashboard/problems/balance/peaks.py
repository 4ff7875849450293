"""What it costs to limit the heaviest unit: from the average load alone, down to every unit within the cycle."""

import math
from dataclasses import replace

import streamlit as st

from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.solving import defaults
from dashboard.widgets import answer, chart, summary
from dashboard.wording.results import figure, objective_of
from mmal_core import Balance, Line, Result, limits
from mmal_core.exact import plain

_POINTS = 8
_LEAST_TOP = 1.1


def against_the_peak_limit(line: Line, settings: Balance, shown: Result) -> None:
    free = replace(settings, load="average", peak_limit=None, method="auto")
    free_job = answer.aside("no peak limit", line, free) if free != settings else None
    unlimited = answer.best(free_job) if free_job else shown
    now = 1 if settings.load == "peak" else settings.peak_limit
    jobs = {limit: answer.aside(f"peak {limit}", line, free, peak_limit=limit) for limit in _limits(shown, now)}
    results = {limit: answer.best(job) for limit, job in jobs.items()}
    if now and settings.method == "auto":
        results[now] = shown
    measure = objective_of(shown)
    label = in_unit(measure.label, line) if settings.stations else measure.label
    points = [point(label, limit, result) for limit, result in results.items()]
    x_title = "Peak limit (heaviest unit, in cycles)"
    title = f"{measure.label} against the peak limit"
    chart.show(curves(points, title, x_title, label, now, stepwise=not settings.stations))
    plans = {f"{limit:g}": result for limit, result in sorted(results.items())} | {"None (average load)": unlimited}
    rows = [
        {"Peak limit": name, measure.label: measure.text(result.objective, line) if result.objective else ""}
        | {"Units that overrun": figure(result, "overrun_share") if result.has_plan else ""}
        | {"Time beyond the cycle": figure(result, "overrun_time") if result.has_plan else ""}
        | {"Status": "No plan so far" if result.status == "unknown" else result.verdict()}
        for name, result in plans.items()
    ]
    summary.table(rows, "Peak limits", download=False)
    st.caption("Set a limit in the sidebar, under **Parallel work, peaks and U**.")


def _limits(shown: Result, now: float | None) -> list[float]:
    """From 1 to where the limit hardly binds. They stay put while the plan improves, so that their solves do too."""
    tasks = shown.line.tasks
    mean_work = sum(row["time"] for row in shown.tables["task_loads"])
    heaviest_work = sum(max(task.times.values(), default=0) for task in tasks)
    top = min(max(_LEAST_TOP, 1 + 1.5 * (heaviest_work / mean_work - 1)), limits.PEAK_LIMIT / 2)
    step = defaults.round_step(2 * (top - 1) / _POINTS)
    values = {plain(round(1 + index * step, 4)) for index in range(math.ceil((top - 1) / step) + 1)}
    return sorted(values | ({now} if now else set()))
