"""One station of the beam search: each partial plan is continued with each kit.

A partial plan is the set of jobs done, the price of its kits and the sum of its bases. A child's promise adds what the
rest of the line will cost at least, as the relaxation from the other end found it, the worth of the jobs that still
need equipment, and a charge for having little time to lose. See docs/searches.md.
"""

import math
from typing import NamedTuple

from mmal_core.blocks.moves import below
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper
from mmal_core.problems.walking import reach_kernel
from mmal_core.problems.walking.course import WORD, Jobs
from mmal_core.problems.walking.filling import DONE, OPEN, Bench, fill, models_of
from mmal_core.problems.walking.kits import Kits
from mmal_core.problems.walking.reach_kernel import has

PRICE, BASES, PARENT, BITS = range(4)  # columns of a partial plan; the jobs done fill those from `BITS` on
_OUT_OF_REACH = 1 << WORD  # as a class that no kit serves
_LEAST_SHARE = 0.005  # in cycles, added to that share, so that it can be divided by
_NO_END = 1 << 60  # the price of a rest of the line that cannot be had


class Aim(NamedTuple):
    """What one pass seeks, and how it judges."""

    bases: int  # the most, summed over the stations
    extra: Ints  # by model
    budget: int  # for the equipment
    cycle: int
    orders: IntTable  # several, each of all the jobs, row by row
    sizes: Floats  # by job, its mean time over the models of its row
    worth: Floats  # by job, what having done it is likely to save
    trust: float  # the weight of the relaxation's price
    charge: float  # for each station and model with no time to lose
    ease: float  # in cycles; with so much to lose at each station, the charge falls to about a third


class Rest(NamedTuple):
    """The stations after this one."""

    stations: int
    most_work: Floats  # by sum of crews
    states: IntTable  # of the relaxation, by model and price, but with the jobs that are out of reach
    at: Ints  # by model its first state, and the end
    known: Ints  # by model, whether it has been relaxed


@helper
def _look_ahead(jobs: Jobs, aim: Aim, bench: Bench, plan: Ints, station: int) -> None:
    order = aim.orders[below(bench.rng, len(aim.orders))]
    most = count = 0
    for reach in jobs.reach:
        most = max(most, reach)
    for row in range(len(jobs.row_at) - 1):
        first = jobs.row_at[row]
        low, high = models_of(jobs, row)
        for model in range(low, high):
            bench.undone[model] = 0
        for job in order[first : jobs.row_at[row + 1]]:
            classes = 0
            bench.status[job] = DONE if has(plan, BITS + row * jobs.ancestors.shape[1], job - first) else OPEN
            if bench.status[job] == OPEN:
                classes = _OUT_OF_REACH if jobs.barred[station, job] else 0
                for model in range(low, high):
                    classes |= jobs.classes[model, job]
                    bench.undone[model] += jobs.times[model, job]
                for at in range(jobs.before.at[job], jobs.before.at[job + 1]):
                    classes |= bench.classes[jobs.before.entries[at]]
            if bench.status[job] == OPEN and not classes & _OUT_OF_REACH:
                bench.ahead[job] = aim.sizes[job]
                for other in bench.near[bench.near_at[row] : count]:
                    if has(jobs.ancestors[job], 0, other - first):
                        bench.ahead[job] += aim.sizes[other]
                if bench.ahead[job] < most + 1:
                    bench.near[count] = job
                    count += 1
                else:
                    classes = _OUT_OF_REACH
            bench.classes[job] = classes
        bench.near_at[row + 1] = count


@helper
def _crews_left(aim: Aim, rest: Rest, bases: int, model: int) -> int:
    return min(len(rest.most_work) - 1, aim.bases - bases + aim.extra[model] * rest.stations)


@helper
def _price_of_rest(jobs: Jobs, rest: Rest, child: Ints, model: int, undone: int, crews: int) -> int:
    """That of the cheapest state from the other end that has every open job in reach."""
    words = jobs.ancestors.shape[1]
    first = BITS + jobs.row_of[model] * words
    for index in range(rest.at[model], rest.at[model + 1]):
        state = rest.states[index]
        if state[reach_kernel.DONE] >= undone and state[reach_kernel.CREWS] <= crews:
            missing = 0
            for word in range(words):
                missing |= state[reach_kernel.BITS + word] & ~child[first + word]
            if not missing:
                return state[reach_kernel.PRICE]
    return _NO_END


