"""The words, figures and defaults of floating PHEV workers."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from dashboard.presenter import CYCLE_TIME, STATIONS, Metric, Presenter, Way
from dashboard.solving import defaults
from mmal_core import Floating, Line, Result
from mmal_core.exact import count, listing

APPROACHES = {"joint": "Joint", "hierarchical": "Hierarchical"}
_KINDS_OF_WORKER = {"normal_workers": "normal", "jolly_workers": "jolly", "phev_workers": "PHEV"}
_METRICS = {
    "normal_workers": Metric("Normal workers"),
    "jolly_workers": Metric("Jolly workers"),
    "phev_workers": Metric("PHEV workers"),
    "workplaces": Metric("Workplaces"),
    "stations": STATIONS,
    "cycle_time": CYCLE_TIME,
    "phev_share": Metric("PHEV share", "share"),
}
_GLOSSARY = {
    "Hierarchical planning": "First balance for the fewest workplaces, then find the best sequence for that balance.",
    "Joint planning": "Choose the balance and the sequence together. It never needs more workers than doing one first.",
    "Jolly workers": "Helpers who go wherever a heavy model's work runs past the cycle.",
    "Normal workers": "Workers who stay at one station and do the common tasks.",
    "PHEV workers": "Workers who walk with the plug-in hybrids and do the tasks that only those need.",
    "Workplaces": "Places where someone works. A station has a normal one, a PHEV one, or both.",
}


class FloatingPresenter(Presenter):
    settings = Floating
    page = "phev-workers"
    title = "PHEV workers"
    question = "How many workers as the share of plug-in hybrids grows?"
    example = "bmw-p41"
    metrics = _METRICS
    glossary = _GLOSSARY
    counts_phev_times = True

    def headline(self, result: Result) -> str:
        kinds = listing(
            f"{result.metrics[name]} {kind}" for name, kind in _KINDS_OF_WORKER.items() if result.metrics[name]
        )
        return (
            f"{count(result.objective or 0, 'worker')} ({kinds}) at a cycle of {self.figure(result, 'cycle_time')} "
            f"and {self.figure(result, 'phev_share')} PHEVs."
        )

    def objective(self, settings: Floating) -> Metric:
        return Metric("Workers")

    def ways(self, line: Line, values: dict[str, Any]) -> list[Way]:
        if defaults.always_one_model(line):
            return []
        title = "Floating PHEV and jolly workers" if any(model.phev for model in line.models) else "Jolly workers"
        assumes = "A fixed sequence; helpers follow the heavy units."
        return [Way(title, assumes, replace(Floating(**values), approach="joint"))]

    def counted(self, varied: Collection[str]) -> tuple[str, str]:
        return "objective", "workers"


FLOATING = FloatingPresenter()
