"""Drives the annealing: to shorten the cycle, to stay near today's stations, and to even out a finished plan."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import combinations, cycle, islice
from random import Random

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.moves import make_graph, make_walk
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.people import trading_kernel
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.evaluate import Roster, todays_numbers
from mmal_core.problems.people.staffing import Plan
from mmal_core.problems.people.starts import like_today
from mmal_core.problems.people.trading_kernel import MOVED, Best, Floor, Shift

# Temperatures, in cycles
_HOT, _WARM, _COLD = 0.1, 0.02, 0.001
_STEPS_PER_TASK = 1000  # of the first round of a search
_POLISHING_STEPS_PER_TASK = 400
_MOST_POLISHING_STEPS = 100_000  # polishing must not keep the answer waiting
_UNCOMPILED_STEPS = 1500  # what plain Python does in a moment
_CLOSINGS_TRIED = 30


def _anneal(case: Case, run: Run, start: Plan, home: list[int], steps: int, hot: float, gain: int, seed: int) -> None:
    most_moves = case.settings.max_moves
    unit = run.score if run.figures else Roster(case, start).cycle
    floor = Floor(
        graph=make_graph(case.unzoned, case.size),
        times=case.times.ticks,
        cannot=ints(case.cannot),
        zones=case.zones,
        uses=case.uses,
        room=case.room,
        home=ints(home),
        most_moves=-1 if most_moves is None else most_moves,
        trainings=case.trainings,
        unit=float(max(unit, 1)),
        gain=gain,
    )
    shift = Shift(
        walk=make_walk(case.unzoned, start.stations, run.settings.seed + seed),
        workers=ints(start.workers),
        loads=zeros(case.size),
        used=zeros(*case.room.shape),
        in_zone=zeros(case.size, case.zones.max() + 1),
        counts=zeros(3),
    )
    if most_moves is not None:  # the kernel takes off those that are at home
        shift.counts[MOVED] = sum(today >= 0 for today in case.today)
    best = Best(ints(start.stations), ints(start.workers), np.full(4, math.inf))
    harvest = when_changed(best.rank, lambda: run.offer(Plan(best.stations.tolist(), best.workers.tolist())))
    in_slices(run, steps, partial(trading_kernel.trade, floor, shift, best, hot, _COLD, steps), harvest)


def _homes(case: Case, plan: Plan) -> list[int]:
    stations = {today: station for station, today in enumerate(todays_numbers(case, plan.stations))}
    return [stations.get(today, -1) for today in case.today]


def polish(case: Case, run: Run, gain: int = 1, start: Plan | None = None) -> None:
    """One short round from the best plan, or from `start`. With a `gain` of 0 it only evens the loads."""
    plan = start or run.plan
    if not plan or run.over:
        return
    in_full = run.settings.iterations or trading_kernel.trade.ready()
    steps = min(_POLISHING_STEPS_PER_TASK * len(case.items), _MOST_POLISHING_STEPS) if in_full else _UNCOMPILED_STEPS
    _anneal(case, run, plan, _homes(case, plan), steps, _WARM, gain, 0)


def closings(case: Case) -> Iterator[tuple[int, ...]]:
    """Which of today's stations might close, first those with the fewest tasks, since those must all move."""
    stations = sorted(range(case.size + case.closing), key=case.today.count)
    return islice(combinations(stations, case.closing), _CLOSINGS_TRIED)


def keep_trading(case: Case, run: Run) -> None:
    """Ever longer rounds, by turns from the best plan and, under a limit on moves, from today's stations."""
    choices = list(closings(case)) if case.settings.max_moves is not None else []
    closed = cycle(choices)
    chance = Random(run.settings.seed)
    growth = 2 ** (1 / max(len(choices), 2))
    for number, steps in enumerate(rounds(run, _STEPS_PER_TASK * len(case.items), growth)):
        if choices and (number % 3 < 2 or not run.figures):
            start, home = like_today(case, next(closed))
        elif run.figures:
            start, home = run.plan, _homes(case, run.plan)
        else:
            return
        _anneal(case, run, start, home, steps, chance.choice((_HOT, _WARM)), 1, number)
