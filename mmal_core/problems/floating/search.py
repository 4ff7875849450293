"""First plans, sharper bounds, and a search that aims at one worker or workplace fewer."""

import random
import time
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices, rounds
from mmal_core.blocks.classic.solver import least_stations
from mmal_core.blocks.lane_moves import make_lanes, make_order, write_order
from mmal_core.blocks.moves import make_graph, make_walk, station_loads
from mmal_core.blocks.packing import Packing
from mmal_core.blocks.schedule import fill_two_workplaces
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.optimize import optimize
from mmal_core.engine.run import Run
from mmal_core.precedence import arcs_among
from mmal_core.problems.floating import kernel
from mmal_core.problems.floating.beam import Beam
from mmal_core.problems.floating.case import NORMAL, PHEV, Case, Least
from mmal_core.problems.floating.evaluate import Plan, evaluate
from mmal_core.problems.floating.kernel import Target
from mmal_core.problems.floating.model import SequenceModel

Aims = Callable[[Case, Run], list[Target]]
_ANY = 10**4  # in a target, no limit
_BEAM_SHARE, _BEAM_WAITS = 0.4, 0.02  # of the search's time, and seconds: the annealing settles easy cases sooner
_TINY_LINE = 12  # tasks; the annealing settles such a line before the beam could load a solver
_LONG_LINE = 100  # tasks
_MENDED_LINE = 50  # tasks; up to here, a new plan is found as quickly
_TRIED = 3  # of the plans that one pass of the beam gives
_HEAT = 0.04, 0.006  # at the start and the end of a round; in cycles, like the cost
_MENDING_HEAT = 0.005, 0.001  # so cool that most of an earlier plan survives
_MENDING_STEPS = 100  # for each task
_MENDING_SPARE = 0, 1, 2  # further workplaces of each kind, tried in turn
_MENDING_TARGETS = 4  # tried for each worker saved
_FIRST_STEPS, _GROWTH = 150, 1.15  # for each task: many short rounds, since each tries only one target
_SPARE_STATIONS = 0, 0, 1, 1, 2, 3  # drawn for each round: room for stations with a PHEV workplace alone
_NEAREST_CREWS = 6  # splits further from the best plan are out of a round's reach
_BOUND_SECONDS = 0.1  # for each classic bound, which mostly settles at once or not at all
_WIDENING, _WIDEST = 1.2, 200  # of the beam from pass to pass; a wider one is too slow in plain Python
_PASS_SHARE = 0.6  # of the time left, for one pass of the beam: its plans have yet to be sequenced
_SEQUENCING_SECONDS = 0.3  # for each of them, so that a hopeless one does not hold up the next


def construct(case: Case, run: Run) -> None:
    sequence = level_sequence(case.instance.counts)
    times = [[time] for time in case.durations]
    sides = [[side] for side in case.sides]
    if filled := fill_two_workplaces(case.items, times, sides, case.capacity):
        stations, order, _ = filled
        run.offer(Plan(stations, order, sequence))


def sharpen_bounds(case: Case, run: Run, seconds: float = _BOUND_SECONDS) -> None:
    """Each kind of workplace alone is a classic problem, and so is doing without jolly workers."""

    def least(side: int, loads: list[list[int]], capacity: int) -> float:
        tasks = [task for task, workplace in enumerate(case.sides) if workplace == side]
        arcs = arcs_among(tasks, len(loads), case.instance.combined_arcs)
        bound, _ = least_stations(Packing([loads[task] for task in tasks], capacity, arcs), run, seconds)
        return bound

    durations = [[time] for time in case.durations]
    normal = int(least(NORMAL, durations, case.capacity))
    special = int(least(PHEV, durations, case.capacity))
    without_jolly = least(NORMAL, case.common_times, case.instance.cycle)
    known = case.least
    case.least = Least(max(normal, known.normal), max(special, known.special), max(without_jolly, known.without_jolly))


