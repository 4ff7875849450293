"""How often each station of a simulated line overruns the cycle."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core.result import Row

_COLOUR = "#EE8F7E"


def _percent(chance: float) -> str:
    """With two digits, so that where one label fits all do."""
    if not chance:
        return ""
    return f"{chance:.0%}" if chance >= 0.0995 else f"{chance:.1%}"


def overruns(simulated: list[Row]) -> Chart:
    stations = len(simulated)
    top = min(1.1, max(0.02, 1.2 * max(row["overruns_high"] for row in simulated)))
    rows = [
        {"station": row["station"], "chance": row["overruns"], "low": row["overruns_low"], "high": row["overruns_high"]}
        | {"_left": row["station"] - 0.35, "_right": row["station"] + 0.35, "_zero": 0}
        | {"_label": style.fitting(_percent(row["overruns"]), style.WIDTH / stations)}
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
        .mark_rect(color=_COLOUR)
        .encode(x=style.station_x("_left", stations), x2="_right:Q", y=y, y2="_zero:Q", tooltip=tooltip),
        base().mark_rule(strokeWidth=2).encode(x="station:Q", y="low:Q", y2="high:Q"),
        base().mark_text(dy=-9).encode(x="station:Q", y="high:Q", text="_label:N"),
    )
    style.finish(chart, style.with_notes("Chance of overrunning", ["lines: 95% confidence intervals"]), 260, rows)
    chances = {str(row["station"]): 100 * row["overruns"] for row in simulated}
    return style.editable_series(chart, "grouped", chances, _COLOUR, "Station", "Units that overrun the cycle (%)")
