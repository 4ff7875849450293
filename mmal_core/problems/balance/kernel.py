"""Annealing towards even loads, never leaving the valid plans.

The state is a station for each task, and each station's height: the largest of its loads. The moves are the shared
shifts and exchanges; one that overfills a station or breaks a restriction is taken back, so the stations and the
cycle already won are never lost. The cost is the sum of the squared heights, which for a given total is least when
they are equal, and which a move changes at the stations in its journal only. See docs/searches.md.
"""

from mmal_core.blocks.moves import Graph, Walk, below, cooled, copy, propose, tolerance, transfer, undo
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper

_PRESENT, _BEST = 0, 1  # slots of `gain`
_LEAST_GAIN = 0.5  # squares of whole ticks differ by 1 or more; less is rounding


@helper
def _remeasure(loads: IntTable, heights: Floats, walk: Walk, size: int, capacity: int) -> tuple[float, bool]:
    """The change in the sum of squared loads, and whether the stations that changed still fit."""
    change = 0.0
    fits = True
    for entry in range(size):
        for station in (walk.old[entry], walk.new[entry]):
            height = 0
            for load in loads[station]:
                height = max(height, load)
            change += (height - heights[station]) * (height + heights[station])
            heights[station] = height
            fits = fits and height <= capacity
    return change, fits


@Kernel
def even_out(
    graph: Graph, times: IntTable, capacity: int, walk: Walk, loads: IntTable, heights: Floats, best: Ints,
    gain: Floats, hot: float, cold: float, steps: int, first: int, last: int,
) -> None:  # fmt: skip
    """`gain` holds the change so far of the present and of the best plan."""
    for step in range(first, last):
        size = propose(graph, walk, below(walk.rng, len(best)), len(loads), len(walk.item))
        transfer(times, loads, walk, size, 1)
        change, fits = _remeasure(loads, heights, walk, size, capacity)
        valid = fits and not walk.breaches[0]
        if valid and (change <= 0 or change < tolerance(walk.rng, cooled(hot, cold, step, steps))):
            gain[_PRESENT] += change
            if gain[_PRESENT] < gain[_BEST] - _LEAST_GAIN:
                gain[_BEST] = gain[_PRESENT]
                copy(walk.station, best)
        else:
            transfer(times, loads, walk, size, -1)
            _remeasure(loads, heights, walk, size, capacity)
            undo(graph, walk, size)
