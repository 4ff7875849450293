"""What a freer way of planning saves over a stricter one."""

import math
from dataclasses import dataclass

from dashboard.wording.results import headline
from mmal_core import Result
from mmal_core.exact import count, show

_ROUND_FROM = 3  # per cent; a smaller saving keeps a decimal
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Saving:
    """Of a free plan over a fixed one. `counted` is the metric, in the plural, that is named beside the cost."""

    fixed: Result
    free: Result
    counted: str = "workers"

    @property
    def known(self) -> bool:
        return self.fixed.has_plan and self.free.has_plan

    @property
    def proved(self) -> bool:
        return self.fixed.status == self.free.status == "optimal"

    @property
    def percent(self) -> float:
        """Of the cost, between the best plans found."""
        return _percent_less(self.free.objective, self.fixed.objective)

    @property
    def percent_range(self) -> tuple[int, int]:
        """The true saving lies in it: each best cost is between its bound and its best plan's."""
        least = _percent_less(self.free.objective, self.fixed.bound)
        most = _percent_less(self.free.bound, self.fixed.objective)
        return math.floor(least + _ROUNDING), math.ceil(most - _ROUNDING)

    @property
    def fewer(self) -> float:
        return self.fixed.metrics[self.counted] - self.free.metrics[self.counted]

    @property
    def cost(self) -> str:
        return f"{show(self.percent, 0 if self.percent >= _ROUND_FROM else 1)}%"

    def __str__(self) -> str:
        noun = self.counted.removesuffix("s")
        if not self.percent:
            return "nothing here"
        if self.fewer > 0:
            return f"{count(self.fewer, noun)} and {self.cost} of cost"
        if self.fewer < 0:
            return f"{self.cost} of cost, with {count(-self.fewer, f'more {noun}')}"
        return f"{self.cost} of cost, with as many {self.counted}"


def _percent_less(lower: float | None, higher: float | None) -> float:
    return max(0, 100 * (1 - (lower or 0) / higher)) if higher else 0


def assignment_saving(
    fixed: Result, free: Result, subject: str = "Model-dependent assignment", counted: str = "workers", price: float = 0
) -> str:
    """`price` is that of one of what is counted, if nothing else has a cost. A proved range is then one of those."""
    if not free.has_plan:
        return headline(free)
    if not fixed.has_plan:
        none = "none" if fixed.status == "infeasible" else "none so far"
        return f"{subject} has a plan, and a fixed one has {none}."
    saving = Saving(fixed, free, counted)
    if saving.proved:
        return f"{subject} saves {saving}."
    if price:
        least = max(0, math.ceil((fixed.bound or 0) / price - _ROUNDING) - free.metrics[counted])
        most = fixed.metrics[counted] - math.ceil((free.bound or 0) / price - _ROUNDING)
        return f"{subject} saves {least} to {count(most, counted.removesuffix('s'))}; {max(0, saving.fewer)} so far."
    least, most = saving.percent_range
    if not saving.percent:
        return f"{subject} saves nothing so far (the proved range is {least}% to {most}%)."
    return f"{subject} saves {saving} (best so far; the proved range is {least}% to {most}%)."
