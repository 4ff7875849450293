"""The side charts of the Task assignment page."""

from collections.abc import Sequence

from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.problems.walking.presenter import ASSIGNMENTS
from dashboard.solving import defaults
from dashboard.widgets import chart, controls, what_if
from mmal_core import Line, Walking
from mmal_core.settings import options_of


def fixed_against_model(line: Line, settings: Walking) -> None:
    cycle = defaults.cycle_time(line)
    stations = settings.stations or 1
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
    x_title, values = axes[name]
    option = options_of(Walking)[name]
    factor = 100 if option.unit == "share" else 1
    ways = {ASSIGNMENTS[assignment]: {"assignment": assignment} for assignment in ("fixed", "model")}
    rows = [
        (way, round(factor * value, 6), result)
        for way, value, result in what_if.series(line, settings, name, values, ways)
    ]
    present = getattr(settings, name)
    now = None if present is None else round(factor * present, 6)
    chart.show(curves([point(*row) for row in rows], f"Cost against {option.label}", x_title, "Cost", now))
    workers = [point(*row, "workers") for row in rows]
    title = f"Workers in those plans, against {option.label}"
    chart.show(curves(workers, title, x_title, "Workers", now, stepwise=option.kind != "whole"))
