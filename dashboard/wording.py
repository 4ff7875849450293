"""Results in words: the same sentence and figures on a page, in a report and on the command line."""

from collections.abc import Callable

from mmal_core import Result
from mmal_core.exact import count, listing, show
from mmal_core.result import Row
from mmal_core.settings import as_text, options_of, values_of

_LABELS = {
    "phev_workers": "PHEV workers",
    "phev_share": "PHEV share",
    "joint_planning_saves": "Joint planning saves",
    "j1": "J1",
    "j2": "J2",
    "j3": "J3",
}
_SHARES = {"phev_share", "efficiency", "balance_delay"}
_TIMES = {"cycle_time", "idle_time", "utility_work", "waiting_time", "left_behind", "longest_load", "smoothness_index"}
OBJECTIVES = {"floating": "Workers"}


def label(name: str) -> str:
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def objective_label(result: Result) -> str:
    if result.problem == "balance":
        return "Cycle time" if getattr(result.settings, "stations", None) else "Stations"
    if result.problem == "two-sided" and not getattr(result.settings, "stations", None):
        return "Mated stations"
    return OBJECTIVES.get(result.problem, "Objective")


def with_unit(result: Result, time: float) -> str:
    return f"{show(time, 2)} {result.line.time_unit}".rstrip()


def figure(result: Result, name: str) -> str:
    value = result.metrics[name]
    if name in _SHARES:
        return f"{show(100 * value, 1)}%"
    return with_unit(result, value) if name in _TIMES else show(value, 2)


def setting_texts(result: Result) -> dict[str, str]:
    options = options_of(type(result.settings))
    values = values_of(result.settings)
    return {options[name].label[0].upper() + options[name].label[1:]: as_text(value) for name, value in values.items()}


def _floating(result: Result) -> str:
    kinds = ("normal", "normal_workers"), ("jolly", "jolly_workers"), ("PHEV", "phev_workers")
    crew = listing(f"{result.metrics[name]} {kind}" for kind, name in kinds if result.metrics[name])
    return (
        f"{count(result.objective or 0, 'worker')} ({crew}) at a cycle of {figure(result, 'cycle_time')} "
        f"and {figure(result, 'phev_share')} PHEVs."
    )


_HEADLINES: dict[str, Callable[[Result], str]] = {"floating": _floating}


def headline(result: Result) -> str:
    if not result.has_plan:
        return result.message or f"{result.verdict()}."
    if result.problem not in _HEADLINES:
        return f"The objective is {show(result.objective or 0)}."
    return _HEADLINES[result.problem](result)


def joint_saving(joint: Result, hierarchical: Result) -> str:
    if joint.objective is None or hierarchical.objective is None:
        return "–"
    saved, proved = max(0, hierarchical.objective - joint.objective), joint.status == hierarchical.status == "optimal"
    return count(saved, "worker") + ("" if proved else " (not proved)")


def next_step(points: list[Row], now: float, value: float | None, noun: str, place: Callable[[float], str]) -> str:
    """Where, to the right of `now`, a curve first rises above `value`."""
    ahead = [row for row in points if row["x"] > now + 1e-9]
    for row in ahead:
        if row["status"] == "unknown":
            return f"Looking for the point at which another {noun} is needed…"
        if row["y"] is not None and value is not None and row["y"] > value:
            doubt = "" if row["status"] == "optimal" else " (not proved)"
            return f"Another {noun} is needed at {place(row['x'])}{doubt}."
    return f"No further {noun} is needed, up to {place(ahead[-1]['x'])}." if ahead else ""
