"""Drives a search kernel: in rounds of growing length, and within each in slices, so that it can be stopped."""

import time
from collections.abc import Callable, Iterator

import numpy as np

from mmal_core.engine.run import Run, side_by_side

STEPS_PER_ITERATION = 10_000
_SLICE_SECONDS = 0.01  # short enough to stop at once, long enough that the call costs nothing
_FIRST_SLICE = 16  # steps: few, since the kernel may still run as plain Python
_SLICE_GROWTH = 8  # at most, so that one quick slice cannot lead to a very long one
_HARVEST_SECONDS = 0.1  # at least, between two looks at the best plan
_SEARCH_PER_HARVEST = 20  # the search runs that many times as long as the evaluator took
_LAST_ROUND_SHARE = 0.9  # of the time left: a round cut short never cools down
_HEAD_START_SHARE = 0.3  # of the time left, at most, so that a short limit still leaves most to the proof


def rounds(run: Run, first: int, growth: float = 1.5, longest: float = 1e10) -> Iterator[int]:
    """The steps of each round. With an iteration budget they do not depend on the clock."""
    budget = (run.settings.iterations or 0) * STEPS_PER_ITERATION
    steps = float(first)
    while not run.over:
        if run.settings.iterations:
            steps = min(steps, budget)
            budget -= int(steps)
            if steps < 1:
                return
        started = time.monotonic()
        yield int(steps)
        rate = steps / max(time.monotonic() - started, 1e-4)
        steps = min(steps * growth, longest)
        two_more_fit = steps * (1 + growth) <= rate * run.left
        if not run.settings.iterations and not two_more_fit:
            steps = max(first, min(longest, _LAST_ROUND_SHARE * rate * run.left))


def in_slices(
    run: Run, steps: int, advance: Callable[[int, int], object], harvest: Callable[[], object] | None = None
) -> bool:
    """Call `advance(first, last)` over the steps until it returns True, and say whether it did.

    `harvest` is called now and then, and at the end.
    """
    done = 0
    size = _FIRST_SLICE
    due = time.monotonic() + _HARVEST_SECONDS
    reached = False
    while done < steps and not reached and not run.over:
        started = time.monotonic()
        reached = bool(advance(done, min(done + size, steps)))
        ended = time.monotonic()
        done += size
        size = max(1, min(_SLICE_GROWTH * size, int(size * _SLICE_SECONDS / max(ended - started, 1e-6))))
        if harvest and ended > due and not run.settings.iterations:
            harvest()
            due = time.monotonic() + max(_HARVEST_SECONDS, _SEARCH_PER_HARVEST * (time.monotonic() - ended))
    if harvest:
        harvest()
    return reached


def when_changed(cost: np.ndarray, harvest: Callable[[], object]) -> Callable[[], None]:
    """Spares the evaluator a plan that it has seen. `cost` is where the kernel keeps its best."""
    seen: set[bytes] = set()

    def guarded() -> None:
        if cost.tobytes() not in seen:
            seen.add(cost.tobytes())
            harvest()

    return guarded


def search_and_prove(
    run: Run, search: Callable[[Run], object], prove: Callable[[Run], object], head_start: float = 0.2
) -> None:
    """Search alone for a moment, which settles easy cases, then beside the proof.

    With an iteration budget only the search runs: a race between the two would make the plan vary.
    """
    if run.settings.iterations:
        search(run)
        return
    search(run.part(_HEAD_START_SHARE, head_start))
    if not run.over:
        side_by_side(lambda: search(run), lambda: prove(run))
