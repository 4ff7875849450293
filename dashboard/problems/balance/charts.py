"""The charts of a balance."""

from collections.abc import Callable
from functools import partial

from dashboard.charts.style import Chart, distinct
from dashboard.charts.yamazumi import yamazumi
from dashboard.presenter import Gallery
from dashboard.problems.balance.limit_bars import limit_bars
from dashboard.problems.balance.u_drawing import u_drawing
from mmal_core import Result


def rule_charts(result: Result) -> dict[str, Callable[[], Chart]]:
    """By name, the charts that only some balances have: the U, and one for each station limit."""
    charts: dict[str, Callable[[], Chart]] = {}
    if "crossings" in result.metrics:
        charts["u-line"] = partial(u_drawing, result)
    for number, name in enumerate(distinct(result.tables.get("uses", []), "name"), 1):
        charts[f"limit-{number}"] = partial(limit_bars, result, name)
    return charts


GALLERY = Gallery({"loads": yamazumi}, optional=rule_charts)
