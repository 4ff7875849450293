"""What no launch order can avoid. Each rule and each station is taken alone, and the results add up."""

import numpy as np

from mmal_core.day.overload import overload_of, starts_of
from mmal_core.plant import Spacing


def room(size: int, rule: Spacing) -> int:
    """The most marked units that a day can hold without a violation."""
    if rule.within > size or rule.at_most >= rule.within:
        return size
    runs, rest = divmod(size, rule.within)
    return runs * rule.at_most + min(rest, rule.at_most)


def excess(marks: np.ndarray, rule: Spacing) -> np.ndarray:
    """The units too many in each run that lies wholly in the day, by the run's first position."""
    totals = np.concatenate([[0], np.cumsum(marks)])
    return np.maximum(totals[rule.within :] - totals[: -rule.within] - rule.at_most, 0)


def violations(marks: np.ndarray, rule: Spacing, frozen: int) -> int:
    if frozen >= len(marks) - 1:
        return int(excess(marks, rule).sum())
    in_parts = int(excess(marks[:frozen], rule).sum()) + _crowding(marks[frozen:], rule)
    return max(in_parts, _crowding(marks, rule))


def _crowding(marks: np.ndarray, rule: Spacing) -> int:
    """Runs that start `within` apart do not overlap, and hold all marked units but those before and after them."""
    size, marked = len(marks), int(marks.sum())
    if rule.within > size:
        return 0
    runs = (size - np.arange(rule.within)) // rule.within
    inside = marked - (size - runs * rule.within)
    return max(int(np.maximum(inside - runs * rule.at_most, 0).sum()), marked - room(size, rule))


def overload(work: np.ndarray, operators: np.ndarray, cycle: int, windows: np.ndarray, frozen: int) -> int:
    """`work` is by unit and station, with the frozen units first."""
    settled = work if frozen >= len(work) - 1 else work[:frozen]
    certain = overload_of(settled, starts_of(settled, operators, cycle, windows), windows).sum(axis=0)
    in_parts = certain + _beyond_capacity(work[len(settled) :], operators, cycle, windows)
    return int(np.maximum(in_parts, _beyond_capacity(work, operators, cycle, windows)).sum())


def _beyond_capacity(work: np.ndarray, operators: np.ndarray, cycle: int, windows: np.ndarray) -> np.ndarray:
    """By station: work longer than the window, and what the rest exceeds the operators' day by.

    A light unit wins back no more than the operator can be behind, so it counts as at least that long.
    """
    interval = operators * cycle
    slack = np.maximum(windows - interval, 0)
    too_long = np.maximum(work - windows, 0).sum(axis=0)
    gains = np.clip(work - interval, -slack, slack).sum(axis=0)
    return too_long + np.maximum(gains - operators * slack, 0)
