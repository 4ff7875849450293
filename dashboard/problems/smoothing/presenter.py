"""The words, figures and defaults of smoothing the load."""

from collections.abc import Collection
from typing import Any

from dashboard.presenter import DESIGN, STATIONS, Metric, Presenter
from mmal_core import Line, Result, Smoothing
from mmal_core.exact import count, show

_METRICS = {
    "j1": Metric("J1: across stations"),
    "j2": Metric("J2: across models"),
    "j3": Metric("J3: across takts"),
    "stations": STATIONS,
    "longest_load": Metric("Longest load", "time"),
}
_METHODS = {
    "pso": "Particle swarm (PSO)",
    "pso-falling": "PSO, falling inertia",
    "pso-annealing": "PSO with annealing",
    "balance-first": "Balance first",
}
_GLOSSARY = {
    "J1: across stations": "The standard deviation of the stations' mean loads. Lower is better.",
    "J2: across models": "How far the models' loads lie from their station's mean. Lower is better.",
    "J3: across takts": "How long stations wait for the slowest one in each takt. Lower is better.",
}


class SmoothingPresenter(Presenter):
    settings = Smoothing
    page = "smoothing"
    title = "Smoothing"
    question = "How even can the load be, across stations, models and takts?"
    section = DESIGN
    example = "smoothing-39"
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY
    not_swept = ("cycle_time", "particles")
    has_model = False

    def headline(self, result: Result) -> str:
        stations = count(result.metrics["stations"], "station")
        longest = self.figure(result, "longest_load")
        lightest = min(row["time"] for row in result.tables["loads"])
        shortest = self.metric("longest_load").text(lightest, result.line)
        unevenness = f"unevenness J = {show(result.objective or 0)}"
        if shortest == longest:
            return f"On {stations}, every unit takes {longest} at each ({unevenness})."
        return f"On {stations}, a unit takes between {shortest} and {longest} at each ({unevenness})."

    def objective(self, settings: Smoothing) -> Metric:
        return Metric("J", "time")

    def sweep_settings(self, line: Line, values: dict[str, Any], varied: Collection[str]) -> dict[str, Any]:
        return {"stations": self.stations(line)} | values | {"cycle_time": None}


SMOOTHING = SmoothingPresenter()
