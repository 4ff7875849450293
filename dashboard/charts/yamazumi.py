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
_COMMON, _SPECIAL, _OVER = "Task (mean time)", "PHEV-only task", "Task in an overloaded station"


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
    loads, cycle = result.tables["loads"], result.metrics.get("cycle_time")
    (stations, highest), models = shared or extent(result), len(result.tables["demand"])
    paired = any(row.get("workplace") == "PHEV" for row in tasks)
    blocks = _stack(result, tasks, paired)
    top = 1.07 * highest
    for row in blocks:
        pixels = (row["_right"] - row["_left"]) * style.WIDTH / stations
        tall = row["time"] / top * _HEIGHT >= 10.5
        row["_label"] = style.fitting(row["task"], pixels - (22 if models > 1 and pixels > 60 else 0)) if tall else ""
    edge = -0.02 if paired else 0.34
    marks = [row | {"_x": row["station"] + edge} for row in loads if models > 1 and row["time"]]
    y = alt.Y("_bottom:Q", title=style.in_unit("Load", result.line), scale=alt.Scale(domain=[0, top], nice=False))
    fill = style.kinds({_COMMON: style.WORK, _SPECIAL: style.SPECIAL, _OVER: "#F2B8AE"}, blocks, "_kind", alt.Fill)
    layers = [
        base()
        .mark_rect(stroke="white", strokeWidth=1 if stations < 80 else 0)
        .encode(x=style.station_x("_left", stations), x2="_right:Q", y=y, y2="_top:Q", fill=fill)
        .encode(tooltip=tips("task:N", "name:N", "station:Q", "time:Q")),
        base().mark_text(color=style.DARK_INK, fontSize=10.5).encode(x="_x:Q", y="_y:Q", text="_label:N"),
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
    names, blocks = style.task_names(result.line), []
    overloaded = {row["station"] for row in result.tables.get("overloads", [])}
    heights: dict[tuple[int, bool], float] = defaultdict(float)
    for row in tasks:
        station, special = row["station"], row.get("workplace") == "PHEV"
        left, right = (0.08, 0.42) if special else (-0.42, 0.04) if paired else (-0.4, 0.4)
        bottom = heights[station, special]
        heights[station, special] += row["time"]
        blocks.append(
            {"station": station, "task": row["task"], "name": names[row["task"]], "time": row["time"]}
            | ({"workplace": row["workplace"]} if paired else {})
            | {"_kind": _SPECIAL if special else _OVER if station in overloaded else _COMMON}
            | {"_left": station + left, "_right": station + right, "_x": station + (left + right) / 2}
            | {"_bottom": bottom, "_top": bottom + row["time"], "_y": bottom + row["time"] / 2}
        )
    return blocks
