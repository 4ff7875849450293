"""Two orders from the textbooks: Toyota's goal chasing, and batches."""

import math

import numpy as np

from mmal_core.engine.run import Run
from mmal_core.problems.sequence.case import Case

_MOST_PRODUCTS = 5e8  # multiplications for a whole day; a larger one is dealt into parts, which are chased in turn
_FEWEST_KINDS = 32  # in a part


def chased(case: Case) -> list[int]:
    """Launch next the unit that keeps the use of everything closest to its even rate (Monden's goal chasing).

    What is used is each station's time, in cycles, and whatever has a spacing rule.
    """
    usage = np.column_stack([case.work / case.cycle, *(rule.marks for rule in case.rules)])
    waiting = case.kind_of[case.frozen :]
    most_kinds = max(_FEWEST_KINDS, int(_MOST_PRODUCTS / (case.size * usage.shape[1])))
    parts = 1 if len(case.kinds) <= most_kinds else math.ceil(len(waiting) / most_kinds)
    kinds = case.kind_of[: case.frozen].tolist()
    for part in range(parts):
        candidates, left = np.unique(waiting[part::parts], return_counts=True)
        before = kinds if part == 0 else []  # the frozen units count with the first part
        rate = usage[[*before, *waiting[part::parts]]].mean(axis=0)
        ahead = (usage[before] - rate).sum(axis=0)
        offered = usage[candidates] - rate
        squares = np.square(offered).sum(axis=1)
        for _ in range(left.sum()):
            best = int(np.argmin(2 * np.einsum("kf,f->k", offered, ahead) + squares))
            kinds.append(candidates[best])
            ahead += offered[best]
            left[best] -= 1
            if not left[best]:
                squares[best] = np.inf
    return case.launch_order(np.array(kinds))


def goal_chasing(case: Case, run: Run) -> None:
    run.offer(chased(case))


def batches(case: Case, run: Run) -> None:
    """All units of one model, then all of the next."""
    models = case.model_of[case.kind_of]
    run.offer([*range(case.frozen), *sorted(range(case.frozen, case.size), key=models.__getitem__)])
