"""One step of the beam search under a plant's rules: from each partial line, the ways to fill its next station.

A state is the set of jobs placed, as bits. For each number of operators and each zone within reach, a depth-first
search takes or leaves the ready job of highest priority, until nothing more fits. Only loads to which no job can be
added count, since moving a job to an earlier station that has room never harms. A child is dropped if the work left
needs more operators than the target leaves, and else scored by that work. The search of a station is cut after so
many nodes, and then repeated with shaken priorities. If nothing was ever cut, the beam has seen every plan that
matters. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Lists, Rules, below
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper

BITS = 62  # jobs to a word
PARENT, CREW, DOUBLED, STATION, FIRST_WORD = 0, 1, 2, 3, 4  # columns of a state
NODES, CUT, CHILDREN, _SIZE, _DEPTH, _SHORT_OF_TIME, _FIRST_CHILD, _REFUSALS = range(8)  # slots of `tally`
TALLIES = 8
_WAITING, _DONE, _IN_LOAD = 0, 1, 2
_UNLISTED = -1
_GRID = 1 << 20  # of a random share


class Jobs(NamedTuple):
    amounts: IntTable  # by job: its columns of load, and then its uses
    zone: Ints
    before: Lists
    after: Lists
    order: Ints  # along the arcs
    rules: Rules
    limits: IntTable  # by station; the last row stands for all later ones
    latest: Ints
    u_shaped: bool


class Aim(NamedTuple):
    target: int  # operators
    holds: Ints  # by the operators at a station
    each: Ints  # by column, the most that an operator adds
    tails: IntTable  # by job and zone, the operators that it and its followers need
    value: Floats  # of placing a job, in operators
    priority: Floats
    zone_weight: float  # of the operators that the zones still need, in the score
    doubling_weight: float  # of a task that a further operator must learn
    tasks: Ints  # by job
    nodes: int  # for one dive
    dives: int
    keep: int  # children for each number of operators and zone; 0 for all


class Work(NamedTuple):
    status: Ints
    waiting: IntTable  # on the way out and on the way back, by job
    pool: Ints  # the ready jobs: first those decided, then the others
    listed_at: Ints  # by job, the depth at which it became ready
    key: Floats
    taken_at: Ints  # by depth, a place in the pool
    refusals: Ints  # by depth, how many jobs had found no room when that one was taken
    used: Ints
    left: IntTable  # by zone, and last in all
    needed: Ints  # by zone
    clear: Ints  # by job: nothing zoned stands between it and being ready
    in_reach: Ints  # by zone
    value_left: Floats
    tally: Ints
    rng: Ints


@helper
def _restore(jobs: Jobs, aim: Aim, work: Work, state: Ints) -> bool:
    """Set the work up for a state. Returns False if a job has missed its last station."""
    work.left.fill(0)
    work.value_left[0] = 0.0
    for job in range(len(jobs.zone)):
        done = state[FIRST_WORD + job // BITS] >> (job % BITS) & 1
        work.status[job] = _DONE if done else _WAITING
        work.listed_at[job] = _UNLISTED
        if done:
            continue
        if jobs.latest[job] < state[STATION]:
            return False
        work.value_left[0] += aim.value[job]
        for column in range(len(work.used)):
            work.left[-1, column] += jobs.amounts[job, column]
            if jobs.zone[job] >= 0:
                work.left[jobs.zone[job], column] += jobs.amounts[job, column]
    work.in_reach.fill(0)
    work.tally[_SIZE] = 0
    for leg in range(2 if jobs.u_shaped else 1):
        _find_ready(jobs, work, leg)
    return True


@helper
def _find_ready(jobs: Jobs, work: Work, leg: int) -> None:
    links = jobs.after if leg else jobs.before
    for place in range(len(jobs.order)):
        job = jobs.order[len(jobs.order) - 1 - place if leg else place]
        if work.status[job] == _DONE:
            continue
        waiting = 0
        clear = 1
        for at in range(links.at[job], links.at[job + 1]):
            other = links.entries[at]
            if work.status[other] != _DONE:
                waiting += 1
                if jobs.zone[other] >= 0 or not work.clear[other]:
                    clear = 0
        work.waiting[leg, job] = waiting
        work.clear[job] = clear
        if clear and jobs.zone[job] >= 0:
            work.in_reach[jobs.zone[job]] = 1
        if not waiting and work.listed_at[job] == _UNLISTED:
            _list(work, job, 0)


@helper
def _list(work: Work, job: int, depth: int) -> None:
    work.pool[work.tally[_SIZE]] = job
    work.tally[_SIZE] += 1
    work.listed_at[job] = depth


@helper
def _is_barred(jobs: Jobs, job: int, zone: int, station: int) -> bool:
    return (jobs.zone[job] >= 0 and jobs.zone[job] != zone) or jobs.rules.barred[jobs.rules.zone[job], station] != 0


@helper
def _fits(jobs: Jobs, work: Work, job: int, zone: int, station: int, capacity: int) -> bool:
    rules = jobs.rules
    if _is_barred(jobs, job, zone, station):
        return False
    times = len(work.used) - jobs.limits.shape[1]
    for column in range(times):
        if work.used[column] + jobs.amounts[job, column] > capacity:
            work.tally[_SHORT_OF_TIME] = 1
            return False
    for column in range(times, len(work.used)):
        if work.used[column] + jobs.amounts[job, column] > jobs.limits[station, column - times]:
            return False
    for at in range(rules.apart.at[job], rules.apart.at[job + 1]):
        if work.status[rules.apart.entries[at]] == _IN_LOAD:
            return False
    return True


@helper
def _shift(jobs: Jobs, work: Work, job: int, sign: int) -> None:
    """Put a job into the load, and list those that it makes ready; with a sign of -1, take it out."""
    work.status[job] = _IN_LOAD if sign > 0 else _WAITING
    for column in range(len(work.used)):
        work.used[column] += sign * jobs.amounts[job, column]
    for leg in range(2 if jobs.u_shaped else 1):
        links = jobs.before if leg else jobs.after
        for at in range(links.at[job], links.at[job + 1]):
            other = links.entries[at]
            if work.status[other] != _DONE:
                work.waiting[leg, other] -= sign
                if sign > 0 and not work.waiting[leg, other] and work.listed_at[other] == _UNLISTED:
                    _list(work, other, work.tally[_DEPTH])


@helper
def _take_back(jobs: Jobs, work: Work) -> int:
    """Leave the last job taken, and forget those that it made ready. Returns where the undecided jobs begin."""
    depth = work.tally[_DEPTH]
    place = work.taken_at[depth - 1]
    _shift(jobs, work, work.pool[place], -1)
    size = place + 1
    for at in range(place + 1, work.tally[_SIZE]):
        job = work.pool[at]
        if work.listed_at[job] == depth:
            work.listed_at[job] = _UNLISTED
        else:
            work.pool[size] = job
            size += 1
    work.tally[_SIZE] = size
    work.tally[_DEPTH] = depth - 1
    return place + 1


@helper
def _take_next(jobs: Jobs, work: Work, first: int, zone: int, station: int, capacity: int) -> int:
    """Take the best undecided job that fits. Returns where the undecided jobs then begin, or -1 if none fits."""
    pool = work.pool
    for at in range(first, work.tally[_SIZE]):
        if not _fits(jobs, work, pool[at], zone, station, capacity):
            work.tally[_REFUSALS] += int(not _is_barred(jobs, pool[at], zone, station))
            pool[at], pool[first] = pool[first], pool[at]
            first += 1
    if first == work.tally[_SIZE]:
        return -1
    for at in range(first + 1, work.tally[_SIZE]):
        if work.key[pool[at]] > work.key[pool[first]]:
            pool[at], pool[first] = pool[first], pool[at]
    work.taken_at[work.tally[_DEPTH]] = first
    work.refusals[work.tally[_DEPTH]] = work.tally[_REFUSALS]
    work.tally[_DEPTH] += 1
    _shift(jobs, work, pool[first], 1)
    return first + 1


@helper
def _is_worth_a_station(jobs: Jobs, aim: Aim, work: Work, crew: int, zone: int, station: int) -> bool:
    """No job can be added, none is left too late, and no operator is to spare."""
    if not work.tally[_DEPTH] and station == len(jobs.limits) - 1:
        return False
    heaviest = 0
    for column in range(len(work.used) - jobs.limits.shape[1]):
        heaviest = max(heaviest, work.used[column])
    if crew > 1 and heaviest <= aim.holds[crew - 1]:
        return False
    for at in range(work.tally[_SIZE] - 1, -1, -1):
        job = work.pool[at]
        if work.status[job] == _WAITING and (
            jobs.latest[job] <= station or _fits(jobs, work, job, zone, station, aim.holds[crew])
        ):
            return False
    return True


@helper
def _zones_need(jobs: Jobs, aim: Aim, work: Work, zone: int) -> int:
    """The operators that the zones need after this load, each for its work and for its place in the order."""
    for other in range(len(work.needed)):
        work.needed[other] = 0
        for column in range(len(work.used)):
            left = work.left[other, column]
            if other == zone:
                for depth in range(work.tally[_DEPTH]):
                    job = work.pool[work.taken_at[depth]]
                    if jobs.zone[job] == zone:
                        left -= jobs.amounts[job, column]
            if left > work.needed[other] * aim.each[column]:
                work.needed[other] = (left + aim.each[column] - 1) // aim.each[column]
    for at in range(work.tally[_SIZE]):
        job = work.pool[at]
        if work.status[job] == _WAITING:
            for other in range(aim.tails.shape[1]):
                work.needed[other] = max(work.needed[other], aim.tails[job, other])
    return work.needed.sum()


@helper
def _slot_for(aim: Aim, work: Work, scores: Floats, score: float) -> int:
    """Where a child goes: a new row, that of a worse sibling, or -1."""
    count = work.tally[CHILDREN]
    first = work.tally[_FIRST_CHILD]
    if count < len(scores) and (not aim.keep or count - first < aim.keep):
        work.tally[CHILDREN] += 1
        return count
    work.tally[CUT] = 1
    if not aim.keep or count == first:
        return -1
    worst = first
    for sibling in range(first, count):
        if scores[sibling] == score:  # the same load, from an earlier dive
            return -1
        if scores[sibling] > scores[worst]:
            worst = sibling
    return worst if score < scores[worst] else -1


@helper
def _record(
    jobs: Jobs, aim: Aim, work: Work, head: Ints, spare: int, zone: int, children: IntTable, scores: Floats
) -> None:
    """`head` is the parent's row, but for the child's `PARENT` and `CREW`. `spare` operators are left after it."""
    for column in range(len(work.used)):
        if (work.left[-1, column] - work.used[column] + aim.each[column] - 1) // aim.each[column] > spare:
            return
    needed = _zones_need(jobs, aim, work, zone)
    if needed > spare:
        return
    value = work.value_left[0]
    doubled = head[DOUBLED]
    for depth in range(work.tally[_DEPTH]):
        job = work.pool[work.taken_at[depth]]
        value -= aim.value[job]
        doubled += (head[CREW] - 1) * aim.tasks[job]
    score = value + aim.zone_weight * needed + aim.doubling_weight * doubled
    slot = _slot_for(aim, work, scores, score)
    if slot < 0:
        return
    scores[slot] = score
    for column in range(len(head)):
        children[slot, column] = head[column]
    children[slot, DOUBLED] = doubled
    children[slot, STATION] = min(head[STATION] + 1, len(jobs.limits) - 1)
    for depth in range(work.tally[_DEPTH]):
        job = work.pool[work.taken_at[depth]]
        children[slot, FIRST_WORD + job // BITS] |= 1 << (job % BITS)


@helper
def _dive(
    jobs: Jobs, aim: Aim, work: Work, head: Ints, spare: int, zone: int, children: IntTable, scores: Floats
) -> bool:
    """Returns whether every load was seen."""
    crew = head[CREW]
    station = head[STATION]
    first = 0
    nodes = 0
    fresh = True  # the load has just grown; one that a job was taken out of has room for that job
    while True:
        nodes += 1
        first = _take_next(jobs, work, first, zone, station, aim.holds[crew])
        if first >= 0:
            fresh = True
            continue
        if fresh and _is_worth_a_station(jobs, aim, work, crew, zone, station):
            _record(jobs, aim, work, head, spare, zone, children, scores)
        # If all that came after a job found room, a load without it would still have room for it.
        while work.tally[_DEPTH] and work.refusals[work.tally[_DEPTH] - 1] == work.tally[_REFUSALS]:
            _take_back(jobs, work)
        if not work.tally[_DEPTH] or nodes > aim.nodes:
            break
        first = _take_back(jobs, work)
        fresh = False
    work.tally[NODES] += nodes
    complete = not work.tally[_DEPTH]
    while work.tally[_DEPTH]:
        _take_back(jobs, work)
    return complete


@helper
def _fill_station(
    jobs: Jobs, aim: Aim, work: Work, head: Ints, spare: int, zone: int, children: IntTable, scores: Floats
) -> None:
    for crew in range(1, min(len(aim.holds) - 1, spare) + 1):
        head[CREW] = crew
        work.tally[_SHORT_OF_TIME] = 0
        work.tally[_FIRST_CHILD] = work.tally[CHILDREN]
        for dive in range(aim.dives):
            for job in range(len(work.key)):
                shaken = below(work.rng, _GRID) / _GRID if dive and work.status[job] != _DONE else 1.0
                work.key[job] = aim.priority[job] * shaken
            if _dive(jobs, aim, work, head, spare - crew, zone, children, scores):
                break
            work.tally[CUT] = 1
        if not work.tally[_SHORT_OF_TIME]:  # a further operator would have nothing to do
            return


@Kernel
def expand(
    jobs: Jobs, aim: Aim, work: Work, states: IntTable, first: int, spare: int, nodes: int,
    head: Ints, children: IntTable, scores: Floats,
) -> int:  # fmt: skip
    """Expand the states from `first` on, for about so many nodes. Returns the next one."""
    work.tally[NODES] = 0
    work.tally[CHILDREN] = 0
    for parent in range(first, len(states)):
        if work.tally[NODES] > nodes or 4 * work.tally[CHILDREN] > len(scores):
            return parent
        work.tally[NODES] += 1
        if not _restore(jobs, aim, work, states[parent]):
            continue
        for column in range(len(head)):
            head[column] = states[parent, column]
        head[PARENT] = parent
        for zone in range(len(work.in_reach)):
            if work.in_reach[zone]:
                _fill_station(jobs, aim, work, head, spare, zone, children, scores)
        if not work.in_reach.sum():
            _fill_station(jobs, aim, work, head, spare, -1, children, scores)
    return len(states)
