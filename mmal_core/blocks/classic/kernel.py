"""Branching for the classic problem: all the loads that the next station could take.

The state is a node: the set of jobs that the stations so far hold, as bits. How they are shared among those stations
no longer matters, so a set that is reached twice is kept once. A move adds one station's load, built depth first by
taking or passing over each job of a queue; a table of the sums that the rest of the queue can reach ends hopeless
branches early. Only loads are kept that no ready job could join, that leave no more than the later stations can
hold, and in which no job could give way to a stronger one: if there is a plan, there is one of such loads. Whenever
a load is dropped for lack of room or effort, `CUT_SHORT` is set, and the pass proves nothing.

On a U a job is ready once its predecessors are placed, for the out leg, or its successors, for the back leg. The set
still says all that matters: a placed job before an open one can only be out, and one after it only back.
See docs/searches.md.
"""

from mmal_core.blocks.classic.arrays import Fan, Jobs, Load, Memory, Queue, Scales
from mmal_core.blocks.moves import Lists, Rules, copy
from mmal_core.engine.kernels import Ints, IntTable, Kernel, helper, inlined

BITS = 60  # in a word of a set
CHILDREN, EFFORT, CUT_SHORT = 0, 1, 2  # places in `Fan.tally`
# Columns of `Queue.places`. A skip leads to the next place that does not depend on this one. The last three serve only
# to build the queue, and their rows are not places.
QUEUE_COLUMNS = 7
_JOB, _WAY, _SKIP, _PARENT, _STACK, _RELEASER, _CHAIN = range(QUEUE_COLUMNS)
_PLACE, _LEAST = 0, 1  # columns of `Load.taken`: where the job stands in the queue, and the least load wanted then
_OPEN, _ASSIGNED, _IN_LOAD = 0, 1, 2  # in `Load.state`
_WORD = (1 << BITS) - 1
_PRIME = 2147483629  # under 2**31, so that the hash never overflows and Python and numba agree
_FAVOUR = 3  # a node gets that many times an even share of room and effort: the best nodes come first
_MOST_EFFORT = 20_000_000  # steps for one node, so that the search can be stopped soon
_CAUTION = 0.9  # the value that a node loses for each station that a weight asks beyond what the loads do


@helper
def _slot(sets: IntTable, slots: Ints, words: Ints) -> int:
    """Where the set stands in the table, or would."""
    code = 0
    for index in range(len(words)):
        code = (code * 1000003 + words[index] % _PRIME) % _PRIME
    slot = (code * 48271 % _PRIME) & (len(slots) - 1)
    while slots[slot]:
        same = True
        for index in range(len(words)):
            same = same and sets[slots[slot] - 1, index] == words[index]
        if same:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@inlined
def _hold_back(after: Lists, waiting: Ints, way: int, change: int) -> None:
    for at in range(after.at[way], after.at[way + 1]):
        waiting[after.entries[at]] += change


