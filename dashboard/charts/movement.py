"""How operators walk with the units and back again."""

from itertools import groupby, pairwise

import altair as alt

from dashboard.charts import style
from dashboard.charts.forms import forms_of, in_pages
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import show
from mmal_core.result import Row

STATIONS_SHOWN = 8
_BAND = 62  # pixels
_LEAST_BAND = 0.45  # of the longest station: room for a short station's label
_GAP = 0.2  # of the longest station, between two bands


def _bands(result: Result, first: int, stations: int) -> tuple[list[Row], list[Row], list[Row]]:
    """Each operator's band, the walks with a unit in it, and the ways back. The bands are stacked from below."""
    speed = getattr(result.settings, "speed", 1)
    lengths = {row["station"]: row["length"] for row in result.tables.get("stations", [])}
    longest = max(lengths.values()) if lengths else result.metrics["time_in_station"] * speed
    shown = [row for row in result.tables["movement"] if first <= row["station"] < first + stations]
    shown.sort(key=lambda row: (-row["station"], row.get("side") == "left", row["unit"]))
    bands, walks, returns = [], [], []
    floor = 0.0
    for (station, side), rows in groupby(shown, lambda row: (row["station"], row.get("side", ""))):
        length = lengths.get(station, longest)
        bands.append(
            {"low": floor, "high": floor + length, "middle": floor + length / 2}
            | {"label": f"Station {station} {side}".strip(), "length": f"{show(length, 2)} long"}
        )
        in_band = [
            row | {"_end": row["start"] + row["work"], "_from": floor + row["from"], "_to": floor + row["to"]}
            for row in rows
        ]
        for before, after in pairwise(in_band):
            back = {"start": before["_end"], "_end": before["_end"], "_from": before["_to"], "_to": after["_from"]}
            wait = {"start": before["_end"], "_end": after["start"], "_from": after["_from"], "_to": after["_from"]}
            returns += [back, wait]
        walks += in_band
        floor += max(length, _LEAST_BAND * longest) + _GAP * longest
    return bands, walks, returns


def all_movement(result: Result) -> Chart:
    """The first stations, and in print all of them."""
    chart = movement(result)
    stations = range(1, int(result.metrics["stations"]) + 1)
    sides = len({row.get("side") for row in result.tables["movement"]})
    staffed = [station for station in stations if any(row["station"] == station for row in result.tables["movement"])]
    forms_of(chart).pages = lambda size: [
        movement(result, run[0], run[-1] - run[0] + 1) for run in in_pages(staffed, sides * _BAND, size)
    ]
    return chart


def movement(result: Result, first: int = 1, stations: int = STATIONS_SHOWN) -> Chart:
    """A band for each operator, all on one scale, from the start of the station (below) to its end."""
    bands, walks, returns = _bands(result, first, stations)
    x = alt.X(
        "start:Q",
        title=style.in_unit("Time since the first unit entered the station", result.line),
        scale=alt.Scale(nice=False),
    )
    y = alt.Y("low:Q", axis=None, scale=alt.Scale(domain=[0, bands[-1]["high"] or 1], nice=False))
    ends = {"x2": "_end:Q", "y": "_from:Q", "y2": "_to:Q"}
    helped = [row for row in walks if row.get("utility_work")]
    tooltip = tips("station:Q", "unit:Q", "model:N", "from:Q", "to:Q")
    notes = ["up: with the unit", "dotted: back and waiting"]
    if helped:
        tooltip += tips("utility_work:Q")
        notes.append("✕: utility work")
    chart = style.layered(
        base("bands").mark_rect(color=style.GREY, opacity=0.13).encode(y=y, y2="high:Q"),
        base("bands").mark_text(x=-8, dy=-6, align="right", fontSize=12).encode(y="middle:Q", text="label:N"),
        base("bands").mark_text(x=-8, dy=7, align="right", opacity=0.7).encode(y="middle:Q", text="length:N"),
        base("returns").mark_rule(strokeDash=[2, 2], opacity=0.6).encode(x=x, **ends),
        base().mark_rule(strokeWidth=3).encode(x=x, **ends, color=style.model_colour(result), tooltip=tooltip),
        base("helped")
        .mark_point(shape="cross", angle=45, filled=True, opacity=1, size=70, color=style.ALARM)
        .encode(x="_end:Q", y="_to:Q", tooltip=tooltip),
    )
    title = style.with_notes("Operator movement", notes)
    return style.finish(chart, title, _BAND * len(bands), walks, returns=returns, bands=bands, helped=helped)
