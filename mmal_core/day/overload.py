"""How operators drift through their stations, and the work that helpers take over at the end of the window."""

import numpy as np


def starts_of(work: np.ndarray, operators: np.ndarray, cycle: float, windows: np.ndarray) -> np.ndarray:
    """How long each unit has been in each station when work on it starts, on a line that begins empty.

    `work` has the units on its first axis and the stations on its last; an axis between them holds separate days.
    """
    starts = np.zeros_like(work)
    for crew in np.unique(operators).tolist():
        columns = np.flatnonzero(operators == crew)
        gains = work[..., columns] - crew * cycle
        latest = np.maximum(windows[columns] - crew * cycle, 0)
        drift = np.zeros_like(gains)
        for before, gain, after in zip(drift, gains, drift[crew:]):
            np.minimum(np.maximum(before + gain, 0), latest, out=after)
        starts[..., columns] = drift
    return starts


def overload_of(work: np.ndarray, starts: np.ndarray, windows: np.ndarray) -> np.ndarray:
    return np.maximum(starts + work - windows, 0)


def entry_takts(operators: np.ndarray) -> np.ndarray:
    """The cycles from a unit's launch until it enters each station. A station is a cycle long for each operator."""
    return np.cumsum(operators) - operators


def helpers_over_time(overload: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The moments at which the number of busy helpers changes, and that number from each on.

    `ends` is when each unit's window closes at each station. A helper works beside the operator up to that moment.
    """
    helped = overload > 0
    moments, which = np.unique(np.concatenate([(ends - overload)[helped], ends[helped]]), return_inverse=True)
    changes = np.bincount(which, np.repeat([1, -1], helped.sum()), len(moments))
    return moments, np.cumsum(changes).astype(np.int64)
