"""Side charts that compare ways of planning as one setting varies."""

from collections.abc import Mapping, Sequence

from dashboard.solving.variants import never_worse
from dashboard.widgets import answer
from mmal_core import Line, Result
from mmal_core.settings import Settings

SECONDS = 1


def series(
    line: Line, settings: Settings, name: str, values: Sequence[float], titles: Mapping[str, str]
) -> list[tuple[str, float, Result]]:
    """`titles` lists the assignments from the strictest on. The present value shares the page's own solves."""
    order, now, rows = list(titles.values()), getattr(settings, name), []
    for value in sorted({*values, now} - {None}):
        change = {name: value, "time_limit": settings.time_limit if value == now else SECONDS}
        results = {
            title: answer.aside(f"{name} {value} {kind}", line, settings, assignment=kind, **change)
            for kind, title in titles.items()
        }
        results = never_worse(results, {title: order[:index] for index, title in enumerate(order)})
        rows += [(title, value, result) for title, result in results.items()]
    return rows
