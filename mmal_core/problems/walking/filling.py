"""Kernel helpers that fill one station, given its crew and the classes of task that its kit serves.

A row first takes the jobs that cannot wait and then those that use the kit, each with its ancestors, since the
equipment is paid for anyway. A short depth-first search fills the time left with other jobs.
"""

import math
from typing import NamedTuple

from mmal_core.engine.kernels import Floats, Ints, helper
from mmal_core.problems.walking.course import Jobs

OPEN, DONE, HERE = range(3)  # in `Bench.status`
_RETRIES = 12  # times that a filling takes a job back to try others
_FAIR_WASTE = 0.3  # of a station's share of the time to lose: a filling that wastes less is good enough


class Bench(NamedTuple):
    """Room to work in."""

    status: Ints  # by job
    classes: Ints  # by job: with those of its open ancestors
    ahead: Floats  # by job: likewise its size
    near: Ints  # the jobs that some kit could do here, row by row
    near_at: Ints
    taken: Ints  # a stack of jobs
    resume: Ints  # beside it: where in `near` the filling goes on without that job
    best: Ints  # the jobs of the best filling
    crew: Ints  # by model, less 1
    free: Ints  # by model, the capacity left
    undone: Ints  # by model, the work left before this station
    after: Ints  # likewise, after it
    weight: Floats  # by model, of a unit of free capacity
    rng: Ints


@helper
def models_of(jobs: Jobs, row: int) -> tuple[int, int]:
    return (0, len(jobs.row_of)) if len(jobs.row_at) == 2 else (row, row + 1)


@helper
def _fits(jobs: Jobs, bench: Bench, job: int, low: int, high: int) -> bool:
    for model in range(low, high):
        if jobs.loads[bench.crew[model], job, model] > bench.free[model]:
            return False
    at = jobs.rivals.at[job]
    while at < jobs.rivals.at[job + 1] and bench.status[jobs.rivals.entries[at]] != HERE:
        at += 1
    return at == jobs.rivals.at[job + 1]


@helper
def _mark(jobs: Jobs, bench: Bench, job: int, low: int, high: int, status: int) -> None:
    bench.status[job] = status
    sign = 1 if status == HERE else -1
    for model in range(low, high):
        bench.free[model] -= sign * jobs.loads[bench.crew[model], job, model]


@helper
def _take_with_ancestors(jobs: Jobs, bench: Bench, job: int, low: int, high: int, size: int) -> int:
    """All of them or none. Returns the size of the stack."""
    if not _fits(jobs, bench, job, low, high):
        return size
    _mark(jobs, bench, job, low, high, HERE)
    bench.taken[size] = job
    cursor = size
    end = size + 1
    while cursor < end:
        for at in range(jobs.before.at[bench.taken[cursor]], jobs.before.at[bench.taken[cursor] + 1]):
            other = jobs.before.entries[at]
            if bench.status[other] != OPEN:
                continue
            if not _fits(jobs, bench, other, low, high):
                for index in range(size, end):
                    _mark(jobs, bench, bench.taken[index], low, high, OPEN)
                return size
            _mark(jobs, bench, other, low, high, HERE)
            bench.taken[end] = other
            end += 1
        cursor += 1
    return end


@helper
def _top_up(jobs: Jobs, bench: Bench, row: int, serves: int, size: int) -> int:
    """Add the ready jobs that waste least, as far as a few retries find them. Returns the size of the stack."""
    low, high = models_of(jobs, row)
    floor = best_size = size
    least = math.inf
    start = bench.near_at[row]
    for _ in range(_RETRIES + 1):
        crowded = False
        for index in range(start, bench.near_at[row + 1]):
            job = bench.near[index]
            if bench.status[job] != OPEN or bench.classes[job] & ~serves:
                continue
            at = jobs.before.at[job]
            while at < jobs.before.at[job + 1] and bench.status[jobs.before.entries[at]] != OPEN:
                at += 1
            if at < jobs.before.at[job + 1]:
                continue
            if _fits(jobs, bench, job, low, high):
                _mark(jobs, bench, job, low, high, HERE)
                bench.taken[size] = job
                bench.resume[size] = index + 1
                size += 1
            else:
                crowded = True
        waste = 0.0
        for model in range(low, high):
            waste += (bench.weight[model] * bench.free[model]) ** 2
        took_all = least == math.inf and not crowded
        if waste < least:
            least = waste
            best_size = size
            for index in range(floor, size):
                bench.best[index] = bench.taken[index]
        if took_all or least < _FAIR_WASTE**2 or size == floor:
            break
        size -= 1
        _mark(jobs, bench, bench.taken[size], low, high, OPEN)
        start = bench.resume[size]
    for index in range(floor, size):
        bench.status[bench.taken[index]] = OPEN
    for index in range(floor, best_size):
        bench.taken[index] = bench.best[index]
        bench.status[bench.taken[index]] = HERE
    return best_size


@helper
def fill(jobs: Jobs, bench: Bench, row: int, serves: int, station: int, size: int) -> int:
    low, high = models_of(jobs, row)
    reach = 0
    for model in range(low, high):
        reach = max(reach, jobs.reach[bench.crew[model]])
    for urgent in (True, False):
        for job in bench.near[bench.near_at[row] : bench.near_at[row + 1]]:
            if bench.status[job] != OPEN or bench.classes[job] & ~serves:
                continue
            tooled = False
            for model in range(low, high):
                tooled = tooled or jobs.classes[model, job] != 0
            wanted = jobs.latest[job] <= station if urgent else tooled
            if wanted and bench.ahead[job] < reach + 1:
                size = _take_with_ancestors(jobs, bench, job, low, high, size)
    return _top_up(jobs, bench, row, serves, size)
