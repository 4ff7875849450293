"""All that one page knows, pooled, so that its answer, its tables and its side charts cannot contradict each other."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from dashboard.solving.jobs import MOST_PER_VISITOR, Job
from dashboard.solving.neighbours import pool_neighbours
from mmal_core import Result


class Look(NamedTuple):
    """What a page shows of a solve. When it changes, the page is drawn again."""

    done: bool
    status: str
    objective: float | None
    bound: float | None

    @classmethod
    def of(cls, result: Result, done: bool) -> "Look":
        return cls(done, result.status, result.objective, result.bound)


@dataclass
class _Seen:
    """A solve as it stood at one moment."""

    done: bool
    result: Result
    best: Result  # pooled
    changed: bool = True  # since it was last pooled


class Known:
    """The solves that a page has met. They move on while the page is being drawn, so it sees each as it once stood.

    `answers` are the page's main solves. Those that differ in one of the settings `apart` do not help each other.
    """

    def __init__(self, answers: Collection[Job] = (), apart: Collection[str] = ()) -> None:
        self._answers = answers
        self._apart = apart
        self._seen: dict[Job, _Seen] = {}
        self._offered: list[Result] = []  # until the next pooling has taken what they have to give

    def refresh(self) -> None:
        """Look at each solve anew. What pooling has given it is not lost."""
        self._seen = dict(list(self._seen.items())[-MOST_PER_VISITOR:])
        for job, seen in self._seen.items():
            done = job.done  # first, so that a solve that is seen as done is seen with its last result
            if job.result is not seen.result or done != seen.done:
                if seen.best is not seen.result:
                    self.offer(seen.best)
                seen.done = done
                seen.result = seen.best = job.result
                seen.changed = True

    def add(self, job: Job) -> None:
        if job in self._seen:
            self._seen[job] = self._seen.pop(job)  # the last to be forgotten
            return
        done = job.done
        result = job.result
        self._seen[job] = _Seen(done, result, result)

    def offer(self, result: Result) -> None:
        self._offered.append(result)

    def look(self, job: Job) -> Look:
        return Look.of(self._seen[job].result, self._seen[job].done)

    def best(self, job: Job) -> Result:
        """The job's result, with the best plan and the best bound that anything known gives it."""
        if self._offered or any(seen.changed for seen in self._seen.values()):
            self._pool()
        return self._seen[job].best

    def _pool(self) -> None:
        """A solve that has not answered yet is left out: it shows nothing, so it contradicts nothing."""
        answered = {job: seen for job, seen in self._seen.items() if seen.done or seen.result.has_plan}
        results = [*(seen.best for seen in answered.values()), *self._offered]
        changed = [number for number, seen in enumerate(answered.values()) if seen.changed]
        changed += range(len(answered), len(results))
        answers = [number for number, job in enumerate(answered) if job in self._answers]
        for seen, best in zip(answered.values(), pool_neighbours(results, changed, answers, self._apart)):
            seen.best = best
        for seen in self._seen.values():
            seen.changed = False
        self._offered = []
