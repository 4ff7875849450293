"""Annealing towards even loads, never leaving the valid plans."""

from mmal_core.blocks.moves import Graph, Walk, below, cooled, copy, propose, tolerance, transfer, undo
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper


@helper
def _remeasure(loads: IntTable, heights: Floats, walk: Walk, size: int, capacity: int) -> tuple[float, bool]:
    """The change in the sum of squared loads, and whether the stations that changed still fit."""
    change, fits = 0.0, True
    for entry in range(size):
        for station in (walk.old[entry], walk.new[entry]):
            height = 0
            for load in loads[station]:
                height = max(height, load)
            change += (height - heights[station]) * (height + heights[station])
            heights[station], fits = height, fits and height <= capacity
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
        if (
            fits
            and not walk.breaches[0]
            and (change <= 0 or change < tolerance(walk.rng, cooled(hot, cold, step, steps)))
        ):
            gain[0] += change
            if gain[0] < gain[1] - 0.5:
                gain[1] = gain[0]
                copy(walk.station, best)
        else:
            transfer(times, loads, walk, size, -1)
            _remeasure(loads, heights, walk, size, capacity)
            undo(graph, walk, size)
