"""Shortens the line of a fixed assignment stretch by stretch, mostly around the stations with some *excess*: a length
beyond the heaviest model's work there."""

import random
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.moves import make_graph, make_walk, station_loads
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.conveyor import stretch_kernel as kernel
from mmal_core.problems.conveyor.case import Case
from mmal_core.problems.conveyor.evaluate import Plan, length_of, work_of

# Each round draws one of each of these, because no one value suits all lines.
_STATIONS = 4, 6, 9, 12
_STEPS = 500, 1500, 3000  # for each task of the stretch
_HOT, _COLD = (0.08, 0.3, 0.7, 1.5), (0.006, 0.018)  # in a usual task's time
_FINES = 0, 0.25, 0.8  # for a tick of overrun in the mean unit, by the round's heat, in ticks of length
_LEAST_FINE = 0.04  # on top of that
_ANYWHERE = 0.3  # rounds around any station, for each one around a station with excess
# How much longer than the best the plan in hand may get, on average: half the best's excess, within these limits.
_LEAST_DETOUR, _MOST_DETOUR = 0.08, 0.3  # in a usual task's time
_NEVER = 2**62


class Stretches:
    """Keeps a plan of its own, which may be a little longer than its best, to get from one optimum to the next."""

    def __init__(self, case: Case, seed: int) -> None:
        self.case = case
        self.rng = random.Random(seed)
        self.items = case.items["fixed"]
        self.times = ints(np.hstack([case.loads(self.items), self.items.times]))
        self.usual_time = float(np.mean([time for times in self.items.times for time in times if time]))
        work = case.instance.model_work
        self.heaviest = work.index(max(work))
        self.plan: Plan | None = None
        self.least_excess = _NEVER

    @staticmethod
    def suit(case: Case) -> bool:
        return case.continuous and case.length_price > 0 and len(case.instance.models) > 1

    def improve(self, stage: Run, run: Run, steps: int) -> bool:
        """Spends about so many steps, and gives its plans to `stage`. It takes up the stage's plan only if that is far
        better or has other stations, so that two threads go their own ways. Returns whether there is more to do."""
        if not stage.plan or not (self.case.settings.iterations or kernel.anneal.ready()):
            return False
        excess = self._excess(stage.plan)
        same_stations = self.plan and max(self.plan.stations) == max(stage.plan.stations)
        if not same_stations or excess.sum() < self.least_excess - self.usual_time:
            self.plan = stage.plan
            self.least_excess = int(excess.sum())
        while steps > 0 and not run.over and self.plan and self.least_excess:
            steps -= self._round(stage, run, self.plan)
        return self.least_excess > 0

    def _excess(self, plan: Plan) -> np.ndarray:
        place = [self.case.model_of[unit] for unit in plan.units].index(self.heaviest)
        return ints([length_of(work, self.case.instance.cycle) - work[place] for work in work_of(self.case, plan)])

    def _stretch(self, excess: np.ndarray) -> range:
        size = min(len(excess), self.rng.choice(_STATIONS))
        weights = np.sqrt(excess)
        (station,) = self.rng.choices(range(len(excess)), (weights + _ANYWHERE * weights.mean()).tolist())
        first = min(max(0, station - self.rng.randrange(size)), len(excess) - size)
        return range(first, first + size)

    def _round(self, stage: Run, run: Run, plan: Plan) -> int:
        """Returns its steps."""
        case, rng = self.case, self.rng
        excess = self._excess(plan)
        stretch = self._stretch(excess)
        movable = [task for task, station in enumerate(plan.stations) if station in stretch]
        if not movable:
            return _STEPS[0]
        least = case.instance.model_work[self.heaviest]
        data = kernel.Data(
            graph=make_graph(self.items, len(excess)),
            times=self.times,
            movable=ints(movable),
            first=stretch[0],
            last=stretch[-1],
            interval=case.instance.cycle,
            capacity=case.capacity,
            least=least,
        )
        state = self._state(plan, len(excess), len(movable))
        steps = rng.choice(_STEPS) * len(movable)
        heat = rng.choice(_HOT)
        temperatures = heat * self.usual_time, rng.choice(_COLD) * self.usual_time
        fine = (rng.choice(_FINES) * heat + _LEAST_FINE) / case.instance.size
        before = int(excess.sum())
        in_slices(run, steps, partial(kernel.anneal, data, state, *temperatures, fine, least + before, steps))
        after = int(state.totals[kernel.BEST]) - least
        detour = np.clip(self.least_excess / 2, _LEAST_DETOUR * self.usual_time, _MOST_DETOUR * self.usual_time)
        if after <= max(before, self.least_excess + rng.expovariate(1 / detour)):
            self.plan = Plan("fixed", state.best_stations.tolist(), case.units_of((state.best_sequence - 1).tolist()))
        if after < self.least_excess:
            self.least_excess = after
            stage.offer(self.plan)
        return steps

    def _state(self, plan: Plan, stations: int, movable: int) -> kernel.State:
        walk = make_walk(self.items, plan.stations, self.rng.getrandbits(30))
        sequence = ints([1 + self.case.model_of[unit] for unit in plan.units])
        return kernel.State(
            walk=walk,
            sequence=sequence,
            loads=station_loads(self.times, walk, stations),
            lengths=zeros(stations),
            members=zeros(stations, movable),
            sizes=zeros(stations),
            places=zeros(len(plan.stations)),
            traded=zeros(self.times.shape[1]),
            best_stations=walk.station.copy(),
            best_sequence=sequence.copy(),
            totals=ints([0, _NEVER]),
        )
