"""The tasks that are done at more than one station."""

from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result


def duplicates(result: Result) -> Chart:
    names = style.task_names(result.line)
    stations = int(result.metrics["stations"])
    sharing = defaultdict(list)
    for row in result.tables["duplicates"]:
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
    return style.finish(
        chart, "Tasks done at more than one station", len(tasks) * style.band_height(len(tasks), 24), rows
    )