@helper
def _open(after: Lists, scales: Scales, state: Ints, waiting: Ints, done: Ints, stations_after: int) -> bool:
    """Finds the least weights that the station must take, and says whether it can."""
    for bound in range(len(scales.needed)):
        scales.needed[bound] = -stations_after * scales.capacities[bound]
    for way in range(len(waiting)):
        waiting[way] = 0
    for job in range(len(state)):
        state[job] = _ASSIGNED if done[job // BITS] >> (job % BITS) & 1 else _OPEN
        if state[job] == _OPEN:
            _hold_back(after, waiting, job, 1)
            if len(waiting) > len(state):
                _hold_back(after, waiting, len(state) + job, 1)
            for bound in range(len(scales.needed)):
                scales.needed[bound] += scales.weights[job, bound]
    possible = True
    for bound in range(len(scales.needed)):
        possible = possible and scales.needed[bound] <= scales.capacities[bound]
    return possible


@helper
def _line_up(after: Lists, weights: IntTable, capacity: int, state: Ints, waiting: Ints, places: IntTable) -> int:
    """Queue the ways, the first leg first, as far as their chains of open jobs fit a station. Returns how many."""
    size = len(state)
    stacked = end = 0
    for way in range(len(waiting) - 1, -1, -1):
        places[way, _CHAIN] = 0
        if waiting[way] == 0 and state[way if way < size else way - size] == _OPEN:
            places[stacked, _STACK] = way
            places[way, _RELEASER] = -1
            stacked += 1
    while stacked:
        stacked -= 1
        way = places[stacked, _STACK]
        job = way if way < size else way - size
        chain = places[way, _CHAIN] + weights[job, 0]
        if chain > capacity or state[job] != _OPEN:
            continue
        places[end, _JOB] = job
        places[end, _WAY] = way
        places[end, _SKIP] = end + 1
        places[end, _PARENT] = places[way, _RELEASER]
        for at in range(after.at[way], after.at[way + 1]):
            other = after.entries[at]
            places[other, _CHAIN] = max(places[other, _CHAIN], chain)
            waiting[other] -= 1
            if waiting[other] == 0:
                places[stacked, _STACK] = other
                places[other, _RELEASER] = end
                stacked += 1
        end += 1
    for place in range(end - 1, -1, -1):
        _hold_back(after, waiting, places[place, _WAY], 1)
        parent = places[place, _PARENT]
        if parent >= 0:
            places[parent, _SKIP] = max(places[parent, _SKIP], places[place, _SKIP])
    return end


@helper
def _add_up(weights: IntTable, queue: Queue, end: int) -> None:
    """A load takes the job at a place and goes on to the next, or skips it. A part of a grain may carry over."""
    sums = queue.sums
    for word in range(sums.shape[1]):
        sums[end, word] = int(word == 0)
    for place in range(end - 1, -1, -1):
        copy(sums[queue.places[place, _SKIP]], sums[place])
        length = weights[queue.places[place, _JOB], 0]
        for shift in range(length // queue.grain, (length - 1) // queue.grain + 2):
            words = shift // BITS
            bits = shift % BITS
            carry = 0
            for word in range(sums.shape[1] - words):
                sums[place, words + word] |= (sums[place + 1, word] & _WORD >> bits) << bits | carry
                carry = sums[place + 1, word] >> (BITS - bits)


@inlined
def _can_add(sums: IntTable, grain: int, place: int, least: int, most: int) -> bool:
    """Whether the jobs from this place on may add up to something in that range."""
    if least <= 0 or least > most:
        return least <= most
    if grain > 1:
        least //= grain
        most //= grain
    word = least // BITS
    bits = sums[place, word] >> (least % BITS) << (least % BITS)
    while word < most // BITS and not bits:
        word += 1
        bits = sums[place, word]
    if word == most // BITS:
        bits &= (2 << (most % BITS)) - 1
    return bits != 0


@helper
def _also_fits(rules: Rules, weights: IntTable, capacity: int, state: Ints, used: Ints, job: int, station: int) -> bool:
    """All but the first load, which the callers test themselves for speed."""
    for column in range(1, len(used)):
        if used[column] + weights[job, column] > capacity:
            return False
    for at in range(rules.apart.at[job], rules.apart.at[job + 1]):
        if state[rules.apart.entries[at]] == _IN_LOAD:
            return False
    return not rules.barred[rules.zone[job], station]


@inlined
def _dominated(stronger: Lists, weights: IntTable, capacity: int, load: Load, places: IntTable, depth: int) -> bool:
    """For some job of the load, a stronger one is ready for the same leg and fits in its place."""
    for level in range(depth):
        job = places[load.taken[level, _PLACE], _JOB]
        way = places[load.taken[level, _PLACE], _WAY]
        for at in range(stronger.at[way], stronger.at[way + 1]):
            other = stronger.entries[at]
            if load.used[0] + weights[other, 0] - weights[job, 0] > capacity:
                break
            fits = load.state[other] == _OPEN and load.waiting[way - job + other] == 0
            for column in range(1, len(load.used)):
                fits = fits and load.used[column] + weights[other, column] - weights[job, column] <= capacity
            if fits:
                return True
    return False


@inlined
def _spare(scales: Scales, places: IntTable, taken: IntTable, depth: int) -> tuple[float, float]:
    """The stations that the rest leaves to spare after this load: by the loads, and by all the weights."""
    copy(scales.needed, scales.lacking)
    for level in range(depth):
        job = places[taken[level, _PLACE], _JOB]
        for bound in range(len(scales.lacking)):
            scales.lacking[bound] -= scales.weights[job, bound]
    by_loads = least = -scales.lacking[0] / scales.capacities[0]
    for bound in range(1, len(scales.lacking)):
        least = min(least, -scales.lacking[bound] / scales.capacities[bound])
        if bound < scales.loads:
            by_loads = least
    return by_loads, least


@inlined
def _has_room(
    rules: Rules, weights: IntTable, capacity: int, load: Load, places: IntTable, end: int, station: int
) -> bool:
    for place in range(end):
        job = places[place, _JOB]
        ready = load.state[job] == _OPEN and load.waiting[places[place, _WAY]] == 0
        fits = ready and load.used[0] + weights[job, 0] <= capacity
        if fits and _also_fits(rules, weights, capacity, load.state, load.used, job, station):
            return True
    return False


@inlined
def _keep(fan: Fan, row: int, merit: float, places: IntTable, taken: IntTable, depth: int) -> None:
    fan.value[row] = merit
    for word in range(fan.sets.shape[1]):
        fan.sets[row, word] = 0
    for level in range(depth):
        job = places[taken[level, _PLACE], _JOB]
        fan.sets[row, job // BITS] |= 1 << (job % BITS)


@helper
def _branch(
    jobs: Jobs, scales: Scales, load: Load, queue: Queue, fan: Fan, end: int, station: int, most: int, effort: int
) -> int:
    """Depth first through the station's loads, keeping the `most` that are best. Returns how many."""
    state, waiting, taken, used = load
    places = queue.places
    weights = scales.weights
    capacity = scales.capacities[0]
    least = scales.needed[0]
    value = 0.0
    due = depth = place = found = worst = spent = 0
    for job in range(len(state)):
        if state[job] == _ASSIGNED:
            value += jobs.value[job]
        elif jobs.latest[job] <= station:
            due += 1
    for column in range(len(used)):
        used[column] = 0
    fresh = True  # the last step added a job, so this load has not been seen
    alive = True  # no job that is due has been passed over
    while spent < effort or fresh:
        spent += 1
        idle = capacity - used[0]
        alive = alive and _can_add(queue.sums, queue.grain, place, least - used[0], idle)
        while alive and place < end:
            job = places[place, _JOB]
            way = places[place, _WAY]
            # A job that could go on the first leg is not tried on the second, so that each load comes up once.
            if waiting[way] == 0 and (way == job or waiting[job] > 0):
                fits = weights[job, 0] <= idle
                if fits and (jobs.plain or _also_fits(jobs.rules, weights, capacity, state, used, job, station)):
                    break
                alive = jobs.latest[job] > station
            place = places[place, _SKIP]

        worthwhile = alive and fresh and place == end and used[0] >= least and not due
        if worthwhile and not jobs.plain:
            worthwhile = not _has_room(jobs.rules, weights, capacity, load, places, end, station)
        if worthwhile and found == most and value <= fan.value[worst]:
            fan.tally[CUT_SHORT] = 1
        elif worthwhile and not _dominated(jobs.stronger, weights, capacity, load, places, depth):
            by_loads, spare = _spare(scales, places, taken, depth)
            merit = value - _CAUTION * (by_loads - spare)
            if spare >= 0 and found == most:
                fan.tally[CUT_SHORT] = 1
            if spare >= 0 and (found < most or merit > fan.value[worst]):
                _keep(fan, found if found < most else worst, merit, places, taken, depth)
                found = min(found + 1, most)
                if found == most:
                    for row in range(most):
                        if fan.value[row] < fan.value[worst]:
                            worst = row

        # Take the job that fits, or else put the last one back and pass over it.
        fresh = alive and place < end
        if not fresh and depth == 0:
            fan.tally[EFFORT] += spent
            return found
        change = 1 if fresh else -1
        if fresh:
            taken[depth, _PLACE] = place
            taken[depth, _LEAST] = least
        else:
            place = taken[depth - 1, _PLACE]
            least = taken[depth - 1, _LEAST]
        depth += change
        job = places[place, _JOB]
        is_due = jobs.latest[job] <= station
        state[job] = _IN_LOAD if fresh else _OPEN
        value += change * jobs.value[job]
        due -= change if is_due else 0
        for column in range(len(used)):
            used[column] += change * weights[job, column]
        _hold_back(jobs.after, waiting, places[place, _WAY], -change)
        if jobs.plain and not fresh:  # the load must then leave no room for it
            least = max(least, capacity - weights[job, 0] + 1)
        alive = fresh or not is_due
        place = place + 1 if fresh else places[place, _SKIP]
    fan.tally[EFFORT] += spent
    fan.tally[CUT_SHORT] = 1
    return found


@Kernel
def expand(
    jobs: Jobs,
    scales: Scales,
    load: Load,
    queue: Queue,
    fan: Fan,
    nodes: Memory,
    kept: Memory,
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
    tally = fan.tally
    tied_to_stations = len(jobs.rules.barred) > 1
    for node in range(first, last):
        done = nodes.sets[node]
        if not tied_to_stations:
            nodes.slots[_slot(nodes.sets, nodes.slots, done)] = node + 1
        if not _open(jobs.after, scales, load.state, load.waiting, done, stations - station - 1):
            continue
        sharing = 1 + (end - node - 1) // _FAVOUR
        most = min((len(kept.value) - tally[CHILDREN]) // sharing, len(fan.value))
        if most == 0:
            tally[CUT_SHORT] = 1
            continue
        share = min(max(effort - tally[EFFORT], 0) // sharing, _MOST_EFFORT)
        queued = _line_up(jobs.after, scales.weights, scales.capacities[0], load.state, load.waiting, queue.places)
        _add_up(scales.weights, queue, queued)
        for row in range(_branch(jobs, scales, load, queue, fan, queued, station, most, share + 1)):
            child = tally[CHILDREN]
            words = kept.sets[child]
            for word in range(len(words)):
                words[word] = done[word] | fan.sets[row, word]
            slot = _slot(kept.sets, kept.slots, words)
            if not kept.slots[slot] and not nodes.slots[_slot(nodes.sets, nodes.slots, words)]:
                kept.value[child] = fan.value[row]
                kept.parent[child] = node
                kept.slots[slot] = child + 1
                tally[CHILDREN] += 1
