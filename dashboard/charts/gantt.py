"""Who does what when, at stations with two workplaces."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.result import Row

TASK = "Task"
PHEV_TASK = "PHEV-only task"
_WAITING = "Waiting for the other worker"
_UTILITY = "Utility work"
_COLOURS = {TASK: style.WORK, PHEV_TASK: style.SPECIAL, _WAITING: style.WAITING, _UTILITY: "#EE8F7E"}


def gantt(result: Result, steps: list[Row], title: str, lane_title: str, limit: float, limit_name: str) -> Chart:
    """Steps have a `lane`, `kind`, `task`, `wait`, `start` and `end`. Work beyond `limit` is utility work."""
    names = style.task_names(result.line)
    bars = []
    horizon = 1.03 * max([limit, *(step["end"] for step in steps)])
    lanes = style.distinct(steps, "lane")
    band = style.band_height(len(lanes), 32)
    for step in steps:
        start = step["start"]
        end = step["end"]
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
