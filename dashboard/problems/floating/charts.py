"""The charts of a line with floating PHEV workers."""

from dashboard.charts.cells import model_cells
from dashboard.charts.gantt import PHEV_TASK, TASK, gantt
from dashboard.charts.style import Chart, tips
from dashboard.charts.yamazumi import yamazumi
from dashboard.presenter import Gallery
from mmal_core import Result


def workplace_schedule(result: Result) -> Chart:
    rows = sorted(result.tables["schedule"], key=lambda row: (row["station"], row["workplace"] != "normal"))
    steps = [
        row
        | {"lane": f"{row['station']} {row['workplace']}", "kind": TASK if row["workplace"] == "normal" else PHEV_TASK}
        for row in rows
    ]
    return gantt(
        result, steps, "Schedule within a cycle", "Station and workplace", result.metrics["cycle_time"], "Cycle"
    )


def workers_by_takt(result: Result) -> Chart:
    rows = []
    for row in result.tables["takts"]:
        helpers = [name for name, there in (("PHEV", row["phev_worker"]), ("jolly", row["overload"])) if there]
        initials = "+".join(name[0].upper() for name in helpers)
        rows.append(row | {"extra_workers": " and ".join(helpers) or "none", "_label": initials})
    title = "Stations by takt (P: a PHEV worker is here; J: a jolly worker helps)"
    return model_cells(result, rows, title, tips("takt:Q", "station:Q", "model:N", "extra_workers:N", "overload:Q"))


GALLERY = Gallery({"loads": yamazumi, "schedule": workplace_schedule, "takts": workers_by_takt})
