"""J in floating point, and the three loops that call it: annealing, enumeration, and decoding a swarm."""

import math
from typing import NamedTuple

from mmal_core.blocks.moves import (
    Graph,
    Lists,
    Rules,
    Walk,
    below,
    cooled,
    copy,
    propose,
    reorder,
    shuffle,
    tolerance,
    transfer,
    undo,
)
from mmal_core.engine.kernels import Floats, FloatTable, Ints, IntTable, Kernel, helper


class Goal(NamedTuple):
    weights: Floats
    shares: Floats
    mean: float  # load of a station, in ticks like J here


class Best(NamedTuple):
    stations: Ints
    sequence: Ints
    score: Floats


class Jobs(NamedTuple):
    """Tasks that must share a station are one job. Arcs lead to higher numbers."""

    times: IntTable
    means: Floats
    before: Lists
    after: Lists
    rules: Rules


@helper
def _balance_part(goal: Goal, loads: IntTable) -> tuple[float, float]:
    """The weighted J1 + J2, and a lower bound on the weighted J3."""
    stations, models = loads.shape
    across = within = highest = 0.0
    for station in range(stations):
        mean = squares = 0.0
        for model in range(models):
            mean += goal.shares[model] * loads[station, model]
        for model in range(models):
            squares += (loads[station, model] - mean) ** 2
        across, within, highest = (
            across + (mean - goal.mean) ** 2,
            within + math.sqrt(squares / models),
            max(highest, mean),
        )
    floor = math.sqrt(across / stations + (highest - goal.mean) ** 2) * (1 - 1e-12)
    return goal.weights[0] * math.sqrt(across / stations) + goal.weights[1] * within / stations, goal.weights[2] * floor


@helper
def _takt_part(goal: Goal, loads: IntTable, sequence: Ints) -> float:
    stations, size, waits = len(loads), len(sequence), 0.0
    for takt in range(size if goal.weights[2] else 0):
        place, longest, total, squares = takt, 0.0, 0.0, 0.0
        origin = loads[0, sequence[takt]]  # measuring from a typical load keeps the squares small and exact
        for station in range(stations):
            load = float(loads[station, sequence[place]] - origin)
            longest, total, squares = max(longest, load), total + load, squares + load * load
            place = place - 1 if place else size - 1
        waits += stations * longest * longest - 2 * longest * total + squares
    return goal.weights[2] * math.sqrt(max(waits, 0.0) / (stations * size))


@Kernel
def anneal(
    goal: Goal, graph: Graph, times: IntTable, walk: Walk, loads: IntTable, sequence: Ints, best: Best,
    hot: float, cold: float, sequencing: int, steps: int, first: int, last: int,
) -> None:  # fmt: skip
    """`sequencing` is the percentage of moves that change the sequence."""
    fine = goal.mean * (goal.weights[0] + goal.weights[1] + goal.weights[2])
    score = _balance_part(goal, loads)[0] + _takt_part(goal, loads, sequence) + fine * walk.breaches[0]
    for step in range(first, last):
        if score < best.score[0] * (1 - 1e-12) and not walk.breaches[0]:
            best.score[0] = score
            copy(walk.station, best.stations)
            copy(sequence, best.sequence)
        ceiling, size = score + tolerance(walk.rng, cooled(hot, cold, step, steps)), 0
        one, other, swap = 0, 0, True
        if below(walk.rng, 100) < sequencing:
            one, other, swap = shuffle(sequence, walk.rng)
        else:
            size = propose(graph, walk, below(walk.rng, len(walk.station)), len(loads), len(walk.item))
            transfer(times, loads, walk, size, 1)
        if size or one != other:
            trial, floor = _balance_part(goal, loads)
            trial += fine * walk.breaches[0]
            trial += _takt_part(goal, loads, sequence) if trial + floor <= ceiling else floor
            if trial <= ceiling:
                score = trial
            else:
                reorder(sequence, one, other, swap)
                transfer(times, loads, walk, size, -1)
                undo(graph, walk, size)


