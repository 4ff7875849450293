"""The server's solves: a bounded, fair queue with a shared cache. It knows nothing of Streamlit.

Everyone's first answer comes before anyone's refinement, and what a page asks about comes before its side charts.
A solve that has had its turn is set aside when more urgent work waits, and taken up again later from its plan.
"""

from __future__ import annotations

import hashlib
import json
import threading
import time
import weakref
from collections import OrderedDict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace

from mmal_core import InputError, Line, Result, solve
from mmal_core.engine.pool import CRASHED
from mmal_core.files.json_file import to_json
from mmal_core.settings import Settings, values_of

TURN = 0.4  # seconds that a solve with a plan keeps its place while others wait; three times that without one
ROUND = 0.25  # seconds that all who wait for a first answer share, when turns that long would take more
OWN_TURN = 0.1  # while the same visitor waits for another first answer: a page shows none until it has all
MOST_QUEUED = 3000
MOST_PER_VISITOR = 500
CACHED_JOBS = 2000
CACHED_ROWS = 400_000

_digests: dict[int, str] = {}


def _digest(line: Line) -> str:
    if id(line) not in _digests:
        _digests[id(line)] = hashlib.sha256(to_json(line).encode()).hexdigest()
        weakref.finalize(line, _digests.pop, id(line))
    return _digests[id(line)]


@dataclass(eq=False)
class Job:
    key: str
    result: Result
    error: str = ""
    finished: threading.Event = field(default_factory=threading.Event)
    owners: dict[tuple[str, str], bool] = field(default_factory=dict)  # by visitor and slot: is it a side chart?
    stop: threading.Event = field(default_factory=threading.Event)
    queued_at: float = field(default_factory=time.monotonic)
    started_at: float | None = None
    had_turn: bool = False
    reusable: bool = True
    start: Result | Job | None = None  # a plan for other settings to begin from, or the job that will find one

    @property
    def done(self) -> bool:
        return self.finished.is_set()

    @property
    def answered(self) -> bool:
        """There is something to show: a plan, or the end of the search for one."""
        return self.done or self.result.has_plan

    @property
    def side(self) -> bool:
        return all(self.owners.values())

    def urgency(self) -> tuple[bool, bool, bool]:
        """Lower is sooner: main answers before side charts; among each, first turns, then those without a plan."""
        return self.side, self.had_turn, self.had_turn and self.result.has_plan

    def beginning(self) -> Result | None:
        if self.result.has_plan:
            return self.result
        return self.start.beginning() if isinstance(self.start, Job) else self.start

    def take(self, result: Result) -> None:
        """A solve that is taken up again starts from its plan, but has to prove its bound anew."""
        shown = self.result
        if shown.has_plan and not result.has_plan:
            return
        proved_before = shown.bound or 0
        if result.objective is not None and (result.bound or 0) < proved_before <= result.objective:
            result = replace(result, bound=proved_before)
        self.result = result


