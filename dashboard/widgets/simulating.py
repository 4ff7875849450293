"""Simulations on a page: the slider for the scatter, and a memory so that a rerun repeats none of them."""

from collections import OrderedDict
from typing import Any

from dashboard.solving.defaults import Span
from dashboard.state import visit
from dashboard.widgets import controls
from mmal_core import Line, Result
from mmal_core.day.plan import LinePlan
from mmal_core.simulation import Conditions, Simulation, simulated

_KEPT = 60  # simulations
_USUAL_SPREAD, _MOST_SPREAD = 10, 50  # percent
_DRAWS = 1_500_000  # of task times for one figure on a page: a long line gets fewer units, and wider intervals
_FEWEST_UNITS, _MOST_UNITS = 500, 6_000


def spread_slider(line: Line, **options: Any) -> float:
    has_deviations = any(task.deviation is not None for task in line.tasks)
    exception = " Tasks with a deviation of their own keep that." if has_deviations else ""
    help = f"The standard deviation of each task's time, as a share of that time.{exception}"
    span = Span(0, _MOST_SPREAD, 1)
    percent = controls.slider("spread", "Scatter of task times (%)", _USUAL_SPREAD, span, help=help, **options)
    return min(percent, 100) / 100


def affordable_units(line: Line, day: int = 1) -> int:
    """Whole days."""
    units = min(_MOST_UNITS, max(_FEWEST_UNITS, _DRAWS // len(line.tasks)))
    return day * max(1, units // day)


def remembered(line: Line, result: Result | None, conditions: Conditions, plan: LinePlan | None = None) -> Simulation:
    memory = visit().memory.setdefault("simulations", OrderedDict())
    subjects = line, result and result.assignments, result and result.tables.get("orders"), plan
    key = *map(id, subjects), conditions
    if key not in memory:
        memory[key] = simulated(line, result, conditions, plan), subjects  # kept alive, so that the ids stay theirs
        if len(memory) > _KEPT:
            memory.popitem(last=False)
    memory.move_to_end(key)
    return memory[key][0]
