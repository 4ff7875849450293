"""The words, figures and defaults of a two-sided line."""

from dashboard.presenter import CYCLE_TIME, DESIGN, STATIONS, Metric, Presenter
from dashboard.solving import defaults
from mmal_core import Line, Result, TwoSided
from mmal_core.exact import count

_SIDES = 2
_METRICS = {
    "stations": STATIONS,
    "operators": Metric("Operators"),
    "utility_work": Metric("Utility work", "time"),
    "idle_time": Metric("Idle time", "time"),
    "waiting_time": Metric("Waiting time", "time"),
    "left_behind": Metric("Left behind", "time"),
    "cycle_time": CYCLE_TIME,
    "time_in_station": Metric("Time in station", "time"),
}
_METHODS = {"search": "Search alone", "balance-first": "Balance first"}
_GLOSSARY = {
    "Left behind": "How late the operators are after the last unit of a sequence, summed.",
    "Mated station": "A left and a right workplace that face each other and work on the same unit.",
    "Utility work": "Work that is not finished within the station, and that a helper must take over.",
    "Waiting time": "The part of the idle time in which an operator waits for a task on the other side.",
}


class TwoSidedPresenter(Presenter):
    settings = TwoSided
    page = "two-sided"
    title = "Two-sided"
    question = "Who works left and right, and how much help do they need?"
    section = DESIGN
    example = "truck-cabs"
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY

    def headline(self, result: Result) -> str:
        stations = count(result.metrics["stations"], "mated station")
        operators = count(result.metrics["operators"], "operator")
        utility = f"{self.figure(result, 'utility_work')} of" if result.metrics["utility_work"] else "no"
        units = count(len(result.sequence), "unit")
        return f"{stations} with {operators}: {utility} utility work in a sequence of {units}."

    def objective(self, settings: TwoSided) -> Metric:
        return Metric("Lost time", "time") if settings.stations else Metric("Mated stations")

    def stations(self, line: Line) -> int:
        return defaults.usable_stations(line, defaults.stations_for(line, defaults.mean_work(line) / _SIDES))

    def sweep_values(self, line: Line) -> dict[str, str]:
        cycle = defaults.cycle_time(line)
        lengths = defaults.grid(cycle, 1.6 * cycle, 5)
        return {"station_length": ", ".join(map(str, lengths)), "speed": "0.5, 1, 2"}


TWO_SIDED = TwoSidedPresenter()
