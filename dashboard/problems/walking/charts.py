"""Crews and equipment along a line with walking workers."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.bars import cost_split, grouped_bars
from dashboard.charts.cells import cell_grid, heat_colour, model_cells
from dashboard.charts.duplicates import duplicates
from dashboard.charts.style import Chart, tips
from dashboard.presenter import Gallery
from dashboard.problems.walking.presenter import WALKING
from mmal_core import Result
from mmal_core.exact import count
from mmal_core.result import Row

_COST_PARTS = {"worker_cost": "Workers", "equipment_cost": "Equipment"}
_STATION = "station", "Station"


def crews(result: Result) -> Chart:
    rows: list[Row] = [row | {"_label": str(row["crew"])} for row in result.tables["crews"]]
    colour = heat_colour(rows, "crew", "Workers")
    tooltip = tips("model:N", "station:Q", "crew:Q", "time:Q")
    chart = cell_grid(rows, "Crews by model and station", _STATION, ("model", "Model"), colour, tooltip)
    largest = max(rows, key=lambda row: row["crew"])
    where = f"for {largest['model']} at station {largest['station']}"
    return style.described(chart, f"The largest crew is {count(largest['crew'], 'worker')}, {where}.")


def equipment(result: Result) -> Chart:
    bought = {(row["name"], row["station"]): row for row in result.equipment}
    rows = [
        bought.get((name, station), {"station": station, "name": name, "count": 0, "cost": 0})
        for name in dict.fromkeys(tool.name for tool in result.line.equipment)
        for station in range(1, int(result.metrics["stations"]) + 1)
    ]
    rows = [row | {"_label": str(row["count"] or "")} for row in rows]
    colour = heat_colour(rows, "count", "Pieces")
    tooltip = tips("name:N", "station:Q", "count:Q", "cost:Q")
    return cell_grid(rows, "Equipment by station", _STATION, ("name", "Equipment"), colour, tooltip)


def worst_picture(result: Result) -> Chart:
    rows = result.tables["worst_picture"]
    title = f"The worst picture of the line needs {count(result.metrics['workers'], 'worker')}"
    axis = style.value_axis([0, *(row["crew"] for row in rows)])
    colour = style.model_colour(result, rows)
    bars = (
        style.base()
        .mark_bar()
        .encode(x=alt.X("station:O", title="Station", axis=alt.Axis(labelOverlap=True)), color=colour)
        .encode(y=alt.Y("crew:Q", title="Crew (workers)", axis=axis), tooltip=tips("station:Q", "model:N", "crew:Q"))
    )
    style.finish(bars, title, 150, rows)
    points = [(str(row["station"]), row["model"], row["crew"]) for row in rows]
    return style.editable(bars, "stacked", points, colour, "Station", "Crew (workers)")


def crews_by_takt(result: Result, takts: list[Row]) -> Chart:
    rows = [row | {"_label": str(row["crew"])} for row in takts]
    return model_cells(result, rows, "Crews takt by takt", tips("takt:Q", "station:Q", "model:N", "crew:Q"))


def costs(results: dict[str, Result]) -> Chart:
    return cost_split(results, _COST_PARTS)


def _compared(results: dict[str, Result]) -> list[Chart]:
    rows = [
        {"group": row["station"], "series": name, "value": row["crew"]}
        for name, result in results.items()
        for row in result.tables["worst_picture"]
    ]
    return [
        style.retitled(costs(results), f"Cost ({WALKING.title})"),
        grouped_bars(rows, "Crews in the worst picture", "Station", "Workers"),
    ]


GALLERY = Gallery(
    {
        "crews": crews,
        "worst_picture": worst_picture,
        "cost": lambda result: costs({"This plan": result}),
        "equipment": equipment,
        "duplicates": duplicates,
    },
    _compared,
)
