"""The charts of a conveyor line."""

from collections import defaultdict

import altair as alt

from dashboard.charts import style
from dashboard.charts.bars import cost_split
from dashboard.charts.duplicates import duplicates
from dashboard.charts.lettering import fitting
from dashboard.charts.movement import all_movement
from dashboard.charts.style import Chart, base, tips
from dashboard.presenter import Gallery
from dashboard.problems.conveyor.presenter import CONVEYOR
from mmal_core import Result
from mmal_core.exact import show
from mmal_core.result import Row

_COST_PARTS = {"station_cost": "Stations", "length_cost": "Length", "duplication_cost": "Duplication"}


def line_to_scale(results: dict[str, Result]) -> Chart:
    results = {name: result for name, result in results.items() if result.has_plan}
    longest = max(result.metrics["length"] for result in results.values())
    rows: list[Row] = []
    for name, result in results.items():
        tasks: dict[int, dict[str, None]] = defaultdict(dict)
        for row in result.assignments:
            tasks[row["station"]][row["task"]] = None
        for row in result.tables["stations"]:
            station = row["station"]
            pixels = row["length"] / longest * (style.WIDTH - 60)
            rows.append(
                {"plan": name, **row, "tasks": ", ".join(tasks[station]), "_end": row["begin"] + row["length"]}
                | {
                    "_middle": row["begin"] + row["length"] / 2,
                    "_colour": style.station_tint(station),
                }
                | {
                    "_title": fitting(f"Station {station}", 0.9 * pixels, short=str(station))
                    if pixels > 70
                    else style.fitting(str(station), pixels)
                }
                | {"_length": style.fitting(show(row["length"], 2), pixels)}
            )
    x = alt.X(
        "begin:Q",
        title="Distance along the line (length units)",
        axis=alt.Axis(tickCount=8),
        scale=alt.Scale(domain=[0, longest], nice=False),
    )
    y = alt.Y("plan:N", title=None, scale=alt.Scale(domain=list(results), paddingInner=0.2))
    chart = style.layered(
        base()
        .mark_bar(stroke="white")
        .encode(
            x=x,
            x2="_end:Q",
            y=y,
            color=alt.Color("_colour:N", scale=None),
            tooltip=tips("station:Q", "length:Q", "tasks:N"),
        ),
        base().mark_text(color=style.DARK_INK, dy=-7, fontWeight="bold").encode(x="_middle:Q", y=y, text="_title:N"),
        base().mark_text(color=style.DARK_INK, dy=8).encode(x="_middle:Q", y=y, text="_length:N"),
    )
    style.finish(chart, "The line to scale, with station lengths", 56 * len(results), rows)
    widest = max(rows, key=lambda row: row["length"])
    station = f"station {widest['station']} is the longest, at {show(widest['length'], 2)}"
    sentence = f"The line is {show(longest, 2)} long; {station}."
    return style.described(chart, sentence if len(results) == 1 else "")


def costs(results: dict[str, Result]) -> Chart:
    return cost_split(results, _COST_PARTS)


def _compared(results: dict[str, Result]) -> list[Chart]:
    return [style.retitled(costs(results), f"Cost ({CONVEYOR.title})"), line_to_scale(results)]


GALLERY = Gallery(
    {
        "line": lambda result: line_to_scale({"This plan": result}),
        "cost": lambda result: costs({"This plan": result}),
        "movement": all_movement,
        "duplicates": duplicates,
    },
    _compared,
)
