"""The line, takt by takt."""

from dashboard.charts import style
from dashboard.charts.cells import cell_grid, heat_colour, model_cells
from dashboard.charts.style import Chart, tips
from mmal_core import Result
from mmal_core.exact import show


def workers_by_takt(result: Result) -> Chart:
    rows = []
    for row in result.tables["takts"]:
        helpers = [name for name, there in (("PHEV", row["phev_worker"]), ("jolly", row["overload"])) if there]
        initials = "+".join(name[0].upper() for name in helpers)
        rows.append(row | {"extra_workers": " and ".join(helpers) or "none", "_label": initials})
    title = "Stations by takt (P: a PHEV worker is here; J: a jolly worker helps)"
    return model_cells(result, rows, title, tips("takt:Q", "station:Q", "model:N", "extra_workers:N", "overload:Q"))


def load_by_takt(result: Result) -> Chart:
    rows = [row | {"_label": show(row["time"], 0 if row["time"] >= 100 else 1)} for row in result.tables["takts"]]
    colour, tooltip = (
        heat_colour(rows, "time", style.in_unit("Load", result.line)),
        tips("takt:Q", "station:Q", "model:N", "time:Q"),
    )
    return cell_grid(rows, "Load by takt and station", ("takt", "Takt"), ("station", "Station"), colour, tooltip)
