"""A plot as a chart of Excel's own, drawn from cells."""

import re
from dataclasses import dataclass
from typing import Any

from dashboard.charts import lettering, style
from dashboard.charts.forms import Plot, Series

WIDTH = 980  # pixels
_BAND = 24
_LABEL = 8  # points
_PIXELS_A_POINT = 4 / 3
_AXES = 130, 110  # pixels that the axes and the title take across and down

Cells = list[Any]  # a sheet's name, and the first and last row and column


@dataclass(frozen=True)
class Source:
    """Where a plot's numbers stand: the categories, and the name and the values of each series."""

    categories: Cells
    names: list[Cells]
    values: list[Cells]


def height_of(plot: Plot) -> int:
    return max(240, _AXES[1] + _BAND * len(plot.categories)) if plot.sideways else 440


def new_chart(workbook: Any, plot: Plot, title: str, source: Source) -> Any:
    kinds = {
        "lines": {"type": "scatter", "subtype": "straight_with_markers"},
        "grouped": {"type": "column"},
        "stacked": {"type": "bar" if plot.sideways else "column", "subtype": "stacked"},
    }
    chart = workbook.add_chart(kinds[plot.kind])
    for series, name, values in zip(plot.series, source.names, source.values):
        chart.add_series({"name": name, "categories": source.categories, "values": values} | _look(plot, series))
    categories = {"name": _text(plot.category_title), "reverse": plot.sideways}
    if plot.sideways:  # or the scale of values would stand above the bars, far from its title
        categories["crossing"] = "max"
    grid = {"color": "#DDE1E5"}
    values_axis: dict[str, Any] = {"name": _text(plot.value_title), "min": None if plot.kind == "lines" else 0}
    if plot.limit:
        grid = {"color": style.DARK_INK, "dash_type": "dash"}
        values_axis |= {"major_unit": plot.limit, "minor_unit": plot.limit / 10, "minor_tick_mark": "outside"}
        values_axis["max"] = plot.highest
    elif plot.counts_few:
        values_axis["major_unit"] = 1
    values_axis["major_gridlines"] = {"visible": True, "line": grid}
    chart.set_x_axis(values_axis if plot.sideways else categories)
    chart.set_y_axis(categories if plot.sideways else values_axis)
    chart.set_title({"name": _text(title), "name_font": {"size": 12}})
    chart.set_legend({"position": "bottom", "none": plot.key is not None or len(plot.series) < 2})
    chart.set_size({"width": WIDTH, "height": height_of(plot)})
    chart.show_blanks_as("span" if plot.kind == "lines" else "gap")
    return chart


def _text(title: str) -> str:
    """XlsxWriter reads a title that looks like a cell's address as one. A word joiner keeps it text."""
    return re.sub(r"[\x00-\x1f]", " ", title).replace("!", "!\u2060")


def _look(plot: Plot, series: Series) -> dict[str, Any]:
    if plot.kind == "lines":
        paint = {"color": series.colour}
        marker = {"type": "circle", "size": 7, "fill": paint, "border": paint}
        return {"line": paint | {"width": 1.5, "dash_type": "square_dot"}, "marker": marker}
    look: dict[str, Any] = {"fill": {"color": series.colour}, "border": {"color": "#FFFFFF"}, "gap": 60}
    if len(set(series.colours) - {""}) > 1:
        look["points"] = [{"fill": {"color": colour}} if colour else None for colour in series.colours]
    if series.labels:
        look["gap"] = 20
        if len(set(series.labels) - {""}) == 1 and (label := _label(plot, series)):
            # As a number format, the label moves with the task's time and is hidden where that is zero.
            look["data_labels"] = {
                "value": True,
                "num_format": f'"{label}";;;',
                "font": {"size": _LABEL, "name": "Arial"},
            }
    return look


def _label(plot: Plot, series: Series) -> str:
    text = re.sub(r'["\\\x00-\x1f]', " ", max(series.labels))
    room = WIDTH - _AXES[0], height_of(plot) - _AXES[1]
    across, down = plot.room_for(max(value or 0 for value in series.values), *room)
    size = _LABEL * _PIXELS_A_POINT
    lines = min(1, lettering.lines_within(down, size))
    return lettering.fitting(text, across - 3, lines, size, short=text.partition(" ")[0])
