"""A grid of coloured, labelled cells, which several charts are made of."""

from typing import Any

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core import Result
from mmal_core.result import Row

_DARK_FROM = 0.55  # of the colour scale; beyond it, text must be light


def cell_grid(
    rows: list[Row], title: str, across: tuple[str, str], down: tuple[str, str], colour: Any, tooltip: list, **look: Any
) -> Chart:
    """`across` and `down` are a field and its title. Rows may have a `_label`, in light ink where `_light` is set."""
    columns = style.distinct(rows, across[0])
    lanes = style.distinct(rows, down[0])
    band = style.band_height(len(lanes), 38)
    for row in rows:
        row["_label"] = style.fitting(row.get("_label", ""), style.WIDTH / len(columns) - 2) if band >= 12 else ""
    axis = alt.Axis(labelOverlap=True, labelSeparation=4, domain=False, ticks=False, labelPadding=5)
    place = {
        "x": alt.X(f"{across[0]}:O", title=across[1], scale=alt.Scale(domain=columns), axis=axis),
        "y": alt.Y(f"{down[0]}:O", title=down[1], scale=alt.Scale(domain=lanes), axis=axis),
    }
    ink = alt.condition("datum._light", alt.value("white"), alt.value(style.DARK_INK))
    gap = 1 if max(len(columns), len(lanes)) < 80 else 0
    chart = style.layered(
        base().mark_rect(stroke="white", strokeWidth=gap, **look).encode(**place, color=colour, tooltip=tooltip),
        base().mark_text(fontWeight=600).encode(**place, text="_label:N", color=ink, tooltip=tooltip),
    )
    return style.finish(chart, title, band * len(lanes), rows)


def heat_colour(rows: list[Row], field: str, title: str) -> alt.Color:
    """Light to dark blue. Marks the rows whose cells are dark."""
    values = [row[field] for row in rows if row[field] is not None] or [0]
    low, high = min(values), max(values)
    if high == low:
        high += max(1, abs(low))
    for row in rows:
        row["_light"] = row[field] is not None and row[field] > low + _DARK_FROM * (high - low)
    scale = alt.Scale(domain=[low, high], range=["#DCE9F4", "#0B4F85"], interpolate="lab", nice=False)
    legend = alt.Legend(gradientLength=220, format="~r", values=style.value_axis([*values, high])["values"])
    return alt.Color(f"{field}:Q", title=title, scale=scale, legend=legend)


def model_cells(result: Result, rows: list[Row], title: str, tooltip: list) -> Chart:
    """Stations by takt, coloured by the model that is there."""
    colour = style.model_colour(result)
    dark = {
        name for name, shade in zip(colour["scale"]["domain"], colour["scale"]["range"]) if shade in style.DARK_COLOURS
    }
    rows = [row | {"_light": row["model"] in dark} for row in rows]
    return cell_grid(rows, title, ("takt", "Takt"), ("station", "Station"), colour, tooltip)
