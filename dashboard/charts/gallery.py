"""All the charts of a result or a line, for reports and notebooks."""

from collections.abc import Callable
from functools import partial

from dashboard.charts import bars, conveyor, crews, gantt, takts
from dashboard.charts.duplicates import duplicates
from dashboard.charts.mated import from_above
from dashboard.charts.movement import movement
from dashboard.charts.precedence import diagram_of, plan_diagram, precedence_chart
from dashboard.charts.style import Chart
from dashboard.charts.yamazumi import yamazumi
from dashboard.wording import COST_PARTS
from mmal_core import Line, Result


def _cost(result: Result) -> Chart:
    return bars.cost_split({"This plan": result}, COST_PARTS[result.problem])


def _first_unit_with_work(result: Result) -> Chart:
    return gantt.unit_schedule(result, min(row["unit"] for row in result.tables["schedule"]))


# The first of each problem is its main chart.
_CHARTS: dict[str, dict[str, Callable[[Result], Chart]]] = {
    "balance": {"loads": yamazumi},
    "floating": {"loads": yamazumi, "schedule": gantt.workplace_schedule, "takts": takts.workers_by_takt},
    "walking": {
        "crews": crews.crews,
        "worst_picture": crews.worst_picture,
        "cost": _cost,
        "equipment": crews.equipment,
        "duplicates": duplicates,
    },
    "conveyor": {
        "line": lambda result: conveyor.line_to_scale({"This plan": result}),
        "cost": _cost,
        "movement": movement,
        "duplicates": duplicates,
    },
    "two-sided": {
        "line": from_above,
        "schedule": _first_unit_with_work,
        "movement": movement,
        "lost_time": bars.lost_time,
    },
    "smoothing": {"loads": bars.model_loads, "takts": takts.load_by_takt, "yamazumi": yamazumi},
}


def diagram_chart(subject: Line | Result, model: str = "") -> Chart:
    return precedence_chart(diagram_of(subject, model) if isinstance(subject, Line) else plan_diagram(subject, model))


def chart_makers(subject: Line | Result) -> dict[str, Callable[[], Chart]]:
    if isinstance(subject, Line):
        models = [model.name for model in subject.models if any(model.name in task.times for task in subject.tasks)]
        own = {
            f"diagram {model}": partial(diagram_chart, subject, model) for model in models if len(subject.models) > 1
        }
        return {"diagram": partial(diagram_chart, subject), **own}
    if not subject.has_plan:
        return {"diagram": partial(diagram_chart, subject.line)}
    charts = _CHARTS.get(subject.problem, {})
    makers: dict[str, Callable[[], Chart]] = {
        name: partial(make, subject) for name, make in charts.items() if subject.tables.get(name) != []
    }
    for model in dict.fromkeys(row.get("model", "") for row in subject.assignments):
        makers[f"diagram {model}".strip()] = partial(diagram_chart, subject, model)
    return makers
