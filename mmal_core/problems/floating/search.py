"""First plans, sharper bounds, and a search that aims at one worker or workplace fewer."""

import random
import time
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
_ANY = 10**4
_BEAM_SHARE, _BEAM_WAITS = 0.4, 0.02  # of the search's time, and seconds: the annealing settles easy cases sooner
_LONG_LINE = 100  # tasks
_TRIED = 3  # of the plans that one pass of the beam gives
_HOT, _COLD = 0.04, 0.006  # in cycles, like the cost


def construct(case: Case, run: Run) -> None:
    sequence = level_sequence(case.instance.counts)
    times, sides = [[time] for time in case.durations], [[side] for side in case.sides]
    if filled := fill_two_workplaces(case.items, times, sides, case.capacity):
        run.offer(Plan(filled[0], filled[1], sequence))


def sharpen_bounds(case: Case, run: Run) -> None:
    """Each kind of workplace alone is a classic problem, and so is doing without jolly workers."""

    def least(side: int, loads: list[list[int]], capacity: int) -> float:
        tasks = [task for task, own in enumerate(case.sides) if own == side]
        arcs = arcs_among(tasks, len(loads), case.instance.combined_arcs)
        return least_stations(Packing([loads[task] for task in tasks], capacity, arcs), run, 0.1)[0]

    durations = [[time] for time in case.durations]
    normal, special = (int(least(side, durations, case.capacity)) for side in (NORMAL, PHEV))
    case.least = Least(normal, special, least(NORMAL, case.common_times, case.instance.cycle))


def _crews(case: Case, run: Run, workers: int) -> list[tuple[int, int, int]]:
    """The ways to split that many workers which no bound rules out, those nearest the best plan first."""
    assert run.figures
    metrics, fewest_phev = run.figures.metrics, case.least_phev_workers(case.least.special)
    now = int(metrics["normal_workers"]), int(metrics["jolly_workers"]), int(metrics["phev_workers"])
    splits = [
        (normal, workers - normal - phev, phev)
        for normal in range(max(case.least.normal, now[0] - 2), now[0] + now[1] + now[2] + 1)
        for phev in range(max(fewest_phev, now[2] - 2), now[2] + 2 if case.least.special else 1)
        if workers - normal - phev >= case.least_jolly_workers(normal)
    ]
    return sorted(splits, key=lambda split: sum(abs(a - b) for a, b in zip(split, now)))[:6]


def fewer_workers(case: Case, run: Run) -> list[Target]:
    """Aiming at fewer PHEV workplaces as well gives the search a slope, which the count of PHEV workers lacks."""
    assert run.figures
    now, targets = int(run.figures.metrics["workplaces"] - run.figures.metrics["normal_workers"]), []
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
    return Beam(case, rng) if run.figures and not case.items.rules and not run.settings.iterations else None


def _first_width(case: Case) -> float:
    return min(1, _LONG_LINE / len(case.sides))


def rebuild_long_line(case: Case, run: Run) -> None:
    """The annealing gains one worker at a time, and the beam many at once."""
    if len(case.sides) > _LONG_LINE and (beam := _beam_for(case, run, random.Random(run.settings.seed))):
        for jolly in (_ANY, 0):
            for plan in beam.plans(run, Target(_ANY, _ANY, jolly, _ANY), _first_width(case))[:_TRIED]:
                run.offer(plan)


def search(case: Case, aims: Aims, run: Run) -> None:
    """Annealing, and between its rounds the beam, which has all the time until the annealing is compiled."""
    rng = random.Random(run.settings.seed)
    beam, width = _beam_for(case, run, rng), _first_width(case)
    started, building = time.monotonic(), _BEAM_WAITS

    def beam_is_due() -> bool:
        return not run.over and (not kernel.anneal.ready() or building < _BEAM_SHARE * (time.monotonic() - started))

    for steps in rounds(run, 150 * len(case.sides), 1.15):
        while beam and beam_is_due() and (targets := aims(case, run)):
            begun = time.monotonic()
            _build(case, run, beam, rng.choice(targets), width)
            building, width = building + time.monotonic() - begun, min(1.2 * width, 200)
        targets = aims(case, run) if run.figures else [Target(_ANY, _ANY, _ANY, _ANY)]
        if not targets:
            return
        target = rng.choice(targets)
        if run.figures:
            stations = max(target.normal, case.least.special, 1) + rng.choice((0, 0, 1, 1, 2, 3))
        else:
            stations = max(case.least.normal, case.least.special) + rng.randrange(len(case.sides))
        _aim(case, run, target, max(stations, case.items.last_station_named), steps, rng.getrandbits(30))


def _build(case: Case, run: Run, beam: Beam, target: Target, width: float) -> None:
    """The beam's plans have the level sequence; the model looks for one that meets the target."""
    for plan in beam.plans(run.part(0.6), target, width)[:_TRIED]:
        sequenced = run.part(seconds=0.3, evaluate=partial(evaluate, case))
        sequenced.offer(plan)
        sequenced.prove(wanted := min(sequenced.score, target.normal + target.jolly + target.phev))
        optimize(sequenced, partial(SequenceModel, case, plan), num_workers=1)
        if sequenced.score <= wanted:
            return


def _aim(case: Case, run: Run, target: Target, stations: int, steps: int, seed: int) -> None:
    instance, items, size = case.instance, case.items, len(case.sides)
    if start := run.plan:
        former = max(start.stations) + 1
        placed = [station * stations // former if former > stations else station for station in start.stations]
        order, sequence = sorted(start.order, key=start.stations.__getitem__), start.sequence
    else:
        packing = Packing.of(items, case.lane_loads, case.capacity)
        placed = packing.by_item(packing.spread(stations, [1] * len(packing)))
        order, sequence = list(range(size)), level_sequence(instance.counts)
    data = kernel.Data(
        make_graph(items, stations),
        make_order(size, dict.fromkeys(instance.combined_arcs, 1)),
        ints([[time] for time in case.durations]),
        ints(np.hstack([case.lane_loads, case.common_times])),
        ints([model.phev for model in instance.models]),
        instance.cycle,
        case.capacity,
    )
    walk = make_walk(items, placed, seed)
    lanes, loads = make_lanes(walk, order, case.sides, stations), station_loads(data.times, walk, stations)
    takts = zeros(instance.size), zeros(instance.size)
    state = kernel.State(walk, lanes, loads, zeros(stations), zeros(stations), ints(sequence), *takts)
    if in_slices(run, steps, partial(kernel.anneal, data, state, target, _HOT, _COLD, steps)):
        write_order(lanes, found := zeros(size))
        compact = np.unique(walk.station, return_inverse=True)[1]
        run.offer(Plan(compact.tolist(), found.tolist(), state.sequence.tolist()))
