"""What the user chooses for sequencing a day."""

from dataclasses import dataclass, field, replace
from typing import Any

from mmal_core import limits, settings
from mmal_core.day.plan import WINDOW, Solve, as_plan, check_window, first_balance, todays_plan
from mmal_core.line import Line
from mmal_core.settings import Option, Settings, option

_BALANCE_SHARE, _BALANCE_SECONDS = 0.25, 2  # the most of the time limit that a balance found first may take


class _PlanOption(Option):
    def check(self, value: Any) -> Any:
        return as_plan(value)


_PLAN = _PlanOption("plan", "plan", "a saved result to run on (default: today's stations, or a balance found first)")


@dataclass(frozen=True, kw_only=True)
class Sequence(Settings):
    """The launch order of one day: fewest violations of the spacing rules, then least overload, then a level mix."""

    problem = "sequence"

    plan: Any = field(default=None, metadata={"option": _PLAN})  # given as a result, and kept as a `LinePlan`
    units: int | None = option(
        None,
        "number of units",
        "whole",
        "units of a day without orders (default: the demand)",
        low=1,
        high=limits.ORDERS,
    )
    window: float = option(WINDOW, "window", "positive", "cycles that an operator has for one unit", high=100)
    frozen: int = option(0, "number of frozen orders", "whole", "keep this many first orders", high=limits.ORDERS)
    method: str = settings.methods("mip", "goal-chasing", "batches")

    def __post_init__(self) -> None:
        super().__post_init__()
        check_window(self.window)

    def completed(self, line: Line, solve: Solve) -> Settings:
        if self.plan or todays_plan(line):
            return self
        shared = {name: getattr(self, name) for name in ("cycle_time", "mix", "phev_share", "solver", "time_limit")}
        seconds = min(_BALANCE_SHARE * self.time_limit, _BALANCE_SECONDS)
        return replace(self, plan=first_balance(line, solve, seconds, **shared))
