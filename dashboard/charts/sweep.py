"""A sweep as a heat map and as lines. `axes` holds the option of each setting that varies, by name."""

from collections.abc import Mapping

import altair as alt

from dashboard.charts import style
from dashboard.charts.cells import cell_grid, heat_colour
from dashboard.charts.curves import clickable, curves
from dashboard.charts.style import Chart, tips
from dashboard.wording.settings import value_text
from mmal_core import Line
from mmal_core.exact import show
from mmal_core.result import Row
from mmal_core.settings import Option

_MARKS = {"feasible": "*: not proved optimal", "infeasible": "×: no plan exists"}


def _axis_title(option: Option, line: Line) -> str:
    return style.in_unit(option.title, line) if option.unit == "time" else option.title


def heat_map(line: Line, rows: list[Row], axes: Mapping[str, Option], figure: str, title: str) -> Chart:
    """`figure` is the column shown. A click selects a cell's row number as `cell`."""
    *others, across = axes
    down = others[0] if others else None
    cells = [
        {
            "across": value_text(axes[across], row[across]),
            "down": value_text(axes[down], row[down]) if down else "",
            "value": row.get(figure),
            "status": row["status"],
            "_label": _cell_text(row.get(figure), row["status"]),
            "_number": number,
        }
        for number, row in enumerate(rows)
    ]
    notes = [note for status, note in _MARKS.items() if any(row["status"] == status for row in rows)]
    heading = style.with_notes(f"{title} by {' and '.join(option.label for option in axes.values())}", notes)
    colour = heat_colour(cells, "value", title)
    shaded = alt.when("isValid(datum.value)").then(colour).otherwise(alt.value("#E9ECEF"))
    sides = ("across", _axis_title(axes[across], line)), ("down", _axis_title(axes[down], line) if down else "")
    chart = cell_grid(cells, heading, *sides, shaded, tips("value:Q", "status:N"), invalid=None)
    return clickable(chart, layer=0)


def _cell_text(value: float | None, status: str) -> str:
    if status == "infeasible":
        return "×"
    if value is None:
        return "…"
    return show(value, 2) if status == "optimal" else f"{show(value, 2)}*"


def lines(
    line: Line, rows: list[Row], axes: Mapping[str, Option], figure: str, title: str, along: str, counts: bool
) -> Chart:
    """`counts` says that the figure counts something."""
    other = next((name for name in axes if name != along), None)
    in_percent = axes[along].unit == "share"
    points = [
        {
            "series": value_text(axes[other], row[other]) if other else title,
            "x": round(100 * row[along] if in_percent else row[along], 9),
            "y": row.get(figure),
            "at_least": row["bound"] if figure == "objective" else None,
            "status": row["status"],
        }
        for row in rows
    ]
    x_title = f"{axes[along].title} (%)" if in_percent else _axis_title(axes[along], line)
    series_title = _axis_title(axes[other], line) if other else None
    return curves(
        points,
        f"{title} against {axes[along].label}",
        x_title,
        title,
        series_title=series_title,
        stepwise=counts and axes[along].kind != "whole",
    )
