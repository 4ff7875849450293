"""All the charts of a result or a line, for reports and notebooks."""

from collections.abc import Callable
from functools import partial

from dashboard.charts.diagram_picture import precedence_chart
from dashboard.charts.precedence import diagram_of, plan_diagram
from dashboard.charts.style import Chart
from dashboard.registry import presenter_of
from mmal_core import Line, Result

Makers = dict[str, Callable[[], Chart]]


def diagram_chart(subject: Line | Result, model: str = "") -> Chart:
    return precedence_chart(diagram_of(subject, model) if isinstance(subject, Line) else plan_diagram(subject, model))


def chart_makers(subject: Line | Result) -> Makers:
    """By name; the first makes the main chart."""
    if isinstance(subject, Line):
        with_tasks = [model.name for model in subject.models if any(model.name in task.times for task in subject.tasks)]
        return _diagrams(subject, ["", *with_tasks] if len(subject.models) > 1 else [""])
    return plan_makers(subject) | diagram_makers(subject)


def plan_makers(result: Result) -> Makers:
    if not result.has_plan:
        return {}
    gallery = presenter_of(result.problem).gallery()
    charts = {name: make for name, make in gallery.charts.items() if result.tables.get(name) != []}
    return {**{name: partial(make, result) for name, make in charts.items()}, **gallery.optional(result)}


def diagram_makers(result: Result) -> Makers:
    if not result.assignments:
        return _diagrams(result.line, [""])
    return _diagrams(result, [row.get("model", "") for row in result.assignments])


def main_chart(subject: Line | Result) -> Chart:
    return next(iter(chart_makers(subject).values()))()


def _diagrams(subject: Line | Result, models: list[str]) -> Makers:
    """An empty name stands for all models combined."""
    return {f"diagram {model}".strip(): partial(diagram_chart, subject, model) for model in models}
