"""The line, takt by takt."""

from dashboard.charts import style
from dashboard.charts.cells import cell_grid
from dashboard.charts.style import Chart, tips
from mmal_core import Result


def workers_by_takt(result: Result) -> Chart:
    rows = []
    for row in result.tables["takts"]:
        helpers = [name for name, there in (("PHEV", row["phev_worker"]), ("jolly", row["overload"])) if there]
        initials = "+".join(name[0].upper() for name in helpers)
        rows.append(row | {"extra_workers": " and ".join(helpers) or "none", "_label": initials})
    title = "Stations by takt (P: a PHEV worker is here; J: a jolly worker helps)"
    tooltip = tips("takt:Q", "station:Q", "model:N", "extra_workers:N", "overload:Q")
    colour = style.model_colour(result)
    chart = cell_grid(rows, title, ("takt", "Takt"), ("station", "Station"), colour, tooltip, opacity=0.85)
    for row in rows:
        row["_light"] = colour["scale"]["range"][colour["scale"]["domain"].index(row["model"])] in style.DARK_COLOURS
    return chart