@helper
def _set_crews(jobs: Jobs, aim: Aim, rest: Rest, bench: Bench, crew: int, base: int, bases: int) -> bool:
    """Returns whether the work could still be done if this station lost no time."""
    for model in range(len(jobs.row_of)):
        size = min(crew, base + aim.extra[model]) - 1
        spare = jobs.reach[size] + rest.most_work[_crews_left(aim, rest, bases, model)] - bench.undone[model]
        if spare < 0:
            return False
        share = spare / (rest.stations + 1) + _LEAST_SHARE * aim.cycle
        bench.crew[model] = size
        bench.free[model] = jobs.capacity[size]
        bench.weight[model] = jobs.reach[size] / jobs.capacity[size] / share
    return True


@helper
def _complete(jobs: Jobs, aim: Aim, rest: Rest, bench: Bench, child: Ints, serves: int, station: int) -> float:
    """Fill the station. Returns the worth of its jobs, or -1 if too much is left for the rest of the line."""
    size = 0
    worth = 0.0
    for row in range(len(jobs.row_at) - 1):
        start = size
        size = fill(jobs, bench, row, serves, station, size)
        for job in bench.taken[start:size]:
            place = job - jobs.row_at[row]
            child[BITS + row * jobs.ancestors.shape[1] + place // WORD] |= 1 << place % WORD
            worth += aim.worth[job]
        low, high = models_of(jobs, row)
        for model in range(low, high):
            bench.after[model] = bench.undone[model]
            for job in bench.taken[start:size]:
                bench.after[model] -= jobs.times[model, job]
            if bench.after[model] > rest.most_work[_crews_left(aim, rest, child[BASES], model)]:
                worth = -1.0
        for job in range(jobs.row_at[row], jobs.row_at[row + 1]):
            if jobs.latest[job] <= station and bench.status[job] == OPEN:
                worth = -1.0
        if worth < 0:
            break
    for job in bench.taken[:size]:
        bench.status[job] = OPEN
    return worth


@helper
def _outlook(jobs: Jobs, aim: Aim, rest: Rest, bench: Bench, child: Ints) -> float:
    """What the rest of the line is likely to cost; infinity if the budget cannot be kept."""
    charges = prices = 0.0
    known = 0
    for model in range(len(jobs.row_of)):
        crews = _crews_left(aim, rest, child[BASES], model)
        if rest.known[model]:
            price = _price_of_rest(jobs, rest, child, model, bench.after[model], crews)
            if child[PRICE] + price > aim.budget:
                return math.inf
            prices += price
            known += 1
        if rest.stations:
            spare = (rest.most_work[crews] - bench.after[model]) / (rest.stations * aim.cycle)
            charges += aim.charge * rest.stations * math.exp(-spare / aim.ease)
    return charges + aim.trust * prices / max(1, known)


@Kernel
def extend(
    jobs: Jobs,
    kits: Kits,
    aim: Aim,
    rest: Rest,
    bench: Bench,
    station: int,
    plans: IntTable,
    first: int,
    last: int,
    children: IntTable,
    promises: Floats,
) -> int:
    """Continue the plans from `first` to `last`. Returns the number of children; the least promise is the best."""
    made = most_extra = 0
    for extra in aim.extra:
        most_extra = max(most_extra, extra)
    for parent in range(first, last):
        plan = plans[parent]
        _look_ahead(jobs, aim, bench, plan, station)
        pending = 0.0
        for job in range(len(bench.status)):
            if bench.status[job] == OPEN:
                pending += aim.worth[job]
        for kit in range(len(kits.crew)):
            crew = kits.crew[kit]
            for base in range(max(1, crew - most_extra), crew + 1):
                bases = plan[BASES] + base
                price = plan[PRICE] + kits.price[kit]
                affordable = price <= aim.budget and bases + rest.stations <= aim.bases
                if not affordable or not _set_crews(jobs, aim, rest, bench, crew, base, bases):
                    continue
                child = children[made]
                for column in range(BITS, len(plan)):
                    child[column] = plan[column]
                child[PRICE] = price
                child[BASES] = bases
                child[PARENT] = parent
                worth = _complete(jobs, aim, rest, bench, child, kits.serves[kit], station)
                outlook = _outlook(jobs, aim, rest, bench, child) if worth >= 0 else math.inf
                if outlook < math.inf:
                    promises[made] = price + pending - worth + outlook
                    made += 1
    return made
