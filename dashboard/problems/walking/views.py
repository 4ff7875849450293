"""The side charts of the Task assignment page."""

from collections.abc import Sequence

from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.solving import defaults
from dashboard.widgets import chart, controls, what_if
from mmal_core import Line, Walking
from mmal_core.settings import options_of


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
    rows = what_if.series(line, settings, name, values, {"fixed": "Fixed", "model": "Model-dependent"})
    now = None if getattr(settings, name) is None else factor * getattr(settings, name)
    for metric, label in (("workers", "Workers"), ("total_cost", "Cost")):
        points = [point(series, round(factor * value, 6), result, metric) for series, value, result in rows]
        chart.show(curves(points, f"{label} against {options_of(Walking)[name].label}", title, label, now))
