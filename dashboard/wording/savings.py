"""What a freer way of planning saves over a stricter one."""

from dashboard.wording.results import headline
from mmal_core import Result
from mmal_core.exact import count, show


def assignment_saving(
    fixed: Result, free: Result, subject: str = "Model-dependent assignment", counted: str = "workers"
) -> str:
    """`counted` is the metric, in the plural, that is named beside the cost."""
    if free.objective is None:
        return headline(free)
    if fixed.objective is None:
        return (
            f"{subject} has a plan, and a fixed one "
            f"{'has none' if fixed.status == 'infeasible' else 'has none so far'}."
        )
    fewer, noun = fixed.metrics[counted] - free.metrics[counted], counted[:-1]
    share = 100 * (1 - free.objective / fixed.objective) if fixed.objective else 0
    cost = f"{show(share, 0 if share >= 3 else 1)}% of cost"
    if share <= 0:
        saving = "nothing here"
    elif fewer:
        saving = f"{count(fewer, noun)} and {cost}" if fewer > 0 else f"{cost}, with {count(-fewer, f'more {noun}')}"
    else:
        saving = f"{cost}, with as many {counted}"
    return f"{subject} saves {saving}{'' if fixed.status == free.status == 'optimal' else ' (not proved)'}."
