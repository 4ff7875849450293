"""First plans from the classic solver, and an annealing that goes from the strictest assignment to the freest."""

import math
import random
from collections.abc import Collection
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds, when_changed
from mmal_core.blocks.classic.solver import balance_each_part, least_stations
from mmal_core.blocks.items import Items
from mmal_core.blocks.moves import lists, make_graph, make_walk
from mmal_core.blocks.packing import Packing, spread_evenly
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import neighbours
from mmal_core.problems.conveyor import kernel
from mmal_core.problems.conveyor.case import KINDS, Case
from mmal_core.problems.conveyor.evaluate import Plan
from mmal_core.problems.conveyor.stretches import Stretches

_FIRST_STEPS, _MOST_STEPS = 1000, 100_000  # of a round, for each task
_STRETCH_STEPS = 16  # for each step of a round on the whole line, if no freer kind needs the time
_GROWTH = 1.25  # slow, since each round tries only one number of stations
# Each round draws one of each of these, because no one value suits all lines.
_DUPLICATE_SHARES = 0, 0.3, 0.7  # of a duplicate's price that counts in the cost of a usual move
_HOT = 0.08, 0.2, 0.5  # in the cost of a usual move
_FINES = 0.5, 1.5, 4  # in that cost too, for an overrun of one usual task
_TIDYING_STEPS = 100, 300, 1000  # of its rounds, for each item
_TIDYING_HOT, _TIDYING_COLD = 0.4, 0.1  # in duplicates
_COLD = 0.02  # in the price of a usual task's length: cold enough to settle the lengths


def level_units(case: Case) -> list[int]:
    waiting = neighbours(len(case.instance.models), ((model, unit) for unit, model in enumerate(case.model_of)))
    return [waiting[model].pop(0) for model in level_sequence(case.instance.counts)]


