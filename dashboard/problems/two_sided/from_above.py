"""A two-sided line from above."""

from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.forms import forms_of, in_pages
from dashboard.charts.lettering import fitting
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result, Task
from mmal_core.exact import ceil_div, count

_PER_ROW = 5  # stations
_LINE = 12.65  # the height of a line of text
_BELT = 26  # the height of the belt
_MOST_LINES = 12
_WORKING = "Operator's tasks, in order"
_HELPED = "Needs utility work"
_UNUSED = "Unused"


def from_above(result: Result) -> Chart:
    """A long line is folded into rows."""
    stations = range(1, int(result.metrics["stations"]) + 1)
    rows = [stations[first : first + _PER_ROW] for first in range(0, len(stations), _PER_ROW)]
    chart = _drawn(result, stations)
    storey = chart["height"] / len(rows)
    forms_of(chart).pages = lambda size: [
        _drawn(result, range(run[0][0], run[-1][-1] + 1)) for run in in_pages(rows, storey, size)
    ]
    operators = count(result.metrics["operators"], "operator")
    return style.described(chart, f"{operators} at {count(len(stations), 'mated station')}.")


def _task_lines(tasks: list[Task], pixels: float) -> list[str]:
    """A line for each task that has a name, if they are few; else the ids in a run."""
    if len(tasks) <= _MOST_LINES and any(task.name for task in tasks):
        return [fitting(f"{task.id} {task.name}", pixels, short=task.id) for task in tasks]
    return [fitting(", ".join(task.id for task in tasks), pixels, _MOST_LINES)]


def _drawn(result: Result, shown: range) -> Chart:
    """Heights are in pixels."""
    by_id = {task.id: task for task in result.line.tasks}
    helped = {(row["station"], row["side"]) for row in result.tables["movement"] if row["utility_work"]}
    tasks = defaultdict(list)
    for row in result.assignments:
        tasks[row["station"], row["side"]].append(row["task"])
    stations = int(result.metrics["stations"])
    across = min(stations, _PER_ROW)
    room = 0.88 * style.WIDTH / across
    wrapped = {place: _task_lines([by_id[task] for task in ids], room) for place, ids in tasks.items()}
    # A run of ids takes more lines in a narrow download.
    needed = [len(lines) if len(lines) > 1 else 3 * lines[0].count("\n") + 3 for lines in wrapped.values()]
    box = 14 + _LINE * min(_MOST_LINES, max(needed))
    storey = 2 * box + _BELT + 26
    boxes, words, belts, sides = [], [], [], []
    for station in shown:
        level, column = divmod(station - shown[0], across)
        belt = level * storey + box + 3
        belts.append({"left": column, "right": column + 1, "top": belt, "bottom": belt + _BELT})
        title = fitting(f"Station {station} →", room, short=str(station))
        words.append({"x": column + 0.5, "y": belt + _BELT / 2, "_label": title, "ink": "white"})
        for side, top in (("left", belt - box - 3), ("right", belt + _BELT + 3)):
            ids = tasks.get((station, side), [])
            kind = _WORKING if ids else _UNUSED
            if (station, side) in helped:
                kind = _HELPED
            boxes.append(
                {"station": station, "side": side, "tasks": ", ".join(ids), "kind": kind}
                | {"_left": column + 0.03, "_right": column + 0.97, "_top": top, "_bottom": top + box}
            )
            lines = wrapped.get((station, side), [fitting("no operator", room)])
            for index, text in enumerate(lines):
                middle = top + box / 2 + _LINE * (index - (len(lines) - 1) / 2)
                words.append({"x": column + 0.5, "y": middle, "_label": text, "ink": style.DARK_INK})
            if column == 0:
                sides.append({"y": top + box / 2, "text": side.capitalize()})
    height = ceil_div(len(shown), across) * storey - 20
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
        style.labels(base("words")).encode(x="x:Q", y="y:Q", color=alt.Color("ink:N", scale=None)),
        base("sides").mark_text(x=-6, align="right", fontSize=12).encode(y="y:Q", text="text:N"),
    )
    return style.finish(chart, "The mated stations from above", height, boxes, belts=belts, words=words, sides=sides)
