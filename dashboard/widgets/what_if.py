"""Side charts that compare assignments as one setting varies."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard import defaults, wording
from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.variants import never_worse
from dashboard.widgets import answer, chart, controls
from mmal_core import Conveyor, Line, Result, Walking
from mmal_core.settings import Settings, options_of

_SECONDS = 1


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
