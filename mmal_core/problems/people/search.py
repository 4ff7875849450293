"""The shortest cycle: a greedy plan, then ever wider beams, each of which tries to beat the best plan so far."""

import math
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count, islice

from mmal_core.engine.run import Run, side_by_side
from mmal_core.problems.people import kernel
from mmal_core.problems.people.beam import Beam, Style
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.starts import Greedy

# Families of styles; the passes take turns through one family.
_BY_APTITUDE = (  # for people whose strengths differ from task to task
    Style((0.7, 0.2, 0.1), urgency=3, weighing=0.2),
    Style((0.8, 0.15, 0.05), urgency=1.5, weighing=0.1),
    Style((0.6, 0.25, 0.15), urgency=4, weighing=0),
)
BY_PACE = (  # for people who are quick or slow throughout, and lack some skills
    Style((0.7, 0.2, 0.1), urgency=0.5),
    Style((0.85, 0.1, 0.05), urgency=1.2),
)
_BY_IDLE_TIME = (  # for people who are much alike, so that filling each station is all that counts
    Style((0.9, 0.08, 0.02), urgency=0.05),
    Style((0.97, 0.02, 0.01), urgency=0.15),
)

_GREEDY_TRIES = 3  # cycles tried once there is a plan: it only has to give the beams a start
_GREEDY_SHARE = 0.2  # of the time left, for those
_UNCOMPILED_SIZE = 5000  # jobs times workers; beyond it, plain Python takes too long over one node
_SCOUTING_WIDTH = 15
_SCOUTING_SLACK = (
    1.1  # a scout begins so far above the best cycle, so that one that is a little worse is still measured
)
_LUCK = 1.03  # a scout may lead by this factor through luck alone
_SCOUTING_PRECISION = 0.01  # as a share of the cycle
_FIRST_WIDTH = 40
_THREADS = 2
_GROWTH, _HIGHEST_RUNG = 1.5, 40  # of the width, from rung to rung
_LEAST_GAIN = 0.002  # as a share of the cycle, asked of a pass after a success, so that fine ticks are no crawl
_OTHER_END_EVERY = 4  # rungs; the less promising end gets a narrower pass on one of them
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
        self.scouted: dict[Style, float] = {}

    def search(self) -> None:
        """Scouts choose the end of the line to begin at, which matters most, and then the family of styles."""
        if not wait_for_kernels(self.case, self.run):
            return
        backward = self._scout(_BY_APTITUDE[0]) > self._scout(_BY_APTITUDE[0]._replace(backward=True))
        families = [
            [style._replace(backward=backward) for style in family] for family in (_BY_APTITUDE, BY_PACE, _BY_IDLE_TIME)
        ]
        reached = [self._scout(family[0]) for family in families]
        leading = families[reached.index(min(reached))]
        second = families[0] if reached[0] <= _LUCK * min(reached) else leading
        self.polish()
        if self.run.settings.iterations:
            self._widen(leading, islice(count(0, _THREADS), min(self.run.settings.iterations, _MOST_WIDENINGS)))
        elif not self.run.over:
            side_by_side(
                partial(self._widen, leading, count(0, _THREADS)), partial(self._widen, second, count(1, _THREADS))
            )

    def _attempt(self, cycle: int, width: int, style: Style) -> int | None:
        """The cycle of the plan that a pass finds, if any. The pass ends when another thread makes it pointless."""
        run = self.run
        watched = run.part(until=lambda: run.bound > cycle or (run.score <= cycle and width > _SCOUTING_WIDTH))
        outcome = self.beam.search(watched, cycle, width, style)
        if outcome == "none exists":
            run.prove(cycle + 1 if cycle < self.longest else math.inf)
        if isinstance(outcome, str):
            return None
        run.offer(self.case.by_task(outcome))
        return self.case.staffing.cycle_of(outcome)

    def _scout(self, style: Style) -> float:
        """About the shortest cycle that a narrow beam reaches in this style."""
        if style in self.scouted or self.run.over:
            return self.scouted.get(style, math.inf)
        low = int(self.run.bound)
        cycle = high = int(min(_SCOUTING_SLACK * self.run.score + 1, self.longest))
        reached = math.inf
        while low <= high and not self.run.over:
            step = 1 + int(_SCOUTING_PRECISION * cycle)
            if (found := self._attempt(cycle, _SCOUTING_WIDTH, style)) is None:
                low = cycle + step
            else:
                reached = found
                high = found - step
            cycle = (low + high) // 2
        self.scouted[style] = reached
        return reached

    def _widen(self, styles: list[Style], rungs: Iterable[int]) -> None:
        """The threads climb one ladder of widths, each on every other rung."""
        for rung in rungs:
            if self.run.over:
                return
            width = int(min(_FIRST_WIDTH * _GROWTH ** min(rung, _HIGHEST_RUNG), self.beam.widest))
            style = styles[rung // _THREADS % len(styles)]
            if rung % _OTHER_END_EVERY == 1:
                self._descend(max(1, width // _OTHER_END_NARROWING), style._replace(backward=not style.backward))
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
