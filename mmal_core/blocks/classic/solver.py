"""Fewest stations or shortest cycle for a packing: priority rules, then ever wider beams from both ends.

The runs given here take a station for each job as their plan, unless the `Shape` of the line says otherwise.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from mmal_core.blocks.classic.beam import Beam
from mmal_core.blocks.classic.bounds import Bounds, bounds_of
from mmal_core.blocks.classic.legs import Leg
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.problem import Figures
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import InvalidPlan
from mmal_core.exact import ceil_div

_GROWTH = 3  # of the width: all earlier passes together then cost half as much as the next
_HELPING_SHARE = 0.2  # of another problem's time, which needs most of it for its own search
_RULE_TRIES = 6  # cycles tried with the priority rule: it only has to give the beams a start
_CHEAP_WIDTH = 20  # a narrower beam fails quickly at a cycle that is out of reach
_MOST_WIDENINGS = 8  # under an iteration budget, where no clock ends the search
_SMALL_LINE, _QUICK_WIDENINGS = 200, 3  # under so many jobs, so many passes come before the threads, for easy cases


class Shape:
    """A straight line. Another shape has its own first plans, bounds and beams."""

    def fill(self, packing: Packing, priority: list[int]) -> list[int] | None:
        return packing.fill(priority)

    def priority(self, packing: Packing) -> list[int]:
        return packing.positional_weights

    def stations(self, plan: list[int]) -> int:
        return max(plan) + 1

    def bounds(self, packing: Packing, capacity: int) -> Bounds:
        return bounds_of(packing, capacity)

    def beams(self, packing: Packing) -> list[Beam]:
        ends = [False] if packing.allowed else [False, True]  # station numbers count from the front
        return [Beam(packing, [Leg(packing, backward)]) for backward in ends]


_STRAIGHT = Shape()


def count_stations(placed: list[int]) -> Figures:
    return Figures(max(placed) + 1, {})


def least_stations(packing: Packing, run: Run, seconds: float) -> tuple[float, list[int] | None]:
    """A lower bound on the stations and the best plan, after a moment's work. For use within another problem."""
    if not len(packing):
        return 0, []
    if packing.table.max() > packing.capacity:
        return math.inf, None
    step = run.part(_HELPING_SHARE, seconds, evaluate=count_stations, forward=lambda placed: None)
    fewest_stations(packing, step)
    return step.bound, step.plan


def balance_each_part(
    items: Items, loads: Callable[[Items], list[list[int]]], capacity: int, run: Run, seconds: float
) -> tuple[float, list[int] | None]:
    """`least_stations` for a fixed or per-model assignment: the bound, and a station for each item."""
    subsets = items.independent_parts()
    least = 0.0
    stations = []
    for subset in subsets:
        packing = Packing.of(subset, loads(subset), capacity)
        bound, placed = least_stations(packing, run, seconds / len(subsets))
        least = max(least, bound)
        if placed:
            stations += packing.by_item(placed)
    return least, stations if len(stations) == len(items) else None


def fewest_stations(packing: Packing, run: Run, shape: Shape = _STRAIGHT) -> None:
    run.offer(shape.fill(packing, shape.priority(packing)))
    bounds = shape.bounds(packing, packing.capacity)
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
        if beam.prices:
            run.prove(beam.prices.stations)
        return run.score < best

    _widen(packing, shape, run, attempt, lambda: int(min(run.score, most)))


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
    for k in range((len(packing) - 1) // stations + 1):
        shortest_of_them = longest[k * stations - k : k * stations + 1]
        bound = max(bound, int(shortest_of_them.sum(axis=0).max()))
    return bound


def shortest_cycle(packing: Packing, stations: int, run: Run, shape: Shape = _STRAIGHT) -> None:
    """Scores are loads. All loads are multiples of their common divisor, so only those are tried."""
    grain = max(1, int(np.gcd.reduce(packing.table, axis=None)))
    most = int(packing.table.sum(axis=0).max())
    run.prove(ceil_div(cycle_bound(packing, stations), grain) * grain)
    priority = shape.priority(packing)

    def fill(capacity: int) -> list[int] | None:
        return shape.fill(replace(packing, capacity=capacity), priority)

    bisect_cycle(packing, stations, run, fill, _RULE_TRIES, shape)

    def attempt(beam: Beam, width: int, style: int) -> bool:
        low = int(min(run.bound, most + 1))
        step = 0  # below the best cycle; it doubles with each success
        while not run.over and low <= (high := int(min(run.score - grain, most))):
            # Bisect while beams are cheap. Later, most of the time would go to cycles that are out of reach.
            middle = (low + high) // 2
            capacity = middle if width < _CHEAP_WIDTH else max(high - step, middle)
            capacity = capacity // grain * grain
            bounds = shape.bounds(packing, capacity)
            watched = run.part(until=partial(_beaten, run, capacity))
            ruled_out = bounds.stations > stations
            outcome = "none exists" if ruled_out else beam.search(watched, bounds, stations, width, style)
            if outcome == "none exists":
                run.prove(capacity + grain if capacity < most else math.inf)
            elif outcome != "none found":
                run.offer(outcome)
            if run.score <= capacity:
                step = 2 * step + grain
            else:
                step = 0
                low = capacity + grain
            low = int(min(max(low, run.bound), most + 1))
        return False

    _widen(packing, shape, run, attempt, lambda: stations)


def _beaten(run: Run, capacity: int) -> bool:
    return not run.bound <= capacity < run.score


def bisect_cycle(
    packing: Packing,
    stations: int,
    run: Run,
    fill: Callable[[int], list[int] | None],
    tries: int,
    shape: Shape = _STRAIGHT,
) -> None:
    """Look for the least capacity at which `fill` makes do with the stations."""
    low = int(run.bound)
    high = int(min(packing.table.sum(axis=0).max(), run.score - 1))
    capacity = min(high, low + int(packing.table.max()))
    for _ in range(tries):
        if low > high or (run.figures and not run.left):
            return
        placed = fill(capacity)
        if placed and shape.stations(placed) <= stations:
            run.offer(placed)
            high = int(min(run.score, capacity)) - 1
        else:
            low = capacity + 1
        capacity = (low + high) // 2 if run.figures else high


def _widen(
    packing: Packing, shape: Shape, run: Run, attempt: Callable[[Beam, int, int], bool], stations: Callable[[], int]
) -> None:
    """Make attempts from both ends of the line; one that gains nothing is followed by a wider one."""
    if run.over:
        return
    beams = shape.beams(packing)

    def widen(taking_turns: list[Beam], style: int, widenings: float) -> None:
        while not run.over and style < widenings:
            width = _GROWTH**style
            gains = [attempt(beam, min(width, beam.widest(stations())), style) for beam in taking_turns]
            if not any(gains):
                style += 1

    if run.settings.iterations:
        widen(beams, 0, min(run.settings.iterations, _MOST_WIDENINGS))
        return
    quick = _QUICK_WIDENINGS if len(packing) < _SMALL_LINE else 0
    widen(beams, 0, quick)
    if not run.over:
        side_by_side(*(partial(widen, [beam], quick, math.inf) for beam in beams))
