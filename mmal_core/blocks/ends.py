"""A relaxation of any straight line: its first and last stations as they are, and all between them as one.

Where the arcs leave little choice, at the ends, time is lost that no bound on the whole line sees. The relaxation
shows that loss, and is far quicker to solve than the line, whose middle has most of the choices.
"""

from collections.abc import Sequence

from mmal_core.blocks.classic.bounds import windows
from mmal_core.blocks.constraints import Assignment, assignment_terms
from mmal_core.blocks.instance import Instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.formulation import Formulation, Value
from mmal_core.exact import ceil_div

_SHALLOWEST, _DEEPEST = 2, 5  # stations at each end: beyond, the relaxation is as hard as the line


class Ends(Formulation):
    """Asks whether the tasks fit `stations`, with one assignment for all models. Restrictions are left out.

    A *stretch* is one of the `depth` stations at either end, or the middle.
    """

    def __init__(
        self, instance: Instance, loads: Sequence[Sequence[int]], capacity: int, stations: int, depth: int
    ) -> None:
        items = Items(instance, rules=[])
        sizes = [1] * stations if stations <= 2 * depth else [*[1] * depth, stations - 2 * depth, *[1] * depth]
        super().__init__(assignment_terms(items, len(sizes)) + len(items) * len(loads[0]) * len(sizes))
        self.stretches = range(len(sizes))
        stretch_of = [stretch for stretch, size in enumerate(sizes) for _ in range(size)]
        possible = [
            range(stretch_of[window[0]], stretch_of[window[-1]] + 1) if window else window
            for window in windows(Packing.of(items, loads, capacity), stations)
        ]
        self.assignment = Assignment(self, items, len(sizes), possible)
        for column in zip(*loads):
            for stretch, size in enumerate(sizes):
                self.add(self.assignment.load(stretch, column) <= capacity * size)

    def plan(self, value: Value) -> object:
        return self.assignment.read(value)


def depths(stations: int) -> range:
    """From the quickest relaxation to the strongest."""
    half = ceil_div(stations, 2)
    return range(min(_SHALLOWEST, half), min(_DEEPEST, half) + 1)
