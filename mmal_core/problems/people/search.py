"""The shortest cycle: a greedy plan, then ever wider beams, each of which tries to beat the best plan so far."""

import time
from collections.abc import Callable
from functools import partial
from itertools import count

from mmal_core.engine.run import Run, side_by_side
from mmal_core.problems.people import kernel
from mmal_core.problems.people.beam import Beam, Style
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.starts import Greedy

STYLES = (Style(),)

_GREEDY_TRIES = 3  # cycles tried once there is a plan: it only has to give the beams a start
_GREEDY_SHARE = 0.2  # of the time left, for those
_UNCOMPILED_SIZE = 5000  # jobs times workers; beyond it, plain Python takes too long over one node
_SCOUTING_WIDTH = 10
_SCOUTING_PRECISION = 0.01  # as a share of the cycle
_FIRST_WIDTH = 40
_GROWTH = 2.5  # of the width, after a pass that finds nothing
_LEAST_GAIN = 0.002  # as a share of the cycle, asked of a pass after a success, so that fine ticks are no crawl
_OTHER_END_EVERY = 4  # passes; the less promising end gets one of them, with a narrower beam
_OTHER_END_NARROWING = 6
_MOST_WIDENINGS = 7  # under an iteration budget, where no clock ends the search


def first_plan(case: Case, run: Run) -> None:
    """Doubles the cycle until the greedy rule makes do with it, and then bisects a little."""
    staffing = case.staffing
    low = staffing.bound
    cycle = 2 * low + 1
    while not run.figures:
        if plan := Greedy(staffing, min(cycle, staffing.longest_cycle)).plan():
            run.offer(case.by_task(plan))
            break
        if cycle >= staffing.longest_cycle or run.over:
            return
        low = cycle + 1
        cycle *= 2
    step = run.part(_GREEDY_SHARE)
    for _ in range(_GREEDY_TRIES):
        if step.over or not low < step.score <= staffing.longest_cycle:
            return
        cycle = (low + int(step.score)) // 2
        if plan := Greedy(staffing, cycle).plan():
            step.offer(case.by_task(plan))
        else:
            low = cycle + 1


def kernels_ready() -> bool:
    return kernel.expand.ready() and kernel.select.ready()


def wait_for_kernels(case: Case, run: Run) -> bool:
    """Whether the beams may run. On a small line they need not be compiled."""
    while case.staffing.times.size > _UNCOMPILED_SIZE and not run.over and not kernels_ready():
        time.sleep(0.1)
    return not run.over


class Descent:
    """`polish` is called after a beam's plan, whose first stations are fuller than they need be."""

    def __init__(self, case: Case, run: Run, polish: Callable[[], object] = lambda: None) -> None:
        self.case, self.run, self.polish = case, run, polish
        self.beam = Beam(case.staffing)
        self.longest = case.staffing.longest_cycle

    def search(self) -> None:
        if not wait_for_kernels(self.case, self.run):
            return
        backward = self._scout(backward=False) > self._scout(backward=True)
        self.polish()
        if self.run.settings.iterations:
            self._widen(backward, 0, 1, min(self.run.settings.iterations, _MOST_WIDENINGS))
        elif not self.run.over:
            side_by_side(*(partial(self._widen, backward, thread, 2) for thread in range(2)))

    def _attempt(self, cycle: int, width: int, style: Style) -> int | None:
        """The cycle of the plan that a pass finds, if any. The pass ends when another thread makes it pointless."""
        run = self.run
        watched = run.part(until=lambda: run.bound > cycle or (run.score <= cycle and width > _SCOUTING_WIDTH))
        outcome = self.beam.search(watched, cycle, width, style)
        if outcome == "none exists":
            run.prove(cycle + 1 if cycle < self.longest else float("inf"))
        if isinstance(outcome, str):
            return None
        run.offer(self.case.by_task(outcome))
        return self.case.staffing.cycle_of(outcome)

    def _scout(self, backward: bool) -> float:
        """The cycle that a narrow beam reaches from this end. It is far better to begin where the arcs are tight."""
        style = STYLES[0]._replace(backward=backward)
        low = int(self.run.bound) if not self.run.over else self.longest + 1
        high = int(min(self.run.score, self.longest))
        reached = float("inf")
        cycle = high
        while low <= high and not self.run.over:
            if (found := self._attempt(cycle, _SCOUTING_WIDTH, style)) is None:
                low = cycle + 1
            else:
                reached = found
                high = found - 1 - int(_SCOUTING_PRECISION * found)
            low += int(_SCOUTING_PRECISION * low) if found is None else 0
            cycle = (low + high) // 2
        return reached

    def _widen(self, backward: bool, first: int, stride: int, most: float = float("inf")) -> None:
        """The threads take turns through one series of widths and styles."""
        for number in count(first, stride):
            if self.run.over or number >= most:
                return
            width = int(min(_FIRST_WIDTH * _GROWTH ** min(number / stride, 30), self.beam.widest))
            style = STYLES[number % len(STYLES)]._replace(backward=backward)
            if number % _OTHER_END_EVERY == 1:
                self._descend(max(1, width // _OTHER_END_NARROWING), style._replace(backward=not backward))
            self._descend(width, style)

    def _descend(self, width: int, style: Style) -> None:
        """Passes of one width until one fails just under the best cycle. Each success asks for a larger gain."""
        run = self.run
        gain = 1
        while not run.over:
            best = run.score
            cycle = int(max(min(best - gain, self.longest), run.bound))
            if self._attempt(cycle, width, style) is not None:
                self.polish()
                gain = max(1, int(_LEAST_GAIN * run.score), gain + gain // 2)
            elif gain == 1 and run.score == best:
                return
            else:
                gain = 1
