"""What a freer way of planning saves over a stricter one."""

from dashboard.wording.results import headline
from mmal_core import Result
from mmal_core.exact import count, show

_ROUND_FROM = 3  # per cent; a smaller saving keeps a decimal


def assignment_saving(
    fixed: Result, free: Result, subject: str = "Model-dependent assignment", counted: str = "workers"
) -> str:
    """`counted` is the metric, in the plural, that is named beside the cost."""
    if free.objective is None:
        return headline(free)
    if fixed.objective is None:
        none = "none" if fixed.status == "infeasible" else "none so far"
        return f"{subject} has a plan, and a fixed one has {none}."
    noun = counted.removesuffix("s")
    fewer = fixed.metrics[counted] - free.metrics[counted]
    share = 100 * (1 - free.objective / fixed.objective) if fixed.objective else 0
    cost = f"{show(share, 0 if share >= _ROUND_FROM else 1)}% of cost"
    if share <= 0:
        saving = "nothing here"
    elif fewer > 0:
        saving = f"{count(fewer, noun)} and {cost}"
    elif fewer < 0:
        saving = f"{cost}, with {count(-fewer, f'more {noun}')}"
    else:
        saving = f"{cost}, with as many {counted}"
    doubt = "" if fixed.status == free.status == "optimal" else " (not proved)"
    return f"{subject} saves {saving}{doubt}."
