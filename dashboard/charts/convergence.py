"""How the methods' best plans improve with time."""

from collections.abc import Sequence

import altair as alt

from dashboard.charts import style
from dashboard.charts.curves import series_colour
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.result import Row

_EARLIEST = 0.005  # seconds; a logarithmic axis has no zero


def convergence(runs: Sequence[tuple[str, Result]], objective: str) -> Chart:
    """Runs may share a name, as several seeds of one method do. Each ends in a dot."""
    rows: list[Row] = []
    ends: list[Row] = []
    for number, (name, result) in enumerate(runs):
        points = [(row["seconds"], row["objective"]) for row in result.tables.get("progress", [])]
        steps = [
            {
                "series": name,
                "seed": result.settings.seed,
                "seconds": max(seconds, _EARLIEST),
                "objective": value,
                "_run": number,
            }
            for seconds, value in [*points, (result.seconds, result.objective)]
            if value is not None
        ]
        rows += steps
        ends += steps[-1:]
    positive = all(row["objective"] > 0 for row in rows)
    ticks = alt.Axis(values=[0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300], format="~r")
    place = {
        "x": alt.X(
            "seconds:Q",
            title="Solving time (s, logarithmic)",
            scale=alt.Scale(type="log", nice=False, padding=10),
            axis=ticks,
        ),
        "y": alt.Y(
            "objective:Q", title=f"Best so far: {objective}", scale=alt.Scale(zero=not positive, nice=False, padding=14)
        ),
        "color": series_colour(style.distinct(rows, "series")),
    }
    chart = style.layered(
        base().mark_line(interpolate="step-after", opacity=0.85).encode(**place, detail="_run:N"),
        base("ends")
        .mark_circle(size=70, opacity=1)
        .encode(**place, tooltip=tips("series:N", "seed:Q", "seconds:Q", "objective:Q")),
    )
    style.finish(chart, "Convergence of the methods", 300, rows, ends=ends)
    first_runs = {name: number for number, (name, _) in reversed(list(enumerate(runs)))}
    plotted = [(row["seconds"], row["series"], row["objective"]) for row in rows if row["_run"] in first_runs.values()]
    return style.editable(chart, "lines", plotted, place["color"], "Solving time (s), first seed", objective)
