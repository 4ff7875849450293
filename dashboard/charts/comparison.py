"""Charts of several scenarios, each kind on one scale."""

from dashboard.charts import style
from dashboard.charts.bars import grouped_bars, stacked_bars
from dashboard.charts.stacks import loads_per_operator, stacked
from dashboard.charts.style import Chart
from dashboard.charts.yamazumi import shared_extent, yamazumi
from dashboard.registry import PRESENTERS, presenter_of
from dashboard.wording.comparing import Scenarios, objective_groups
from dashboard.wording.results import objective_of, with_unit
from mmal_core import Result
from mmal_core.exact import listing
from mmal_core.result import Row

_MOST_SIDE_BY_SIDE = 4


def comparison_charts(scenarios: Scenarios) -> list[Chart]:
    plans = {name: result for name, result in scenarios.items() if result.has_plan}
    return _objectives(plans) + _by_problem(plans) + _station_loads(plans)


def overview_charts(scenarios: Scenarios) -> list[Chart]:
    """Those that hold several scenarios each, the most telling first."""
    plans = {name: result for name, result in scenarios.items() if result.has_plan}
    return _loads_side_by_side(plans) + _by_problem(plans) + _objectives(plans)


def has_yamazumi(result: Result) -> bool:
    return yamazumi in presenter_of(result.problem).gallery().charts.values()


def _by_problem(plans: Scenarios) -> list[Chart]:
    charts = []
    for problem, presenter in PRESENTERS.items():
        if alike := {name: result for name, result in plans.items() if result.problem == problem}:
            charts += presenter.gallery().compared(alike)
    return charts


def _loads_side_by_side(plans: Scenarios) -> list[Chart]:
    """Where the plans are few, and all have station loads in one unit."""
    units = {result.line.time_unit for result in plans.values()}
    if not 1 < len(plans) <= _MOST_SIDE_BY_SIDE or len(units) > 1 or not all(map(has_yamazumi, plans.values())):
        return []
    rows: list[Row] = [
        {"group": station, "series": name, "value": load}
        for name, result in plans.items()
        for station, load in loads_per_operator(result, stacked(result)).items()
    ]
    rows.sort(key=lambda row: row["group"])
    value_title = style.in_unit("Mean load per operator", next(iter(plans.values())).line)
    chart = grouped_bars(rows, "Station loads side by side", "Station", value_title)
    heaviest = [
        f"{with_unit(result, round(max(row['value'] for row in rows if row['series'] == name), 2))} in “{name}”"
        for name, result in plans.items()
    ]
    return [style.described(chart, f"The heaviest station has {listing(heaviest)}.")]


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
    loaded = {name: result for name, result in plans.items() if has_yamazumi(result)}
    charts = []
    for name, result in loaded.items():
        extent = shared_extent(other for other in loaded.values() if other.line.time_unit == result.line.time_unit)
        charts.append(style.retitled(yamazumi(result, extent), f"Station loads: {name}"))
    return charts
