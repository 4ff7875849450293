"""Side charts that compare ways of planning as one setting varies."""

from collections.abc import Mapping, Sequence

from dashboard.charts.style import Chart
from dashboard.solving.jobs import Job
from dashboard.state import visit
from dashboard.widgets import answer, chart
from mmal_core import Line, Result
from mmal_core.settings import Settings

SECONDS = 1  # for each point


def series(
    line: Line,
    settings: Settings,
    name: str,
    values: Sequence[float],
    ways: Mapping[str, Mapping[str, str]],
    seconds: float = SECONDS,
) -> list[tuple[str, float, Result]]:
    """The title, value and pooled result of each way at each value of the setting `name`.

    `ways` holds, by title, the settings that make a way. The present value shares the page's own solves.
    """
    now = getattr(settings, name)
    jobs = {}
    for value in sorted({*values, now} - {None}):
        change = {name: value, "time_limit": settings.time_limit if value == now else seconds}
        for title, way in ways.items():
            jobs[title, value] = answer.aside(f"{name} {value} {title}", line, settings, **way, **change)
    return [(title, value, answer.best(job)) for (title, value), job in jobs.items()]


def on_the_way(jobs: Mapping[float, Job], now: float, value: float) -> Job | None:
    """Of the `jobs`, by their value of a setting, the last on the way from `now` to `value`."""
    between = [other for other in jobs if min(now, value) <= other <= max(now, value)]
    return jobs[min(between, key=lambda other: abs(other - value))] if between else None


def click_on(drawn: Chart, identity: str) -> int | None:
    """Show a clickable chart. Returns the `_number` of a mark once, in the run after it was clicked."""
    number = chart.pick(drawn, identity)
    if number is not None:
        del visit().memory["picked"]
    return number
