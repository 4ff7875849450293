"""The ways to set up one station: a crew, and pieces of equipment that let it do some classes of task."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from mmal_core.engine.kernels import Ints, ints
from mmal_core.problems.walking.case import Case

_MOST_CLASSES = 62  # the bits of a word
_MOST_KINDS = 6  # each doubles the kits
_MOST_CHOICES = 5000  # of the pieces at one station


class Kits(NamedTuple):
    """By kit. No other kit for the same crew serves as much at no higher price."""

    crew: Ints
    serves: Ints  # classes, as a bit set
    price: Ints


class Catalogue:
    """Tasks that the same kinds of equipment can do form a class.

    Of many kinds only the weightiest are kept, and the others are taken to be free. So no station costs less than
    its kit.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        kinds = sorted(range(len(case.prices[0])), key=self._weight, reverse=True)[:_MOST_KINDS]
        while (len(case.crews) + 1) ** len(kinds) > _MOST_CHOICES or len(self._classes(kinds)) > _MOST_CLASSES:
            kinds.pop()
        self.kinds = kinds
        self.classes = self._classes(kinds)
        bits = {tools: 1 << place for place, tools in enumerate(self.classes)}
        self.class_of = [bits.get(tools, 0) for tools in case.tools]  # by task, as a bit set
        self._at_prices = cache(self._list_kits)

    def at(self, station: int) -> Kits:
        return self._at_prices(tuple(self.case.prices[station][kind] for kind in self.kinds))

    def _weight(self, kind: int) -> float:
        case = self.case
        work = sum(max(times) / len(tools) for times, tools in zip(case.instance.times, case.tools) if kind in tools)
        return work * min(prices[kind] for prices in case.prices)

    def _classes(self, kinds: list[int]) -> list[tuple[int, ...]]:
        return sorted({tools for tools in self.case.tools if tools and set(tools) <= set(kinds)})

    def _list_kits(self, prices: tuple[int, ...]) -> Kits:
        able = ints([[kind in tools for tools in self.classes] for kind in self.kinds])
        able = able.reshape(len(self.kinds), len(self.classes))
        rows = []
        for crew in self.case.crews:
            pieces = ints(list(product(range(crew + 1), repeat=len(self.kinds))))
            serves = (pieces @ able >= crew) @ (1 << np.arange(len(self.classes)))
            costs = pieces @ ints(prices)
            order = np.lexsort((-serves, costs))
            while len(order):
                cheapest = order[0]
                rows.append((crew, serves[cheapest], costs[cheapest]))
                order = order[serves[order] & ~serves[cheapest] != 0]
        return Kits(*map(ints, zip(*rows)))
