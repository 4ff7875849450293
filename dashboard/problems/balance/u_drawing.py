"""A U-line from above: units go out along the top and back along the bottom, and operators stand in the aisle."""

from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base
from mmal_core import Result
from mmal_core.exact import listing, show
from mmal_core.result import Row

# In pixels.
_LINE, _PADDING, _AISLE, _MARGIN = 14, 10, 84, 6
_TURN = 0.5  # stations' widths, at each end of the drawing
_HALF_BOX = 0.46
_MOST_LINES = 8  # of tasks in a box
_MOST_NAMED = 10  # stations; more leave room only for each box's time
_COLOURS = {"Works on one leg": style.WORK, "Crosses the aisle": style.PALETTE[1]}


def u_drawing(result: Result) -> Chart:
    stations = result.tables["stations"]
    work: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for row in result.tables["task_loads"]:
        work[row["station"], row["leg"]].append(row)
    width = style.WIDTH / (len(stations) + 2 * _TURN) * 2 * _HALF_BOX
    named = len(stations) <= _MOST_NAMED
    lines = min(max(map(len, work.values())), _MOST_LINES) if named else 1
    box = lines * _LINE + 2 * _PADDING
    height = 2 * (box + _MARGIN) + _AISLE
    middle = {"out": _MARGIN + box / 2, "back": height - _MARGIN - box / 2}
    names = style.task_names(result.line)
    boxes = []
    labels = []
    for (station, leg), tasks in work.items():
        time = sum(task["time"] for task in tasks)
        boxes.append(
            {"station": station, "leg": leg, "time": time, "tasks": listing((task["task"] for task in tasks), 40)}
            | {"_left": station - _HALF_BOX, "_right": station + _HALF_BOX, "_tint": style.station_tint(station)}
            | {"_top": middle[leg] - box / 2, "_bottom": middle[leg] + box / 2}
        )
        texts = [f"{task['task']} {names[task['task']]}".strip() for task in tasks] if named else [show(time, 1)]
        if len(texts) > lines:
            texts[lines - 1 :] = [f"{len(texts) - lines + 1} more"]
        for place, text in enumerate(texts):
            label = style.fitting(text, width) or style.fitting(tasks[place]["task"] if named else show(time, 0), width)
            labels.append({"x": station, "y": middle[leg] + (place - (len(texts) - 1) / 2) * _LINE, "_label": label})
    operators = [_operator(row, work, height / 2) for row in stations]

    turn = len(stations) + 0.5 + 0.7 * _TURN
    start = 0.5 - 0.8 * _TURN
    corners = (start, middle["out"]), (turn, middle["out"]), (turn, middle["back"]), (start, middle["back"])
    path = [{"x": x, "y": y, "step": step} for step, (x, y) in enumerate(corners)]
    ends = [path[0] | {"shape": "triangle-right", "text": "In"}, path[-1] | {"shape": "triangle-left", "text": "Out"}]
    x_scale = alt.Scale(domain=[0.5 - _TURN, len(stations) + 0.5 + _TURN], nice=False, zero=False)
    y_scale = alt.Scale(domain=[0, height], reverse=True, nice=False)

    def at(x: str = "x", y: str = "y") -> dict:
        return {"x": alt.X(f"{x}:Q", scale=x_scale, axis=None), "y": alt.Y(f"{y}:Q", scale=y_scale, axis=None)}

    size = min(26, 0.9 * width) ** 2
    chart = style.layered(
        base("path").mark_line(color=style.GREY, strokeWidth=5, strokeJoin="round").encode(**at(), order="step:Q"),
        base("ends")
        .mark_point(filled=True, color=style.GREY, size=260, opacity=1)
        .encode(**at(), shape=alt.Shape("shape:N", scale=None)),
        base("ends").mark_text(dy=-16, fontWeight=600).encode(**at(), text="text:N"),
        base("operators").mark_rule(strokeWidth=2, color=style.GREY).encode(**at(y="top"), y2="bottom:Q"),
        base()
        .mark_rect(cornerRadius=4)
        .encode(**at("_left", "_top"), x2="_right:Q", y2="_bottom:Q", fill=alt.Fill("_tint:N", scale=None))
        .encode(tooltip=style.tips("station:Q", "leg:N", "time:Q", "tasks:N")),
        style.labels(base("labels"), color=style.DARK_INK).encode(**at()),
        base("operators")
        .mark_circle(size=size, opacity=1)
        .encode(**at(), color=style.kinds(_COLOURS, operators), tooltip=style.tips("station:Q", "operators:Q")),
        base("operators").mark_text(color=style.DARK_INK, fontWeight=600).encode(**at(), text="number:N"),
    )
    for operator in operators:
        operator["number"] = style.fitting(str(operator["station"]), width)
    notes = ["circles: the stations' operators"]
    if not named:
        notes.append(f"boxes: time in {result.line.time_unit or 'time units'}")
    title = style.with_notes("The U from above", notes)
    drawn = style.finish(chart, title, height, boxes, path=path, ends=ends, labels=labels, operators=operators)
    return style.described(drawn, crossing_sentence(result))


def _operator(station: Row, work: dict[tuple[int, str], list[Row]], aisle: float) -> Row:
    """With a line to each leg that the station works on."""
    number = station["station"]
    return {
        "station": number,
        "operators": station.get("operators", 1),
        "kind": "Crosses the aisle" if station["crosses"] else "Works on one leg",
        "x": number,
        "y": aisle,
        "top": aisle - _AISLE / 2 if (number, "out") in work else aisle,
        "bottom": aisle + _AISLE / 2 if (number, "back") in work else aisle,
    }


def crossing_sentence(result: Result) -> str:
    crossing = [row["station"] for row in result.tables["stations"] if row["crosses"]]
    if not crossing:
        return "Nobody crosses the aisle."
    who = f"The operator of station {crossing[0]} crosses" if len(crossing) == 1 else ""
    who = who or f"The operators of stations {listing(crossing, 12)} cross"
    return f"{who} the aisle. The time for walking is not counted."
