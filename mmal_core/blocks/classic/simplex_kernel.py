"""Bin packing with fractions of stations allowed (Gilmore and Gomory), by the revised simplex method.

The state is a basis: as many patterns as there are sizes, each used a fractional number of times, and a price for
each size at which every one of them costs exactly one station. A move brings in a pattern that is worth more than a
station at these prices, found by a knapsack. Before that, any size that is dearer than the next larger one takes over
places from it, which saves most of the knapsacks. Only the prices are used, and their user checks them in whole
numbers, so no rounding error here can make a bound false. See docs/searches.md.
"""

from typing import NamedTuple

from mmal_core.engine.kernels import Floats, FloatTable, Ints, Kernel, helper

_TOLERANCE = 1e-7


class Basis(NamedTuple):
    sizes: Ints  # distinct and rising
    counts: Ints
    prices: Floats
    amounts: Floats  # of each pattern
    inverse: FloatTable  # by size and pattern


class Pricing(NamedTuple):
    pieces: Ints  # sizes of at most half a station, by their index, each as often as a station could hold it
    worth: FloatTable  # the most that so many of the first pieces are worth in so much room
    change: Floats  # of the amounts, for each use of the entering pattern


@helper
def _include(basis: Basis, pricing: Pricing, size: int, times: float) -> None:
    for pattern in range(len(basis.sizes)):
        pricing.change[pattern] += times * basis.inverse[size, pattern]


@helper
def _exchange(basis: Basis, pricing: Pricing) -> float:
    """Enter the handing down of a place to the next smaller size, or to none. Returns its gain."""
    gain = -basis.prices[0]
    giver = 0
    for size in range(1, len(basis.sizes)):
        if basis.prices[size - 1] - basis.prices[size] > gain:
            gain = basis.prices[size - 1] - basis.prices[size]
            giver = size
    if gain > _TOLERANCE:
        _include(basis, pricing, giver, -1.0)
        if giver:
            _include(basis, pricing, giver - 1, 1.0)
    return gain


@helper
def _knapsack(basis: Basis, pricing: Pricing) -> float:
    """Enter the most valuable pattern, which has at most one size above half a station. Returns its gain."""
    pieces = len(pricing.pieces)
    capacity = pricing.worth.shape[1] - 1
    for piece in range(pieces):
        length = basis.sizes[pricing.pieces[piece]]
        price = basis.prices[pricing.pieces[piece]]
        without = pricing.worth[piece]
        with_it = pricing.worth[piece + 1]
        for room in range(length):
            with_it[room] = without[room]
        unchanged = without[length:]  # slices that start at 0 let the compiler work on several rooms at once
        changed = with_it[length:]
        for room in range(len(changed)):
            changed[room] = max(unchanged[room], without[room] + price)
    best = pricing.worth[pieces, capacity]
    large = -1
    for size in range(len(basis.sizes)):
        worth = basis.prices[size] + pricing.worth[pieces, capacity - basis.sizes[size]]
        if 2 * basis.sizes[size] > capacity and worth > best:
            best = worth
            large = size
    room = capacity
    if large >= 0:
        _include(basis, pricing, large, 1.0)
        room -= basis.sizes[large]
    for piece in range(pieces - 1, -1, -1):
        if pricing.worth[piece + 1, room] > pricing.worth[piece, room]:
            _include(basis, pricing, pricing.pieces[piece], 1.0)
            room -= basis.sizes[pricing.pieces[piece]]
    return best - 1


@helper
def _pivot(basis: Basis, change: Floats, gain: float) -> bool:
    """The entering pattern replaces the one that runs out first. Only rounding errors can leave none."""
    leaving = -1
    amount = 0.0
    for pattern in range(len(change)):
        if change[pattern] > _TOLERANCE and (leaving < 0 or basis.amounts[pattern] < amount * change[pattern]):
            leaving = pattern
            amount = basis.amounts[pattern] / change[pattern]
    if leaving < 0:
        return False
    for pattern in range(len(change)):
        basis.amounts[pattern] -= amount * change[pattern]
    basis.amounts[leaving] = amount
    for size in range(len(change)):
        factor = basis.inverse[size, leaving] / change[leaving]
        if abs(factor) > _TOLERANCE**2:
            for pattern in range(len(change)):
                basis.inverse[size, pattern] -= factor * change[pattern]
            basis.prices[size] -= gain * factor
        basis.inverse[size, leaving] = factor
    return True


@Kernel
def improve(basis: Basis, pricing: Pricing, floor: float, steps: Ints, first: int, last: int) -> bool:
    """Make steps `first` to `last`, counting them. True once the packing is the best, or down to `floor` stations."""
    for _ in range(first, last):
        steps[0] += 1
        stations = 0.0
        for size in range(len(basis.sizes)):
            stations += basis.prices[size] * basis.counts[size]
            pricing.change[size] = 0.0
        if stations <= floor:
            return True
        gain = _exchange(basis, pricing)
        if gain <= _TOLERANCE:
            gain = _knapsack(basis, pricing)
        if gain <= _TOLERANCE or not _pivot(basis, pricing.change, gain):
            return True
    return False
