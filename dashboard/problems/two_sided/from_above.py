"""A two-sided line from above."""

import textwrap
from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import ceil_div

_PER_ROW = 7  # stations
_LINE = 15  # the height of a line of text
_BELT = 26  # the height of the belt
_LETTER_WIDTH = 7.4
_WORKING = "Operator's tasks, in order"
_HELPED = "Needs utility work"
_UNUSED = "Unused"


def from_above(result: Result) -> Chart:
    """A long line is folded into rows. Heights are in pixels."""
    helped = {(row["station"], row["side"]) for row in result.tables["movement"] if row["utility_work"]}
    tasks = defaultdict(list)
    for row in result.assignments:
        tasks[row["station"], row["side"]].append(row["task"])
    stations = int(result.metrics["stations"])
    across = min(stations, _PER_ROW)
    letters = int(style.WIDTH / across / _LETTER_WIDTH)
    wrapped = {
        place: textwrap.wrap(", ".join(ids), letters, max_lines=7, placeholder=" …") for place, ids in tasks.items()
    }
    box = 14 + _LINE * max(2, *map(len, wrapped.values()))
    storey = 2 * box + _BELT + 26
    boxes, words, belts, sides = [], [], [], []
    for station in range(1, stations + 1):
        level, column = divmod(station - 1, across)
        belt = level * storey + box + 3
        belts.append({"left": column, "right": column + 1, "top": belt, "bottom": belt + _BELT})
        words.append({"x": column + 0.5, "y": belt + _BELT / 2, "text": f"Station {station} →", "ink": "white"})
        for side, top in (("left", belt - box - 3), ("right", belt + _BELT + 3)):
            ids = tasks.get((station, side), [])
            kind = _WORKING if ids else _UNUSED
            if (station, side) in helped:
                kind = _HELPED
            boxes.append(
                {"station": station, "side": side, "tasks": ", ".join(ids), "kind": kind}
                | {"_left": column + 0.03, "_right": column + 0.97, "_top": top, "_bottom": top + box}
            )
            lines = wrapped.get((station, side), ["no operator"])
            for index, text in enumerate(lines):
                middle = top + box / 2 + _LINE * (index - (len(lines) - 1) / 2)
                words.append({"x": column + 0.5, "y": middle, "text": text, "ink": style.DARK_INK})
            if column == 0:
                sides.append({"y": top + box / 2, "text": side.capitalize()})
    height = ceil_div(stations, across) * storey - 20
    x = alt.X("_left:Q", axis=None, scale=alt.Scale(domain=[0, across], nice=False))
    y = alt.Y("_top:Q", axis=None, scale=alt.Scale(domain=[height, 0], nice=False))
    colours = {_WORKING: style.WORK, _HELPED: "#F2B8AE", _UNUSED: "#E9ECEF"}
    chart = style.layered(
        base()
        .mark_rect(cornerRadius=5)
        .encode(
            x=x,
            x2="_right:Q",
            y=y,
            y2="_bottom:Q",
            fill=style.kinds(colours, boxes, channel=alt.Fill),
            tooltip=tips("station:Q", "side:N", "tasks:N"),
        ),
        base("belts")
        .mark_rect(color="#58626D", stroke="#58626D")
        .encode(x="left:Q", x2="right:Q", y="top:Q", y2="bottom:Q"),
        base("words")
        .mark_text(fontSize=12)
        .encode(x="x:Q", y="y:Q", text="text:N", color=alt.Color("ink:N", scale=None)),
        base("sides").mark_text(x=-6, align="right", fontSize=12).encode(y="y:Q", text="text:N"),
    )
    return style.finish(chart, "The mated stations from above", height, boxes, belts=belts, words=words, sides=sides)