class Broker:
    def __init__(self, slots: int, is_present: Callable[[str], bool] = lambda visitor: True) -> None:
        self.slots = slots
        self.is_present = is_present
        self.crowd = 0  # the visitors who have solves under way
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._active: dict[str, Job] = {}
        self._running: set[Job] = set()
        self._cache: OrderedDict[str, tuple[Job, int]] = OrderedDict()
        self._held: dict[str, dict[str, Job]] = {}  # by visitor and slot
        self._served: dict[str, float] = {}
        self._queue: list[Job] = []  # as the dispatcher last saw it
        threading.Thread(target=self._dispatch, daemon=True).start()

    def want(
        self,
        visitor: str,
        slot: str,
        line: Line,
        settings: Settings,
        side: bool = False,
        start: Result | Job | None = None,
    ) -> Job:
        """The job for this request. It replaces whatever the visitor wanted in that slot before.

        `start` counts only until the job has a plan: it changes which of several good plans is found, not the question.
        """
        key = _digest(line) + settings.problem + json.dumps(values_of(settings), sort_keys=True)
        with self._lock:
            held = self._held.setdefault(visitor, {})
            if slot in held and held[slot].key == key:
                if isinstance(start, Result) and not held[slot].answered:
                    held[slot].start = start
                return held[slot]
            self._let_go(visitor, slot)
            if key in self._cache:
                self._cache.move_to_end(key)
                job = self._cache[key][0]
            elif key in self._active:
                job = self._active[key]
            elif len(self._active) >= MOST_QUEUED or sum(not job.done for job in held.values()) >= MOST_PER_VISITOR:
                return settled(Job(key, Result(line, settings), "The server's queue is full. Try again in a moment."))
            else:
                job = self._active[key] = Job(key, Result(line, settings), start=start)
            held[slot] = job
            if not job.done:
                job.owners[visitor, slot] = side
        self._wake.set()
        return job

    def keep_only(self, visitor: str, slots: Collection[str]) -> None:
        with self._lock:
            for slot in [slot for slot in self._held.get(visitor, {}) if slot not in slots]:
                self._let_go(visitor, slot)

    def stop(self, visitor: str) -> None:
        """The visitor keeps the best plans so far. Others who wait for the same jobs are not affected."""
        with self._lock:
            for slot, job in list(self._held.get(visitor, {}).items()):
                if not job.done:
                    self._let_go(visitor, slot)
                    self._held[visitor][slot] = settled(Job(job.key, job.result, reusable=False))

    def resume(self, visitor: str) -> None:
        with self._lock:
            self.keep_only(visitor, [slot for slot, job in self._held.get(visitor, {}).items() if job.reusable])

    def ahead_of(self, job: Job) -> int:
        queue = self._queue
        return (queue.index(job) if job in queue else len(queue)) + self.slots

    def _let_go(self, visitor: str, slot: str) -> None:
        job = self._held[visitor].pop(slot, None)
        if job and not job.done:
            del job.owners[visitor, slot]
            if not job.owners:
                del self._active[job.key]
                job.stop.set()

    def _waiting(self) -> list[Job]:
        """In order. The many side charts are left out for as long as they have no chance."""

        def turn(job: Job) -> tuple:
            return job.urgency(), min(self._served.get(visitor, 0) for visitor, _ in job.owners), job.queued_at

        waiting = [job for job in self._active.values() if job not in self._running]
        main = [job for job in waiting if not job.side]
        return sorted(main if len(main) >= self.slots else waiting, key=turn)

    def _dispatch(self) -> None:
        while True:
            self._wake.wait(0.04 if self._active else 1)
            self._wake.clear()
            with self._lock:
                for visitor in [visitor for visitor in self._held if not self.is_present(visitor)]:
                    self.keep_only(visitor, ())
                    del self._held[visitor]
                    self._served.pop(visitor, None)
                while (waiting := self._waiting()) and len(self._running) < self.slots:
                    self._start(waiting[0])
                self._queue = waiting
                self.crowd = sum(not all(job.done for job in held.values()) for held in self._held.values())
                self._make_room(waiting)

    def _make_room(self, waiting: list[Job]) -> None:
        first_answers = [job for job in waiting if not job.side and not job.had_turn]
        kept_waiting = {visitor for job in first_answers for visitor, _ in job.owners}
        for job in self._running:
            turn = min(TURN, ROUND / (1 + len(first_answers)))
            if any(visitor in kept_waiting for visitor, _ in job.owners):
                turn = min(turn, OWN_TURN)
            job.had_turn |= time.monotonic() - (job.started_at or 0) > (turn if job.result.has_plan else 3 * TURN)
        leaving = sum(job.stop.is_set() for job in self._running)
        staying = sorted((job for job in self._running if not job.stop.is_set()), key=Job.urgency, reverse=True)
        for urgent, running in zip(waiting[leaving:], staying):
            left = running.result.settings.time_limit - (time.monotonic() - (running.started_at or 0))
            worth_waiting_for = urgent.side and left < TURN  # or it would begin again for so little
            if urgent.urgency() < running.urgency() and not worth_waiting_for:
                running.stop.set()

    def _start(self, job: Job) -> None:
        job.started_at = time.monotonic()
        job.stop.clear()
        self._running.add(job)
        self._served |= {visitor: job.started_at for visitor, _ in job.owners}
        threading.Thread(target=self._work, args=(job,), daemon=True).start()

    def _work(self, job: Job) -> None:
        try:
            start = job.beginning()
            result = solve(job.result.line, job.result.settings, on_update=job.take, stop=job.stop, start=start)
            if not job.stop.is_set():
                job.take(result)
                job.result = replace(job.result, seconds=result.seconds, message=result.message)
                job.reusable = CRASHED not in result.message and result.status != "unknown"
        except InputError as error:
            job.error = str(error)
        except OSError as error:
            job.error = f"No solver could be started: {error}."
            job.reusable = False
        finally:
            self._end_turn(job)

    def _end_turn(self, job: Job) -> None:
        with self._lock:
            self._running.discard(job)
            job.started_at = None
            if self._active.get(job.key) is job and (job.error or not job.stop.is_set()):
                del self._active[job.key]
                job.start = None
                job.finished.set()
                if job.reusable:
                    self._remember(job)
        self._wake.set()

    def _remember(self, job: Job) -> None:
        self._cache[job.key] = job, len(job.result.line.tasks) + sum(map(len, job.result.tables.values()))
        rows = sum(size for _, size in self._cache.values())
        while len(self._cache) > CACHED_JOBS or rows > CACHED_ROWS:
            rows -= self._cache.popitem(last=False)[1][1]


def settled(job: Job) -> Job:
    job.finished.set()
    return job
