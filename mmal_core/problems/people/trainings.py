"""Which trainings shorten the cycle most: branch and bound over the pairs of a worker and a job they cannot do.

A branch gives each training a range of pairs to choose from, and is tried as if all of them were trained at once. If
even that has no better plan, the branch is dead. If its plan needs too many trainings, the longest range is halved.
"""

import numpy as np

from mmal_core.engine.run import Run
from mmal_core.problems.people.beam import Beam, Style
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.staffing import NEVER

Branch = tuple[tuple[int, int], ...]  # for each training, where its range of pairs starts and ends

_FIRST_WIDTH, _GROWTH = 30, 5
_PASSES_PER_ITERATION = 200  # under an iteration budget, where no clock ends the search
_MOST_BRANCHES = 200_000  # that are remembered


class Trainings:
    def __init__(self, case: Case, run: Run, style: Style) -> None:
        self.case, self.run, self.style = case, run, style
        lacking = case.by_job(case.cannot)
        self.workers, self.jobs = np.nonzero((lacking > 0) & (lacking <= case.trainings))
        self.beam = Beam(case.all_trained)
        self.seen: set[Branch] = set()
        self.passes_left = _PASSES_PER_ITERATION * run.settings.iterations if run.settings.iterations else np.inf

    def search(self) -> None:
        branches: list[Branch] = [((0, len(self.jobs)),) * self.case.trainings]
        width = _FIRST_WIDTH
        while branches := self._undecided(branches, min(width, self.beam.widest)):
            if self._must_stop() or width >= self.beam.widest:
                return
            width *= _GROWTH
        self.run.prove(self.run.score)

    def _must_stop(self) -> bool:
        return self.run.over or self.passes_left <= 0 or len(self.seen) > _MOST_BRANCHES

    def _undecided(self, branches: list[Branch], width: int) -> list[Branch]:
        """Works the branches off depth first, and returns those that a beam of this width cannot decide."""
        undecided = []
        while branches and not self._must_stop():
            branch = branches.pop()
            cycle = int(min(self.run.score - 1, self.case.all_trained.longest_cycle))
            self.passes_left -= 1
            outcome = self.beam.search(self.run, cycle, width, self.style, self._times(branch))
            if outcome == "none exists":
                continue
            if outcome == "none found":
                undecided.append(branch)
            elif self.run.offer(self.case.by_task(outcome)) or self.run.score <= cycle:
                branches.append(branch)
            elif halves := self._halves(branch):
                branches += [half for half in halves if half not in self.seen]
                self.seen.update(halves)
            else:  # some job takes several trainings
                undecided.append(branch)
        return undecided + branches

    def _times(self, branch: Branch) -> np.ndarray:
        able = self.case.staffing.times < NEVER
        for start, end in branch:
            able[self.workers[start:end], self.jobs[start:end]] = True
        return np.where(able, self.case.all_trained.times, NEVER)

    def _halves(self, branch: Branch) -> list[Branch]:
        *others, (start, end) = sorted(branch, key=lambda span: span[1] - span[0])
        if end - start < 2:
            return []
        middle = (start + end) // 2
        return [tuple(sorted([*others, half])) for half in ((start, middle), (middle, end))]
