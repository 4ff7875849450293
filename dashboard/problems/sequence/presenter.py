"""The words, figures and defaults of a day's launch order."""

from collections.abc import Collection
from typing import Any

from dashboard.presenter import CYCLE_TIME, SHIFT, STATIONS, Metric, Presenter
from dashboard.solving.clock import duration
from mmal_core import Line, Result, Sequence
from mmal_core.day.units import follows_orders, units_in_shift
from mmal_core.exact import count, show

_METRICS = {
    "violations": Metric("Violations"),
    "overload": Metric("Overload", "time"),
    "violations_before": Metric("Violations before"),
    "overload_before": Metric("Overload before", "time"),
    "overload_bound": Metric("Unavoidable overload, at least", "time"),
    "helpers": Metric("Helpers at once"),
    "unevenness": Metric("Unevenness of the mix"),
    "units": Metric("Units"),
    "stations": STATIONS,
    "workers": Metric("Workers"),
    "cycle_time": CYCLE_TIME,
}
_METHODS = {"goal-chasing": "Goal chasing", "batches": "Batches"}
_GLOSSARY = {
    "Overload": "Work that an operator cannot finish before the unit leaves the window, and that a helper does.",
    "Window (cycles)": "How long an operator can stay with one unit. Time beyond the cycle delays the next unit.",
    "Violations": "The units too many, summed over every run of units that a spacing rule looks at, times its weight.",
    "Spacing rule": "At most so many units with an option, or of a model, in any so many in a row.",
    "Helpers at once": "The most helpers who are busy at one moment, if each comes as late as possible.",
    "Frozen orders": "The first orders of the day, which are already on their way and keep their places.",
    "Goal chasing": "Toyota's rule: launch next the unit that keeps the use of everything closest to its even rate.",
}


def former_order(result: Result) -> str:
    """What the figures “before” are of."""
    has_orders = follows_orders(result.line, result.settings.mix, result.settings.phev_share)
    return "today's order" if has_orders else "a random order"


def launch_list(result: Result) -> list[list[Any]]:
    """With a header, and without the columns that this day leaves empty."""
    unit = f" ({result.line.time_unit})" if result.line.time_unit else ""
    titles = {"position": "Position", "id": "Order", "model": "Model", "options": "Options"}
    if former_order(result) == "today's order":
        titles["was"] = "Position today"
    titles |= {"overload": f"Help{unit}", "breaks": "Breaks the rule"}
    rows = result.tables["orders"]
    used = [key for key in titles if any(row.get(key) for row in rows)]

    def cell(value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value

    return [[titles[key] for key in used], *([cell(row.get(key, "")) for key in used] for row in rows)]


class SequencePresenter(Presenter):
    settings = Sequence
    page = "day"
    title = "Day"
    question = "In which order do I launch the day's units, how much help is needed, and how many come off the line?"
    section = SHIFT
    example = "cars-day"
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY
    main_figures = ("overload", "overload_before", "violations", "helpers")
    not_swept = ("plan", "mps_size")

    def headline(self, result: Result) -> str:
        metrics, line = result.metrics, result.line
        overload, before = metrics["overload"], metrics["overload_before"]
        needs = f"needs {duration(overload, line, before)} of help" if overload else "needs no help"
        needs += f" for {count(metrics['units'], 'unit')}"
        then = [duration(before, line)] if before != overload else []
        if line.spacing:
            violations, violations_before = metrics["violations"], metrics["violations_before"]
            breaks = f"has {count(violations, 'violation')}" if violations else "keeps every spacing rule"
            needs = f"{breaks} and {needs}"
            then = [count(violations_before, "violation"), *then] if violations_before != violations else then
        against = f"against {' and '.join(then)} in" if then else "the same as"
        return f"This order {needs}, {against} {former_order(result)}."

    def objective(self, settings: Sequence) -> Metric:
        return Metric("Violations or overload")

    def sweep_values(self, line: Line) -> dict[str, str]:
        return {"window": "1, 1.1, 1.2, 1.3, 1.5", "units": "50, 100, 200", "frozen": "0, 10, 20"}

    def sweep_settings(self, line: Line, values: dict[str, Any], varied: Collection[str]) -> dict[str, Any]:
        if line.orders or "units" in varied:
            return values
        return {"units": units_in_shift(line, values.get("cycle_time") or line.cycle_time)} | values

    def counted(self, varied: Collection[str]) -> tuple[str, str]:
        return "helpers", "helpers"

    def staffing(self, result: Result, station: int) -> list[str]:
        row = result.tables["stations"][station - 1]
        if not row["overload"]:
            return ["This station needs no help."]
        share = show(100 * row["units_helped"] / result.metrics["units"], 0)
        return [f"This station needs {duration(row['overload'], result.line)} of help, on {share}% of the units."]

    def listing(self, result: Result) -> list[list[Any]]:
        return launch_list(result)


SEQUENCE = SequencePresenter()
