"""Branching for people: every worker who could take the next station, with every load that they could do there.

The state is a node: the set of jobs that are placed and the set of workers who are, as bits. Who does which of those
jobs no longer matters. A move adds one worker and a load that no ready job could join: if there is a plan within the
cycle, there is one of such loads. Each job that is left has a *floor*, its weighted time with the fastest worker who
is left, and a node whose floors exceed what those workers can supply is dead. The fastest is seldom free, so nodes are
ranked by a *price* that also heeds the next fastest, and the jobs that wait for this one. Whenever a living node is
dropped for lack of room or effort, `CUT_SHORT` is set, and the pass proves nothing. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Lists
from mmal_core.engine.kernels import Floats, FloatTable, Ints, IntTable, Kernel, helper

BITS = 60  # members in a word of a set
CHILDREN, CUT_SHORT = 0, 1  # places in `Children.tally`
RANKS = 4  # the fastest workers that are tracked for a job: three make its price, and one of them may be taken
_PRIME = 2147483629  # under 2**31, so that the hash never overflows and Python and numba agree
_ROUNDING_ERROR = 1e-9  # as a share of what the workers supply
_UNBOUNDED = 2**62
_IN_LOAD = 2  # in `Scratch.placed`
_MOST_COMPARISONS = 300  # of a node with better ones of the same workers


class Jobs(NamedTuple):
    """As seen from the end of the line where the search stands."""

    cycle: int
    times: IntTable  # by worker and job
    weights: Floats  # by worker
    twin: Ints  # by worker, an earlier one with the same times, or -1
    fastest: IntTable  # by job, the workers who can do it within the cycle, cheapest first, then -1
    costs: FloatTable  # their weighted times
    blend: Floats  # what the three cheapest count in the price
    urgency: Floats  # by job, a factor on its price
    lacking: float  # stands in for the cost of a second or third worker whom a job lacks
    before: Lists
    after: Lists
    has_rules: bool
    rivals: Lists
    zones: Ints
    uses: IntTable


class Station(NamedTuple):
    permitted: Ints  # by job
    due: Ints  # by job, whether no later station may have it
    room: Ints  # by station limit
    may_be_empty: bool
    workers_after: int


class Children(NamedTuple):
    """The best nodes so far. A row of `sets` has the words of the jobs, and then those of the workers."""

    sets: IntTable
    value: Floats  # the price of the jobs left, for each unit of the weight of the workers left
    parent: Ints
    heap: Ints  # rows, the worst first
    slots: Ints  # rows by their hash; a clash only lets a duplicate through to `select`
    tally: Ints


class Scratch(NamedTuple):
    # Of the node in hand
    placed: Ints  # by job; also those of the load being built
    busy: Ints  # by worker
    ready: Ints
    top: IntTable  # by job, its cheapest workers who are left
    prices: FloatTable  # by job, if the worker of that rank takes this station; the last is for any other
    floors: FloatTable  # by job, if its cheapest worker takes this station, and if another does
    price_left: Floats  # by the worker who takes this station, of all jobs left
    floor_left: Floats
    due_left: Ints  # by worker, the jobs that their load must hold
    # Of the worker in hand
    reach: Ints  # the jobs that a load might hold, in an order that keeps the arcs
    head: Ints  # by job in reach, the longest chain of work that ends with it; else -1
    gain: Floats  # by job in reach
    surplus: Floats  # by place in `reach`, the most that the jobs from there on can gain beyond their time's worth
    work: Ints  # by place in `reach`, the time of the jobs from there on
    # Of the load in hand
    taken: Ints  # by depth, a place in `reach`
    shortest: Ints  # by depth, the shortest job that was passed over by choice before that one
    zone: Ints  # by depth
    used: Ints  # by station limit
    row: Ints


@helper
def _hash(row: Ints, start: int) -> int:
    code = 0
    for word in range(start, len(row)):
        code = (code * 1000003 + row[word] % _PRIME) % _PRIME
    return code * 48271 % _PRIME


@helper
def _keep(children: Children, row: Ints, value: float, parent: int) -> None:
    """Add a child, in place of the worst if there is no room."""
    sets, values, heap = children.sets, children.value, children.heap
    size = children.tally[CHILDREN]
    slot = _hash(row, 0) & (len(children.slots) - 1)
    known = children.slots[slot]
    same = known < size
    for word in range(len(row)):
        same = same and sets[known, word] == row[word]
    if same:
        return
    if size < len(heap):
        target = at = size
        children.tally[CHILDREN] += 1
        while at and values[heap[(at - 1) // 2]] < value:
            heap[at] = heap[(at - 1) // 2]
            at = (at - 1) // 2
    elif value < values[heap[0]]:
        target = heap[0]
        at = 0
        while 2 * at + 1 < size:
            below = 2 * at + 1
            if below + 1 < size and values[heap[below + 1]] > values[heap[below]]:
                below += 1
            if values[heap[below]] <= value:
                break
            heap[at] = heap[below]
            at = below
    else:
        return
    heap[at] = target
    children.slots[slot] = target
    values[target] = value
    children.parent[target] = parent
    for word in range(len(row)):
        sets[target, word] = row[word]


@helper
def _is_ready(jobs: Jobs, placed: Ints, job: int) -> bool:
    for entry in range(jobs.before.at[job], jobs.before.at[job + 1]):  # noqa: SIM110 (numba has no generators)
        if not placed[jobs.before.entries[entry]]:
            return False
    return True


@helper
def _price_job(jobs: Jobs, work: Scratch, job: int) -> bool:
    """Fill in the job's row of `top`, `prices` and `floors`. False if nobody who is left can do it."""
    top, prices = work.top, work.prices
    found = 0
    for rank in range(jobs.fastest.shape[1]):
        worker = jobs.fastest[job, rank]
        if worker < 0 or found == RANKS:
            break
        if not work.busy[worker]:
            top[job, found] = worker
            prices[job, found] = jobs.costs[job, rank]
            found += 1
    for rank in range(found, RANKS):
        top[job, rank] = -1
        prices[job, rank] = jobs.lacking
    first, second, third, fourth = prices[job, 0], prices[job, 1], prices[job, 2], prices[job, 3]
    work.floors[job, 0] = second
    work.floors[job, 1] = first
    blend, urgency = jobs.blend, jobs.urgency[job]
    prices[job, 0] = urgency * (blend[0] * second + blend[1] * third + blend[2] * fourth)
    prices[job, 1] = urgency * (blend[0] * first + blend[1] * third + blend[2] * fourth)
    prices[job, 2] = urgency * (blend[0] * first + blend[1] * second + blend[2] * fourth)
    prices[job, 3] = urgency * (blend[0] * first + blend[1] * second + blend[2] * third)
    return found > 0


