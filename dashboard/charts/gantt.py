"""Who does what when, at stations with two workplaces."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.result import Row

_WAITING, _UTILITY = "Waiting for the other worker", "Utility work"
_COLOURS = {"Task": style.WORK, "PHEV-only task": style.SPECIAL, _WAITING: style.WAITING, _UTILITY: "#EE8F7E"}


def workplace_schedule(result: Result) -> Chart:
    steps = [
        row | {"lane": f"{row['station']} {row['workplace']}", "kind": "Task" if normal else "PHEV-only task"}
        for row in sorted(result.tables["schedule"], key=lambda row: (row["station"], row["workplace"] != "normal"))
        for normal in [row["workplace"] == "normal"]
    ]
    return _gantt(
        result, steps, "Schedule within a cycle", "Station and workplace", result.metrics["cycle_time"], "Cycle"
    )


def _gantt(result: Result, steps: list[Row], title: str, lane_title: str, limit: float, limit_name: str) -> Chart:
    names, bars = style.task_names(result.line), []
    horizon = 1.03 * max([limit, *(step["end"] for step in steps)])
    lanes = list(dict.fromkeys(step["lane"] for step in steps))
    band = style.band_height(len(lanes), 32)
    for step in steps:
        start, end = step["start"], step["end"]
        pieces = (
            (_WAITING, start - step["wait"], start),
            (step["kind"], start, min(end, limit)),
            (_UTILITY, max(start, limit), end),
        )
        for kind, begin, finish in pieces:
            if finish - begin > 1e-9:
                text = "" if kind == _WAITING or band < 12 else step["task"]
                bars.append(
                    {"workplace": step["lane"], "task": step["task"], "name": names[step["task"]], "kind": kind}
                    | {"start": begin, "end": finish, "_middle": (begin + finish) / 2}
                    | {"_label": style.fitting(text, (finish - begin) / horizon * style.WIDTH)}
                )
    x = alt.X(
        "start:Q",
        title=style.in_unit("Time in the station", result.line),
        scale=alt.Scale(domain=[0, horizon], nice=False),
    )
    y = alt.Y(
        "workplace:N",
        title=lane_title,
        scale=alt.Scale(domain=lanes, paddingInner=0.2),
        axis=alt.Axis(labelOverlap=True),
    )
    chart = style.layered(
        base()
        .mark_bar(stroke="white", strokeWidth=1)
        .encode(x=x, x2="end:Q", y=y, color=style.kinds(_COLOURS, bars))
        .encode(tooltip=tips("task:N", "name:N", "kind:N", "start:Q", "end:Q")),
        base().mark_text(color=style.DARK_INK).encode(x="_middle:Q", y=y, text="_label:N"),
        base("limit").mark_rule(strokeDash=[6, 4], strokeWidth=1.5).encode(x="time:Q"),
        base("limit").mark_text(y=-7, align="right").encode(x="time:Q", text="label:N"),
    )
    return style.finish(chart, title, band * len(lanes), bars, limit=[{"time": limit, "label": limit_name}])


def unit_schedule(result: Result, unit: int = 1) -> Chart:
    steps = [
        row | {"lane": f"{row['station']} {row['side']}", "kind": "Task"}
        for row in result.tables["schedule"]
        if row["unit"] == unit
    ]
    title = f"Both sides' work on unit {unit}, model {result.sequence[unit - 1]}"
    return _gantt(result, steps, title, "Mated station and side", result.metrics["time_in_station"], "End of station")
