"""What waiting along chains of tasks rules out on a line without utility work.

If two tasks share a mated station, so do all tasks between them. From the start of the first to the end of the second
then passes at least the longest chain between them, and at least what the two operators need for the work between
them. Where that is longer than a unit is in the station, for any model, the second task must be at a later station.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mmal_core.blocks.instance import Instance
from mmal_core.blocks.packing import unpack
from mmal_core.precedence import Pair, flipped, followers, neighbours

_MOST_CELLS = 1_500_000  # tasks² × models, which takes about a second; a longer line does without


@dataclass(frozen=True)
class Chains:
    apart: list[Pair]  # the second stands later than the first; no pair follows from another
    before: list[int]  # by task, the stations that must come before its own
    after: list[int]

    @property
    def least_stations(self) -> int:
        return max(before + 1 + after for before, after in zip(self.before, self.after))


def chains_of(instance: Instance, sides: Sequence[Sequence[int]], window: int) -> Chains:
    size, arcs = len(sides), instance.combined_arcs
    if size * size * len(instance.models) > _MOST_CELLS:
        return Chains([], [0] * size, [0] * size)
    times = np.array(instance.times, dtype=float)  # exact, since all sums are below 2**53
    one_sided = [np.array([list(options) == [side] for options in sides]) for side in (0, 1)]
    too_far = np.zeros((size, size), dtype=bool)
    for model, model_arcs in enumerate(instance.arcs):
        too_far |= _spans(times[:, model], one_sided, model_arcs) > window
    later = _later(size, arcs)
    # In half windows: all work, and twice that of each side.
    loads = np.hstack([times, *(2 * times * only[:, None] for only in one_sided)])
    before = _stations_before(range(size), later, too_far, loads, 2 * window)
    after = _stations_before(range(size - 1, -1, -1), later.T, too_far.T, loads, 2 * window)
    return Chains(_essential(too_far, later), before, after)


def _later(size: int, arcs: Sequence[Pair]) -> np.ndarray:
    return unpack(followers(size, arcs), size).astype(bool)


def _spans(times: np.ndarray, one_sided: list[np.ndarray], arcs: Sequence[Pair]) -> np.ndarray:
    """For one model, the least time from the start of a task to the end of a later one; 0 for other pairs."""
    later = _later(len(times), arcs)
    paths = later.astype(float)
    left, right, both = ((paths * (times * share)) @ paths for share in (*one_sided, 0.5))
    between = np.maximum(np.maximum(left, right), both)
    spans = np.where(later, times[:, None] + between + times[None, :], 0) + np.diag(times)
    for task, predecessors in enumerate(neighbours(len(times), flipped(arcs))):
        if predecessors:
            chain = spans[:, predecessors].max(axis=1) + times[task]
            spans[:, task] = np.maximum(spans[:, task], chain * later[:, task])
    return spans * later


def _stations_before(order: range, later: np.ndarray, too_far: np.ndarray, loads: np.ndarray, room: int) -> list[int]:
    """The earlier tasks that cannot stand before some station must fit between that one and the task's own."""
    first = np.zeros(len(later), dtype=np.int64)
    for task in order:
        earlier = np.flatnonzero(later[:, task])
        first[task] = (first[earlier] + too_far[earlier, task]).max(initial=0)
        tasks = np.append(earlier, task)
        tasks = tasks[np.argsort(-first[tasks], kind="stable")]
        needed = -(-loads[tasks].cumsum(axis=0).max(axis=1).astype(np.int64) // room)
        first[task] = max(first[task], (first[tasks] + needed - 1).max())
    return first.tolist()


def _essential(too_far: np.ndarray, later: np.ndarray) -> list[Pair]:
    pairs, paths = too_far.astype(np.float32), later.astype(np.float32)
    implied = (paths @ pairs + pairs @ paths + paths @ pairs @ paths) > 0
    return [(int(one), int(other)) for one, other in np.argwhere(too_far & ~implied)]
