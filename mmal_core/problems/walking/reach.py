"""A bound on workers and equipment together, from the cheapest kits that bring all of one model's jobs into reach."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from mmal_core.engine.kernels import zeros
from mmal_core.engine.run import Run
from mmal_core.problems.walking import reach_kernel
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.course import Course
from mmal_core.problems.walking.reach_kernel import BITS, CREWS, DONE, PRICE, Near

_STATES_AT_ONCE = 2000  # between two looks at the clock


@dataclass(frozen=True)
class Reach:
    """Each plan that costs less than `ceiling` has, in each layer, a state that matches its first stations."""

    layers: list[np.ndarray]  # by number of stations; the cheapest state first
    ceiling: float
    merged: bool  # whether more width would sharpen it

    def least_price(self, crews: int) -> float:
        """Of the equipment in such a plan, if the model's crews add up to no more than this."""
        ends = self.layers[-1]
        prices = ends[ends[:, CREWS] <= crews, PRICE]
        return int(prices[0]) if len(prices) else math.inf


def explore(course: Course, model: int, run: Run, width: int, spare: int = 1) -> Reach | None:
    """None if the run ends first. Workers are counted up to `spare` more than the fewest, and are free beyond."""
    case = course.case
    jobs = course.jobs
    ceiling = run.score
    work = case.instance.model_work[model]
    per_worker = float((jobs.reach / case.crews).max())
    counted = max(case.least_workers, case.least_crews[model]) + spare
    unlimited = case.units[model] == case.stations
    size = len(course.row)
    near = Near(zeros(size), zeros(size), zeros(size), offered=zeros(len(course.catalogue.classes) + 1))
    layers = [zeros(1, BITS + course.words)]
    merged = False
    for station in range(case.stations):
        kits = course.kits(station)
        children = zeros(len(layers[-1]) * len(kits.crew), BITS + course.words)
        children = children[: reach_kernel.extend(jobs, kits, near, model, station, layers[-1], children)]
        left = case.stations - station - 1
        undone = work - children[:, DONE]
        further = np.maximum(left, np.ceil(undone / per_worker - 1e-9)).astype(np.int64)
        workers = np.maximum(case.least_workers, children[:, CREWS] + further if unlimited else 0)
        children[:, CREWS] = np.minimum(children[:, CREWS], counted - further)
        cheap = children[:, PRICE] + case.worker_cost * workers < ceiling
        states = _unmatched(children[cheap & (undone <= left * int(jobs.reach.max()))], run)
        if len(states) > width:
            merged = True
            states = _unmatched(_merged(states, width), run)
        if run.over:
            return None
        layers.append(states)
    return Reach(layers, ceiling, merged)


def _unmatched(states: np.ndarray, run: Run) -> np.ndarray:
    """In this order, a state can only be matched by one before it."""
    size = np.bitwise_count(states[:, BITS:]).sum(axis=1, dtype=np.int64)
    states = states[np.lexsort((-size, -states[:, DONE], states[:, CREWS], states[:, PRICE]))]
    kept = 0
    for first in range(0, len(states), _STATES_AT_ONCE):
        if not run.over:
            kept = reach_kernel.sift(states, kept, first, min(first + _STATES_AT_ONCE, len(states)))
    return states[:kept].copy()


def _merged(states: np.ndarray, width: int) -> np.ndarray:
    """About so many states, each with the best of some that are alike. That can only lower the bound."""
    states = states[np.lexsort((states[:, PRICE], states[:, CREWS]))]
    new_crews = np.flatnonzero(np.diff(states[:, CREWS])) + 1
    firsts = np.union1d(np.arange(width) * len(states) // width, new_crews)
    groups = states[firsts]
    groups[:, DONE] = np.maximum.reduceat(states[:, DONE], firsts)
    groups[:, BITS:] = np.bitwise_or.reduceat(states[:, BITS:], firsts)
    return groups


def least_cost(case: Case, reaches: list[dict[int, Reach]]) -> float:
    """The least, over the sums of the stations' bases, of what the model that fares worst with it then costs."""
    most = case.crews[-1]

    def equipment(model: int, crews: int) -> float:
        if crews < case.least_crews[model]:
            return math.inf
        return max([case.least_equipment, *(found[model].least_price(crews) for found in reaches if model in found)])

    def cost(base: int, shared: float, model: int) -> float:
        return min(
            case.worker_cost * max(case.least_workers, base + case.units[model] * extra)
            + max(shared, equipment(model, base + case.stations * extra))
            for extra in range(most if model in limited else 1)
        )

    models = range(len(case.units))
    limited = {model for model in models if case.units[model] < case.stations}
    least = min((reach.ceiling for found in reaches for reach in found.values()), default=math.inf)
    for base in range(case.stations, case.stations * most + 1):
        if case.worker_cost * base >= least:
            break
        shared = max((equipment(model, base) for model in models if model not in limited), default=0)
        least = min(least, max(map(partial(cost, base, shared), models)))
    return least
