"""A figure over a setting, for one or more series. What is not proved is hollow, dashed, or shaded as a range."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core import Result
from mmal_core.result import Row

_SERIES_COLOURS = ["#4477AA", "#EE7733", "#228833", "#AA3377", "#66CCEE", "#CCBB44", "#EE6677", "#888888"]
POINT_LAYER = 2
_SIDE_BY_SIDE = 4  # equal points; no more than these stand beside each other, so that each stays visible
_APART = 10  # pixels between those points
_CROSS_ROW = 14  # pixels, for each series' marks of "no plan"


def point(series: str, x: float, result: Result, metric: str = "") -> Row:
    """`at_least` is the proved bound. Only the objective has one."""
    if metric:
        return {"series": series, "x": x, "y": result.metrics.get(metric), "at_least": None, "status": result.status}
    return {"series": series, "x": x, "y": result.objective, "at_least": result.bound, "status": result.status}


def series_colour(names: Sequence[str], title: str | None = None) -> alt.Color:
    colours = [_SERIES_COLOURS[index % len(_SERIES_COLOURS)] for index in range(len(names))]
    scale = alt.Scale(domain=list(names), range=colours)
    return alt.Color(
        "series:N", title=title, scale=scale, legend=alt.Legend(symbolOpacity=1) if len(names) > 1 else None
    )


@dataclass(frozen=True)
class Stretch:
    """A piece of a curve. Each list has a value for its left end and one for its right."""

    series: str
    xs: list[float]
    ys: list[float]
    lows: list[float]
    highs: list[float]
    proved: bool


def _between(points: list[Row], stepwise: bool) -> list[Stretch]:
    """The stretches between neighbours. None crosses a point that has no plan, or none yet."""
    stretches = []
    for name in style.distinct(points, "series"):
        series = sorted((row for row in points if row["series"] == name), key=lambda row: row["x"])
        for ends in pairwise(series):
            ys = [row["y"] for row in ends]
            if None in ys:
                continue
            lows = [row["at_least"] or row["y"] for row in ends]
            highs = ys
            if stepwise:  # where between the two the step lies is not known
                lows = [min(lows)] * 2
                highs = [max(ys)] * 2
            proved = all(row["status"] == "optimal" for row in ends)
            stretches.append(Stretch(name, [row["x"] for row in ends], ys, lows, highs, proved))
    return stretches


def _off_centre(row: Row, points: list[Row]) -> float:
    equal = [other["series"] for other in points if (other["x"], other["y"]) == (row["x"], row["y"])]
    return equal.index(row["series"]) - (len(equal) - 1) / 2 if len(equal) <= _SIDE_BY_SIDE else 0


def curves(
    points: list[Row],
    title: str,
    x_title: str,
    y_title: str,
    now: float | None = None,
    *,
    series_title: str | None = None,
    stepwise: bool = False,
    stretches: list[Stretch] | None = None,
    height: int = 260,
) -> Chart:
    """`stepwise` is for a count over a setting that has values between the points.

    A caller that knows more of what lies between the points gives the `stretches` itself.
    """
    names = style.distinct(points, "series")
    colour = series_colour(names, series_title)
    rows: list[Row] = [
        row
        | {"_filled": int(row["status"] == "optimal"), "_stroke": colour["scale"]["range"][names.index(row["series"])]}
        | {"_shift": _APART * _off_centre(row, points)}
        for row in points
        if row["y"] is not None
    ]
    none = [row | {"_rank": names.index(row["series"])} for row in points if row["status"] == "infeasible"]
    links, ranges = _drawn(_between(points, stepwise) if stretches is None else stretches)
    present = [] if now is None else [{"x": now}]

    xs = [row["x"] for row in [*points, *ranges, *present]] or [0]
    whole_x = all(value == int(value) for value in xs)
    x_scale = alt.Scale(domain=[min(xs), max(xs)], nice=False, zero=False, padding=24)
    x = alt.X(
        "x:Q",
        title=x_title,
        scale=x_scale,
        axis=alt.Axis(tickMinStep=int(whole_x), format="~r", grid=False, tickCount=10),
    )
    y_scale = alt.Scale(zero=False, padding=22 + (_CROSS_ROW * len(names) if none else 0), nice=False)
    y_axis = style.value_axis([*(row["y"] for row in rows), *(row["at_least"] for row in ranges)])
    y = alt.Y("y:Q", title=y_title, scale=y_scale, axis=y_axis)
    tooltip = [alt.Tooltip("x:Q", title=x_title), alt.Tooltip("y:Q", title=y_title)]
    if len(names) > 1:
        tooltip.insert(0, alt.Tooltip("series:N", title=series_title or "Series"))
    if any(row["at_least"] for row in rows):
        tooltip.append(alt.Tooltip("at_least:Q", title="At least"))
    tooltip.append(alt.Tooltip("status:N", title="Status"))
    dashes = alt.StrokeDash("sure:N", scale=alt.Scale(domain=[True, False], range=[[1, 0], [3, 3]]), legend=None)
    chart = style.layered(
        base("ranges").mark_area(opacity=0.16).encode(x=x, y=y, y2="at_least:Q", color=colour, detail="piece:N"),
        base("links")
        .mark_rule(strokeWidth=1.8)
        .encode(x=x, x2="x2:Q", y=y, y2="y2:Q", color=colour, strokeDash=dashes),
        base()
        .mark_point(filled=True, opacity=1, strokeWidth=1.6, size=70, xOffset=alt.expr("datum._shift"))
        .encode(x=x, y=y, color=colour, tooltip=tooltip)
        .encode(stroke=alt.Stroke("_stroke:N", scale=None))
        .encode(fillOpacity=alt.FillOpacity("_filled:Q", scale=None, legend=None)),
        base("none")
        .mark_text(text="×", fontSize=16, y=alt.expr(f"height - 8 - {_CROSS_ROW} * datum._rank"))
        .encode(x=x, color=colour, tooltip=alt.value("No plan exists")),
        base("now").mark_rule(strokeDash=[2, 3], opacity=0.6).encode(x=x),
        base("now").mark_text(text="now", y=-6).encode(x=x),
    )
    marks = {
        "hollow: not proved": any(not row["_filled"] for row in rows),
        "shaded: the range still open": ranges,
        "×: no plan exists": none,
    }
    heading = style.with_notes(title, [note for note, used in marks.items() if used])
    style.finish(chart, heading, height, rows, links=links, ranges=ranges, none=none, now=present)
    return _for_office(chart, rows, colour, series_title, x_title, y_title)


def _for_office(chart: Chart, rows: list[Row], colour: alt.Color, series_title: str | None, *titles: str) -> Chart:
    """Office's legend has no title and its marks are not hollow, so unproved points are a paler series of their own."""
    shades = dict(zip(colour["scale"]["domain"], colour["scale"]["range"]))
    plotted = []
    colours = {}
    for row in sorted(rows, key=lambda row: (list(shades).index(row["series"]), not row["_filled"])):
        name = f"{series_title}: {row['series']}" if series_title else row["series"]
        if not row["_filled"]:
            name += " (not proved)"
        colours[name] = shades[row["series"]] if row["_filled"] else _paler(shades[row["series"]])
        plotted.append((row["x"], name, row["y"]))
    scale = alt.Scale(domain=list(colours), range=list(colours.values()))
    return style.editable(chart, "lines", plotted, alt.Color("series:N", scale=scale), *titles)


