"""How few workers the work allows, whatever the equipment.

A staffing is a base for each station and an extra for each model: a model's crew is at most their sum. The worst
picture needs as many workers as the cheapest staffing, which counts each extra once for each unit allowed in the line.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from operator import mul
from typing import NamedTuple

from mmal_core.exact import ceil_div


class Staffing(NamedTuple):
    workers: int
    base: int  # summed over the stations
    extra: tuple[int, ...]  # by model


def least_crew_sum(cycles: Fraction, stations: int, speeds: Mapping[int, Fraction]) -> int:
    """The workers that crews along the line add up to, to do so many cycles of work.

    If stations could be split, the best line would mix just two sizes of crew.
    """
    wanted = cycles / stations
    if wanted <= speeds[1]:
        return stations
    mean_crews = [
        small + (large - small) * (wanted - speeds[small]) / (speeds[large] - speeds[small])
        for small, large in combinations(sorted(speeds), 2)
        if speeds[small] < wanted <= speeds[large]
    ]
    if not mean_crews:  # even the fastest crews fall short
        return stations * len(speeds) + 1
    return math.ceil(stations * min(mean_crews))


def staffings(crew_sums: Sequence[int], limits: Sequence[int], stations: int) -> list[Staffing]:
    """For each base that could do, the least extras with which each model's crews reach their sum. Cheapest first."""
    unlimited = [crews for crews, limit in zip(crew_sums, limits) if limit >= stations]
    options = []
    for base in range(max(unlimited, default=stations), max(crew_sums) + 1):
        extra = tuple(max(0, ceil_div(crews - base, stations)) for crews in crew_sums)
        options.append(Staffing(base + sum(map(mul, limits, extra)), base, extra))
    return sorted(options)
