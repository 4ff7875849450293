"""A sweep as a heat map and as lines."""

import altair as alt

from dashboard.break_points import value_text
from dashboard.charts.cells import cell_grid, heat_colour
from dashboard.charts.curves import curves
from dashboard.charts.style import Chart, tips
from dashboard.wording import in_a_sentence, label
from mmal_core.exact import show
from mmal_core.result import Row


def heat_map(rows: list[Row], names: list[str], figure: str, title: str) -> Chart:
    """`figure` is the column shown. A click selects a cell's row number as `cell`."""
    cells = []
    for number, row in enumerate(rows):
        value, status = row.get(figure), row["status"]
        text = "×" if status == "infeasible" else "…" if value is None else show(value, 2) + "*" * (status != "optimal")
        down = value_text(names[0], row[names[0]]) if len(names) > 1 else ""
        cells.append({"across": value_text(names[-1], row[names[-1]]), "down": down, "value": value, "status": status})
        cells[-1] |= {"_label": text, "_number": number}
    statuses = {row["status"] for row in rows}
    keys = ["*: not proved optimal"] * ("feasible" in statuses) + ["×: no plan exists"] * ("infeasible" in statuses)
    heading = f"{title} by {' and '.join(map(in_a_sentence, names))}" + f" ({'; '.join(keys)})" * bool(keys)
    colour = heat_colour(cells, "value", title)
    shaded = alt.when("isValid(datum.value)").then(colour).otherwise(alt.value("#E9ECEF"))
    axes = ("across", label(names[-1])), ("down", label(names[0]) if len(names) > 1 else "")
    chart = cell_grid(cells, heading, *axes, shaded, tips("value:Q", "status:N"), cursor="pointer", invalid=None)
    chart["layer"][0]["name"] = "cells"
    chart["params"] = [
        alt.TopLevelSelectionParameter(name="cell", select={"type": "point", "fields": ["_number"]}, views=["cells"])
    ]
    return chart


def lines(rows: list[Row], names: list[str], figure: str, title: str, along: str) -> Chart:
    other = next((name for name in names if name != along), None)
    factor = 100 if along == "phev_share" else 1
    points = [
        {
            "series": value_text(other, row[other]) if other else title,
            "x": round(factor * row[along], 9),
            "y": row.get(figure),
            "status": row["status"],
        }
        for row in rows
    ]
    x_title = label(along) + " (%)" * (factor > 1)
    return curves(
        points, f"{title} against {in_a_sentence(along)}", x_title, title, series_title=other and label(other)
    )