def _crews(case: Case, run: Run, workers: int) -> list[tuple[int, int, int]]:
    """The ways to split that many workers which no bound rules out, those nearest the best plan first."""
    assert run.figures
    normal_now = int(run.figures.metrics["normal_workers"])
    jolly_now = int(run.figures.metrics["jolly_workers"])
    phev_now = int(run.figures.metrics["phev_workers"])
    now = normal_now, jolly_now, phev_now
    fewest_phev = max(case.least_phev_workers(case.least.special), phev_now - 2)
    most_phev = phev_now + 1 if case.least.special else 0
    splits = [
        (normal, workers - normal - phev, phev)
        for normal in range(max(case.least.normal, normal_now - 2), sum(now) + 1)
        for phev in range(fewest_phev, most_phev + 1)
        if workers - normal - phev >= case.least_jolly_workers(normal)
    ]
    return sorted(splits, key=lambda split: sum(abs(a - b) for a, b in zip(split, now)))[:_NEAREST_CREWS]


def fewer_workers(case: Case, run: Run) -> list[Target]:
    """Aiming at fewer PHEV workplaces as well gives the search a slope, which the count of PHEV workers lacks."""
    assert run.figures
    now = int(run.figures.metrics["workplaces"] - run.figures.metrics["normal_workers"])
    targets = []
    for normal, jolly, phev in _crews(case, run, int(run.score) - 1):
        most = phev * case.instance.size // max(case.phev_units, 1)
        specials = {most, max(case.least.special, min(most, now) - 1)}
        targets += [Target(normal, special, jolly, phev) for special in sorted(specials)]
    return targets


def fewer_workplaces(case: Case, run: Run) -> list[Target]:
    workplaces = int(run.score) - 1
    normals = range(case.least.normal, workplaces - case.least.special + 1)
    return [Target(normal, workplaces - normal, _ANY, _ANY) for normal in normals]


def fewer_workplaces_with(workers: int, case: Case, run: Run) -> list[Target]:
    crews = _crews(case, run, workers)
    targets = [Target(normal, int(run.score) - 1 - normal, jolly, phev) for normal, jolly, phev in crews]
    return [target for target in targets if target.special >= case.least.special]


def _beam_for(case: Case, run: Run, rng: random.Random) -> Beam | None:
    """Its turns go by the clock, so it has no place in a solve that must be repeatable."""
    items = case.items
    restricted = items.together or items.apart or items.allowed
    worthwhile = run.figures and len(items) > _TINY_LINE
    return Beam(case, rng) if worthwhile and not restricted and not run.settings.iterations else None


def _first_width(case: Case) -> float:
    return min(1, _LONG_LINE / len(case.sides))


def rebuild_long_line(case: Case, run: Run) -> None:
    """The annealing gains one worker at a time, and the beam many at once."""
    if len(case.sides) > _LONG_LINE and (beam := _beam_for(case, run, random.Random(run.settings.seed))):
        for jolly in (_ANY, 0):
            for plan in beam.plans(run, Target(_ANY, _ANY, jolly, _ANY), _first_width(case))[:_TRIED]:
                run.offer(plan)


def mend_long_line(case: Case, run: Run, earlier: Plan) -> None:
    """Fit a plan for nearby settings to these. In a short time that is better than building a new one."""
    if len(case.sides) <= _MENDED_LINE or not (run.settings.iterations or kernel.anneal.ready()):
        return
    rng = random.Random(run.settings.seed)
    mended = run.part(evaluate=run.evaluate, until=lambda: run.proved)

    def reaches(target: Target, start: Plan, more_stations: int) -> bool:
        before = mended.score
        stations = max(max(start.stations) + 1 + more_stations, case.items.last_station_named)
        _aim(case, mended, start, target, stations, _MENDING_STEPS * len(case.sides), rng, _MENDING_HEAT)
        return mended.score < before

    workplaces = Counter(side for side, _ in set(zip(case.sides, earlier.stations)))
    normal, special = max(workplaces[NORMAL], case.least.normal), max(workplaces[PHEV], case.least.special)
    gained = mended.offer(earlier) or any(
        reaches(Target(normal + spare, special + spare, _ANY, _ANY), earlier, normal + spare - workplaces[NORMAL])
        for spare in _MENDING_SPARE
    )
    while gained and case.settings.approach == "joint" and not mended.over:
        gained = any(reaches(target, mended.plan, 0) for target in fewer_workers(case, mended)[:_MENDING_TARGETS])