@helper
def _survey(jobs: Jobs, station: Station, work: Scratch, node: Ints) -> int:
    """Unpack the node and price its jobs. Returns how many are ready, or -1 if the node is dead."""
    workers, size = jobs.times.shape
    for worker in range(workers):
        work.busy[worker] = node[size // BITS + 1 + worker // BITS] >> (worker % BITS) & 1
        work.price_left[worker] = work.floor_left[worker] = work.due_left[worker] = 0
    for job in range(size):
        work.placed[job] = node[job // BITS] >> (job % BITS) & 1
    ready = due = 0
    price = floor = 0.0
    for job in range(size):
        if work.placed[job]:
            continue
        if not _price_job(jobs, work, job):
            return -1
        if _is_ready(jobs, work.placed, job):
            work.ready[ready] = job
            ready += 1
        usual = work.prices[job, RANKS - 1]
        price += usual
        floor += work.floors[job, 1]
        work.floor_left[work.top[job, 0]] += work.floors[job, 0] - work.floors[job, 1]
        for rank in range(RANKS - 1):
            if work.top[job, rank] >= 0:
                work.price_left[work.top[job, rank]] += work.prices[job, rank] - usual
        if station.due[job]:
            due += 1
        elif work.top[job, 1] < 0:
            work.due_left[work.top[job, 0]] += 1
    for worker in range(workers):
        work.price_left[worker] += price
        work.floor_left[worker] += floor
        work.due_left[worker] += due
    return ready


@helper
def _price(work: Scratch, job: int, worker: int) -> float:
    rank = 0
    while rank < RANKS - 1 and work.top[job, rank] != worker:
        rank += 1
    return work.prices[job, rank]


@helper
def _floor(work: Scratch, job: int, worker: int) -> float:
    return work.floors[job, 0 if work.top[job, 0] == worker else 1]


@helper
def _is_due(station: Station, work: Scratch, job: int) -> bool:
    """For a job that the worker in hand can do."""
    return station.due[job] > 0 or work.top[job, 1] < 0


@helper
def _gather(jobs: Jobs, station: Station, work: Scratch, worker: int, ready: int, by_price: bool) -> int:
    """List the jobs in the worker's reach, those that gain most for their time first. Returns their number."""
    times, reach, gain, head = jobs.times[worker], work.reach, work.gain, work.head
    count = 0
    for place in range(ready):
        job = work.ready[place]
        if times[job] <= jobs.cycle and station.permitted[job]:
            reach[count] = job
            gain[job] = _price(work, job, worker) if by_price else _floor(work, job, worker)
            count += 1
    place = 0
    while place < count:
        best = place
        for other in range(place + 1, count):
            if gain[reach[other]] * times[reach[best]] > gain[reach[best]] * times[reach[other]]:
                best = other
        job = reach[best]
        reach[best] = reach[place]
        reach[place] = job
        place += 1
        head[job] = _chain_before(jobs, work, job) + times[job]
        for entry in range(jobs.after.at[job], jobs.after.at[job + 1]):
            later = jobs.after.entries[entry]
            if work.placed[later] or times[later] + head[job] > jobs.cycle or not station.permitted[later]:
                continue
            if _chain_before(jobs, work, later) + times[later] <= jobs.cycle:
                reach[count] = later
                gain[later] = _price(work, later, worker) if by_price else _floor(work, later, worker)
                count += 1
    for place in range(count):
        head[reach[place]] = -1
    return count


@helper
def _chain_before(jobs: Jobs, work: Scratch, job: int) -> int:
    longest = 0
    for entry in range(jobs.before.at[job], jobs.before.at[job + 1]):
        earlier = jobs.before.entries[entry]
        if not work.placed[earlier]:
            if work.head[earlier] < 0:
                return _UNBOUNDED
            longest = max(longest, work.head[earlier])
    return longest


@helper
def _rules_allow(jobs: Jobs, station: Station, work: Scratch, job: int, depth: int) -> bool:
    if jobs.zones[job] and work.zone[depth] and jobs.zones[job] != work.zone[depth]:
        return False
    for limit in range(len(work.used)):
        if work.used[limit] + jobs.uses[job, limit] > station.room[limit]:
            return False
    for entry in range(jobs.rivals.at[job], jobs.rivals.at[job + 1]):
        if work.placed[jobs.rivals.entries[entry]] == _IN_LOAD:
            return False
    return True


@helper
def _is_full(jobs: Jobs, station: Station, work: Scratch, worker: int, count: int, depth: int, idle: int) -> bool:
    for place in range(count):
        job = work.reach[place]
        is_open = not work.placed[job] and jobs.times[worker, job] <= idle and _is_ready(jobs, work.placed, job)
        if is_open and _rules_allow(jobs, station, work, job, depth):
            return False
    return True


@helper
def _offer(
    jobs: Jobs,
    station: Station,
    work: Scratch,
    children: Children,
    nodes: IntTable,
    node: int,
    worker: int,
    depth: int,
    weight: float,
) -> None:
    """Keep the load as a child if it holds all that is due, and the rest could fit. `weight` is of those left."""
    price, floor, due = work.price_left[worker], work.floor_left[worker], work.due_left[worker]
    for word in range(len(work.row)):
        work.row[word] = nodes[node, word]
    for level in range(depth):
        job = work.reach[work.taken[level]]
        price -= _price(work, job, worker)
        floor -= _floor(work, job, worker)
        due -= _is_due(station, work, job)
        work.row[job // BITS] |= 1 << (job % BITS)
    if due or floor > _supply(jobs, weight):
        return
    work.row[len(work.placed) // BITS + 1 + worker // BITS] |= 1 << (worker % BITS)
    _keep(children, work.row, price / weight if station.workers_after else 0.0, node)


@helper
def _supply(jobs: Jobs, weight: float) -> float:
    return (jobs.cycle + 1e-6) * (weight + _ROUNDING_ERROR * len(jobs.weights))


@helper
def _branch(
    jobs: Jobs,
    station: Station,
    work: Scratch,
    children: Children,
    nodes: IntTable,
    node: int,
    worker: int,
    ready: int,
    weight: float,
    effort: int,
) -> None:
    """Build the worker's loads depth first, taking each job in reach before passing it over.

    A load must gain enough to live or, once there is no room, to beat the worst child. That sets a worth on each
    tick, and a branch ends when the jobs ahead cannot make up for the ticks spent below their worth.
    """
    crowded = children.tally[CHILDREN] == len(children.heap) and station.workers_after > 0
    if crowded:
        needed = work.price_left[worker] - children.value[children.heap[0]] * weight
    else:
        needed = work.floor_left[worker] - _supply(jobs, weight)
    count = _gather(jobs, station, work, worker, ready, crowded)
    times, reach, placed = jobs.times[worker], work.reach, work.placed
    worth = max(needed, 0.0) / max(jobs.cycle, 1)
    work.surplus[count] = work.work[count] = 0
    for place in range(count - 1, -1, -1):
        job = reach[place]
        work.surplus[place] = work.surplus[place + 1] + max(0.0, work.gain[job] - worth * times[job])
        work.work[place] = work.work[place + 1] + times[job]

    place = depth = steps = 0
    idle = jobs.cycle
    shortest = _UNBOUNDED
    while True:
        steps += 1
        promising = work.surplus[place] + worth * idle >= needed - _ROUNDING_ERROR * jobs.lacking
        can_fill = jobs.has_rules or idle - work.work[place] < shortest
        if promising and can_fill and place < count and steps <= effort:
            job = reach[place]
            fits = times[job] <= idle and _is_ready(jobs, placed, job)
            if fits and (not jobs.has_rules or _rules_allow(jobs, station, work, job, depth)):
                work.taken[depth] = place
                work.shortest[depth] = shortest
                work.zone[depth + 1] = max(work.zone[depth], jobs.zones[job])
                for limit in range(len(work.used)):
                    work.used[limit] += jobs.uses[job, limit]
                placed[job] = _IN_LOAD
                idle -= times[job]
                needed -= work.gain[job]
                depth += 1
            place += 1
            if placed[job] or not _is_due(station, work, job):
                continue
        elif promising and can_fill and place == count and (depth or station.may_be_empty):
            gains_enough = needed <= _ROUNDING_ERROR * jobs.lacking
            if gains_enough and (not jobs.has_rules or _is_full(jobs, station, work, worker, count, depth, idle)):
                _offer(jobs, station, work, children, nodes, node, worker, depth, weight)
        # Take back the last job that may be passed over.
        while True:
            if not depth:
                if steps > effort:
                    children.tally[CUT_SHORT] = 1
                return
            depth -= 1
            place = work.taken[depth] + 1
            job = reach[place - 1]
            for limit in range(len(work.used)):
                work.used[limit] -= jobs.uses[job, limit]
            placed[job] = 0
            idle += times[job]
            needed += work.gain[job]
            shortest = min(work.shortest[depth], times[job])
            if not _is_due(station, work, job):
                break


@Kernel
def expand(
    jobs: Jobs, station: Station, work: Scratch, children: Children, nodes: IntTable, effort: int, first: int, last: int
) -> None:
    """Gather the children of these nodes, with at most `effort` steps for each node and worker."""
    for node in range(first, last):
        ready = _survey(jobs, station, work, nodes[node])
        if ready < 0:
            continue
        weight = 0.0
        for worker in range(len(jobs.weights)):
            if not work.busy[worker]:
                weight += jobs.weights[worker]
        for worker in range(len(jobs.weights)):
            twin = jobs.twin[worker]
            if not work.busy[worker] and (twin < 0 or work.busy[twin]):
                _branch(
                    jobs, station, work, children, nodes, node, worker, ready, weight - jobs.weights[worker], effort
                )
    if children.tally[CHILDREN] == len(children.heap):
        children.tally[CUT_SHORT] = 1


@Kernel
def select(children: Children, order: Ints, job_words: int, width: int, chosen: Ints, previous: Ints) -> int:
    """Choose rows in this order, but none whose workers have done at least the same jobs in a chosen row.

    Returns how many are in `chosen`. `previous` chains those whose workers have the same hash.
    """
    sets, slots = children.sets, children.slots
    for slot in range(len(slots)):
        slots[slot] = -1
    count = 0
    for row in order:
        slot = _hash(sets[row], job_words) & (len(slots) - 1)
        other = slots[slot]
        dominated = False
        comparisons = 0
        while other >= 0 and not dominated and comparisons < _MOST_COMPARISONS:
            beyond = 0  # with as many workers in both, a subset of them is the same set
            for word in range(sets.shape[1]):
                beyond |= sets[row, word] & ~sets[chosen[other], word]
            dominated = beyond == 0
            other = previous[other]
            comparisons += 1
        if dominated:
            continue
        if count == width:
            children.tally[CUT_SHORT] = 1
            break
        chosen[count] = row
        previous[count] = slots[slot]
        slots[slot] = count
        count += 1
    for slot in range(len(slots)):
        slots[slot] = 0
    return count
