"""Charts of several scenarios, each kind on one scale."""

from dashboard.charts import style
from dashboard.charts.bars import cost_split, grouped_bars, stacked_bars
from dashboard.charts.conveyor import line_to_scale
from dashboard.charts.style import Chart
from dashboard.charts.yamazumi import shared_extent, yamazumi
from dashboard.comparing import Scenarios, objective_groups
from dashboard.sitemap import problem_title
from dashboard.wording import COST_PARTS


def comparison_charts(scenarios: Scenarios) -> list[Chart]:
    def of(*problems: str) -> dict:
        return {name: result for name, result in scenarios.items() if result.problem in problems and result.has_plan}

    charts = [
        stacked_bars(
            [{"group": name, "series": kind, "value": value} for name, value in own.items()], kind, kind.split(" (")[0]
        )
        for kind, own in objective_groups(scenarios).items()
        if len(own) > 1 and not kind.startswith("Cost")
    ]
    for problem, parts in COST_PARTS.items():
        if priced := of(problem):
            charts.append(style.retitled(cost_split(priced, parts), f"Cost ({problem_title(problem)})"))
    if conveyors := of("conveyor"):
        charts.append(line_to_scale(conveyors))
    if crews := of("walking"):
        rows = [
            {"group": row["station"], "series": name, "value": row["crew"]}
            for name, own in crews.items()
            for row in own.tables["worst_picture"]
        ]
        charts.append(grouped_bars(rows, "Crews in the worst picture", "Station", "Workers"))
    if sided := of("two-sided"):
        parts = {"idle_time": "Idle time", "utility_work": "Utility work", "left_behind": "Left behind"}
        rows = [
            {"group": name, "series": title, "value": own.metrics[part]}
            for name, own in sided.items()
            for part, title in parts.items()
        ]
        charts.append(
            stacked_bars(rows, "Lost time in one sequence", style.in_unit("Time", next(iter(sided.values())).line))
        )
    loaded = of("balance", "floating", "smoothing")
    for name, result in loaded.items():
        extent = shared_extent(other for other in loaded.values() if other.line.time_unit == result.line.time_unit)
        charts.append(style.retitled(yamazumi(result, extent), f"Station loads: {name}"))
    return charts
