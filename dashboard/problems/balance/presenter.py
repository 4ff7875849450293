"""The words, figures and defaults of balancing a line."""

from collections.abc import Collection
from typing import Any

from dashboard.presenter import CYCLE_TIME, DESIGN, STATIONS, Metric, Presenter, Way
from dashboard.solving import defaults
from mmal_core import Balance, Line, Result
from mmal_core.exact import count

MAIN_FIGURES = (
    "stations",
    "theoretical_minimum",
    "efficiency",
    "balance_delay",
    "idle_time",
    "smoothness_index",
    "bottleneck",
)
_METRICS = {
    "stations": STATIONS,
    "cycle_time": CYCLE_TIME,
    "efficiency": Metric("Efficiency", "share"),
    "balance_delay": Metric("Balance delay", "share"),
    "idle_time": Metric("Idle time", "time"),
    "smoothness_index": Metric("Smoothness index", "time"),
    "theoretical_minimum": Metric("Theoretical minimum"),
    "bottleneck": Metric("Bottleneck", "station"),
    "longest_load": Metric("Longest load", "time"),
    "tasks_moved": Metric("Tasks moved"),
}
_METHODS = {
    "positional-weight": "Ranked positional weight",
    "largest-candidate": "Largest candidate",
    "most-followers": "Most followers",
    "shortest-task": "Shortest task",
    "kilbridge-wester": "Kilbridge-Wester",
    "comsoal": "COMSOAL",
}
_GLOSSARY = {
    "Balance delay": "The share of paid time in which stations stand idle: 100% less the efficiency.",
    "Bottleneck": "The station with the largest load. It sets the shortest cycle that this plan allows.",
    "Efficiency": "The work in one unit, as a share of the time that all stations have for it.",
    "Positional weight": "A task's time plus the times of all the tasks that must come after it.",
    "Smoothness index": "The root of the summed squared gaps between each station's load and the largest. 0 is "
    "perfectly even.",
    "Theoretical minimum": "The work in one unit over the cycle time, rounded up. No plan has fewer stations.",
}


class BalancePresenter(Presenter):
    settings = Balance
    page = "balance"
    title = "Balance"
    question = "How few stations, or how short a cycle?"
    section = DESIGN
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY
    not_swept = ("pins",)

    def headline(self, result: Result) -> str:
        assert isinstance(result.settings, Balance)
        stations = count(result.metrics["stations"], "station")
        cycle = self.figure(result, "cycle_time")
        pins = result.settings.pins
        pinned = f", with {count(len(pins), 'task')} pinned" if pins else ""
        ending = f"{self.figure(result, 'efficiency')} efficient{pinned}."
        if result.settings.stations:
            return f"A cycle of {cycle} with {stations}, {ending}"
        return f"{stations} at a cycle of {cycle}, {ending}"

    def objective(self, settings: Balance) -> Metric:
        return CYCLE_TIME if settings.stations else STATIONS

    def sweep_settings(self, line: Line, values: dict[str, Any], varied: Collection[str]) -> dict[str, Any]:
        """A balance takes a cycle time or stations, never both."""
        stations_given = "cycle_time" not in varied and ("stations" in varied or "stations" in values)
        dropped = "max_moves", "cycle_time" if stations_given else "stations"
        return {name: value for name, value in values.items() if name not in dropped}

    def ways(self, line: Line, values: dict[str, Any]) -> list[Way]:
        shared = {
            name: values[name]
            for name in ("cycle_time", "mix", "phev_share", "mps_size", "time_limit")
            if name in values
        }
        if len(defaults.built_models(line)) == 1:
            return [
                Way("One worker at each station", "Everyone stays at a station and works alone.", Balance(**shared))
            ]
        assumes = "Any order of products; one worker at each station."
        return [Way("Every model fits every station", assumes, Balance(**shared, load="peak"), any_share=True)]

    def opening_view(self, settings: Balance) -> str | None:
        return None if settings.max_moves is None else "today"


BALANCE = BalancePresenter()
