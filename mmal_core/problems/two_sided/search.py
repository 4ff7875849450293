"""First plans and annealing for two-sided lines."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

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
from mmal_core.problems.two_sided.chain_fill import ChainFill
from mmal_core.problems.two_sided.evaluate import Plan

_NEVER = 2**62  # the best overflow while the kernel has seen no plan that keeps the restrictions
_HOT, _COLD = 0.15, 0.01  # temperatures, as shares of a task's usual work in one sequence
_HOT_FACTORS, _COLD_FACTORS = (0.5, 1, 2), (0.3, 1)  # drawn for each round: no one value suits all lines
_FIRST_STEPS, _MOST_STEPS, _GROWTH = 300, 100_000, 1.5  # of a round, for each task
_MOST_STEPS_FOR_A_STATION = 4000
_LONG_LINE = 8  # stations
_MENDS, _MEND_STEPS = 100, 200  # after a round, and for each task of a mend
_MEND_REACH, _MEND_HEATS = (1, 1, 2), (0.3, 0.6, 1.2)  # stations on either side, and shares of the first temperature
_LONG_CHAINS, _CHAIN_TRIES = 50, (1, 4)  # tasks, and fillings for each station
_LEAP = 15  # now and then a round drops one more station in so many: on a long line one at a time is slow
# Balancing first has one round for each half. The balance is the harder one, and gets most of the time.
_BALANCE_SHARE, _BALANCE_STEPS_PER_TASK, _MOST_BALANCE_STEPS = 0.7, 20_000, 3_000_000
_SEQUENCE_STEPS_PER_UNIT = 1000
_DRAFT_STEPS, _DRAFT_HEATS = 3000, (0.15, 0.4, 1)  # a draft needs little change, so the first try is cool
_CLOSING_STEPS, _CLOSING_GROWTH = 500, 1.15  # many short rounds, since most of the gain is in choosing the workplace
_CLOSING_PATIENCE, _MOST_CLOSING_PATIENCE = 2000, 50_000  # steps without a gain: by tasks², and at most by task
_CLOSING_NOISE = (0.1, 0.5, 0.5, 2)  # as shares of the heaviest workplace's work


def _spread(case: Case, stations: int) -> Plan:
    """Tasks that can go to either side alternate, each with its companions."""
    sides = [options[group[0] % len(options)] for options, group in zip(case.sides, case.companions)]
    order = list(range(len(sides)))
    return Plan(spread_evenly(case.items, stations), order, sides, level_sequence(case.instance.counts))


def _filled(case: Case, times: list[list[int]], capacity: int) -> Plan | None:
    filled = fill_two_workplaces(case.items, times, case.sides, capacity)
    return Plan(*filled, level_sequence(case.instance.counts)) if filled else None


def construct(case: Case, run: Run) -> None:
    instance = case.instance
    if case.stations:
        run.offer(_spread(case, case.stations))
    capacity = min(case.window, instance.cycle)
    if max(map(max, instance.times)) <= capacity:
        run.offer(_filled(case, instance.times, capacity))


def follow_chains(case: Case, run: Run) -> None:
    """For the fewest stations of a line that is too long for the annealing to settle at once."""
    if case.stations or case.items.rules or len(case.sides) < _LONG_CHAINS:
        return
    rng = random.Random(run.settings.seed)
    fills = [ChainFill(case, backward, rng) for backward in (False, True)]
    for tries in _CHAIN_TRIES:
        for fill in fills:
            run.offer(fill.plan(run, tries))


def _data(case: Case, stations: int) -> kernel.Data:
    instance = case.instance
    return kernel.Data(
        graph=make_graph(case.items, stations),
        order=make_order(len(case.sides), case.arc_models),
        times=ints(instance.times),
        counts=ints(instance.counts),
        companions=lists([group if len(options) > 1 else [] for group, options in zip(case.companions, case.sides)]),
        interval=instance.cycle,
        window=case.window,
        balancing=True,
        closed=zeros(stations, 2),
        movable=ints(range(len(case.sides))),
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
    heat: float = 1,
    mends: int = 0,
) -> None:
    """One round on the whole line, and then so many `mends`: short ones around a station that still overflows."""
    _, stations = data.graph.rules.barred.shape
    former = max(start.stations) + 1
    placed = [station * stations // former for station in start.stations] if data.balancing else start.stations
    walk = make_walk(case.items, placed, rng.getrandbits(30))
    lanes = make_lanes(walk, sorted(start.order, key=start.stations.__getitem__), start.sides, stations)
    state = kernel.State(
        walk=walk,
        lanes=lanes,
        sequence=ints(start.sequence),
        figures=zeros(stations, 2),
        former=zeros(stations, 2),
        best=zeros(3, len(placed)),
        best_sequence=ints(start.sequence),
        overflow=ints([0, _NEVER]),
    )
    usual = float((data.times @ data.counts).mean())
    hot = _HOT * heat * usual * rng.choice(_HOT_FACTORS)
    cold = _COLD * usual * rng.choice(_COLD_FACTORS)

    def harvest() -> None:
        overflow = state.overflow[kernel.BEST]
        valid = overflow < _NEVER if case.stations else overflow == 0
        if valid:
            best = state.best.tolist()
            take(Plan(best[kernel.STATIONS], best[kernel.ORDER], best[kernel.SIDES], state.best_sequence.tolist()))

    def cool(data: kernel.Data, hot: float, steps: int) -> bool:
        advance = partial(kernel.anneal, data, state, hot, cold, enough, steps)
        return in_slices(run, steps, advance, when_changed(state.overflow[kernel.BEST :], harvest))

    done = cool(data, hot, steps)
    for _ in range(mends):
        overflows = state.figures[:, kernel.OVERFLOW]
        if done or run.over or not overflows.any():
            return
        (station,) = rng.choices(range(stations), overflows.tolist())
        near = np.flatnonzero(abs(walk.station - station) <= rng.choice(_MEND_REACH))
        done = cool(data._replace(movable=ints(near)), _HOT * usual * rng.choice(_MEND_HEATS), _MEND_STEPS * len(near))


def search(case: Case, run: Run, seed: int = 0) -> None:
    rng = random.Random(run.settings.seed + seed)
    size = len(case.sides)
    # Fewer stations are won one at a time, so no round may take up all the time that is left.
    longest = _MOST_STEPS if case.stations else _MOST_STEPS_FOR_A_STATION
    for steps in rounds(run, _FIRST_STEPS * size, _GROWTH, longest * size):
        enough = 0
        if case.stations:
            stations = case.stations
            enough = int(run.bound - case.base) // 2  # the overflow of a plan that meets the bound
        elif run.figures:
            fewer = rng.choice((1, 1, 1 + int(run.score) // _LEAP))
            stations = max(int(run.bound), int(run.score) - fewer)
        else:
            stations = max(int(run.bound) + rng.randrange(size), case.items.last_station_named)
        start = run.plan or _spread(case, stations)
        watched = run.part(until=partial(_overtaken, case, run, run.score))
        _anneal(
            case, watched, _data(case, stations), start, steps, rng, run.offer, enough, mends=_mends(case, stations)
        )


def _mends(case: Case, stations: int) -> int:
    """On a short line, a mend would be another round."""
    return 0 if case.stations or stations < _LONG_LINE else _MENDS


def finish_draft(case: Case, run: Run, draft: Plan, stations: int, keep_operators: bool) -> None:
    """Look for a plan near a solution of the scheduling relaxation."""
    run.offer(draft)
    rng, data = random.Random(run.settings.seed), _data(case, stations)
    if keep_operators:
        data.closed[:] = 1
        data.closed[draft.stations, draft.sides] = 0
    for heat in _DRAFT_HEATS:
        _anneal(case, run, data, draft, _DRAFT_STEPS * len(case.sides), rng, run.offer, heat=heat)


def fewer_operators(case: Case, run: Run, overflow: int, seed: int = 0) -> None:
    """Each round closes one more workplace than the best plan leaves empty. `run` scores the operators."""
    rng, size = random.Random(run.settings.seed + seed), len(case.sides)
    patience = size * min(_CLOSING_PATIENCE * size, _MOST_CLOSING_PATIENCE)
    futile = 0
    for steps in rounds(run, _CLOSING_STEPS * size, _CLOSING_GROWTH, _MOST_STEPS * size):
        start = run.plan
        data = _data(case, case.stations or max(start.stations) + 1)
        data.closed[:] = _workplaces_to_close(case, start, len(data.closed), rng)
        watched = run.part(until=partial(run.beats, run.score))
        _anneal(case, watched, data, start, steps, rng, run.offer, overflow)
        futile = futile + steps if run.plan is start else 0
        if futile > patience:
            return


def _workplaces_to_close(case: Case, plan: Plan, stations: int, rng: random.Random) -> np.ndarray:
    """A light workplace is the easiest to empty, but its tasks may be tied to it, so chance has a say."""
    work = np.zeros((stations, 2))
    np.add.at(work, (plan.stations, plan.sides), case.instance.work)
    wanted = int((work == 0).sum()) + 1
    noise = rng.choice(_CLOSING_NOISE) * work.max()
    keys = [load + noise * rng.random() for load in work.flat]
    closed = zeros(2 * stations)
    closed[np.argsort(keys)[:wanted]] = 1
    return closed.reshape(stations, 2)


def _overtaken(case: Case, run: Run, score: float) -> bool:
    """Another thread has found a plan with fewer stations."""
    return not case.stations and run.score < score


def balance_first(case: Case, run: Run) -> None:
    """Balance one model with the mean times against the launch interval; then find that balance's best sequence."""
    assert case.stations
    instance = case.instance
    rng = random.Random(run.settings.seed)
    size = len(case.sides)
    data = _data(case, case.stations)
    mean_cycle = instance.size * min(instance.cycle, case.window)
    order = make_order(size, dict.fromkeys(case.arc_models, 1))
    mean = data._replace(
        order=order,
        times=ints([[work] for work in instance.work]),
        counts=ints([1]),
        interval=mean_cycle,
        window=mean_cycle,
    )
    balances = [_spread(case, case.stations)]
    balancing = run.part(_BALANCE_SHARE, evaluate=run.evaluate)
    steps = min(_BALANCE_STEPS_PER_TASK * size, _MOST_BALANCE_STEPS)
    _anneal(case, balancing, mean, balances[0], steps, rng, balances.append)
    run.offer(balances[-1])
    if case.sequenced:
        start = replace(balances[-1], sequence=level_sequence(instance.counts))
        steps = _SEQUENCE_STEPS_PER_UNIT * instance.size
        _anneal(case, run, data._replace(balancing=False), start, steps, rng, run.offer)
