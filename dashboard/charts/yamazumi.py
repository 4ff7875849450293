"""Station loads stacked by task, with the cycle and each model's load."""

from collections import defaultdict
from collections.abc import Iterable

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from dashboard.wording.results import with_unit
from mmal_core import Result
from mmal_core.result import Row

_HEIGHT = 340
_COMMON = "Task (mean time)"
_SPECIAL = "PHEV-only task"
_OVER = "Task in an overloaded station"
# A bar's left and right edge, in stations from the station's middle.
_WHOLE_BAR = -0.4, 0.4
_NORMAL_BAR = -0.42, 0.04
_PHEV_BAR = 0.08, 0.42
_LABEL_SIZE = 10.5
_MARK_WIDTH = 22  # pixels that the models' marks take from a wide bar's label


def extent(result: Result) -> tuple[int, float]:
    """The stations and the largest load that the chart must show."""
    tasks = result.tables.get("task_loads") or result.tables["schedule"]
    heights = [row["_top"] for row in _stack(result, tasks, False)] + [row["time"] for row in result.tables["loads"]]
    return int(result.metrics["stations"]), max(result.metrics.get("cycle_time", 0), *heights)


def shared_extent(results: Iterable[Result]) -> tuple[int, float]:
    stations, heights = zip(*map(extent, results))
    return max(stations), max(heights)


def yamazumi(result: Result, shared: tuple[int, float] | None = None) -> Chart:
    """Charts that are given a `shared` extent are on one scale."""
    tasks = result.tables.get("task_loads") or result.tables["schedule"]
    cycle = result.metrics.get("cycle_time")
    stations, highest = shared or extent(result)
    mixed = len(result.tables["demand"]) > 1
    paired = any(row.get("workplace") == "PHEV" for row in tasks)
    blocks = _stack(result, tasks, paired)
    top = 1.07 * highest
    for row in blocks:
        pixels = (row["_right"] - row["_left"]) * style.WIDTH / stations
        tall = row["time"] / top * _HEIGHT >= _LABEL_SIZE
        if mixed and pixels > 60:
            pixels -= _MARK_WIDTH
        row["_label"] = style.fitting(row["task"], pixels) if tall else ""
    edge = -0.02 if paired else 0.34
    marks = [row | {"_x": row["station"] + edge} for row in result.tables["loads"] if mixed and row["time"]]
    y = alt.Y("_bottom:Q", title=style.in_unit("Load", result.line), scale=alt.Scale(domain=[0, top], nice=False))
    fill = style.kinds({_COMMON: style.WORK, _SPECIAL: style.SPECIAL, _OVER: "#F2B8AE"}, blocks, "_kind", alt.Fill)
    layers = [
        base()
        .mark_rect(stroke="white", strokeWidth=1 if stations < 80 else 0)
        .encode(x=style.station_x("_left", stations), x2="_right:Q", y=y, y2="_top:Q", fill=fill)
        .encode(tooltip=tips("task:N", "name:N", "station:Q", "time:Q")),
        base().mark_text(color=style.DARK_INK, fontSize=_LABEL_SIZE).encode(x="_x:Q", y="_y:Q", text="_label:N"),
    ]
    if marks:
        scales = style.model_scale(result), style.model_scale(result, style.SHAPES)
        layers.append(
            base("models")
            .mark_point(filled=True, opacity=0.95, size=110 if stations < 25 else 35)
            .encode(x="_x:Q", y="time:Q", tooltip=tips("model:N", "station:Q", "time:Q"))
            .encode(color=alt.Color("model:N", title="Load of model", scale=scales[0]))
            .encode(shape=alt.Shape("model:N", title="Load of model", scale=scales[1]))
        )
    if cycle:
        layers.append(base("cycle").mark_rule(strokeDash=[6, 4], strokeWidth=1.5).encode(y="time:Q"))
        layers.append(base("cycle").mark_text(align="left", x="width", dx=5).encode(y="time:Q", text="label:N"))
    line = [{"time": cycle, "label": f"Cycle {with_unit(result, cycle or 0)}"}]
    chart = style.layered(*layers, resolve={"scale": {"fill": "independent"}})
    return style.finish(chart, "Station loads (Yamazumi chart)", _HEIGHT, blocks, models=marks, cycle=line)


def _stack(result: Result, tasks: list[Row], paired: bool) -> list[Row]:
    names = style.task_names(result.line)
    blocks = []
    overloaded = {row["station"] for row in result.tables.get("overloads", [])}
    heights: dict[tuple[int, bool], float] = defaultdict(float)
    for row in tasks:
        station = row["station"]
        special = row.get("workplace") == "PHEV"
        if special:
            kind = _SPECIAL
            left, right = _PHEV_BAR
        else:
            kind = _OVER if station in overloaded else _COMMON
            left, right = _NORMAL_BAR if paired else _WHOLE_BAR
        bottom = heights[station, special]
        heights[station, special] += row["time"]
        blocks.append(
            {"station": station, "task": row["task"], "name": names[row["task"]], "time": row["time"]}
            | ({"workplace": row["workplace"]} if paired else {})
            | {"_kind": kind}
            | {"_left": station + left, "_right": station + right, "_x": station + (left + right) / 2}
            | {"_bottom": bottom, "_top": bottom + row["time"], "_y": bottom + row["time"] / 2}
        )
    return blocks
