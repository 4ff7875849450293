"""Branching for the classic problem: all the loads that the next station could take.

The state is a node: the set of jobs that the stations so far hold, as bits. How they are shared among those stations
no longer matters, so a set that is reached twice is kept once. A move adds one station's load, built depth first from
the ready jobs. Only loads are kept that no ready job could join, that leave no more than the later stations can
hold, and in which no job could give way to a stronger one: if there is a plan, there is one of such loads. Whenever
a load is dropped for lack of room or effort, `CUT_SHORT` is set, and the pass proves nothing.

On a U a job is ready once its predecessors are placed, for the out leg, or its successors, for the back leg. The set
still says all that matters: a placed job before an open one can only be out, and one after it only back.
See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Lists, Rules, copy
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper

BITS = 60  # jobs in a word of a set
CHILDREN, EFFORT, CUT_SHORT = 0, 1, 2  # places in `Children.tally`
_OPEN, _ASSIGNED, _IN_LOAD = 0, 1, 2  # in `Scratch.state`
_PRIME = 2147483629  # under 2**31, so that the hash never overflows and Python and numba agree
_FAVOUR = 3  # a node gets that many times an even share of room and effort: the best nodes come first
_MOST_EFFORT = 20_000_000  # steps for one node, so that the search can be stopped soon


class Jobs(NamedTuple):
    """Numbered by priority. The first `loads` weights must fit a station; the others only bound."""

    weights: IntTable
    capacities: Ints
    loads: int
    value: Floats
    latest: Ints
    legs: int  # 2 on a U; the next two have a list for each job on the first leg, and then on the second
    after: Lists
    stronger: Lists  # jobs that dominate each job by Jackson's rule
    rules: Rules
    restricted: bool


class Memory(NamedTuple):
    """Sets of assigned jobs, with an open-addressing table of their rows (plus 1)."""

    sets: IntTable
    value: Floats
    parent: Ints
    slots: Ints


class Children(NamedTuple):
    kept: Memory
    fan_sets: IntTable  # the best children of the node in hand
    fan_value: Floats
    tally: Ints


class Scratch(NamedTuple):
    state: Ints  # by job
    waiting: IntTable  # by leg and job, how many jobs must be placed first; never 0 for a leg that the line lacks
    ready: Ints  # the jobs that have become ready, in that order
    places: Ints  # by depth, where in `ready` the job taken stands
    sizes: Ints  # by depth, how many were ready before it was taken
    used: Ints  # by weight, what the load holds
    needed: Ints  # by weight, what it must hold for the rest to fit the later stations


@helper
def _slot(memory: Memory, words: Ints) -> int:
    """Where the set stands in the table, or would."""
    code = 0
    for word in words:
        code = (code * 1000003 + word % _PRIME) % _PRIME
    slot = (code * 48271 % _PRIME) & (len(memory.slots) - 1)
    while memory.slots[slot]:
        same = True
        for index in range(len(words)):
            same = same and memory.sets[memory.slots[slot] - 1, index] == words[index]
        if same:
            break
        slot = (slot + 1) & (len(memory.slots) - 1)
    return slot


@helper
def _open(jobs: Jobs, work: Scratch, done: Ints, station: int, stations: int) -> tuple[int, int]:
    """Lists the ready jobs and the least weights that the station must take. Returns how many are ready, and due."""
    size = len(jobs.latest)
    for bound in range(len(jobs.capacities)):
        work.needed[bound] = -(stations - station - 1) * jobs.capacities[bound]
        work.used[bound] = 0
    for job in range(size):
        assigned = done[job // BITS] >> (job % BITS) & 1
        work.state[job] = _ASSIGNED if assigned else _OPEN
        work.waiting[0, job] = 0
        work.waiting[1, job] = 2 - jobs.legs
    ready = due = 0
    for job in range(size):
        if work.state[job] == _OPEN:
            due += int(jobs.latest[job] <= station)
            for leg in range(jobs.legs):
                _hold_back(jobs, work, job, leg)
            for bound in range(len(jobs.capacities)):
                work.needed[bound] += jobs.weights[job, bound]
    for job in range(size):
        if work.state[job] == _OPEN and (work.waiting[0, job] == 0 or work.waiting[1, job] == 0):
            work.ready[ready] = job
            ready += 1
    return ready, due


@helper
def _hold_back(jobs: Jobs, work: Scratch, job: int, leg: int) -> None:
    row = leg * len(jobs.latest) + job
    for at in range(jobs.after.at[row], jobs.after.at[row + 1]):
        work.waiting[leg, jobs.after.entries[at]] += 1


@helper
def _take(jobs: Jobs, work: Scratch, job: int, ready: int) -> int:
    """Put the job into the load, on the first leg that it is ready for. Returns how many have become ready in all."""
    work.state[job] = _IN_LOAD
    for load in range(jobs.loads):
        work.used[load] += jobs.weights[job, load]
    leg = int(work.waiting[0, job] > 0)
    row = leg * len(jobs.latest) + job
    for at in range(jobs.after.at[row], jobs.after.at[row + 1]):
        other = jobs.after.entries[at]
        work.waiting[leg, other] -= 1
        if work.waiting[leg, other] == 0 and work.waiting[1 - leg, other] > 0:
            work.ready[ready] = other
            ready += 1
    return ready


@helper
def _put_back(jobs: Jobs, work: Scratch, job: int) -> None:
    work.state[job] = _OPEN
    for load in range(jobs.loads):
        work.used[load] -= jobs.weights[job, load]
    _hold_back(jobs, work, job, int(work.waiting[0, job] > 0))


@helper
def _also_fits(jobs: Jobs, work: Scratch, job: int, station: int) -> bool:
    """All but the first load, which the callers test themselves for speed."""
    for load in range(1, jobs.loads):
        if work.used[load] + jobs.weights[job, load] > jobs.capacities[0]:
            return False
    rules = jobs.rules
    for at in range(rules.apart.at[job], rules.apart.at[job + 1]):
        if work.state[rules.apart.entries[at]] == _IN_LOAD:
            return False
    return not rules.barred[rules.zone[job], station]


@helper
def _gives_way(jobs: Jobs, work: Scratch, job: int, leg: int) -> bool:
    """A stronger job is ready for this leg, and fits in the place of this one."""
    idle = jobs.capacities[0] - work.used[0]
    row = leg * len(jobs.latest) + job
    for at in range(jobs.stronger.at[row], jobs.stronger.at[row + 1]):
        other = jobs.stronger.entries[at]
        if jobs.weights[other, 0] - jobs.weights[job, 0] > idle:
            break
        fits = work.state[other] == _OPEN and work.waiting[leg, other] == 0
        for load in range(1, jobs.loads):
            gain = jobs.weights[other, load] - jobs.weights[job, load]
            fits = fits and work.used[load] + gain <= jobs.capacities[0]
        if fits:
            return True
    return False


@helper
def _worthwhile(jobs: Jobs, work: Scratch, depth: int, ready: int, due: int, station: int) -> bool:
    """The load is maximal, leaves no more than the later stations can take, and is not dominated."""
    idle = jobs.capacities[0] - work.used[0]
    for place in range(ready):
        job = work.ready[place]
        if work.state[job] == _OPEN and jobs.weights[job, 0] <= idle and _also_fits(jobs, work, job, station):
            return False
    for bound in range(1, len(jobs.capacities)):
        weight = 0
        for level in range(depth):
            weight += jobs.weights[work.ready[work.places[level]], bound]
        if weight < work.needed[bound]:
            return False
    for level in range(depth):
        job = work.ready[work.places[level]]
        due -= int(jobs.latest[job] <= station)
        for leg in range(jobs.legs):
            if work.waiting[leg, job] == 0 and _gives_way(jobs, work, job, leg):
                return False
    return due == 0


@helper
def _branch(
    jobs: Jobs, work: Scratch, children: Children, done: Ints, station: int, stations: int, fan: int, effort: int
) -> int:
    """Depth first through the station's loads, keeping the `fan` most valuable. Returns how many."""
    ready, due = _open(jobs, work, done, station, stations)
    plain = jobs.loads == 1 and not jobs.restricted
    depth = place = found = worst = spent = 0
    value = 0.0
    fresh = True  # the last step added a job, so this load has not been seen
    while spent < effort or fresh:
        spent += 1
        idle = jobs.capacities[0] - work.used[0]
        while place < ready:
            job = work.ready[place]
            if jobs.weights[job, 0] <= idle and (plain or _also_fits(jobs, work, job, station)):
                break
            is_due = jobs.latest[job] <= station  # no load may pass over such a job
            place = ready + 1 if is_due else place + 1
        if place < ready:
            job = work.ready[place]
            work.places[depth] = place
            work.sizes[depth] = ready
            ready = _take(jobs, work, job, ready)
            depth += 1
            place += 1
            value += jobs.value[job]
            fresh = True
            continue
        if fresh and place == ready and work.used[0] >= work.needed[0]:
            if found == fan and value <= children.fan_value[worst]:
                children.tally[CUT_SHORT] = 1
            elif _worthwhile(jobs, work, depth, ready, due, station):
                if found == fan:
                    children.tally[CUT_SHORT] = 1
                row = found if found < fan else worst
                found = min(found + 1, fan)
                children.fan_value[row] = value
                copy(done, children.fan_sets[row])
                for level in range(depth):
                    job = work.ready[work.places[level]]
                    children.fan_sets[row, job // BITS] |= 1 << (job % BITS)
                if found == fan:
                    for row in range(fan):
                        if children.fan_value[row] < children.fan_value[worst]:
                            worst = row
        if depth == 0:
            children.tally[EFFORT] += spent
            return found
        depth -= 1
        job = work.ready[work.places[depth]]
        ready = work.sizes[depth]
        _put_back(jobs, work, job)
        is_due = jobs.latest[job] <= station
        place = ready + 1 if is_due else work.places[depth] + 1
        value -= jobs.value[job]
        fresh = False
    children.tally[EFFORT] += spent
    children.tally[CUT_SHORT] = 1
    return found


@Kernel
def expand(
    jobs: Jobs,
    work: Scratch,
    nodes: Memory,
    children: Children,
    first: int,
    last: int,
    end: int,
    station: int,
    stations: int,
    effort: int,
) -> None:
    """Branch on nodes `first` to `last` of a layer that ends at `end`, and may spend `effort` steps in all.

    A set that was reached with fewer stations is remembered and not kept again, unless jobs are tied to stations.
    """
    kept = children.kept
    tally = children.tally
    tied_to_stations = len(jobs.rules.barred) > 1
    for node in range(first, last):
        if not tied_to_stations:
            nodes.slots[_slot(nodes, nodes.sets[node])] = node + 1
        room = len(kept.value) - tally[CHILDREN]
        sharing = 1 + (end - node - 1) // _FAVOUR
        fan = min(room // sharing, len(children.fan_value))
        if fan == 0:
            tally[CUT_SHORT] = 1
            continue
        share = min(max(effort - tally[EFFORT], 0) // sharing, _MOST_EFFORT)
        for row in range(_branch(jobs, work, children, nodes.sets[node], station, stations, fan, share + 1)):
            words = children.fan_sets[row]
            slot = _slot(kept, words)
            if not kept.slots[slot] and not nodes.slots[_slot(nodes, words)]:
                child = tally[CHILDREN]
                copy(words, kept.sets[child])
                kept.value[child] = nodes.value[node] + children.fan_value[row]
                kept.parent[child] = node
                kept.slots[slot] = child + 1
                tally[CHILDREN] += 1