def search(case: Case, aims: Aims, run: Run) -> None:
    """Annealing, and between its rounds the beam, which has all the time until the annealing is compiled."""
    rng = random.Random(run.settings.seed)
    beam = _beam_for(case, run, rng)
    width = _first_width(case)
    started = time.monotonic()
    building = _BEAM_WAITS  # the seconds that the beam has had

    def beam_is_due() -> bool:
        return not run.over and (not kernel.anneal.ready() or building < _BEAM_SHARE * (time.monotonic() - started))

    for steps in rounds(run, _FIRST_STEPS * len(case.sides), _GROWTH):
        while beam and beam_is_due() and (targets := aims(case, run)):
            begun = time.monotonic()
            _build(case, run, beam, rng.choice(targets), width)
            building += time.monotonic() - begun
            width = min(_WIDENING * width, _WIDEST)
        targets = aims(case, run) if run.figures else [Target(_ANY, _ANY, _ANY, _ANY)]
        if not targets:
            return
        target = rng.choice(targets)
        if run.figures:
            stations = max(target.normal, case.least.special, 1) + rng.choice(_SPARE_STATIONS)
        else:
            stations = max(case.least.normal, case.least.special) + rng.randrange(len(case.sides))
        _aim(case, run, run.plan, target, max(stations, case.items.last_station_named), steps, rng, _HEAT)


def _build(case: Case, run: Run, beam: Beam, target: Target, width: float) -> None:
    """The beam's plans have the level sequence; the model looks for one that meets the target."""
    for plan in beam.plans(run.part(_PASS_SHARE), target, width)[:_TRIED]:
        sequenced = run.part(seconds=_SEQUENCING_SECONDS, evaluate=partial(evaluate, case))
        sequenced.offer(plan)
        wanted = min(sequenced.score, target.normal + target.jolly + target.phev)
        sequenced.prove(wanted)  # ends this step at the target; the bound does not reach `run`
        optimize(sequenced, partial(SequenceModel, case, plan), num_workers=1)
        if sequenced.score <= wanted:
            return


def _aim(
    case: Case,
    run: Run,
    start: Plan | None,
    target: Target,
    stations: int,
    steps: int,
    rng: random.Random,
    heat: tuple[float, float],
) -> None:
    instance = case.instance
    items = case.items
    size = len(case.sides)
    if start:
        former = max(start.stations) + 1
        placed = [station * stations // former if former > stations else station for station in start.stations]
        order = sorted(start.order, key=start.stations.__getitem__)
        sequence = start.sequence
    else:
        packing = Packing.of(items, case.lane_loads, case.capacity)
        placed = packing.by_item(packing.spread(stations, [1] * len(packing)))
        order = list(range(size))
        sequence = level_sequence(instance.counts)
    data = kernel.Data(
        graph=make_graph(items, stations),
        order=make_order(size, dict.fromkeys(instance.combined_arcs, 1)),
        durations=ints([[time] for time in case.durations]),
        times=ints(np.hstack([case.lane_loads, case.common_times])),
        phev=ints([model.phev for model in instance.models]),
        cycle=instance.cycle,
        capacity=case.capacity,
    )
    walk = make_walk(items, placed, rng.getrandbits(30))
    state = kernel.State(
        walk=walk,
        lanes=make_lanes(walk, order, case.sides, stations),
        loads=station_loads(data.times, walk, stations),
        late=zeros(stations),
        earlier_late=zeros(stations),
        sequence=ints(sequence),
        overload=zeros(instance.size),
        busy=zeros(instance.size),
    )
    if in_slices(run, steps, partial(kernel.anneal, data, state, target, *heat, steps)):
        found = zeros(size)
        write_order(state.lanes, found)
        _, compact = np.unique(walk.station, return_inverse=True)  # leaves out the empty stations
        run.offer(Plan(compact.tolist(), found.tolist(), state.sequence.tolist()))
