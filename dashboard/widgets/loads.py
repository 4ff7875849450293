"""The Yamazumi chart on a page, with its choice of model and colours."""

from dashboard.charts.stacks import colourings
from dashboard.charts.yamazumi import yamazumi
from dashboard.widgets import chart, controls
from mmal_core import Result


def show(result: Result) -> None:
    """Once on a page. A choice that the line has no data for is out of sight."""
    names = [row["model"] for row in result.tables["demand"]]
    models = {"": "Mean of all models"} | {name: f"Model {name}" for name in names if len(names) > 1}
    colours = {"": "Plain colours"} | {name: f"By {title.lower()}" for name, title in colourings(result).items()}

    def choices() -> None:
        if len(models) > 1:
            controls.menu("loads_of", "Loads of", models, width=190, label_visibility="collapsed")
        if len(colours) > 1:
            controls.menu("colour_by", "Colour", colours, width=170, label_visibility="collapsed")

    model = controls.chosen("loads_of", models)
    colour_by = controls.chosen("colour_by", colours)
    chart.show(yamazumi(result, model=model, colour_by=colour_by), choices)
