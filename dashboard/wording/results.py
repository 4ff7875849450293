"""One result in words, as its problem's presenter puts it."""

from dashboard.presenter import Metric
from dashboard.registry import presenter_of
from dashboard.solving.faulty import Faulty
from mmal_core import Result

STATUSES = {"optimal": "Proved", "feasible": "Not proved", "infeasible": "No plan exists", "unknown": "No plan found"}


def headline(result: Result) -> str:
    if not result.has_plan:
        return result.message or f"{result.verdict()}."
    return presenter_of(result.problem).headline(result)


def objective_of(result: Result) -> Metric:
    return presenter_of(result.problem).objective(result.settings)


def label(result: Result, metric: str) -> str:
    return presenter_of(result.problem).metric(metric).label


def figure(result: Result, metric: str) -> str:
    return presenter_of(result.problem).figure(result, metric)


def figures(result: Result) -> dict[str, str]:
    """All of them, by label."""
    return {label(result, name): figure(result, name) for name in result.metrics}


def with_unit(result: Result, time: float) -> str:
    return Metric("Time", "time").text(time, result.line)


def warning(result: Faulty) -> str:
    return f"This saved result fails its check, so do not rely on it. {' '.join(result.faults)}"
