"""How often each station of a simulated line overruns the cycle."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core.result import Row


def overruns(simulated: list[Row]) -> Chart:
    stations = len(simulated)
    top = min(1.1, max(0.02, 1.2 * max(row["overruns_high"] for row in simulated)))
    rows = [
        {"station": row["station"], "chance": row["overruns"], "low": row["overruns_low"], "high": row["overruns_high"]}
        | {"_left": row["station"] - 0.35, "_right": row["station"] + 0.35, "_zero": 0}
        | {"_label": style.fitting(f"{row['overruns']:.1%}", style.WIDTH / stations)}
        for row in simulated
    ]
    y = alt.Y(
        "chance:Q",
        title="Units that overrun the cycle",
        axis=alt.Axis(format="~%"),
        scale=alt.Scale(domain=[0, top], nice=False),
    )
    titles = {"chance": "Chance", "low": "At least", "high": "At most"}
    tooltip = [
        alt.Tooltip("station:Q", title="Station"),
        *(alt.Tooltip(f"{f}:Q", title=t, format=".2%") for f, t in titles.items()),
    ]
    chart = style.layered(
        base()
        .mark_rect(color="#EE8F7E")
        .encode(x=style.station_x("_left", stations), x2="_right:Q", y=y, y2="_zero:Q", tooltip=tooltip),
        base().mark_rule(strokeWidth=2).encode(x="station:Q", y="low:Q", y2="high:Q"),
        base().mark_text(dy=-9).encode(x="station:Q", y="high:Q", text="_label:N"),
    )
    return style.finish(chart, "Chance of overrunning, with 95% confidence intervals", 260, rows)
