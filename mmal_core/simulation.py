"""Simulating a plan, as callers see it."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from mmal_core import limits
from mmal_core.day.plan import WINDOW, LinePlan, as_plan, check_window, first_balance, todays_plan
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import listing
from mmal_core.line import Line
from mmal_core.parts import settle
from mmal_core.plant import Order
from mmal_core.result import Result, Row
from mmal_core.settings import Settings, choice, option
from mmal_core.solving import solve_named

if TYPE_CHECKING:
    import pandas as pd

    from mmal_core.day.experiment import Experiment

_USUAL_UNITS = 20_000
_BALANCE_SECONDS = 5
_MOST_BUFFER = 1_000


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What a simulation runs under. Each field is a flag of `mmal simulate` and a keyword of `simulate`."""

    flow: str = choice("flow", "whether the line moves once a cycle, or each unit when it is done", "paced", "unpaced")
    spread: float = option(0.1, "spread", "number", "standard deviation ÷ time, of tasks without a deviation", high=10)
    buffer: int = option(0, "buffer", "whole", "places between two stations of an unpaced line", high=_MOST_BUFFER)
    units: int | None = option(
        None,
        "number of simulated units",
        "whole",
        f"units measured after the warm-up (default: about {_USUAL_UNITS:,})",
        low=2,
        high=limits.SIMULATED_UNITS,
    )
    seed: int = option(0, "seed", "whole", "seed of the random times")
    cycle_time: float | None = option(None, "cycle time", "positive", "time between two units (default: the plan's)")
    window: float | None = option(
        None, "window", "positive", f"cycles that an operator has for one unit (default: {WINDOW})", high=100
    )

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                settle(self, **{each.name: each.metadata["option"].check(value)})
        check_window(self.window or WINDOW)


@dataclass(frozen=True)
class Simulation:
    """The figures of a simulated line. docs/day.md lists them."""

    conditions: Conditions
    metrics: dict[str, float]
    tables: dict[str, list[Row]]
    message: str = ""

    def table(self, name: str = "stations") -> pd.DataFrame:
        import pandas as pd

        if name not in self.tables:
            raise InputError(f"A simulation has no table “{name}”; it has {listing(self.tables)}.")
        return pd.DataFrame(self.tables[name])

    def to_dict(self) -> dict[str, Any]:
        """What `mmal simulate --json` prints."""
        settings = {name: value for name, value in vars(self.conditions).items() if value is not None}
        return {
            "format": 1,
            "settings": settings,
            "message": self.message,
            "metrics": self.metrics,
            "tables": self.tables,
        }


def simulate(line: Line, plan: Result | None = None, **conditions: Any) -> Simulation:
    """Run the line with task times that scatter. The same arguments always give the same figures.

    `plan` is a result; without one, today's stations are used, or else a balance is found first. Units come in the
    order of a sequence given as the plan, or of the line's orders, or at random by demand. The keywords are `flow`,
    `spread`, `buffer`, `units`, `seed`, `cycle_time` and `window`.
    """
    if not isinstance(line, Line) or not isinstance(plan, Result | None):
        raise InputError("Give a line and perhaps a result, as in simulate(line, solve(line, Balance())).")
    if unknown := set(conditions) - {each.name for each in fields(Conditions)}:
        raise InputError(f"A simulation has no setting {listing(sorted(unknown))}.")
    return simulated(line, plan, Conditions(**conditions))


def simulated(line: Line, result: Result | None, conditions: Conditions, plan: LinePlan | None = None) -> Simulation:
    """With a `plan`, that one runs on the units of the result."""
    experiment = prepared(line, result, conditions, plan)
    day = experiment.source.size
    experiment.run(conditions.units or day * math.ceil(_USUAL_UNITS / day))
    notes = experiment.floor.notes()
    if not (result or plan or todays_plan(line)):
        notes.append(f"No plan was given, so the line was balanced first, on {experiment.floor.stations} stations.")
    if conditions.buffer and conditions.flow == "paced":
        notes.append("A paced line has no buffers, so the buffer is not used.")
    return Simulation(conditions, experiment.metrics(), {"stations": experiment.station_rows()}, " ".join(notes))


def prepared(line: Line, result: Result | None, conditions: Conditions, plan: LinePlan | None = None) -> Experiment:
    from mmal_core.day.experiment import Experiment  # these load numpy, which a plain import is spared
    from mmal_core.day.floor import Floor
    from mmal_core.day.times import RandomUnits, RepeatedDay
    from mmal_core.day.units import follows_orders, units_in_shift

    cycle_time = conditions.cycle_time
    if not plan:
        cycle_time = cycle_time or (result.metrics.get("cycle_time") if result else None)
        plan = as_plan(result) if result else todays_plan(line) or _balanced(line, cycle_time)
    cycle_time = cycle_time or plan["cycle_time"] or line.cycle_time
    is_paced = conditions.flow == "paced"
    mix, phev_share = (result.settings.mix, result.settings.phev_share) if result else (None, None)
    source: RepeatedDay | RandomUnits
    if result and result.tables.get("orders"):
        source = RepeatedDay(line, _launched(line, result))
    elif follows_orders(line, mix, phev_share):
        source = RepeatedDay(line, line.orders)
    else:
        source = RandomUnits(line, mix, phev_share, units_in_shift(line, cycle_time), conditions.seed)
    window = conditions.window or (getattr(result.settings, "window", WINDOW) if result else WINDOW)
    floor = Floor(line, plan, source.demanded, cycle_time, window, needs_cycle=is_paced)
    return Experiment(floor, source, is_paced, conditions.buffer, conditions.spread, conditions.seed)


def _balanced(line: Line, cycle_time: float | None) -> LinePlan:
    try:
        return first_balance(line, solve_named, _BALANCE_SECONDS, Settings.time_limit, cycle_time=cycle_time)
    except Impossible as reason:
        raise InputError(str(reason)) from None


def _launched(line: Line, result: Result) -> list[Order]:
    units = [Order(row.get("id", ""), row.get("model", ""), row.get("options", ())) for row in result.tables["orders"]]
    known = {"model": {model.name for model in line.models}, "option": {option.name for option in line.options}}
    for unit in units:
        for what, names in (("model", [unit.model]), ("option", unit.options)):
            if unknown := [name for name in names if name not in known[what]]:
                raise InputError(
                    f"The plan's order {unit.id} has the {what} {listing(unknown)}, which this line lacks."
                )
    return units