def _paler(colour: str) -> str:
    """A third of the way to white."""
    return "#" + "".join(f"{(2 * part + 255) // 3:02X}" for part in bytes.fromhex(colour[1:]))


def _drawn(stretches: list[Stretch]) -> tuple[list[Row], list[Row]]:
    """A line for each stretch, solid only if it is level and proved; and both ends of each range that is open."""
    links, ranges = [], []
    for number, piece in enumerate(stretches):
        (x, x2), (y, y2) = piece.xs, piece.ys
        links.append({"series": piece.series, "x": x, "x2": x2, "y": y, "y2": y2, "sure": piece.proved and y == y2})
        if piece.lows != piece.highs:
            ranges += [
                {"series": piece.series, "piece": number, "x": end, "y": high, "at_least": low}
                for end, low, high in zip(piece.xs, piece.lows, piece.highs)
            ]
    return links, ranges


def clickable(chart: Chart, layer: int) -> Chart:
    """A click on a mark of this layer selects its `_number` as `cell`, which `widgets.chart.pick` reads."""
    chart["layer"][layer]["name"] = "cells"
    chart["layer"][layer]["mark"]["cursor"] = "pointer"
    selection = {"type": "point", "fields": ["_number"], "toggle": False}
    chart["params"] = [alt.TopLevelSelectionParameter(name="cell", select=selection, views=["cells"])]
    return chart
