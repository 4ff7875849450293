"""How operators walk with the units and back again."""

from itertools import groupby, pairwise

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import show

STATIONS_SHOWN = 8


def movement(result: Result, first: int = 1) -> Chart:
    """A band for each operator, all on one scale, from the start of the station (below) to its end."""
    speed = getattr(result.settings, "speed", 1)
    lengths = {row["station"]: row["length"] for row in result.tables.get("stations", [])}
    shown = [row for row in result.tables["movement"] if first <= row["station"] < first + STATIONS_SHOWN]
    shown.sort(key=lambda row: (-row["station"], row.get("side") == "left", row["unit"]))
    usual = max(lengths.values()) if lengths else result.metrics["time_in_station"] * speed
    walks, returns, bands, floor = [], [], [], 0.0
    for (station, side), group in groupby(shown, lambda row: (row["station"], row.get("side", ""))):
        rows, length = list(group), lengths.get(station, usual)
        bands.append({"low": floor, "high": floor + length, "middle": floor + length / 2})
        bands[-1] |= {"label": f"Station {station} {side}".strip(), "length": f"{show(length, 2)} long"}
        own = [
            row | {"_end": row["start"] + row["work"], "_from": floor + row["from"], "_to": floor + row["to"]}
            for row in rows
        ]
        for before, after in pairwise(own):
            returns.append(
                {"start": before["_end"], "_end": before["_end"], "_from": before["_to"], "_to": after["_from"]}
            )
            returns.append(
                {"start": before["_end"], "_end": after["start"], "_from": after["_from"], "_to": after["_from"]}
            )
        walks += own
        floor += max(length, 0.45 * usual) + 0.2 * usual
    x = alt.X(
        "start:Q",
        title=style.in_unit("Time since the first unit entered the station", result.line),
        scale=alt.Scale(nice=False),
    )
    y = alt.Y("low:Q", axis=None, scale=alt.Scale(domain=[0, bands[-1]["high"] or 1], nice=False))
    ends, helped = {"x2": "_end:Q", "y": "_from:Q", "y2": "_to:Q"}, [row for row in walks if row.get("utility_work")]
    tooltip = tips("station:Q", "unit:Q", "model:N", "from:Q", "to:Q", *["utility_work:Q"] * bool(helped))
    chart = style.layered(
        base("bands").mark_rect(color=style.GREY, opacity=0.13).encode(y=y, y2="high:Q"),
        base("bands").mark_text(x=-8, dy=-6, align="right", fontSize=12).encode(y="middle:Q", text="label:N"),
        base("bands").mark_text(x=-8, dy=7, align="right", opacity=0.7).encode(y="middle:Q", text="length:N"),
        base("returns").mark_rule(strokeDash=[2, 2], opacity=0.6).encode(x=x, **ends),
        base().mark_rule(strokeWidth=3).encode(x=x, **ends, color=style.model_colour(result), tooltip=tooltip),
        base("helped")
        .mark_text(text="✕", fontSize=13, color=style.ALARM)
        .encode(x="_end:Q", y="_to:Q", tooltip=tooltip),
    )
    title = f"Operator movement (up: with the unit; dotted: back and waiting{'; ✕: utility work' * bool(helped)})"
    return style.finish(chart, title, 62 * len(bands), walks, returns=returns, bands=bands, helped=helped)
