"""J in floating point, and the three loops that call it: annealing, enumeration, and decoding a swarm.

The state is a station for each task, the loads by station and model, and the sequence. There is no cycle to keep, so
any assignment that keeps the arcs and restrictions is a plan. The annealing shifts or exchanges tasks, or reorders
the sequence. The enumeration gives each job each station in turn, and backs off once the loads above the mean rule
out a gain. J1 and J2 need the loads alone; J3 needs every takt and is dear, but the mean loads give a floor under
it, on which both loops refuse most plans without working it out. See docs/searches.md.
"""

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

J1, J2, J3 = 0, 1, 2  # slots of `Goal.weights`
_ROUNDING = 1e-12  # relative: a floor is lowered by this, and a smaller gain is none
_PROOF_MARGIN = 1e-11  # wider, so that the enumeration passes over the ties of the best plan
_SWARM_FINE = 10  # times the annealing's: a swarm cannot mend a broken restriction step by step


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
def _fine(goal: Goal) -> float:
    """For a broken restriction: as if every station were off by its whole load."""
    return goal.mean * (goal.weights[J1] + goal.weights[J2] + goal.weights[J3])


@helper
def _balance_terms(goal: Goal, loads: IntTable) -> tuple[float, float]:
    """The weighted J1 + J2, and a lower bound on the weighted J3."""
    stations, models = loads.shape
    across = within = highest = 0.0
    for station in range(stations):
        mean = squares = 0.0
        for model in range(models):
            mean += goal.shares[model] * loads[station, model]
        for model in range(models):
            squares += (loads[station, model] - mean) ** 2
        across += (mean - goal.mean) ** 2
        within += math.sqrt(squares / models)
        highest = max(highest, mean)
    balance = goal.weights[J1] * math.sqrt(across / stations) + goal.weights[J2] * within / stations
    floor = math.sqrt(across / stations + (highest - goal.mean) ** 2) * (1 - _ROUNDING)
    return balance, goal.weights[J3] * floor


@helper
def _takt_term(goal: Goal, loads: IntTable, sequence: Ints) -> float:
    """The weighted J3: in each takt, every station waits for the slowest."""
    if not goal.weights[J3]:
        return 0.0
    stations = len(loads)
    size = len(sequence)
    waits = 0.0
    for takt in range(size):
        place = takt
        longest = total = squares = 0.0
        origin = loads[0, sequence[takt]]  # measuring from a typical load keeps the squares small and exact
        for station in range(stations):
            load = float(loads[station, sequence[place]] - origin)
            longest = max(longest, load)
            total += load
            squares += load * load
            place = place - 1 if place else size - 1
        waits += stations * longest * longest - 2 * longest * total + squares
    return goal.weights[J3] * math.sqrt(max(waits, 0.0) / (stations * size))


@Kernel
def anneal(
    goal: Goal, graph: Graph, times: IntTable, walk: Walk, loads: IntTable, sequence: Ints, best: Best,
    hot: float, cold: float, sequencing: int, steps: int, first: int, last: int,
) -> None:  # fmt: skip
    """`sequencing` is the percentage of moves that change the sequence."""
    fine = _fine(goal)
    balance, _ = _balance_terms(goal, loads)
    score = balance + _takt_term(goal, loads, sequence) + fine * walk.breaches[0]
    for step in range(first, last):
        if score < best.score[0] * (1 - _ROUNDING) and not walk.breaches[0]:
            best.score[0] = score
            copy(walk.station, best.stations)
            copy(sequence, best.sequence)
        ceiling = score + tolerance(walk.rng, cooled(hot, cold, step, steps))
        size = one = other = 0
        swap = True
        if below(walk.rng, 100) < sequencing:
            one, other, swap = shuffle(sequence, walk.rng)
        else:
            size = propose(graph, walk, below(walk.rng, len(walk.station)), len(loads), len(walk.item))
            transfer(times, loads, walk, size, 1)
        if size or one != other:
            trial, floor = _balance_terms(goal, loads)
            trial += fine * walk.breaches[0]
            trial += _takt_term(goal, loads, sequence) if trial + floor <= ceiling else floor
            if trial <= ceiling:
                score = trial
            else:
                reorder(sequence, one, other, swap)
                transfer(times, loads, walk, size, -1)
                undo(graph, walk, size)


@helper
def _breaches(rules: Rules, placed: Ints, job: int) -> int:
    """Whether the job stands at a barred station, plus its rivals of lower numbers at the same one."""
    count = rules.barred[rules.zone[job], placed[job]]
    for at in range(rules.apart.at[job], rules.apart.at[job + 1]):
        rival = rules.apart.entries[at]
        count += int(rival < job and placed[rival] == placed[job])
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
        across += max(above, 0.0) ** 2 / len(loads)
        highest = max(highest, above)
    return goal.weights[J1] * math.sqrt(across) + goal.weights[J3] * math.sqrt(across + highest * highest)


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
    job = depth[0]
    effort = last - first
    while effort > 0 and job >= 0:
        effort -= 1
        if placed[job] >= 0:
            _book(jobs, loads, job, placed[job], -1)
        placed[job] += 1
        for at in range(jobs.before.at[job], jobs.before.at[job + 1]):
            placed[job] = max(placed[job], placed[jobs.before.entries[at]])
        if placed[job] == len(loads):
            placed[job] = -1
            job -= 1
            continue
        _book(jobs, loads, job, placed[job], 1)
        target = best.score[0] * (1 - _PROOF_MARGIN)
        if _breaches(jobs.rules, placed, job) or _floor(goal, loads) >= target:
            continue
        if job + 1 < len(placed):
            job += 1
            continue
        balance, floor = _balance_terms(goal, loads)
        if balance + floor >= target:
            continue
        for row in range(len(sequences)):
            effort -= 1
            score = balance + _takt_term(goal, loads, sequences[row])
            if score < best.score[0] * (1 - _PROOF_MARGIN):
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
    size = len(waiting)
    stations = len(loads)
    for particle in range(first, last):
        count = breaches = 0
        done = 0.0
        for job in range(size):
            waiting[job] = jobs.before.at[job + 1] - jobs.before.at[job]
            if not waiting[job]:
                ready[count] = job
                count += 1
        for station in range(stations):
            for model in range(loads.shape[1]):
                loads[station, model] = 0
        while count:
            choice = 0
            for place in range(1, count):
                if keys[particle, ready[place]] > keys[particle, ready[choice]]:
                    choice = place
            job = ready[choice]
            count -= 1
            ready[choice] = ready[count]
            placed[particle, job] = min(stations - 1, int((done + jobs.means[job] / 2) / goal.mean))
            done += jobs.means[job]
            _book(jobs, loads, job, placed[particle, job], 1)
            for after in jobs.after.entries[jobs.after.at[job] : jobs.after.at[job + 1]]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready[count] = after
                    count += 1
        for job in range(size):
            breaches += _breaches(jobs.rules, placed[particle], job)
        balance, _ = _balance_terms(goal, loads)
        fines = _SWARM_FINE * _fine(goal) * breaches
        scores[particle] = balance + _takt_term(goal, loads, sequences[particle]) + fines
