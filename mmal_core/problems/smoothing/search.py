"""Annealing over balance and sequence, together or one after the other."""

import random
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.moves import lists, make_graph, make_rules, make_walk, station_loads
from mmal_core.blocks.packing import spread_evenly
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints
from mmal_core.engine.run import Run
from mmal_core.precedence import flipped, neighbours
from mmal_core.problems.smoothing import kernel
from mmal_core.problems.smoothing.case import Case
from mmal_core.problems.smoothing.evaluate import Plan

# In what moving a usual task does to J. Each round draws one of each, because no one value suits all lines.
_HOT = 0.1, 0.25, 0.6
_COLD = 0.003, 0.015
_SEQUENCING = 15  # percent of the moves: there are far fewer sequences than balances
_FIRST_STEPS, _GROWTH = 500, 1.4  # of a round, for each task
_MOST_STEPS_PER_PAIR, _MOST_STEPS_BESIDES = 400, 50_000  # beyond that, a new round pays more than a longer one
# Balancing first has one round for each half. The balance is the harder one, and gets most of the time.
_BALANCE_SHARE, _BALANCE_STEPS_PER_TASK, _MOST_BALANCE_STEPS = 0.7, 20_000, 3_000_000
_SEQUENCE_STEPS_PER_UNIT = 3000


def make_goal(case: Case, weights: Sequence[float] = ()) -> kernel.Goal:
    instance = case.instance
    mean = sum(instance.work) / (instance.size * case.stations)
    shares = np.array(instance.counts) / instance.size
    return kernel.Goal(np.array(weights or case.settings.weights, float), shares, mean)


def make_jobs(case: Case) -> kernel.Jobs:
    packing = case.packing
    return kernel.Jobs(
        packing.table,
        packing.table @ make_goal(case).shares,
        lists(neighbours(len(packing), flipped(packing.arcs))),
        lists(packing.successors),
        make_rules(packing.rivals, packing.allowed, case.stations),
    )


def first_plan(case: Case) -> Plan:
    return Plan(spread_evenly(case.items, case.stations), level_sequence(case.instance.counts))


def _anneal(
    case: Case,
    run: Run,
    goal: kernel.Goal,
    start: Plan,
    sequencing: int,
    steps: int,
    rng: random.Random,
    take: Callable[[Plan], object],
) -> None:
    times = ints(case.instance.times)
    walk = make_walk(case.items, start.stations, rng.getrandbits(30))
    best = kernel.Best(ints(start.stations), ints(start.sequence), np.array([np.inf]))
    usual = float((times @ goal.shares).mean() * goal.weights.sum()) / case.stations
    hot = usual * rng.choice(_HOT)
    cold = usual * rng.choice(_COLD)
    graph = make_graph(case.items, case.stations)
    state = walk, station_loads(times, walk, case.stations), ints(start.sequence), best

    def harvest() -> None:
        take(Plan(best.stations.tolist(), best.sequence.tolist()))

    advance = partial(kernel.anneal, goal, graph, times, *state, hot, cold, sequencing, steps)
    in_slices(run, steps, advance, when_changed(best.score, harvest))


def search(case: Case, run: Run, seed: int = 0) -> None:
    rng = random.Random(run.settings.seed + seed)
    goal = make_goal(case)
    size = len(case.items)
    sequence_matters = goal.weights[kernel.J3] > 0 and len(goal.shares) > 1
    sequencing = _SEQUENCING if sequence_matters else 0
    longest = _MOST_STEPS_PER_PAIR * size**2 + _MOST_STEPS_BESIDES
    for steps in rounds(run, _FIRST_STEPS * size, _GROWTH, longest):
        _anneal(case, run, goal, run.plan or first_plan(case), sequencing, steps, rng, run.offer)


def balance_first(case: Case, run: Run) -> None:
    """The serial approach that the paper argues against: balance for J1 and J2, then sequence that balance for J3."""
    rng = random.Random(run.settings.seed)
    across, within, _ = case.settings.weights
    goal = make_goal(case, (across, within, 0) if across or within else (1, 0, 0))
    balances = [first_plan(case)]
    balancing = run.part(_BALANCE_SHARE, evaluate=run.evaluate)
    steps = min(_BALANCE_STEPS_PER_TASK * len(case.items), _MOST_BALANCE_STEPS)
    _anneal(case, balancing, goal, balances[0], sequencing=0, steps=steps, rng=rng, take=balances.append)
    run.offer(balances[-1])
    steps = _SEQUENCE_STEPS_PER_UNIT * case.instance.size
    _anneal(case, run, make_goal(case), balances[-1], sequencing=100, steps=steps, rng=rng, take=run.offer)
