"""Worker processes stream results, and a crash, a freeze or Stop costs no plan."""

import subprocess
import sys
import threading
import time

import psutil
import pytest
from oracle.lines import random_line

from mmal_core import Floating, InputError, Line, Model, Task, read, solve, write_model
from mmal_core.engine import pool
from mmal_core.engine.protocol import Request


def workers():
    children = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
    return [child for child in children if "mmal_core.engine.worker" in child.cmdline()]


def hard_line():
    """Far too hard to prove, so a solve runs until something ends it."""
    tasks = [Task(str(n), {"A": 251 + n * 37 % 249, "B": 499 - n * 91 % 249}) for n in range(150)]
    return Line([Model("A"), Model("B")], tasks, cycle_time=1000)


def once_there_is_a_plan(action):
    acted = []

    def on_update(result):
        if result.has_plan and not acted:
            acted.append(action())

    return on_update


def test_plans_and_bounds_stream_and_only_improve():
    seen = []
    result = solve(read("p48"), Floating(cycle_time=12), on_update=seen.append)
    objectives, bounds = [r.objective for r in seen if r.has_plan], [r.bound for r in seen]
    assert objectives == sorted(objectives, reverse=True) and bounds == sorted(bounds)
    assert objectives[0] > objectives[-1] == result.objective == result.bound


def test_a_killed_worker_costs_one_solve_and_keeps_the_best_plan():
    kill = once_there_is_a_plan(lambda: [worker.kill() for worker in workers()])
    result = solve(hard_line(), Floating(time_limit=60), on_update=kill)
    assert result.status == "feasible" and "stopped unexpectedly" in result.message
    assert solve(read("p9"), Floating()).status == "optimal"


def test_a_worker_killed_while_idle_is_replaced():
    solve(read("p9"), Floating())
    for worker in workers():
        worker.kill()
    assert solve(read("p9"), Floating()).status == "optimal"


def test_a_frozen_worker_is_ended_and_the_best_plan_kept():
    frozen = []
    freeze = once_there_is_a_plan(lambda: [frozen.append(w) or w.suspend() for w in workers()])
    result = solve(hard_line(), Floating(time_limit=3), on_update=freeze)
    gone, alive = psutil.wait_procs(frozen, 5)
    for worker in alive:
        worker.resume()
    assert result.status == "feasible" and len(gone) == 1


def test_a_new_worker_that_is_late_is_kept_for_the_next_solve(monkeypatch):
    monkeypatch.setattr(pool, "_LOADING", 120)
    own, updates, now = pool.Pool(), [], time.time()
    before = set(workers())
    assert own.run(Request(read("p9"), Floating(), now, now - pool.OVERRUN), updates.append, None) == ""
    with own._lock:
        assert own._lock.wait_for(lambda: own._idle, 120) and updates == []
    own.run(Request(read("p9"), Floating(), now, now + 240), updates.append, None)
    started = set(workers()) - before
    own.close()
    assert updates[-1]["status"] == "optimal" and len(started) == 1


def test_stop_keeps_the_best_plan():
    stop = threading.Event()
    result = solve(hard_line(), Floating(time_limit=10_000), on_update=once_there_is_a_plan(stop.set), stop=stop)
    assert result.status == "feasible" and result.bound < result.objective
    assert result.verdict() == f"Best found {result.objective}; at least {result.bound} needed"


def test_workers_end_with_their_caller():
    script = "from mmal_core import *; solve(read('p9'), Floating()); print(flush=True); input()"
    caller = subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    caller.stdout.readline()
    children = [c for c in psutil.Process(caller.pid).children() if "mmal_core.engine.worker" in c.cmdline()]
    caller.kill()
    caller.communicate()
    assert children
    for _ in range(200):
        time.sleep(0.05)
        if all(not child.is_running() or child.status() == psutil.STATUS_ZOMBIE for child in children):
            return
    pytest.fail("a worker is left behind")


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_saved_model_solves_to_the_same_objective(tmp_path, suffix):
    import mip

    line, path = random_line(1), tmp_path / f"model.{suffix}"
    write_model(line, Floating(), path)
    model = mip.Model(solver_name=mip.HIGHS)
    model.verbose = 0
    model.read(str(path))
    model.optimize()
    assert round(model.objective_value) == solve(line, Floating()).objective
    with pytest.raises(InputError, match="Cannot write"):
        write_model(line, Floating(), tmp_path / "missing" / path.name)
