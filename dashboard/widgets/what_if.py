"""Side charts that compare ways of planning as one setting varies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.solving.jobs import Job
from dashboard.solving.variants import never_worse
from dashboard.widgets import answer, chart, controls
from mmal_core import Conveyor, Floating, Line, Result, Walking
from mmal_core.settings import Settings, options_of

_SECONDS = 1
_IN_DOUBT = "optimal", "feasible"  # the page's own result, and a point above it


def _series(
    line: Line, settings: Settings, name: str, values: Sequence[float], titles: Mapping[str, str]
) -> list[tuple[str, float, Result]]:
    """`titles` lists the assignments from the strictest on. The present value shares the page's own solves."""
    order, now, rows = list(titles.values()), getattr(settings, name), []
    for value in sorted({*values, now} - {None}):
        change = {name: value, "time_limit": settings.time_limit if value == now else _SECONDS}
        results = {
            title: answer.aside(f"{name} {value} {kind}", line, settings, assignment=kind, **change)
            for kind, title in titles.items()
        }
        results = never_worse(results, {title: order[:index] for index, title in enumerate(order)})
        rows += [(title, value, result) for title, result in results.items()]
    return rows


def over_phev_share(line: Line, settings: Floating, result: Result) -> None:
    """The chart, and the share at which `result` needs another worker."""

    def ask(approach: str, share: int, seconds: float) -> Job:
        own = replace(settings, approach=approach, phev_share=share / 100, time_limit=seconds)
        return answer.ask(f"{approach} {share}% {seconds}", line, own, side=True)

    def rises(job: Job) -> bool:
        return (job.result.objective or 0) > (result.objective or 0)

    now, shares, brief = 100 * result.metrics["phev_share"], range(0, 100, 5), answer.side_seconds(settings)
    jobs = {name: {share: ask(name, share, brief) for share in shares} for name in wording.APPROACHES}
    own, open_question = jobs[settings.approach], False
    for share in (share for share in shares if share > now + 1e-9 and rises(own[share])):
        if own[share].done and own[share].reusable and (result.status, own[share].result.status) == _IN_DOUBT:
            closer = ask(settings.approach, share, settings.time_limit)  # the sentence hangs on this point
            open_question = not closer.done
            own[share] = closer if closer.result.has_plan else own[share]
        open_question |= not own[share].done
        if rises(own[share]):
            break
    rows = {
        name: [point(title, share, job.result) for share, job in jobs[name].items()]
        for name, title in wording.APPROACHES.items()
    }
    points = [row for series in rows.values() for row in series]
    chart.show(curves(points, "Workers against PHEV share", "PHEV share (%)", "Workers", now))
    if all(job.reusable for job in own.values()):
        st.caption(wording.next_worker(rows[settings.approach], now, result.objective, open_question))


def over_cycle_time(line: Line, settings: Floating) -> None:
    span = defaults.cycle_span(line)
    points = [
        point(title, cycle, answer.aside(f"{name} {cycle}", line, settings, approach=name, cycle_time=cycle))
        for name, title in wording.APPROACHES.items()
        for cycle in defaults.grid(span.low, 0.75 * span.high, 20)
    ]
    title = "Workers against cycle time"
    chart.show(curves(points, title, in_unit("Cycle time", line), "Workers", settings.cycle_time))


def fixed_against_model(line: Line, settings: Walking) -> None:
    cycle, stations = defaults.cycle_time(line), settings.stations or 1
    axes: dict[str, tuple[str, Sequence[float]]] = {
        "cycle_time": (in_unit("Cycle time", line), defaults.grid(0.6 * cycle, 1.5 * cycle, 11)),
        "phev_share": ("PHEV share (%)", [share / 100 for share in range(10, 100, 10)]),
        "worker_cost": ("Cost of a worker", [50, 100, 200, 350, 500, 750, 1000]),
        "stations": ("Number of stations", list(range(max(1, stations - 3), min(1000, stations + 4) + 1))),
    }
    titles = {
        name: title.split(" (")[0]
        for name, (title, _) in axes.items()
        if name != "phev_share" or defaults.has_phev_choice(line)
    }
    name = controls.switch("over", "Vary", titles)
    (title, values), factor = axes[name], 100 if name == "phev_share" else 1
    rows = _series(line, settings, name, values, {"fixed": "Fixed", "model": "Model-dependent"})
    now = None if getattr(settings, name) is None else factor * getattr(settings, name)
    for metric, label in (("workers", "Workers"), ("total_cost", "Cost")):
        points = [point(series, round(factor * value, 6), result, metric) for series, value, result in rows]
        chart.show(curves(points, f"{label} against {options_of(Walking)[name].label}", title, label, now))


def over_launch_interval(line: Line, settings: Conveyor) -> None:
    cycle = defaults.cycle_time(line)
    rows = _series(
        line, settings, "cycle_time", defaults.grid(0.3 * cycle, 1.4 * cycle, 16), wording.CONVEYOR_ASSIGNMENTS
    )
    for metric, label in (("total_cost", "Cost"), ("stations", "Stations")):
        points = [point(*row, metric) for row in rows]
        chart.show(
            curves(
                points, f"{label} against launch interval", in_unit("Launch interval", line), label, settings.cycle_time
            )
        )
    st.caption(f"Each point gets {_SECONDS} second of solving.")
