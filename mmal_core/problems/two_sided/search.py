"""First plans and annealing for two-sided lines."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.lane_moves import make_lanes, make_order
from mmal_core.blocks.moves import lists, make_graph, make_walk
from mmal_core.blocks.packing import spread_evenly
from mmal_core.blocks.schedule import fill_two_workplaces
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.two_sided import kernel
from mmal_core.problems.two_sided.case import Case
from mmal_core.problems.two_sided.evaluate import Plan

_NEVER = 2**62
_HOT, _COLD = 0.15, 0.01  # temperatures, as shares of a task's usual work in one sequence


def _spread(case: Case, stations: int) -> Plan:
    sides = [own[group[0] % len(own)] for own, group in zip(case.sides, case.companions)]
    order = list(range(len(sides)))
    return Plan(spread_evenly(case.items, stations), order, sides, level_sequence(case.instance.counts))


def _filled(case: Case, times: list[list[int]], capacity: int) -> Plan | None:
    filled = fill_two_workplaces(case.items, times, case.sides, capacity)
    return Plan(*filled, level_sequence(case.instance.counts)) if filled else None


def construct(case: Case, run: Run) -> None:
    instance = case.instance
    if case.stations:
        run.offer(_spread(case, case.stations))
    if max(map(max, instance.times)) <= (capacity := min(case.window, instance.cycle)):
        run.offer(_filled(case, instance.times, capacity))


def _data(case: Case, stations: int) -> kernel.Data:
    instance = case.instance
    return kernel.Data(
        make_graph(case.items, stations),
        make_order(len(case.sides), case.arc_models),
        ints(instance.times),
        ints(instance.counts),
        lists([group if len(own) > 1 else [] for group, own in zip(case.companions, case.sides)]),
        instance.cycle,
        case.window,
        True,
    )


def _anneal(
    case: Case,
    run: Run,
    data: kernel.Data,
    start: Plan,
    steps: int,
    rng: random.Random,
    take: Callable[[Plan], object],
    enough: int = 0,
) -> None:
    stations, former = data.graph.rules.barred.shape[1], max(start.stations) + 1
    placed = [station * stations // former for station in start.stations] if data.balancing else start.stations
    walk = make_walk(case.items, placed, rng.getrandbits(30))
    lanes = make_lanes(walk, sorted(start.order, key=start.stations.__getitem__), start.sides, stations)
    sequence, best, overflow = ints(start.sequence), zeros(3, len(placed)), ints([0, _NEVER])
    state = kernel.State(walk, lanes, sequence, zeros(stations, 2), zeros(stations, 2), best, sequence.copy(), overflow)
    usual = float((data.times @ data.counts).mean())
    hot, cold = _HOT * usual * rng.choice((0.5, 1, 2)), _COLD * usual * rng.choice((0.3, 1))

    def harvest() -> None:
        if overflow[1] <= (_NEVER - 1 if case.stations else 0):
            take(Plan(best[0].tolist(), best[2].tolist(), best[1].tolist(), state.best_sequence.tolist()))

    in_slices(
        run, steps, partial(kernel.anneal, data, state, hot, cold, enough, steps), when_changed(overflow[1:], harvest)
    )


def search(case: Case, run: Run, seed: int = 0) -> None:
    rng, size = random.Random(run.settings.seed + seed), len(case.sides)
    for steps in rounds(run, 300 * size, 1.5, 100_000 * size):
        if case.stations:
            stations, enough = case.stations, int(run.bound - case.base) // 2
        elif run.figures:
            stations, enough = max(int(run.bound), int(run.score) - rng.choice((1, 1, 1 + int(run.score) // 15))), 0
        else:
            stations, enough = max(int(run.bound) + rng.randrange(size), case.items.last_station_named), 0
        start, best = run.plan or _spread(case, stations), run.score
        watched = run.part(until=partial(_overtaken, case, run, best))
        _anneal(case, watched, _data(case, stations), start, steps, rng, run.offer, enough)


def _overtaken(case: Case, run: Run, score: float) -> bool:
    """Another thread has found a plan with fewer stations."""
    return not case.stations and run.score < score


def balance_first(case: Case, run: Run) -> None:
    """Balance one model with the mean times against the launch interval; then find that balance's best sequence."""
    assert case.stations
    instance, rng, size = case.instance, random.Random(run.settings.seed), len(case.sides)
    data, mean_cycle = _data(case, case.stations), instance.size * min(instance.cycle, case.window)
    order = make_order(size, dict.fromkeys(case.arc_models, 1))
    mean = data._replace(
        order=order,
        times=ints([[work] for work in instance.work]),
        counts=ints([1]),
        interval=mean_cycle,
        window=mean_cycle,
    )
    balances = [_spread(case, case.stations)]
    part = run.part(0.7, evaluate=run.evaluate)
    _anneal(case, part, mean, balances[0], min(20_000 * size, 3_000_000), rng, balances.append)
    run.offer(balances[-1])
    if case.sequenced:
        start = replace(balances[-1], sequence=level_sequence(instance.counts))
        _anneal(case, run, data._replace(balancing=False), start, 1000 * instance.size, rng, run.offer)
