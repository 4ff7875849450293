"""The words, figures and defaults of a conveyor line."""

from collections.abc import Collection

from dashboard.presenter import COST, CYCLE_TIME, DESIGN, STATIONS, Metric, Presenter
from mmal_core import Conveyor, Line, Result
from mmal_core.exact import count

ASSIGNMENTS = {"fixed": "Fixed", "model": "By model", "unit": "By unit"}
MOTIONS = {"continuous": "Continuous", "intermittent": "Intermittent"}
_METRICS = {
    "stations": STATIONS,
    "length": Metric("Length"),
    "duplicates": Metric("Duplicates"),
    "length_cost": Metric("Length cost", "money"),
    "station_cost": Metric("Station cost", "money"),
    "duplication_cost": Metric("Duplication cost", "money"),
    "total_cost": Metric("Total cost", "money"),
    "cycle_time": CYCLE_TIME,
}
_METHODS = {"genetic": "Hybrid genetic algorithm"}
_GLOSSARY = {
    "Per-unit assignment": "A task may be done at different stations even for two units of the same model.",
    "Station cost": "What opening one more station costs, in the same money as length and duplicates.",
}


class ConveyorPresenter(Presenter):
    settings = Conveyor
    page = "conveyor"
    title = "Conveyor"
    question = "How long is the line, and is duplicating a task worth it?"
    section = DESIGN
    example = "conveyor-7"
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY

    def headline(self, result: Result) -> str:
        stations = count(result.metrics["stations"], "station")
        duplicates = count(result.metrics["duplicates"], "duplicate")
        length = self.figure(result, "length")
        return f"{stations}, {length} long, with {duplicates}: a cost of {self.figure(result, 'total_cost')}."

    def objective(self, settings: Conveyor) -> Metric:
        return COST

    def sweep_values(self, line: Line) -> dict[str, str]:
        return {"station_cost": "10, 50, 200, 500", "speed": "0.5, 1, 2"}

    def counted(self, varied: Collection[str]) -> tuple[str, str]:
        """The setting `stations` is only a limit, so the stations are worth counting even where it varies."""
        return "stations", "stations"


CONVEYOR = ConveyorPresenter()
