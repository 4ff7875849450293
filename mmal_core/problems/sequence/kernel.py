"""Local search on a launch order.

The state is the kind of unit at each position. Every move cuts the order in a few places and joins the pieces anew,
perhaps reversed: a swap of two units or of two short blocks, an insertion, a reflection, or a small shuffle. Only runs
that span a cut can change their violations. `broken` keeps, for each gap between two units, the violations of the runs
that span it, so the most that a move can win is known at once, and nearly all moves are given up at their first new
joint. An operator's start is kept for each position; after a joint it is followed only until it meets the stored one,
which happens as soon as the operator waits or needs help. Moves that change nothing are taken: they are how the search
crosses the wide plateaus of this problem. See docs/day.md.
"""

from typing import Annotated, NamedTuple

import numpy as np

from mmal_core.blocks.moves import below, cooled, tolerance
from mmal_core.engine.kernels import Floats, Ints, IntTable, Kernel, helper

VIOLATIONS, OVERLOAD, LEVEL = range(3)  # the aims. No move may worsen an earlier aim than the one pursued.
MOST_PIECES = 8
SWAP, NEAR_SWAP, BLOCK_SWAP, INSERTION, REFLECTION, SHUFFLE = range(6)
_NO_LIMIT = 1 << 62
_BLOCK = 8  # units, at most, that move together
_NEAR = 8  # positions
_SHUFFLED = 4  # units
_AIMED = 4  # one move in so many starts at a violation
_LOOKS = 8  # gaps that such a move looks through for one


class Rules(NamedTuple):
    marks: Annotated[np.ndarray, "int8", 2]  # by kind and rule: small, so that a long day stays in the cache
    at_most: Ints
    within: Ints
    weight: Ints
    longest: int  # of the runs


class Stations(NamedTuple):
    work: IntTable  # by kind and station
    operators: Ints
    interval: Ints
    window: Ints


class Mix(NamedTuple):
    model: Ints  # by kind
    units: Ints  # by model
    so_far: IntTable  # by position and model: the units launched before it
    surplus: Ints  # by model, while a move is judged


class Order(NamedTuple):
    kinds: Ints
    broken: Ints  # by gap; gap `t` lies before position `t`
    starts: IntTable  # by position and station
    trial: Ints  # the order after the move, filled in only where it is looked at
    spare: Ints
    cost: Ints  # violations and overload
    level: Floats  # one number: the change in unevenness
    cursor: Ints  # one number: the gap at which the look for a violation goes on
    rng: Ints


class Move(NamedTuple):
    """Piece `p` fills the positions from `joint[p]` up to `joint[p + 1]`: position `t` gets `base[p] + step[p] * t`.

    The first and the last piece are the ends of the day, which stay. `cut` has the places where the old order parts.
    """

    joint: Ints
    base: Ints
    step: Ints
    cut: Ints


@helper
def _piece(move: Move, piece: int, source: int, length: int, step: int) -> None:
    """Lay down `length` units next, from `source` on in the direction `step`."""
    begin = move.joint[piece]
    move.base[piece] = source - step * begin
    move.step[piece] = step
    move.joint[piece + 1] = begin + length


