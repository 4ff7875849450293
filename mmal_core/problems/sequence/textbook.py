"""Two orders from the textbooks: Toyota's goal chasing, and batches."""

import numpy as np

from mmal_core.engine.run import Run
from mmal_core.problems.sequence.case import Case

_MOST_PRODUCTS = 2e8  # multiplications for a whole day; a larger one chooses among the units that are next in line
_FEWEST_CANDIDATES = 32


def chased(case: Case) -> list[int]:
    """Launch next the unit that keeps the use of everything closest to its even rate (Monden's goal chasing).

    What is used is each station's time, in cycles, and whatever has a spacing rule.
    """
    usage = np.column_stack([case.work / case.cycle, *(rule.marks for rule in case.rules)])
    usage -= usage[case.kind_of].mean(axis=0)
    waiting = case.kind_of[case.frozen :]
    left = np.bincount(waiting, minlength=len(case.kinds))
    queue = list(dict.fromkeys(waiting.tolist()))[::-1]
    room = max(_FEWEST_CANDIDATES, int(_MOST_PRODUCTS / (case.size * usage.shape[1])))
    candidates = [queue.pop() for _ in range(min(room, len(queue)))]
    offered = usage[candidates]
    squares = np.square(offered).sum(axis=1)
    kinds = case.kind_of[: case.frozen].tolist()
    ahead = usage[kinds].sum(axis=0)
    for _ in waiting:
        slot = int(np.argmin(2 * np.einsum("kf,f->k", offered, ahead) + squares))
        kind = candidates[slot]
        kinds.append(kind)
        ahead += offered[slot]
        left[kind] -= 1
        if not left[kind] and queue:
            candidates[slot] = queue.pop()
            offered[slot] = usage[candidates[slot]]
            squares[slot] = np.square(offered[slot]).sum()
        elif not left[kind]:
            squares[slot] = np.inf
    return case.launch_order(np.array(kinds))


def goal_chasing(case: Case, run: Run) -> None:
    run.offer(chased(case))


def batches(case: Case, run: Run) -> None:
    """All units of one model, then all of the next."""
    models = case.model_of[case.kind_of]
    run.offer([*range(case.frozen), *sorted(range(case.frozen, case.size), key=models.__getitem__)])
