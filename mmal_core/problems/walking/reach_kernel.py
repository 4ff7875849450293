"""One station of the relaxation that bounds the equipment, for one model.

A state says what the stations so far could have done at best: the jobs in *reach*, of which any may be done, and the
most work that is done. A job comes into reach at a station if it and its ancestors not yet in reach could all be done
there, with that station's kit and crew. A state that another matches in every respect is dropped. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.engine.kernels import Ints, IntTable, Kernel, helper
from mmal_core.problems.walking.course import WORD, Jobs
from mmal_core.problems.walking.kits import Kits

PRICE, CREWS, DONE, BITS = range(4)  # columns of a state; the jobs in reach fill those from `BITS` on
_OUT_OF_REACH = 1 << WORD  # as a class that no kit serves


class Near(NamedTuple):
    """The jobs that some kit could bring into reach."""

    job: Ints
    work: Ints  # beside `job`: with its ancestors that are not in reach
    classes: Ints  # by job: likewise
    offered: Ints  # the work in reach or near, by its last class; in the last slot, that which needs no equipment


@helper
def has(bits: Ints, first: int, place: int) -> bool:
    return bits[first + place // WORD] >> place % WORD & 1 == 1


@helper
def _offer(near: Near, classes: int, time: int) -> None:
    slot = -1
    while classes:
        classes >>= 1
        slot += 1
    near.offered[slot] += time


@helper
def _served_work(near: Near, serves: int) -> int:
    """A station can do no more than the work that its kit serves, however much is in reach."""
    work = near.offered[-1]
    for slot in range(len(near.offered) - 1):
        work += near.offered[slot] * (serves >> slot & 1)
    return work


@helper
def _list_near(jobs: Jobs, near: Near, state: Ints, model: int, station: int, most: int) -> tuple[int, int]:
    """Returns how many there are, and the work in reach."""
    first = jobs.row_at[jobs.row_of[model]]
    count = reached = 0
    for slot in range(len(near.offered)):
        near.offered[slot] = 0
    for job in range(first, jobs.row_at[jobs.row_of[model] + 1]):
        if has(state, BITS, job - first):
            near.classes[job] = 0
            reached += jobs.times[model, job]
            _offer(near, jobs.classes[model, job], jobs.times[model, job])
            continue
        classes = jobs.classes[model, job]
        for at in range(jobs.before.at[job], jobs.before.at[job + 1]):
            classes |= near.classes[jobs.before.entries[at]]
        near.classes[job] = _OUT_OF_REACH
        if classes & _OUT_OF_REACH or jobs.barred[station, job] or jobs.heads[model, job] > state[DONE] + most:
            continue
        work = jobs.times[model, job]
        for index in range(count):
            if has(jobs.ancestors[job], 0, near.job[index] - first):
                work += jobs.times[model, near.job[index]]
        if work <= most:
            near.classes[job] = classes
            near.job[count] = job
            near.work[count] = work
            count += 1
            _offer(near, jobs.classes[model, job], jobs.times[model, job])
    return count, reached


@helper
def _matches(one: Ints, other: Ints) -> bool:
    if one[DONE] < other[DONE] or one[CREWS] > other[CREWS] or one[PRICE] > other[PRICE]:
        return False
    missing = 0
    for column in range(BITS, len(one)):
        missing |= other[column] & ~one[column]
    return missing == 0


@Kernel
def extend(jobs: Jobs, kits: Kits, near: Near, model: int, station: int, states: IntTable, children: IntTable) -> int:
    """Add a station with each kit to each state. Returns the number of children."""
    first = jobs.row_at[jobs.row_of[model]]
    most = made = 0
    for reach in jobs.reach:
        most = max(most, reach)
    for parent in range(len(states)):
        state = states[parent]
        count, reached = _list_near(jobs, near, state, model, station, most)
        eldest = made
        for kit in range(len(kits.crew)):
            child = children[made]
            for column in range(len(state)):
                child[column] = state[column]
            reach = jobs.reach[kits.crew[kit] - 1]
            work = reached
            for index in range(count):
                job = near.job[index]
                fits = near.work[index] <= reach and jobs.heads[model, job] <= state[DONE] + reach
                if fits and not near.classes[job] & ~kits.serves[kit]:
                    child[BITS + (job - first) // WORD] |= 1 << (job - first) % WORD
                    work += jobs.times[model, job]
            child[PRICE] += kits.price[kit]
            child[CREWS] += kits.crew[kit]
            child[DONE] = min(state[DONE] + min(reach, _served_work(near, kits.serves[kit])), work)
            sibling = made - 1
            while sibling >= eldest and not _matches(children[sibling], child):
                sibling -= 1
            if sibling < eldest:
                made += 1
    return made


@Kernel
def sift(states: IntTable, kept: int, first: int, last: int) -> int:
    """Of the states from `first` to `last`, add those that no earlier one matches to the `kept` at the table's top."""
    for index in range(first, last):
        rival = kept - 1
        while rival >= 0 and not _matches(states[rival], states[index]):
            rival -= 1
        if rival < 0:
            for column in range(states.shape[1]):
                states[kept, column] = states[index, column]
            kept += 1
    return kept