class Stages:
    """The best plan of each kind of assignment. A stricter kind's plans are the freer kinds' starts."""

    def __init__(self, case: Case, run: Run) -> None:
        self.case = case
        self.run = run
        self.best: dict[str, Run] = {}
        forward = run.offer
        for kind in reversed(case.items):
            self.best[kind] = run.part(evaluate=run.evaluate, forward=forward)
            forward = self.best[kind].offer
        # Each kind draws for itself, so that it takes the same course whether or not freer ones are searched too.
        self.rngs = {kind: random.Random(run.settings.seed) for kind in case.items}
        self.stretches = Stretches(case, run.settings.seed)

    def construct(self, seconds: float) -> None:
        """The fewest stations of each kind of assignment is a classic problem."""
        case = self.case
        for kind, items in case.items.items():
            if self.run.figures and (self.run.figures.metrics["stations"] <= case.least[kind] or not self.run.left):
                continue
            if case.continuous:
                packing = Packing.of(items, case.loads(items), case.capacity)
                least, placed = least_stations(packing, self.run, seconds)
                stations = packing.by_item(placed) if placed else None
            else:
                least, stations = balance_each_part(items, case.loads, case.capacity, self.run, seconds)
            case.least[kind] = int(min(max(least, case.least[kind]), case.most + 1))
            self.best[kind].offer(stations and Plan(kind, stations, level_units(case)))
        if case.complete:
            least = case.least[case.freest.kind]
            self.run.prove(case.least_score(least) if least <= case.most else math.inf)

    def search(self, run: Run, only: Collection[str] = KINDS) -> None:
        case = self.case
        size = len(case.instance.tasks)
        kinds = [kind for kind in case.items if kind in only and case.least[kind] <= case.most]
        if not kinds:
            return
        stretch_steps = _STRETCH_STEPS if len(kinds) == 1 and not case.settings.iterations else 1
        for steps in rounds(run, _FIRST_STEPS * size, _GROWTH, _MOST_STEPS * size):
            if self.run.plan:
                self.best[self.run.plan.kind].offer(self.run.plan)
            for kind in kinds:
                self._round(run, case.items[kind], steps)
                if kind == "fixed" and Stretches.suit(case):
                    self.stretches.improve(self.best[kind], run, stretch_steps * steps)

    def shorten(self, run: Run) -> None:
        """For a second thread: the fixed assignment's stretches alone, until the line cannot be shorter."""
        stretches = Stretches(self.case, run.settings.seed + 1)
        while not run.over and stretches.improve(self.best["fixed"], run, _FIRST_STEPS * len(self.case.instance.tasks)):
            pass

    def _stations(self, kind: str) -> int:
        """Mostly as many as the best plan has; one fewer or more, if bounds allow that to be better."""
        case = self.case
        stage = self.best[kind]
        least = case.least[kind]
        if not stage.figures:
            least = max(least, case.freest.last_station_named)
            return min(case.most, least + self.rngs[kind].choice((0, 1, 2, least)))
        now = int(stage.figures.metrics["stations"])
        wanted = now + self.rngs[kind].choice((0, 0, 0, -1, -1, 1, self.rngs[kind].randrange(now)))
        return wanted if least <= wanted <= case.most_stations(stage.score - 1) else now

    def _round(self, run: Run, items: Items, steps: int) -> None:
        case = self.case
        stage = self.best[items.kind]
        stations = self._stations(items.kind)
        if start := stage.plan:
            former = max(start.stations) + 1
            placed = [k * stations // former for k in items.widened(case.items[start.kind], start.stations)]
        else:
            placed = spread_evenly(items, stations)
        data = _data(case, items, stations)
        start = Plan(items.kind, placed, start.units if start else level_units(case))
        _anneal(
            case, stage, run, data, start, self._temperatures_and_fine(data, items.kind), steps, self.rngs[items.kind]
        )

    def _temperatures_and_fine(self, data: kernel.Data, kind: str) -> tuple[float, float, float]:
        """All scale with what moving a usual task costs, so that they suit any prices and any unit of time."""
        rng = self.rngs[kind]
        usual_time = float(data.times.mean())
        length = data.length_price * usual_time
        duplicate = 0.0 if kind == "fixed" else float(data.duplicate_prices.mean())
        usual_cost = length + duplicate * rng.choice(_DUPLICATE_SHARES) if length else duplicate
        usual_cost = usual_cost or 1.0
        hot = usual_cost * rng.choice(_HOT)
        cold = _COLD * min(length or usual_cost, usual_cost)
        usual_overrun = usual_time
        if self.case.continuous:  # an item overruns once for each unit that it stands for
            units = len(data.column_of)
            usual_overrun *= units if kind == "fixed" else units / (data.column_of[-1] + 1)
        fine = (usual_cost + duplicate / 2) / usual_overrun * rng.choice(_FINES)
        return hot, cold, fine


def tidy(case: Case, run: Run) -> None:
    """Where duplicates are free, nothing has kept them few. Anneal them away, too cold for the cost to rise."""
    rng = random.Random(run.settings.seed)
    items = case.items[run.plan.kind]
    scale = float(len(items))  # of the prices, so that the least of them outweighs all duplicates
    prices = scale * np.array(case.duplicate_prices, dtype=float) + 1
    data = _data(case, items, max(run.plan.stations) + 1)
    data = data._replace(duplicate_prices=prices, length_price=scale * case.length_price)
    fine = scale * (float(run.score) + 1)
    for steps in _TIDYING_STEPS:
        if run.plan.kind == items.kind and not run.over:
            _anneal(case, run, run, data, run.plan, (_TIDYING_HOT, _TIDYING_COLD, fine), steps * len(items), rng)


def _anneal(
    case: Case,
    stage: Run,
    run: Run,
    data: kernel.Data,
    start: Plan,
    temperatures_and_fine: tuple[float, float, float],
    steps: int,
    rng: random.Random,
) -> None:
    """One round, whose plans go to `stage`."""
    stations = data.graph.rules.barred.shape[1]
    state = kernel.State(
        walk=make_walk(case.items[start.kind], start.stations, rng.getrandbits(30)),
        units=ints(start.units),
        loads=zeros(stations, data.column_of[-1] + 1),
        copies=zeros(len(case.instance.tasks), stations),
        figures=zeros(stations, 2),
        former=zeros(stations, 2),
        best_stations=ints(start.stations),
        best_units=ints(start.units),
        costs=np.array([0, np.inf]),
    )

    def harvest() -> None:
        stage.offer(Plan(start.kind, state.best_stations.tolist(), state.best_units.tolist()))

    advance = partial(kernel.anneal, data, state, *temperatures_and_fine, steps)
    in_slices(run, steps, advance, when_changed(state.costs[kernel.BEST :], harvest))


def _data(case: Case, items: Items, stations: int) -> kernel.Data:
    times = case.column_times[items.kind]
    return kernel.Data(
        graph=make_graph(items, stations),
        task=ints(items.task),
        model=ints([items.rows[row][0] for row in items.row]),
        twins=lists(neighbours(len(case.instance.tasks), ((task, item) for item, task in enumerate(items.task)))),
        columns=lists([[column for column, _ in entries] for entries in times]),
        times=ints([time for entries in times for _, time in entries]),
        column_of=ints(case.columns(items)),
        duplicate_prices=np.array([price / case.money for price in case.duplicate_prices]),
        length_price=case.length_price / case.money,
        interval=case.instance.cycle,
        continuous=case.continuous,
    )
