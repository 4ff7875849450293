"""Who does what when, at stations with two workplaces."""

from collections.abc import Sequence

import altair as alt

from dashboard.charts import style
from dashboard.charts.forms import forms_of, in_pages
from dashboard.charts.lettering import SMALLEST, fitting, lines_within
from dashboard.charts.style import Chart, base, tips
from dashboard.wording.results import with_unit
from mmal_core import Result
from mmal_core.result import Row

TASK = "Task"
PHEV_TASK = "PHEV-only task"
_BAND = 30  # pixels for a workplace
_WAITING = "Waiting for the other worker"
_UTILITY = "Utility work"
_COLOURS = {TASK: style.WORK, PHEV_TASK: style.SPECIAL, _WAITING: style.WAITING, _UTILITY: "#EE8F7E"}


def gantt(result: Result, steps: list[Row], title: str, lane_title: str, limit: float, limit_name: str) -> Chart:
    """Steps have a `lane`, `kind`, `task`, `wait`, `start` and `end`. Work beyond `limit` is utility work."""
    horizon = 1.03 * max([limit, *(step["end"] for step in steps)])
    lanes = style.distinct(steps, "lane")

    def drawn(shown: Sequence[str]) -> Chart:
        its_steps = [step for step in steps if step["lane"] in shown]
        return _gantt(result, its_steps, (title, lane_title, limit_name), limit, horizon)

    chart = drawn(lanes)
    forms_of(chart).pages = lambda size: [drawn(run) for run in in_pages(lanes, _BAND, size)]
    last = max(steps, key=lambda step: step["end"])
    waiting = with_unit(result, round(sum(step["wait"] for step in steps), 2))
    ending = f"The last task ends after {with_unit(result, round(last['end'], 2))}, at workplace {last['lane']}."
    return style.described(chart, f"{ending} Waiting for the other worker takes {waiting} in all.")


def _gantt(result: Result, steps: list[Row], titles: tuple[str, str, str], limit: float, horizon: float) -> Chart:
    title, lane_title, limit_name = titles
    names = style.task_names(result.line)
    bars = []
    lanes = style.distinct(steps, "lane")
    band = style.band_height(len(lanes), _BAND, 1000)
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
                task = step["task"]
                lines = 0 if kind == _WAITING else lines_within(0.8 * band, SMALLEST)
                room = (finish - begin) / horizon * style.WIDTH - 3
                bars.append(
                    {"workplace": step["lane"], "task": step["task"], "name": names[step["task"]], "kind": kind}
                    | {"start": begin, "end": finish, "_middle": (begin + finish) / 2}
                    | {"_label": fitting(f"{task} {names[task]}", room, lines, SMALLEST, short=task)}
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
        style.labels(base(), SMALLEST, color=style.DARK_INK).encode(x="_middle:Q", y=y),
        base("limit").mark_rule(strokeDash=[6, 4], strokeWidth=1.5).encode(x="time:Q"),
        base("limit").mark_text(y=-7, align="right").encode(x="time:Q", text="label:N"),
    )
    return style.finish(chart, title, band * len(lanes), bars, limit=[{"time": limit, "label": limit_name}])
