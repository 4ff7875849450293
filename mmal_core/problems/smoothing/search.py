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


def make_goal(case: Case, weights: Sequence[float] = ()) -> kernel.Goal:
    instance = case.instance
    mean = sum(instance.work) / (instance.size * case.stations)
    return kernel.Goal(
        np.array(weights or case.settings.weights, float), np.array(instance.counts) / instance.size, mean
    )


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
    times, walk = ints(case.instance.times), make_walk(case.items, start.stations, rng.getrandbits(30))
    best = kernel.Best(ints(start.stations), ints(start.sequence), np.array([np.inf]))
    usual = float((times @ goal.shares).mean() * goal.weights.sum()) / case.stations
    heat = usual * rng.choice((0.1, 0.25, 0.6)), usual * rng.choice((0.003, 0.015))
    state = walk, station_loads(times, walk, case.stations), ints(start.sequence), best
    advance = partial(
        kernel.anneal, goal, make_graph(case.items, case.stations), times, *state, *heat, sequencing, steps
    )
    in_slices(
        run,
        steps,
        advance,
        when_changed(best.score, lambda: take(Plan(best.stations.tolist(), best.sequence.tolist()))),
    )


def search(case: Case, run: Run, seed: int = 0) -> None:
    rng, goal, size = random.Random(run.settings.seed + seed), make_goal(case), len(case.items)
    sequencing = 15 if goal.weights[2] and len(goal.shares) > 1 else 0
    for steps in rounds(run, 500 * size, 1.4, 400 * size**2 + 50_000):
        _anneal(case, run, goal, run.plan or first_plan(case), sequencing, steps, rng, run.offer)


def balance_first(case: Case, run: Run) -> None:
    """The serial approach that the paper argues against: balance for J1 and J2, then sequence that balance for J3."""
    rng, weights, balances = random.Random(run.settings.seed), case.settings.weights, [first_plan(case)]
    goal = make_goal(case, (*weights[:2], 0) if any(weights[:2]) else (1, 0, 0))
    steps = min(20_000 * len(case.items), 3_000_000)
    _anneal(case, run.part(0.7, evaluate=run.evaluate), goal, balances[0], 0, steps, rng, balances.append)
    run.offer(balances[-1])
    _anneal(case, run, make_goal(case), balances[-1], 100, 3000 * case.instance.size, rng, run.offer)