@helper
def _propose(order: Order, move: Move, menu: Ints, frozen: int, reach: int) -> int:
    """Draw a move. Returns the number of its pieces, or 0 if it would change nothing."""
    size, rng = len(order.kinds), order.rng
    draw = below(rng, len(menu) * _AIMED * _BLOCK * 2)
    shape = menu[draw // (_AIMED * _BLOCK * 2)]
    block = draw // (_AIMED * 2) % _BLOCK + 1
    is_flipped = draw // _AIMED % 2 == 1
    one = frozen + below(rng, size - frozen)
    if draw % _AIMED == 0 and order.cost[VIOLATIONS] > 0:
        gap = order.cursor[0]
        for _ in range(_LOOKS):
            gap = gap + 1 if gap + 1 < size else frozen
            if order.broken[gap] > 0:
                one = max(frozen, gap - one % 2)
                break
        order.cursor[0] = gap
    span = size if shape in (SWAP, BLOCK_SWAP) else _NEAR if shape == NEAR_SWAP else reach
    lowest = max(frozen, one - span)
    other = lowest + below(rng, min(size, one + span + 1) - lowest)
    first, last = min(one, other), max(one, other)
    if shape == SHUFFLE:
        first, last = one, min(size, one + _SHUFFLED) - 1
    if first == last:
        return 0
    length = last - first + 1
    _piece(move, 0, 0, first, 1)
    move.cut[1] = first
    if shape == REFLECTION:
        _piece(move, 1, last, length, -1)
        pieces = 2
    elif shape == INSERTION:
        moved = min(length - 1, max(1, block - _BLOCK // 2))
        ahead = moved if is_flipped else length - moved
        _piece(move, 1, first + ahead, length - ahead, 1)
        _piece(move, 2, first, ahead, 1)
        move.cut[2] = first + ahead
        pieces = 3
    elif shape == SHUFFLE:
        for index in range(length):
            partner = below(rng, index + 1)
            order.spare[index] = order.spare[partner]
            order.spare[partner] = first + index
        for index in range(length):
            _piece(move, index + 1, order.spare[index], 1, 1)
            move.cut[index + 1] = first + index
        pieces = length + 1
    else:
        block = min(block, length // 2) if shape == BLOCK_SWAP else 1
        if block == 1 and order.kinds[first] == order.kinds[last]:
            return 0
        _piece(move, 1, last - block + 1, block, 1)
        _piece(move, 2, first + block, length - 2 * block, 1)
        _piece(move, 3, first, block, 1)
        move.cut[2] = first + block
        move.cut[3] = last - block + 1
        pieces = 4
    move.cut[pieces] = last + 1
    _piece(move, pieces, last + 1, size - last - 1, 1)
    return pieces + 1


@helper
def _fill(target: Ints, source: Ints, move: Move, piece: int, begin: int, end: int) -> None:
    """Write the positions from `begin` up to `end` as the move leaves them. `piece` is one near them."""
    while move.joint[piece] > begin:
        piece -= 1
    for position in range(begin, end):
        while move.joint[piece + 1] <= position:
            piece += 1
        target[position] = source[move.base[piece] + move.step[piece] * position]


@helper
def _across(rules: Rules, kinds: Ints, gap: int, former: int, limit: int, broken: Ints, sign: int) -> int:
    """The violations of the runs that span `gap` and not the `former` one; the count ends once it passes `limit`.

    With a `sign`, they are also added to or taken from `broken`.
    """
    found = 0
    for rule in range(len(rules.within)):
        within = rules.within[rule]
        first = max(gap - within + 1, former)
        end = min(gap, len(kinds) - within + 1)
        if first >= end:
            continue
        excess = -rules.at_most[rule]
        for position in range(first, first + within - 1):
            excess += rules.marks[kinds[position], rule]
        too_many = 0
        for start in range(first, end):
            excess += rules.marks[kinds[start + within - 1], rule]
            too_many += max(excess, 0)
            if sign != 0 and excess > 0:
                for inner in range(start + 1, start + within):
                    broken[inner] += sign * excess * rules.weight[rule]
            excess -= rules.marks[kinds[start], rule]
        found += too_many * rules.weight[rule]
        if found > limit:
            break
    return found


@helper
def _at_cuts(rules: Rules, order: Order, gaps: Ints, pieces: int, sign: int) -> int:
    found = former = 0
    for index in range(1, pieces):
        if sign > 0 or order.broken[gaps[index]] > 0:
            found += _across(rules, order.kinds, gaps[index], former, _NO_LIMIT, order.broken, sign)
        former = gaps[index]
    return found


@helper
def _at_joints(rules: Rules, order: Order, move: Move, pieces: int, limit: int) -> int:
    found = filled = 0
    for index in range(1, pieces):
        gap = move.joint[index]
        begin = max(filled, gap - rules.longest + 1)
        filled = min(len(order.kinds), gap + rules.longest - 1)
        _fill(order.trial, order.kinds, move, index, begin, filled)
        found += _across(rules, order.trial, gap, move.joint[index - 1], limit - found, order.broken, 0)
        if found > limit:
            break
    return found


@helper
def _drift(stations: Stations, order: Order, move: Move, pieces: int, station: int, lane: int, keep: bool) -> int:
    """The change in the help that one operator needs. With `keep`, the new starts are stored."""
    work, starts, kinds = stations.work[:, station], order.starts[:, station], order.kinds
    crew, interval, window = stations.operators[station], stations.interval[station], stations.window[station]
    position = move.joint[1] + lane
    if position >= len(kinds):
        return 0
    start = starts[position]
    change = 0
    for piece in range(1, pieces):
        base, step, end = move.base[piece], move.step[piece], move.joint[piece + 1]
        may_meet = step == 1 and (base == 0 or not keep)
        while position < end:
            source = base + step * position
            if may_meet and start == starts[source]:  # from here on the piece runs as it did
                position = end - 1 if crew == 1 else end - 1 - (end - 1 - position) % crew
                source = base + position
                start = starts[source]
            time = work[kinds[source]]
            change += max(start + time - window, 0) - max(starts[source] + time - window, 0)
            if keep:
                starts[position] = start
            start = max(min(start + time, window) - interval, 0)
            position += crew
    return change


@helper
def _overload_change(stations: Stations, order: Order, move: Move, pieces: int, keep: bool) -> int:
    change = 0
    for station in range(len(stations.window)):
        for lane in range(stations.operators[station]):
            change += _drift(stations, order, move, pieces, station, lane, keep)
    return change


@helper
def _level_change(mix: Mix, order: Order, move: Move, pieces: int, keep: bool) -> float:
    """Of the sum of the squared gaps between each model's count and its share, times the size of the day."""
    size, first, end = len(order.kinds), move.joint[1], move.joint[pieces - 1]
    _fill(order.trial, order.kinds, move, 1, first, end)
    change = 0.0
    for position in range(first, end):
        mix.surplus[mix.model[order.trial[position]]] += 1
        mix.surplus[mix.model[order.kinds[position]]] -= 1
        for model in range(len(mix.units)):
            surplus = mix.surplus[model]
            gap = size * mix.so_far[position + 1, model] - (position + 1) * mix.units[model]
            change += surplus * (2 * gap + size * surplus)
            if keep:
                mix.so_far[position + 1, model] += surplus
    return change


@helper
def _rearrange(rules: Rules, order: Order, move: Move, pieces: int, lost: int, gained: int) -> None:
    """Make the move. `lost` are the violations at its cuts, and `gained` those at its joints."""
    if lost > 0:
        _at_cuts(rules, order, move.cut, pieces, -1)
    for piece in range(1, pieces - 1):
        base, step = move.base[piece], move.step[piece]
        if base != 0 or step != 1:
            behind = 0 if step == 1 else 1  # a reversed unit has before it the gap that was after it
            for position in range(move.joint[piece], move.joint[piece + 1]):
                order.trial[position] = order.kinds[base + step * position]
                order.spare[position] = order.broken[base + step * position + behind]
    for piece in range(1, pieces - 1):
        if move.base[piece] != 0 or move.step[piece] != 1:
            for position in range(move.joint[piece], move.joint[piece + 1]):
                order.kinds[position] = order.trial[position]
                order.broken[position] = order.spare[position]
    if gained > 0:
        _at_cuts(rules, order, move.joint, pieces, 1)


class Round(NamedTuple):
    aim: int
    target: int  # the cost at which the aim is reached
    frozen: int
    reach: int  # positions that an insertion or a reflection spans at most
    menu: Ints  # shapes of moves, each as often as it should be drawn
    steps: int
    hot: float
    cold: float


@Kernel
def walk(
    rules: Rules, stations: Stations, mix: Mix, order: Order, move: Move, round: Round, first: int, last: int
) -> bool:
    """Take the steps from `first` up to `last`. Returns whether the target is reached."""
    temperature = 0.0
    for step in range(first, last):
        if step == first or step % 256 == 0:
            temperature = cooled(round.hot, round.cold, step - step % 256, round.steps)
        pieces = _propose(order, move, round.menu, round.frozen, round.reach)
        if pieces == 0:
            continue
        lost = gained = 0
        if len(rules.within) > 0:
            for index in range(1, pieces):
                lost += order.broken[move.cut[index]]  # counts a run twice if it spans two cuts
            gained = _at_joints(rules, order, move, pieces, lost)
            if gained > lost:
                continue
            lost = _at_cuts(rules, order, move.cut, pieces, 0)
            if gained > lost:
                continue
        if round.aim != VIOLATIONS:
            more_help = _overload_change(stations, order, move, pieces, False)
            allowed = tolerance(order.rng, temperature)
            if gained == lost and more_help > (allowed if round.aim == OVERLOAD else 0):
                continue
            if round.aim == LEVEL:
                is_tie = gained == lost and more_help == 0
                if is_tie and _level_change(mix, order, move, pieces, False) > allowed:
                    continue
                order.level[0] += _level_change(mix, order, move, pieces, True)
            _overload_change(stations, order, move, pieces, True)
            order.cost[OVERLOAD] += more_help
        _rearrange(rules, order, move, pieces, lost, gained)
        order.cost[VIOLATIONS] += gained - lost
        if round.aim != LEVEL and order.cost[round.aim] <= round.target:
            return True
    return False
