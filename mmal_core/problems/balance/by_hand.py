"""The figures of an assignment that a person made, and every rule that it breaks."""

from collections.abc import Mapping
from dataclasses import replace

from mmal_core.line import Line
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.describe import tables_of
from mmal_core.problems.balance.evaluate import Layout
from mmal_core.problems.balance.settings import Balance
from mmal_core.result import Result


def assess(line: Line, settings: Balance, stations: Mapping[str, int]) -> Result:
    """The result has the tables `breaches` and `overloads` besides the usual ones; it is `feasible` if both are empty.

    Every task that takes part needs a station.
    """
    case = Case(line, replace(settings, pins=None, max_moves=None), diagnose=False)
    layout = Layout(case, [stations[task.id] - 1 for task in case.instance.tasks], as_it_is=True)
    breaches = [
        {"tasks": [case.items.name(item) for item in items], "text": sentence}
        for items, sentence in [*case.items.breaches(layout.stations, in_a_row=not case.u_shaped), *layout.breaches()]
    ]
    overloads = [{"station": station + 1, "text": sentence} for station, sentence in layout.overloads()]
    return Result(
        line,
        settings,
        "unknown" if breaches or overloads else "feasible",
        case.objective(layout.score),
        metrics=layout.metrics(),
        tables=tables_of(layout) | {"breaches": breaches, "overloads": overloads},
    )
