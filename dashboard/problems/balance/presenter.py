"""The words, figures and defaults of balancing a line."""

from collections.abc import Collection
from typing import Any

from dashboard.presenter import CYCLE_TIME, DESIGN, STATIONS, Metric, Presenter, Way
from dashboard.solving import defaults
from mmal_core import Balance, Line, Result
from mmal_core.exact import count, listing

MAIN_FIGURES = (
    "operators",
    "stations",
    "theoretical_minimum",
    "efficiency",
    "balance_delay",
    "idle_time",
    "smoothness_index",
    "bottleneck",
)
OPERATORS = Metric("Operators")
_METRICS = {
    "operators": OPERATORS,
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
    "tasks_doubled": Metric("Tasks doubled"),
    "overrun_share": Metric("Units that overrun", "share"),
    "overrun_time": Metric("Time beyond the cycle", "time"),
    "peak_load": Metric("Peak load", "time"),
    "value_adding_share": Metric("Value-adding work", "share"),
    "crossings": Metric("Stations that cross the aisle"),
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
    "Efficiency": "The work in one unit, as a share of the time that all operators have for it.",
    "Most operators at a station": "Operators at one station work in parallel: of three, each does all of its tasks "
    "on every third unit, and so has three cycles for them.",
    "Peak limit": "How many cycles of an operator the heaviest unit may take at a station. With 1.2 it may take 20% "
    "longer than the cycle, while the average must still fit.",
    "Shape": "On a U the line comes back beside itself, so an operator may have tasks on both legs.",
    "Tasks doubled": "Each task counts once for every further operator who has to learn it and have its tools.",
    "Time beyond the cycle": "What a unit takes longer than the operators have for it, summed over the stations and "
    "averaged over the units.",
    "Units that overrun": "The share of units that take longer at some station than its operators have for them.",
    "Value-adding work": "The share of the work, not of the paid time, in tasks that are marked as value-adding.",
    "Zone": "A mounting position or a machine type. Tasks of different zones never share a station.",
    "Positional weight": "A task's time plus the times of all the tasks that must come after it.",
    "Smoothness index": "The root of the summed squared gaps between each station's load and the largest. 0 is "
    "perfectly even.",
    "Theoretical minimum": "The work in one unit over the cycle time, rounded up. No plan has fewer operators.",
}


def figures_for(result: Result) -> list[str]:
    """As many as fit one row: the operators take the place of the balance delay."""
    return [name for name in MAIN_FIGURES if name != "balance_delay" or "operators" not in result.metrics]


def _percent(share: float) -> str:
    """Never rounded to none or to all."""
    if share < 0.01:
        return "Under 1%"
    return "Over 99%" if 0.99 < share < 1 - 1e-9 else f"{share:.0%}"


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
    main_figures = MAIN_FIGURES

    def headline(self, result: Result) -> str:
        assert isinstance(result.settings, Balance)
        stations = count(result.metrics["stations"], "station")
        if "operators" in result.metrics:
            stations = f"{count(result.metrics['operators'], 'operator')} at {stations}"
        if result.settings.shape == "u":
            stations += " on a U"
        cycle = self.figure(result, "cycle_time")
        pins = result.settings.pins
        pinned = f", with {count(len(pins), 'task')} pinned" if pins else ""
        ending = f"{self.figure(result, 'efficiency')} efficient{pinned}."
        if share := result.metrics.get("overrun_share"):
            ending += f" {_percent(share)} of units overrun somewhere."
        if result.settings.stations:
            return f"A cycle of {cycle} with {stations}, {ending}"
        return f"{stations} at a cycle of {cycle}, {ending}"

    def objective(self, settings: Balance) -> Metric:
        if settings.stations:
            return CYCLE_TIME
        return OPERATORS if settings.max_parallel > 1 else STATIONS

    def staffing(self, result: Result, station: int) -> list[str]:
        row = result.tables["stations"][station - 1]
        sentences = [f"Zone: {row['zone']}."] if row.get("zone") else []
        if (operators := row.get("operators", 1)) > 1:
            sentences.append(f"{operators} operators take turns: each does all these tasks on one unit in {operators}.")
        if row.get("crosses"):
            back = [each["task"] for each in result.assignments if each["station"] == station and each["leg"] == "back"]
            sentences.append(f"Across the aisle, on the way back: {listing(back, len(back))}.")
        return sentences

    def sweep_values(self, line: Line) -> dict[str, str]:
        return {"max_parallel": "1:4:1", "peak_limit": "1:1.3:0.05"}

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
