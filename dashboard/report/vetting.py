"""Stored results are judged anew before a page or a report shows them."""

from dataclasses import replace

from dashboard.charts.gallery import chart_makers
from dashboard.solving.faulty import Faulty
from dashboard.wording.results import figures, headline
from mmal_core import Result, check

_MOST_FAULTS = 5


def vetted(result: Result) -> Result:
    """The result itself if it is true, and else a `Faulty` one. That has no plan if the plan cannot even be drawn."""
    faults = [] if isinstance(result, Faulty) else check(result)
    if not faults:
        return result
    if len(faults) > _MOST_FAULTS:
        faults = [*faults[:_MOST_FAULTS], "There are more; the command mmal check lists them all."]
    if not result.has_plan or not _can_be_shown(result):
        return Faulty(result.line, result.settings, faults=tuple(faults))
    return replace(Faulty(**vars(result), faults=tuple(faults)), status="feasible", bound=None)


def _can_be_shown(result: Result) -> bool:
    """An edited file may lack any table, row or figure, or name tasks that the line does not have."""
    tasks = {task.id for task in result.line.tasks}
    try:
        headline(result)
        figures(result)
        for make in chart_makers(result).values():
            make()
        return all(row["task"] in tasks and isinstance(row["station"], int) for row in result.assignments)
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return False
