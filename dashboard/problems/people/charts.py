"""The Yamazumi by person, and what each absence costs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import altair as alt

from dashboard.charts import style
from dashboard.charts.forms import Plot, forms_of
from dashboard.charts.style import Chart, base, tips
from dashboard.charts.yamazumi import office_plot
from dashboard.presenter import CYCLE_TIME, Gallery
from dashboard.problems.people.sentences import Loss, percent, takt_of
from mmal_core import Result
from mmal_core.result import Row

_KNOWN, _MOVED, _TO_LEARN = "Task, at this person's pace", "Moved from today's station", "To be trained"
_SURE, _UNSURE, _STOPS = "Proved", "Best plans found, not proved", "No plan"
_SHORTEST_NAME = 12  # letters; the id says more than a shorter piece
_LABEL_ROOM = 0.9  # of a task's bar
_FARTHEST_TAKT = 3  # cycles; a takt beyond that would squeeze the bars, and is left out


def by_person(result: Result) -> Chart:
    """The bars lie, so that there is room for the names of people and tasks."""
    cycle, takt = result.objective or 0, takt_of(result)
    lanes = {
        row["station"]: f"{row.get('name') or row['station']} · {row['worker']}" for row in result.tables["stations"]
    }
    limits: list[Row] = [{"time": cycle, "label": f"Cycle {CYCLE_TIME.text(cycle, result.line)}"}]
    if takt and takt <= _FARTHEST_TAKT * cycle:
        limits.append({"time": takt, "label": f"Takt {CYCLE_TIME.text(takt, result.line)}"})
    end = 1.02 * max(row["time"] for row in limits) or 1
    blocks = _blocks(result, lanes, end)
    x = alt.X("_start:Q", title=style.in_unit("Mean load", result.line), scale=alt.Scale(domain=[0, end], nice=False))
    x = x.axis(tickCount=8, grid=False)
    y = alt.Y("_lane:N", title="Station and person", scale=alt.Scale(domain=list(lanes.values()), paddingInner=0.15))
    fill = style.kinds({_KNOWN: style.WORK, _MOVED: style.SPECIAL, _TO_LEARN: "#A2DAC5"}, blocks, "_kind")
    if all(block["_kind"] == _KNOWN for block in blocks):
        fill = alt.value(style.WORK)
    tooltip = tips("worker:N", "station:Q", "task:N", "name:N", "time:Q")
    layers = [base().mark_bar(stroke="white").encode(x=x, x2="_end:Q", y=y, color=fill, tooltip=tooltip)]
    for limit, look, lift in (("cycle", {"strokeDash": [6, 4]}, -7), ("takt", {"color": style.ALARM}, -20)):
        layers.append(base(limit).mark_rule(strokeWidth=1.5, opacity=0.7, **look).encode(x="time:Q"))
        ink = {"color": look["color"]} if "color" in look else {}
        layers.append(base(limit).mark_text(align="right", y=0, dy=lift, **ink).encode(x="time:Q", text="label:N"))
    layers.append(base().mark_text(color=style.DARK_INK).encode(x="_middle:Q", y=y, text="_label:N", tooltip=tooltip))
    height = len(lanes) * max(16, style.band_height(len(lanes), 30, 400))
    title = "Load by person (Yamazumi chart)"
    chart = style.finish(style.layered(*layers), title, height, blocks, cycle=limits[:1], takt=limits[1:])
    forms_of(chart).plot = partial(_for_office, result)
    return chart


def _for_office(result: Result) -> Plot:
    return replace(office_plot(result), sideways=True)


def _blocks(result: Result, lanes: Mapping[int, str], end: float) -> list[Row]:
    names = style.task_names(result.line)
    workers = {row["station"]: row["worker"] for row in result.tables["stations"]}
    is_limited = getattr(result.settings, "max_moves", None) is not None
    kinds = {row["task"]: _MOVED for row in result.tables.get("moves", []) if is_limited}
    kinds |= {row["task"]: _TO_LEARN for row in result.tables.get("trainings", [])}
    done: dict[int, float] = defaultdict(float)
    blocks = []
    for row in result.tables["task_loads"]:
        station, task, time = row["station"], row["task"], row["time"]
        pixels = _LABEL_ROOM * time / end * style.WIDTH
        start = done[station]
        done[station] += time
        blocks.append(
            {"worker": workers[station], "station": station, "task": task, "name": names[task], "time": time}
            | {"_lane": lanes[station], "_start": start, "_end": start + time, "_middle": start + time / 2}
            | {
                "_kind": kinds.get(task, _KNOWN),
                "_label": _label(task, names[task], pixels),
            }
        )
    return blocks


def _label(task: str, name: str, pixels: float) -> str:
    fitted = style.fitting(name, pixels)
    says_enough = bool(name) and len(fitted) >= min(len(name), _SHORTEST_NAME)
    return fitted if says_enough else style.fitting(task, pixels)


def absences(losses: Mapping[str, Loss | None], remarks: Mapping[str, str]) -> Chart:
    """`remarks` follow the bars. Somebody whose answer is not known yet keeps an empty row."""
    rows: list[Row] = []
    for name, loss in losses.items():
        if loss:
            kind = _STOPS if loss.stops else _SURE if loss.sure else _UNSURE
            share = percent(loss.share) if loss.sure else f"{percent(loss.share)} so far"
            label = remarks[name] if loss.stops else f"{share}: {remarks[name]}"
            rows.append({"absent": name, "loss": loss.share, "status": kind, "remark": remarks[name], "_label": label})
    longest = max((row["loss"] for row in rows if row["status"] != _STOPS), default=0) or 0.1
    for row in rows:  # a stop would dwarf all else, so it is only a mark
        row["_bar"] = longest / 50 if row["status"] == _STOPS else row["loss"]
    order = [row["absent"] for row in sorted(rows, key=lambda row: -row["loss"])]
    order += [name for name, loss in losses.items() if not loss]
    x = alt.X("_bar:Q", title="Output lost", scale=alt.Scale(domain=[0, min(2 * longest, 1)], nice=False))
    x = x.axis(format=".1~%", tickCount=6)
    y = alt.Y("absent:N", title="If absent", scale=alt.Scale(domain=order, paddingInner=0.25))
    colour = style.kinds({_STOPS: style.ALARM, _SURE: style.PALETTE[0], _UNSURE: style.WORK}, rows, "status")
    chart = style.layered(
        base().mark_bar().encode(x=x, y=y, color=colour, tooltip=tips("absent:N", "status:N", "remark:N")),
        base().mark_text(align="left", dx=5, fontSize=12, limit=620).encode(x=x, y=y, text="_label:N"),
    )
    height = len(order) * max(16, style.band_height(len(order), 26, 340))
    style.finish(chart, "What each person's absence would cost", height, rows)
    points = [(row["absent"], row["status"], 100 * row["loss"]) for row in sorted(rows, key=lambda row: -row["loss"])]
    return style.editable(chart, "stacked", points, colour, "If absent", "Output lost (%)")


GALLERY = Gallery({"loads": by_person})
