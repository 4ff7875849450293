"""The queue, with solves that end when the test says so."""

import threading
import time

import pytest

from dashboard.solving import jobs
from mmal_core import Balance, Result, read

LINE = read("p9")


def until(condition):
    for _ in range(2000):
        if condition():
            return
        time.sleep(0.005)
    raise AssertionError("it never happened")


class Solver:
    def __init__(self):
        self.started, self.stopped, self.finish = [], [], threading.Semaphore(0)
        self.starts = []

    def __call__(self, line, settings, on_update, stop, start):
        self.starts.append(start)
        self.started.append(settings.seed)
        on_update(Result(line, settings, "feasible", 9))
        while not self.finish.acquire(timeout=0.005):
            if stop.is_set():
                self.stopped.append(settings.seed)
                return Result(line, settings, "feasible", 9)
        return Result(line, settings, "optimal", 5)


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setattr(jobs, "solve", own := Solver())
    monkeypatch.setattr(jobs, "TURN", 1000)
    return own


@pytest.fixture
def present():
    visitors = {"ann", "bob"}
    yield visitors
    visitors.clear()


@pytest.fixture
def broker(solver, present):
    return jobs.Broker(1, present.__contains__)


def ask(broker, visitor, seed, slot=None, side=False):
    return broker.want(visitor, slot or str(seed), LINE, Balance(seed=seed), side)


def test_the_newest_request_wins(broker, solver):
    ask(broker, "ann", 1, "main")
    until(lambda: solver.started)
    ask(broker, "ann", 2, "main")
    until(lambda: solver.started == [1, 2])
    assert solver.stopped == [1]


def test_identical_requests_share_one_solve_and_the_cache_is_bounded(broker, solver, monkeypatch):
    monkeypatch.setattr(jobs, "CACHED_JOBS", 2)
    assert ask(broker, "ann", 1) is ask(broker, "bob", 1)
    solver.finish.release(9)
    for seed in (1, 2, 1, 3, 4, 1):
        assert ask(broker, "ann", seed, "main").finished.wait(10)
    assert solver.started == [1, 2, 3, 4, 1]


def test_visitors_take_turns_and_see_their_wait(broker, solver):
    mine = [ask(broker, "ann", seed) for seed in (1, 2, 3)]
    until(lambda: solver.started)
    theirs = ask(broker, "bob", 4)
    until(lambda: (broker.ahead_of(theirs), broker.ahead_of(mine[2])) == (1, 3))
    solver.finish.release(4)
    assert mine[2].finished.wait(10) and solver.started == [1, 4, 2, 3]


def test_a_waiting_job_begins_from_the_latest_plan_that_it_was_given(broker, solver):
    first = ask(broker, "ann", 1)
    until(lambda: solver.started)
    follower = broker.want("ann", "2", LINE, Balance(seed=2), True, first)
    for objective in 8, 7:
        last = broker.want("ann", "3", LINE, Balance(seed=3), True, Result(LINE, Balance(), "feasible", objective))
    solver.finish.release(3)
    assert follower.finished.wait(10) and last.finished.wait(10)
    assert [start and start.objective for start in solver.starts] == [None, 5, 7]


def test_a_side_chart_makes_way_and_is_taken_up_again(broker, solver):
    side = ask(broker, "ann", 1, side=True)
    until(lambda: solver.started)
    ask(broker, "bob", 2)
    until(lambda: solver.started == [1, 2])
    solver.finish.release(2)
    assert side.finished.wait(10) and side.result.status == "optimal"
    assert [start and start.objective for start in solver.starts] == [None, None, 9]


def test_a_solve_that_is_taken_up_again_keeps_its_plan_and_its_bound():
    job = jobs.Job("", Result(LINE, Balance(), "feasible", 9, 7))
    job.take(Result(LINE, Balance()))
    assert (job.result.objective, job.result.bound) == (9, 7)
    job.take(Result(LINE, Balance(), "feasible", 8, 5))
    assert (job.result.objective, job.result.bound) == (8, 7)


def test_stop_keeps_the_plan_and_spares_others(broker, solver):
    shared = ask(broker, "ann", 1)
    ask(broker, "bob", 1)
    until(lambda: shared.result.has_plan)
    broker.stop("ann")
    assert ask(broker, "ann", 1).done and ask(broker, "ann", 1).result.objective == 9
    solver.finish.release()
    assert shared.finished.wait(10) and shared.result.objective == 5


def test_work_for_a_closed_tab_ends(broker, solver, present):
    ask(broker, "ann", 1), ask(broker, "ann", 2)
    until(lambda: solver.started)
    present.remove("ann")
    until(lambda: solver.stopped)
    assert solver.started == [1]


def test_the_queue_is_bounded(broker, monkeypatch):
    monkeypatch.setattr(jobs, "MOST_PER_VISITOR", 2)
    assert ["full" in ask(broker, "ann", seed).error for seed in range(3)] == [False, False, True]
    assert not ask(broker, "bob", 7).error


def test_a_solve_that_had_its_turn_without_a_plan_comes_before_a_refinement():
    waiting = jobs.Job("", Result(LINE, Balance()), had_turn=True)
    refining = jobs.Job("", Result(LINE, Balance(), "feasible", 9), had_turn=True)
    new = jobs.Job("", Result(LINE, Balance()))
    assert sorted([refining, waiting, new], key=jobs.Job.urgency) == [new, waiting, refining]
