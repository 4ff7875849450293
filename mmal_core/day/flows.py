"""How units move down a paced and an unpaced line.

Both are recurrences with one row for each unit or takt, and each row is worked out for all stations at once. A flow is
fed batch after batch, and keeps only the last few rows.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mmal_core.day.overload import entry_takts

_ROUNDING = 1e-9  # of a cycle: an operator who ends exactly at the end of the window stops nothing


@dataclass(frozen=True)
class Passage:
    """One batch. The tables are by row and station; `clock` is the time at which each row's unit leaves the line."""

    clock: np.ndarray
    begun: np.ndarray  # when the operator starts
    working: np.ndarray
    blocked: np.ndarray
    starved: np.ndarray
    stopped: np.ndarray  # for how long the station stops the line


class _History:
    """A table whose rows may be read some way back, by another lag for each station."""

    def __init__(self, depth: int, stations: int, before: float) -> None:
        self.depth = depth
        self.table = np.full((depth, stations), before)

    def extend(self, size: int) -> np.ndarray:
        """Drop all but the last rows, and return `size` new ones."""
        kept = self.table[len(self.table) - self.depth :]
        self.table = np.concatenate([kept, np.empty((size, kept.shape[1]))])
        return self.table[self.depth :]

    def back(self, lags: np.ndarray) -> np.ndarray:
        """The new rows, each as it was `lags` rows earlier."""
        if lags.min() == lags.max():
            return self.table[self.depth - lags[0] : len(self.table) - lags[0]]
        width = self.table.shape[1]
        return self.table.take(
            np.arange(self.depth, len(self.table))[:, None] * width + (np.arange(width) - lags * width)
        )

    def reader(self, lags: np.ndarray, first_column: int = 0) -> Callable[[int], np.ndarray]:
        """As `back`, one row at a time while the table is being filled."""
        if len(set(lags.tolist())) < 2:
            return self.table[self.depth - lags.max(initial=0) :, first_column:].__getitem__
        width = self.table.shape[1]
        cells = self.table.ravel()
        offsets = (self.depth - lags) * width + np.arange(first_column, width)
        return lambda row: cells[row * width :].take(offsets)


class Paced:
    """The line moves once a cycle, and stands while an operator is at the end of the window with work left.

    A row is a takt. Times are counted from when that takt would begin on a line that never stops, so `delay`, the sum
    of the stops so far, is when its units enter their stations.
    """

    def __init__(self, operators: np.ndarray, cycle: float, windows: np.ndarray) -> None:
        self.operators = operators
        self.cycle = cycle
        self.intervals = operators * cycle
        self.margins = self.intervals - windows
        self.entries = entry_takts(operators)
        self.closes_after = np.maximum(np.ceil(windows / cycle - _ROUNDING).astype(np.int64) - 1, 0)  # takts
        self.arriving = _History(int(self.entries[-1]), len(operators), 0.0)
        depth = int(max(operators.max(), self.closes_after.max()))
        self.free = _History(depth, len(operators), -np.inf)  # counted from the takt of the operator's next unit
        self.delays = _History(depth, len(operators), 0.0)
        self.delay = 0.0
        self.takts = 0

    def run(self, work: np.ndarray) -> Passage:
        self.arriving.extend(len(work))[:] = work
        working = self.arriving.back(self.entries)
        delays = self._advance(working - self.intervals)
        self.delays.extend(len(work))[:] = delays[:-1, None]
        was_free = self.free.back(self.operators)
        was_entered = self.delays.back(self.operators)
        was_free = np.where(np.isinf(was_free), was_entered, was_free)
        waiting = np.maximum(delays[:-1, None] - was_free, 0)
        starved = np.maximum(was_entered - was_free, 0)  # what the wait would have been without the stops
        stopped = np.zeros_like(working)
        latest = (self.free.back(self.closes_after) + self.margins).argmax(axis=1)
        stopped[np.arange(len(work)), latest] = np.diff(delays)
        beginnings = (self.takts + np.arange(len(work))) * self.cycle
        self.takts += len(work)
        begun = beginnings[:, None] + np.maximum(was_free, delays[:-1, None])
        return Passage(beginnings + self.cycle + delays[1:], begun, working, waiting - starved, starved, stopped)

    def _advance(self, gains: np.ndarray) -> np.ndarray:
        """Fills the rows of `free`. Returns the delay before each takt, and after the last."""
        rows = self.free.extend(len(gains))
        was_free = self.free.reader(self.operators)
        closing = self.free.reader(self.closes_after)
        delay, margins, noise = self.delay, self.margins, _ROUNDING * self.cycle
        delays = [delay]
        for takt, (free, gain) in enumerate(zip(rows, gains)):
            np.maximum(was_free(takt), delay, out=free)
            free += gain
            late = closing(takt) + margins
            latest = late.item(late.argmax())
            if latest > delay + noise:
                delay = latest
            delays.append(delay)
        self.delay = delay
        return np.array(delays)


class Unpaced:
    """A unit moves on when it is done and there is room; none overtakes.

    A row is a unit, with when it leaves each station: no sooner than its own time after it left the one before, nor
    than `earliest`, which the units ahead of it decide. Less the unit's work so far, that is a running maximum.
    """

    def __init__(self, operators: np.ndarray, buffer: int) -> None:
        self.operators = operators
        self.places_ahead = buffer + operators[1:]
        self.left = _History(buffer + int(operators.max()), len(operators), 0.0)

    def run(self, work: np.ndarray) -> Passage:
        left = self.left.extend(len(work))
        was_free = self.left.reader(self.operators)
        made_room = self.left.reader(self.places_ahead, first_column=1)
        unit_ahead = self.left.reader(np.ones_like(self.operators))
        has_parallel = bool(self.operators.max() > 1)
        earliest = np.empty(work.shape[1])
        not_last = earliest[:-1]
        for unit, (row, times, so_far) in enumerate(zip(left, work, work.cumsum(axis=1))):
            np.add(was_free(unit), times, out=earliest)
            np.maximum(not_last, made_room(unit), out=not_last)
            if has_parallel:
                np.maximum(earliest, unit_ahead(unit), out=earliest)
            earliest -= so_far
            np.maximum.accumulate(earliest, out=row)
            row += so_far
        free = self.left.back(self.operators)
        begun = free.copy()
        np.maximum(begun[:, 1:], left[:, :-1], out=begun[:, 1:])
        blocked = np.maximum(left - begun - work, 0)
        return Passage(left[:, -1].copy(), begun, work, blocked, begun - free, np.zeros_like(work))
