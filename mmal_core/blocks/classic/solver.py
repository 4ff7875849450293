"""Fewest stations or shortest cycle for a packing: priority rules, then ever wider beams from both ends.

The runs given here take a station for each job as their plan.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from mmal_core.blocks.classic.beam import Beam
from mmal_core.blocks.classic.bounds import bounds_of
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import InvalidPlan
from mmal_core.exact import ceil_div

_GROWTH = 3


def count_stations(placed: list[int]) -> Figures:
    return Figures(max(placed) + 1, {})


def least_stations(packing: Packing, run: Run, seconds: float) -> tuple[float, list[int] | None]:
    """A lower bound on the stations and the best plan, after a moment's work. For use within another problem."""
    if not len(packing):
        return 0, []
    if packing.table.max() > packing.capacity:
        return math.inf, None
    part = run.part(0.2, seconds, evaluate=count_stations, forward=lambda placed: None)
    fewest_stations(packing, part)
    return part.bound, part.plan


def balance_each_part(
    items: Items, loads: Callable[[Items], list[list[int]]], capacity: int, run: Run, seconds: float
) -> tuple[float, list[int] | None]:
    """`least_stations` for a fixed or per-model assignment: the bound, and a station for each item."""
    parts = items.independent_parts()
    least, stations = 0.0, []
    for part in parts:
        packing = Packing.of(part, loads(part), capacity)
        bound, placed = least_stations(packing, run, seconds / len(parts))
        least = max(least, bound)
        stations += packing.by_item(placed) if placed else []
    return least, stations if len(stations) == len(items) else None


def fewest_stations(packing: Packing, run: Run) -> None:
    run.offer(packing.fill(packing.positional_weights))
    bounds = bounds_of(packing)
    run.prove(bounds.stations)
    most = len(packing) + max((max(stations) for stations in packing.allowed.values()), default=0)

    def attempt(beam: Beam, width: int, style: int) -> bool:
        best = run.score
        stations = int(min(best - 1, most))
        outcome = beam.search(run.part(until=lambda: run.score < best), bounds, stations, width, style)
        if outcome == "none exists":
            run.prove(best)
        elif outcome != "none found":
            run.offer(outcome)
        return run.score < best

    _widen(packing, run, attempt, lambda: int(min(run.score, most)))


def longest_station(packing: Packing, stations: int, placed: list[int]) -> Figures:
    if max(placed) >= stations:
        raise InvalidPlan("There are too many stations.")
    loads = np.zeros((stations, packing.table.shape[1]), dtype=np.int64)
    np.add.at(loads, placed, packing.table)
    return Figures(int(loads.max()), {})


def cycle_bound(packing: Packing, stations: int) -> int:
    """The mean load; and of the k × stations + 1 longest jobs, some station holds k + 1."""
    bound = ceil_div(int(packing.table.sum(axis=0).max()), stations)
    longest = -np.sort(-packing.table, axis=0)
    for share in range((len(packing) - 1) // stations + 1):
        bound = max(bound, int(longest[share * stations - share : share * stations + 1].sum(axis=0).max()))
    return bound


def shortest_cycle(packing: Packing, stations: int, run: Run) -> None:
    """Scores are loads. All loads are multiples of their common divisor, so only those are tried."""
    grain = max(1, int(np.gcd.reduce(packing.table, axis=None)))
    most = int(packing.table.sum(axis=0).max())
    run.prove(ceil_div(cycle_bound(packing, stations), grain) * grain)
    priority = packing.positional_weights
    bisect_cycle(packing, stations, run, lambda capacity: replace(packing, capacity=capacity).fill(priority), 6)

    def attempt(beam: Beam, width: int, style: int) -> bool:
        low, step = int(run.bound), 0
        while not run.over and low <= (high := int(min(run.score - grain, most))):
            # Bisect while beams are cheap. Later, most of the time would go to cycles that are out of reach.
            capacity = (low + high) // 2 if width < 20 else max(high - step, (low + high) // 2)
            capacity = capacity // grain * grain
            bounds = bounds_of(packing, capacity)
            watched = run.part(until=partial(_beaten, run, capacity))
            outcome = (
                "none exists" if bounds.stations > stations else beam.search(watched, bounds, stations, width, style)
            )
            if outcome == "none exists":
                run.prove(capacity + grain if capacity < most else math.inf)
            elif outcome != "none found":
                run.offer(outcome)
            step = 2 * step + grain if run.score <= capacity else 0
            low = int(min(max(low if run.score <= capacity else capacity + grain, run.bound), most + 1))
        return False

    _widen(packing, run, attempt, lambda: stations)


def _beaten(run: Run, capacity: int) -> bool:
    return not run.bound <= capacity < run.score


def bisect_cycle(
    packing: Packing, stations: int, run: Run, fill: Callable[[int], list[int] | None], tries: int
) -> None:
    """Look for the least capacity at which `fill` makes do with the stations."""
    low, high = int(run.bound), int(min(packing.table.sum(axis=0).max(), run.score - 1))
    capacity = min(high, low + int(packing.table.max()))
    for _ in range(tries):
        if low > high or (run.figures and not run.left):
            return
        placed = fill(capacity)
        if placed and max(placed) < stations:
            run.offer(placed)
            high = int(min(run.score, capacity)) - 1
        else:
            low = capacity + 1
        capacity = (low + high) // 2 if run.figures else high


def _widen(packing: Packing, run: Run, attempt: Callable[[Beam, int, int], bool], stations: Callable[[], int]) -> None:
    """Make attempts from both ends of the line; one that gains nothing is followed by a wider one."""
    if run.over:
        return
    beams = [Beam(packing, backward) for backward in ([False] if packing.allowed else [False, True])]

    def widen(own: list[Beam], width: int, style: int, attempts: float) -> None:
        while not run.over and style < attempts:
            if not any([attempt(beam, min(width, beam.widest(stations())), style) for beam in own]):  # noqa: C419
                width, style = width * _GROWTH, style + 1

    widen(beams, 1, 0, min(run.settings.iterations or 0, 8) or (3 if len(packing) < 200 else 0))
    if not run.over and not run.settings.iterations:
        style = 3 if len(packing) < 200 else 0
        side_by_side(*(partial(widen, [beam], _GROWTH**style, style, math.inf) for beam in beams))
