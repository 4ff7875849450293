"""The charts of a smoothed line."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.bars import grouped_bars
from dashboard.charts.cells import cell_grid, heat_colour
from dashboard.charts.style import Chart, tips
from dashboard.charts.yamazumi import yamazumi
from dashboard.presenter import Gallery
from dashboard.wording.results import with_unit
from mmal_core import Result
from mmal_core.exact import show


def model_loads(result: Result) -> Chart:
    rows = [{"group": row["station"], "series": row["model"], "value": row["time"]} for row in result.tables["loads"]]
    colour = alt.Color("series:N", title="Model", scale=style.model_scale(result))
    chart = grouped_bars(rows, "Load by station and model", "Station", style.in_unit("Load", result.line), colour)
    longest = max(rows, key=lambda row: row["value"])
    where = f"for {longest['series']} at station {longest['group']}"
    return style.described(chart, f"The longest load is {with_unit(result, longest['value'])}, {where}.")


def load_by_takt(result: Result) -> Chart:
    rows = [row | {"_label": show(row["time"], 0 if row["time"] >= 100 else 1)} for row in result.tables["takts"]]
    colour = heat_colour(rows, "time", style.in_unit("Load", result.line))
    tooltip = tips("takt:Q", "station:Q", "model:N", "time:Q")
    return cell_grid(rows, "Load by takt and station", ("takt", "Takt"), ("station", "Station"), colour, tooltip)


GALLERY = Gallery({"loads": model_loads, "takts": load_by_takt, "yamazumi": yamazumi})
