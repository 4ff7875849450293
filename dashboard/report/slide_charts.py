"""A plot as a chart of PowerPoint's own, which can be edited there."""

import re
from dataclasses import replace
from typing import Any

from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_LABEL_POSITION, XL_TICK_MARK
from pptx.enum.dml import MSO_LINE
from pptx.util import Emu, Pt

from dashboard.charts import lettering, style
from dashboard.charts.forms import Plot, Series
from mmal_core.exact import ceil_div
from mmal_core.files.excel import one_sheet

Frame = tuple[int, int, int, int]  # left, top, width and height
_MOST_BANDS = 18  # bars that lie sideways on one slide
_LABEL = 8  # points
_GAP = 15  # between bars, in per cent of a bar
_AXES = 130, 70  # points that the axes take across and down


def clean(text: object) -> str:
    """Without the characters that a name may hold and XML may not."""
    return re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(text))


def rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:].upper())


def slide_sized(plot: Plot) -> list[Plot]:
    """The plot, or as many parts of it as keep its bars thick enough for their labels."""
    bars = len(plot.categories)
    if not plot.sideways or bars <= _MOST_BANDS:
        return [plot]
    length = ceil_div(bars, ceil_div(bars, _MOST_BANDS))
    parts = []
    for first in range(0, bars, length):
        cut = slice(first, first + length)
        series = [
            replace(each, values=each.values[cut], labels=each.labels[cut], colours=each.colours[cut])
            for each in plot.series
            if any(each.values[cut])
        ]
        parts.append(replace(plot, categories=plot.categories[cut], series=series or plot.series[:1]))
    return parts


def add_chart(slide: Any, plot: Plot, frame: Frame) -> None:
    chart = _lines(slide, plot, frame) if plot.kind == "lines" else _bars(slide, plot, frame)
    chart.font.name = "Arial"
    chart.font.size = Pt(11)
    chart.font.color.rgb = rgb(style.DARK_INK)
    chart.has_title = False
    chart.has_legend = plot.key is None and len(plot.series) > 1
    if chart.has_legend:
        chart.legend.position = XL_LEGEND_POSITION.BOTTOM
        chart.legend.include_in_layout = False
    for axis, title in ((chart.category_axis, plot.category_title), (chart.value_axis, plot.value_title)):
        if title:
            axis.axis_title.text_frame.text = clean(title)
            axis.axis_title.text_frame.paragraphs[0].runs[0].font.size = Pt(11)
    chart.category_axis.has_major_gridlines = False
    _scale(chart.value_axis, plot)


def _scale(axis: Any, plot: Plot) -> None:
    """The cycle is a grid line: Office cannot lay a line series over bars that lie sideways."""
    grid = axis.major_gridlines.format.line
    grid.color.rgb = rgb(style.DARK_INK if plot.limit else "#DDE1E5")
    if plot.kind != "lines":
        axis.minimum_scale = 0
    if plot.limit:
        axis.major_unit = plot.limit
        axis.minor_unit = plot.limit / 10
        axis.minor_tick_mark = XL_TICK_MARK.OUTSIDE
        axis.maximum_scale = plot.highest
        grid.dash_style = MSO_LINE.DASH
        grid.width = Pt(1.5)
    elif plot.counts_few:
        axis.major_unit = 1


def _keep_text(chart: Any, grid: list[list[Any]]) -> None:
    """python-pptx would write a name that starts with = as a formula into the chart's data sheet."""
    chart.part.chart_workbook.update_from_xlsx_blob(one_sheet("Sheet1", grid))


def _lines(slide: Any, plot: Plot, frame: Frame) -> Any:
    data = XyChartData()
    grid: list[list[Any]] = []
    for series in plot.series:
        points = [[x, y] for x, y in zip(plot.categories, series.values) if y is not None]
        added = data.add_series(clean(series.name))
        for point in points:
            added.add_data_point(*point)
        grid += [["", series.name], *points, ["", ""]]
    chart = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *frame, data).chart
    _keep_text(chart, grid)
    for drawn, series in zip(chart.plots[0].series, plot.series):
        drawn.format.line.color.rgb = rgb(series.colour)
        drawn.format.line.width = Pt(1.5)
        drawn.format.line.dash_style = MSO_LINE.SQUARE_DOT  # only the points are known
        drawn.marker.style = XL_MARKER_STYLE.CIRCLE
        drawn.marker.size = 7
        _fill(drawn.marker, series.colour)
    return chart


def _bars(slide: Any, plot: Plot, frame: Frame) -> Any:
    data = CategoryChartData()
    data.categories = list(map(clean, plot.categories))
    for series in plot.series:
        data.add_series(clean(series.name), series.values)
    kind = XL_CHART_TYPE.COLUMN_CLUSTERED
    if plot.kind == "stacked":
        kind = XL_CHART_TYPE.BAR_STACKED if plot.sideways else XL_CHART_TYPE.COLUMN_STACKED
    chart = slide.shapes.add_chart(kind, *frame, data).chart
    _keep_text(chart, plot.grid())
    chart.plots[0].gap_width = _GAP if plot.key is not None else 4 * _GAP
    chart.plots[0].vary_by_categories = False
    chart.category_axis.reverse_order = plot.sideways
    if plot.sideways:  # or the scale of values would stand above the bars, far from its title
        chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
    room = Emu(frame[2]).pt - _AXES[0], Emu(frame[3]).pt - _AXES[1]
    for drawn, series in zip(chart.plots[0].series, plot.series):
        _fill(drawn, series.colour)
        _label(drawn, series, plot, room)
    return chart


def _fill(mark: Any, colour: str) -> None:
    mark.format.fill.solid()
    mark.format.fill.fore_color.rgb = rgb(colour)
    mark.format.line.color.rgb = rgb("#FFFFFF")


def _label(drawn: Any, series: Series, plot: Plot, room: tuple[float, float]) -> None:
    for index, colour in enumerate(series.colours):
        if colour not in ("", series.colour):
            _fill(drawn.points[index], colour)
    for index, text in enumerate(series.labels):
        across, down = plot.room_for(series.values[index] or 0, *room)
        lines = lettering.lines_within(down, _LABEL)
        if shown := lettering.fitting(
            clean(text), across - 3, min(lines, 4), _LABEL, short=clean(text).partition(" ")[0]
        ):
            label = drawn.points[index].data_label.text_frame
            label.text = shown
            label.word_wrap = False
            for paragraph in label.paragraphs:
                paragraph.runs[0].font.name = "Arial"
                paragraph.runs[0].font.size = Pt(_LABEL)
    if series.labels:
        drawn.data_labels.show_value = False
