"""A two-sided line from above."""

import textwrap
from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result

_PER_ROW, _LINE, _BELT = 7, 15, 26


def from_above(result: Result) -> Chart:
    """A long line is folded into rows. Heights are in pixels."""
    tasks, helped = (
        defaultdict(list),
        {(r["station"], r["side"]) for r in result.tables["movement"] if r["utility_work"]},
    )
    for row in result.assignments:
        tasks[row["station"], row["side"]].append(row["task"])
    stations = int(result.metrics["stations"])
    across = min(stations, _PER_ROW)
    letters = int(style.WIDTH / across / 7.4)
    wrapped = {key: textwrap.wrap(", ".join(own), letters, max_lines=7, placeholder=" …") for key, own in tasks.items()}
    box = 14 + _LINE * max(2, *map(len, wrapped.values()))
    storey, boxes, words, belts, sides = 2 * box + _BELT + 26, [], [], [], []
    for station in range(1, stations + 1):
        level, column = divmod(station - 1, across)
        belt = level * storey + box + 3
        belts.append({"left": column, "right": column + 1, "top": belt, "bottom": belt + _BELT})
        words.append({"x": column + 0.5, "y": belt + _BELT / 2, "text": f"Station {station} →", "ink": "white"})
        for side, top in (("left", belt - box - 3), ("right", belt + _BELT + 3)):
            own, lines = tasks.get((station, side), []), wrapped.get((station, side), ["no operator"])
            kind = (
                "Needs utility work" if (station, side) in helped else "Operator's tasks, in order" if own else "Unused"
            )
            boxes.append({"station": station, "side": side, "tasks": ", ".join(own), "kind": kind})
            boxes[-1] |= {"_left": column + 0.03, "_right": column + 0.97, "_top": top, "_bottom": top + box}
            words += [
                {
                    "x": column + 0.5,
                    "y": top + box / 2 + _LINE * (index - (len(lines) - 1) / 2),
                    "text": text,
                    "ink": style.DARK_INK,
                }
                for index, text in enumerate(lines)
            ]
            sides += [{"y": top + box / 2, "text": side.capitalize()}] * (column == 0)
    height = -(-stations // across) * storey - 20
    x = alt.X("_left:Q", axis=None, scale=alt.Scale(domain=[0, across], nice=False))
    y = alt.Y("_top:Q", axis=None, scale=alt.Scale(domain=[height, 0], nice=False))
    colours = {"Operator's tasks, in order": style.WORK, "Needs utility work": "#F2B8AE", "Unused": "#E9ECEF"}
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
