"""The tasks that are done at more than one station."""

from collections import defaultdict
from collections.abc import Sequence

import altair as alt

from dashboard.charts import style
from dashboard.charts.forms import forms_of, in_pages
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import count

_BAND = 20  # pixels for a task


def duplicates(result: Result) -> Chart:
    tasks = style.distinct(result.tables["duplicates"], "task")
    chart = _duplicates(result, tasks)
    forms_of(chart).pages = lambda size: [_duplicates(result, run) for run in in_pages(tasks, _BAND, size)]
    return style.described(chart, f"The models use different stations for {count(len(tasks), 'task')}.")


def _duplicates(result: Result, shown: Sequence[str]) -> Chart:
    names = style.task_names(result.line)
    stations = int(result.metrics["stations"])
    sharing = defaultdict(list)
    for row in result.tables["duplicates"]:
        if row["task"] in shown:
            sharing[row["task"], row["station"]].append(row)
    gap = min(0.8 / max(map(len, sharing.values()), default=1), 16 * stations / style.WIDTH)
    rows = [
        row
        | {"name": names[row["task"]], "_task": f"{row['task']} {names[row['task']]}".strip()}
        | {"_x": row["station"] + gap * (place - (len(together) - 1) / 2)}
        for together in sharing.values()
        for place, row in enumerate(together)
    ]
    tasks = list(dict.fromkeys(row["_task"] for row in rows))
    x = style.station_x("_x", stations)
    y = alt.Y("_task:N", title="Task", scale=alt.Scale(domain=tasks))
    shapes = alt.Shape("model:N", title="Model", scale=style.model_scale(result, style.SHAPES))
    chart = style.layered(
        base().mark_line(color=style.GREY, opacity=0.5).encode(x=x, y=y, detail="task:N"),
        base()
        .mark_point(filled=True, opacity=1, size=110)
        .encode(x=x, y=y, color=style.model_colour(result), shape=shapes)
        .encode(tooltip=tips("task:N", "name:N", "model:N", "station:Q")),
    )
    return style.finish(chart, "Tasks done at more than one station", len(tasks) * _BAND, rows)
