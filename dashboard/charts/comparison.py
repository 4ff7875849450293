"""Charts of several scenarios, each kind on one scale."""

from dashboard.charts import style
from dashboard.charts.bars import stacked_bars
from dashboard.charts.style import Chart
from dashboard.charts.yamazumi import shared_extent, yamazumi
from dashboard.registry import PRESENTERS, presenter_of
from dashboard.wording.comparing import Scenarios, objective_groups
from dashboard.wording.results import objective_of


def comparison_charts(scenarios: Scenarios) -> list[Chart]:
    plans = {name: result for name, result in scenarios.items() if result.has_plan}
    charts = _objectives(plans)
    for problem, presenter in PRESENTERS.items():
        if alike := {name: result for name, result in plans.items() if result.problem == problem}:
            charts += presenter.gallery().compared(alike)
    return charts + _station_loads(plans)


def _objectives(plans: Scenarios) -> list[Chart]:
    """Costs are left to their problems, which split them into parts."""
    unpriced = {name: result for name, result in plans.items() if objective_of(result).unit != "money"}
    charts = []
    for measure, objectives in objective_groups(unpriced).items():
        if len(objectives) > 1:
            rows = [{"group": name, "series": measure, "value": value} for name, value in objectives.items()]
            charts.append(stacked_bars(rows, measure, measure.split(" (")[0]))
    return charts


def _station_loads(plans: Scenarios) -> list[Chart]:
    """Of all plans that have a Yamazumi chart, whatever their problem."""
    loaded = {
        name: result
        for name, result in plans.items()
        if yamazumi in presenter_of(result.problem).gallery().charts.values()
    }
    charts = []
    for name, result in loaded.items():
        extent = shared_extent(other for other in loaded.values() if other.line.time_unit == result.line.time_unit)
        charts.append(style.retitled(yamazumi(result, extent), f"Station loads: {name}"))
    return charts
