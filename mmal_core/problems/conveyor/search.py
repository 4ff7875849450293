"""First plans from the classic solver, and an annealing that goes from the strictest assignment to the freest."""

import math
import random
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
from mmal_core.problems.conveyor.case import Case
from mmal_core.problems.conveyor.evaluate import Plan


def level_units(case: Case) -> list[int]:
    waiting = [[unit for unit, own in enumerate(case.model_of) if own == m] for m in range(len(case.instance.models))]
    return [waiting[model].pop(0) for model in level_sequence(case.instance.counts)]


class Stages:
    """The best plan of each kind of assignment. A stricter kind's plans are the freer kinds' starts."""

    def __init__(self, case: Case, run: Run) -> None:
        self.case, self.run = case, run
        self.best: dict[str, Run] = {}
        forward = run.offer
        for kind in reversed(case.items):
            self.best[kind] = run.part(evaluate=run.evaluate, forward=forward)
            forward = self.best[kind].offer
        self.rng = random.Random(run.settings.seed)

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
            least = case.least[case.own.kind]
            self.run.prove(case.least_score(least) if least <= case.most else math.inf)

    def search(self, run: Run) -> None:
        case, size = self.case, len(self.case.instance.tasks)
        kinds = [kind for kind in case.items if case.least[kind] <= case.most]
        for steps in rounds(run, 1000 * size, 1.25, 100_000 * size) if kinds else ():
            if self.run.plan:
                self.best[self.run.plan.kind].offer(self.run.plan)
            for kind in kinds:
                self._round(run, case.items[kind], steps // len(kinds))

    def _stations(self, kind: str) -> int:
        """Mostly as many as the best plan has; one fewer or more, if bounds allow that to be better."""
        case, stage = self.case, self.best[kind]
        least = max(case.least[kind], case.own.last_station_named * (not stage.figures))
        if not stage.figures:
            return min(case.most, least + self.rng.choice((0, 1, 2, least)))
        now = int(stage.figures.metrics["stations"])
        wanted = now + self.rng.choice((0, 0, 0, -1, -1, 1, self.rng.randrange(now)))
        return wanted if least <= wanted <= case.most_stations(stage.score - 1) else now

    def _round(self, run: Run, items: Items, steps: int) -> None:
        case, rng, stage, stations = self.case, self.rng, self.best[items.kind], self._stations(items.kind)
        if start := stage.plan:
            former = max(start.stations) + 1
            placed = [k * stations // former for k in items.widened(case.items[start.kind], start.stations)]
        else:
            placed = spread_evenly(items, stations)
        data, walk = _data(case, items, stations), make_walk(items, placed, rng.getrandbits(30))
        units, figures = ints(start.units if start else level_units(case)), (zeros(stations, 2), zeros(stations, 2))
        loads, copies = zeros(stations, data.column_of[-1] + 1), zeros(len(case.instance.tasks), stations)
        state = kernel.State(walk, units, loads, copies, *figures, ints(placed), units.copy(), np.array([0, np.inf]))
        usual_time = float(data.times.mean())
        length, duplicate = (
            data.length_price * usual_time,
            float(data.duplicate_prices.mean()) * (items.kind != "fixed"),
        )
        scale = (length + duplicate * rng.choice((0, 0.3, 0.7)) if length else duplicate) or 1.0
        hot, cold = scale * rng.choice((0.08, 0.2, 0.5)), 0.02 * min(length or scale, scale)
        weight = len(units) / (data.column_of[-1] + 1) if items.kind != "fixed" else len(units)
        fine = (scale + duplicate / 2) / (usual_time * (weight if case.continuous else 1)) * rng.choice((0.5, 1.5, 4))

        def harvest() -> None:
            stage.offer(Plan(items.kind, state.best_stations.tolist(), state.best_units.tolist()))

        advance = partial(kernel.anneal, data, state, hot, cold, fine, steps)
        in_slices(run, steps, advance, when_changed(state.costs[1:], harvest))


def _data(case: Case, items: Items, stations: int) -> kernel.Data:
    times = case.column_times[items.kind]
    return kernel.Data(
        make_graph(items, stations),
        ints(items.task),
        ints([items.rows[row][0] for row in items.row]),
        lists(neighbours(len(case.instance.tasks), ((task, item) for item, task in enumerate(items.task)))),
        lists([[column for column, _ in own] for own in times]),
        ints([time for own in times for _, time in own]),
        ints(case.columns(items)),
        np.array([price / case.money for price in case.duplicate_prices]),
        case.length_price / case.money,
        case.instance.cycle,
        case.continuous,
    )
