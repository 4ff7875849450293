"""Annealing that brings each task to one station for all models, within a given design and so at no cost.

The state is an assignment, whose misfit is kept as in `kernel`. A move sends a task to a station for all models at
once, mostly to one where some model has it already, and may send another task back; or it moves one model's task. The
misfit is fined, at first lightly, so that tasks can pass each other, and in the end so heavily that a task rather parts
again. A faint pull draws each task to where the solve's start had it. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import (
    Lists,
    Walk,
    below,
    cooled,
    copy,
    destination,
    drag,
    partner,
    propose,
    tolerance,
    undo,
)
from mmal_core.engine.kernels import Ints, IntTable, Kernel, helper
from mmal_core.problems.walking.kernel import FITS, Data, State, book_all, cover, rebook

_HOT, _COLD = 0.3, 0.1  # in tasks that change station
_LAST_FINE = 20_000  # likewise, for a cycle of misfit
_FURTHER_PLACE = 0.25  # likewise, for each station of a task beyond the second
_MAJORITY = 0.4  # at most, for having most of a task's items at one station: the way to having all there
_CHANGING, _DUPLICATES, _MOVED = range(3)  # slots of `Tally.counts`


class Tally(NamedTuple):
    twins: Lists  # by task, its items
    home: Ints  # by item, or -1
    pull: float  # for an item away from home
    copies: IntTable  # by task and station
    places: Ints  # by task
    counts: Ints  # tasks that change station, their further places, and items away from home
    least: Ints  # the same of the best assignment
    best: Ints


@helper
def _count(data: Data, tally: Tally, item: int, station: int, sign: int) -> float:
    """Add the item to the station, or with a sign of -1 take it away. Returns the change in energy."""
    task = data.task[item]
    others = tally.copies[task, station] - (1 if sign < 0 else 0)
    tally.copies[task, station] += sign
    energy = -_MAJORITY * (2 * others + 1) / (tally.twins.at[task + 1] - tally.twins.at[task]) ** 2
    if not others:
        elsewhere = tally.places[task] - (1 if sign < 0 else 0)
        tally.places[task] += sign
        if elsewhere:
            tally.counts[_DUPLICATES] += sign
            energy += 1.0 if elsewhere == 1 else _FURTHER_PLACE
        if elsewhere == 1:
            tally.counts[_CHANGING] += sign
    if 0 <= tally.home[item] != station:
        tally.counts[_MOVED] += sign
        energy += tally.pull
    return sign * energy


@helper
def _recount(data: Data, tally: Tally, walk: Walk, size: int, sign: int) -> float:
    """Carry the journal out, or back."""
    change = 0.0
    for index in range(size):
        entry = index if sign > 0 else size - 1 - index
        source = walk.old[entry] if sign > 0 else walk.new[entry]
        target = walk.new[entry] if sign > 0 else walk.old[entry]
        change += _count(data, tally, walk.item[entry], source, -1)
        change += _count(data, tally, walk.item[entry], target, 1)
    return change


@helper
def _gather(data: Data, tally: Tally, walk: Walk, size: int, item: int, there: int) -> int:
    task = data.task[item]
    for twin in tally.twins.entries[tally.twins.at[task] : tally.twins.at[task + 1]]:
        if walk.station[twin] != there:
            size = drag(data.graph, walk, size, twin, there, len(walk.item))
            if not size:
                break
    return size


@helper
def _propose(data: Data, tally: Tally, walk: Walk, stations: int) -> int:
    item = below(walk.rng, len(walk.station))
    task = data.task[item]
    parted = tally.places[task] > 1
    if below(walk.rng, 2 if parted else 5) == 0:
        return propose(data.graph, walk, item, stations, len(walk.item))
    here = walk.station[item]
    first = tally.twins.at[task]
    there = walk.station[tally.twins.entries[first + below(walk.rng, tally.twins.at[task + 1] - first)]]
    if there == here:
        homeward = 0 <= tally.home[item] != here and below(walk.rng, 2) == 0
        there = tally.home[item] if homeward else destination(data.graph, walk, item, stations)
    if there < 0:
        return 0
    size = _gather(data, tally, walk, 0, item, there)
    other = partner(data.graph, walk, item, here, stations) if size and below(walk.rng, 3) else -1
    return _gather(data, tally, walk, size, other, here) if other >= 0 else size


@helper
def _is_better(tally: Tally) -> bool:
    for slot in range(len(tally.counts)):
        if tally.counts[slot] != tally.least[slot]:
            return tally.counts[slot] < tally.least[slot]
    return False


@Kernel
def anneal(data: Data, state: State, tally: Tally, first_fine: float, steps: int, first: int, last: int) -> None:
    """The assignment that it starts from must fit the design."""
    walk = state.walk
    stations = len(state.trial.base)
    if first == 0:
        for station in range(stations):
            cover(data, state, station, state.trial.pieces[station])
        book_all(data, state)
        for item in range(len(walk.station)):
            _count(data, tally, item, walk.station[item], 1)
        copy(tally.counts, tally.least)
    misfit = 0.0
    for station in range(stations):
        for model in range(len(data.work)):
            misfit += state.misfit[station, model]
    for step in range(first, last):
        size = _propose(data, tally, walk, stations)
        if not size:
            continue
        allowance = tolerance(walk.rng, cooled(_HOT, _COLD, step, steps)) - _recount(data, tally, walk, size, 1)
        fine = cooled(first_fine, _LAST_FINE, step, steps)
        if not walk.breaches[0] and allowance + fine * misfit >= 0:
            change = rebook(data, state, size, 1)
            if fine * change <= allowance:
                misfit += change
                if misfit < FITS and _is_better(tally):
                    copy(tally.counts, tally.least)
                    copy(walk.station, tally.best)
                continue
            rebook(data, state, size, -1)
        _recount(data, tally, walk, size, -1)
        undo(data.graph, walk, size)