@helper
def _breaches(rules: Rules, placed: Ints, job: int) -> int:
    """Those of the job's own, and with jobs of lower numbers."""
    count = rules.barred[rules.zone[job], placed[job]]
    for at in range(rules.apart.at[job], rules.apart.at[job + 1]):
        count += int(rules.apart.entries[at] < job and placed[rules.apart.entries[at]] == placed[job])
    return count


@helper
def _book(jobs: Jobs, loads: IntTable, job: int, station: int, sign: int) -> None:
    for model in range(loads.shape[1]):
        loads[station, model] += sign * jobs.times[job, model]


@helper
def _floor(goal: Goal, loads: IntTable) -> float:
    """J can only be more, whatever is added to these loads: those above the mean stay above it."""
    across = highest = 0.0
    for station in range(len(loads)):
        above = -goal.mean
        for model in range(loads.shape[1]):
            above += goal.shares[model] * loads[station, model]
        across, highest = across + max(above, 0.0) ** 2 / len(loads), max(highest, above)
    return goal.weights[0] * math.sqrt(across) + goal.weights[2] * math.sqrt(across + highest * highest)


@Kernel
def enumerate_plans(
    goal: Goal,
    jobs: Jobs,
    sequences: IntTable,
    placed: Ints,
    loads: IntTable,
    depth: Ints,
    best: Best,
    first: int,
    last: int,
) -> bool:
    """Depth first through all assignments that could beat the best, with all sequences. True when there are no more."""
    job, effort = depth[0], last - first
    while effort > 0 and job >= 0:
        effort -= 1
        if placed[job] >= 0:
            _book(jobs, loads, job, placed[job], -1)
        placed[job] += 1
        for at in range(jobs.before.at[job], jobs.before.at[job + 1]):
            placed[job] = max(placed[job], placed[jobs.before.entries[at]])
        if placed[job] == len(loads):
            placed[job], job = -1, job - 1
            continue
        _book(jobs, loads, job, placed[job], 1)
        target = best.score[0] * (1 - 1e-11)
        if _breaches(jobs.rules, placed, job) or _floor(goal, loads) >= target:
            continue
        if job + 1 < len(placed):
            job += 1
            continue
        part, floor = _balance_part(goal, loads)
        for row in range(len(sequences) if part + floor < target else 0):
            score, effort = part + _takt_part(goal, loads, sequences[row]), effort - 1
            if score < best.score[0] * (1 - 1e-11):
                best.score[0] = score
                copy(placed, best.stations)
                copy(sequences[row], best.sequence)
    depth[0] = job
    return job < 0


@Kernel
def decode(
    goal: Goal, jobs: Jobs, keys: FloatTable, sequences: IntTable, placed: IntTable, scores: Floats,
    loads: IntTable, waiting: Ints, ready: Ints, first: int, last: int,
) -> None:  # fmt: skip
    """Each particle takes the ready job with the highest key, and moves on once a station has its share of work."""
    size, stations = len(waiting), len(loads)
    for particle in range(first, last):
        count, done, breaches = 0, 0.0, 0
        for job in range(size):
            waiting[job] = jobs.before.at[job + 1] - jobs.before.at[job]
            if not waiting[job]:
                ready[count], count = job, count + 1
        for station in range(stations):
            for model in range(loads.shape[1]):
                loads[station, model] = 0
        while count:
            choice = 0
            for place in range(1, count):
                choice = place if keys[particle, ready[place]] > keys[particle, ready[choice]] else choice
            job, count = ready[choice], count - 1
            ready[choice] = ready[count]
            placed[particle, job] = min(stations - 1, int((done + jobs.means[job] / 2) / goal.mean))
            done += jobs.means[job]
            _book(jobs, loads, job, placed[particle, job], 1)
            for after in jobs.after.entries[jobs.after.at[job] : jobs.after.at[job + 1]]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready[count], count = after, count + 1
        for job in range(size):
            breaches += _breaches(jobs.rules, placed[particle], job)
        fine = 10 * goal.mean * (goal.weights[0] + goal.weights[1] + goal.weights[2])
        scores[particle] = (
            _balance_part(goal, loads)[0] + _takt_part(goal, loads, sequences[particle]) + fine * breaches
        )
