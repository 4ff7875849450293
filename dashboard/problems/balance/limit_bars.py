"""What each station uses of something that is limited, against its limit."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core import Result
from mmal_core.exact import show
from mmal_core.result import Row

_HALF_BAR, _HALF_LIMIT = 0.36, 0.5  # in stations
_MOST_LABELLED = 30  # stations


def limit_bars(result: Result, name: str) -> Chart:
    rows: list[Row] = [
        {"station": row["station"], "used": row["used"], "limit": row["limit"], "_label": show(row["used"], 1)}
        | {"_left": row["station"] - _HALF_BAR, "_right": row["station"] + _HALF_BAR}
        | {"_from": row["station"] - _HALF_LIMIT, "_to": row["station"] + _HALF_LIMIT}
        | {"_colour": style.ALARM if row["used"] > row["limit"] else style.WORK}
        for row in result.tables["uses"]
        if row["name"] == name
    ]
    stations = len(rows)
    top = 1.12 * max(max(row["used"], row["limit"]) for row in rows) or 1
    y = alt.Y("used:Q", title=name, scale=alt.Scale(domain=[0, top], nice=False), axis=alt.Axis(tickCount=4))
    layers = [
        base()
        .mark_rect()
        .encode(x=style.station_x("_left", stations), x2="_right:Q", y=y, y2=alt.Y2Datum(0))
        .encode(color=alt.Color("_colour:N", scale=None), tooltip=style.tips("station:Q", "used:Q", "limit:Q")),
        base().mark_rule(strokeDash=[5, 3], strokeWidth=1.5).encode(x="_from:Q", x2="_to:Q", y="limit:Q"),
    ]
    if stations <= _MOST_LABELLED:
        inside = (
            base().mark_text(baseline="top", dy=4, color=style.DARK_INK).transform_filter(f"datum.used > {top / 8}")
        )
        layers.append(inside.encode(x="station:Q", y="used:Q", text="_label:N"))
    tightest = min(rows, key=lambda row: row["limit"] - row["used"])
    sentence = (
        f"Station {tightest['station']} has the least room for {name}: "
        f"it uses {show(tightest['used'])} of {show(tightest['limit'])}."
    )
    title = style.with_notes(f"{name} by station", ["dashed: the limit"])
    chart = style.described(style.finish(style.layered(*layers), title, 150, rows), sentence)
    used = {str(row["station"]): row["used"] for row in rows}
    limits = {row["limit"] for row in rows}
    value_title = f"{name} (limit: {show(min(limits))})" if len(limits) == 1 else name
    return style.editable_series(chart, "grouped", used, style.WORK, "Station", value_title)
