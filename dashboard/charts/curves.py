"""A figure over a setting, for one or more series. Points that are not proved optimal are hollow."""

from collections.abc import Sequence

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core import Result
from mmal_core.result import Row

_DASHES = [[1, 0], [7, 4], [2, 3], [9, 3, 2, 3]]
_SERIES_COLOURS = ["#4477AA", "#EE7733", "#228833", "#AA3377", "#66CCEE", "#CCBB44", "#EE6677", "#888888"]


def point(series: str, x: float, result: Result, metric: str = "") -> Row:
    value = result.metrics.get(metric) if metric else result.objective
    return {"series": series, "x": x, "y": value, "status": result.status}


def series_colour(names: Sequence[str], title: str | None = None) -> alt.Color:
    colours = [_SERIES_COLOURS[index % len(_SERIES_COLOURS)] for index in range(len(names))]
    scale = alt.Scale(domain=list(names), range=colours)
    return alt.Color("series:N", title=title, scale=scale, legend=alt.Undefined if len(names) > 1 else None)


def curves(
    points: list[Row], title: str, x_title: str, y_title: str, now: float | None = None, series_title: str | None = None
) -> Chart:
    """Points without a value hold their place on the axis; those that have no plan get a cross."""
    names = list(dict.fromkeys(row["series"] for row in points))
    rows = [row | {"_filled": int(row["status"] == "optimal")} for row in points if row["y"] is not None]
    none = [row | {"_rank": names.index(row["series"])} for row in points if row["status"] == "infeasible"]
    xs = [row["x"] for row in points] + ([] if now is None else [now])
    whole_x, whole_y = (all(value == int(value) for value in own) for own in (xs, [row["y"] for row in rows]))
    x_scale = alt.Scale(domain=[min(xs), max(xs)], nice=False, zero=False, padding=14)
    x = alt.X("x:Q", title=x_title, scale=x_scale, axis=alt.Axis(tickMinStep=int(whole_x), format="~r", grid=False))
    y_scale = alt.Scale(zero=False, padding=22 + 11 * len(names) * bool(none), nice=False)
    y = alt.Y("y:Q", title=y_title, scale=y_scale, axis=style.value_axis([row["y"] for row in rows]))
    colour = series_colour(names, series_title)
    for row in rows:  # points shrink from series to series, so that equal ones stay visible
        rank = names.index(row["series"])
        row |= {
            "_dashed": rank,
            "_size": (110, 50, 20)[rank] if len(names) < 4 else 55,
            "_stroke": colour["scale"]["range"][rank],
        }
    dashes = alt.StrokeDash("_dashed:N", scale=alt.Scale(range=_DASHES), legend=None)
    tooltip = [alt.Tooltip("series:N", title=series_title or "Series")] * (len(names) > 1)
    tooltip += [
        alt.Tooltip("x:Q", title=x_title),
        alt.Tooltip("y:Q", title=y_title),
        alt.Tooltip("status:N", title="Status"),
    ]
    layers = [
        base()
        .mark_line(interpolate="step-after" if whole_y else "linear")
        .encode(x=x, y=y, color=colour, strokeDash=dashes),
        base()
        .mark_point(filled=True, opacity=1, strokeWidth=1.6)
        .encode(x=x, y=y, color=colour, size=alt.Size("_size:Q", scale=None), tooltip=tooltip)
        .encode(stroke=alt.Stroke("_stroke:N", scale=None))
        .encode(fillOpacity=alt.FillOpacity("_filled:Q", scale=None, legend=None)),
        base("none")
        .mark_text(text="×", fontSize=16, y=alt.expr("height - 8 - 11 * datum._rank"))
        .encode(x=x, color=colour, tooltip=alt.value("No plan exists")),
        base("now").mark_rule(strokeDash=[2, 3], opacity=0.6).encode(x=x),
        base("now").mark_text(text="now", y=-6).encode(x=x),
    ]
    hollow = any(not row["_filled"] for row in rows)
    notes = [note for note, used in (("hollow: not proved optimal", hollow), ("×: no plan exists", none)) if used]
    heading = f"{title} ({'; '.join(notes)})" if notes else title
    return style.finish(style.layered(*layers), heading, 260, rows, none=none, now=[] if now is None else [{"x": now}])
