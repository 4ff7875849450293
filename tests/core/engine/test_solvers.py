"""No process has two solvers' libraries, none blocks on descriptor 0, and a solver that cannot load is stood in for."""

import os
import subprocess
import sys
import threading

import psutil
import pytest

from mmal_core import Floating, InputError, read, solve, solving, write_model
from mmal_core.engine import pool, solvers
from mmal_core.engine.fallback import Relay

LIBRARIES = {"cpsat": "ortools", "highs": "highsbox", "cbc": "cbcbox"}


@pytest.fixture
def fresh(monkeypatch):
    """A pool whose workers start in this test's environment."""
    monkeypatch.setattr(solving, "POOL", started := pool.Pool())
    yield started
    started.close()


@pytest.fixture
def damage(tmp_path, monkeypatch):
    def make_unloadable(*names):
        for solver in names:
            (tmp_path / f"{LIBRARIES[solver]}.py").write_text("raise ImportError('DLL load failed')")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)

    return make_unloadable


def by_model(solver="cpsat"):
    return Floating(cycle_time=5, method="mip", solver=solver, time_limit=120)


def loaded(process):
    files = [region.path for region in psutil.Process(process.pid).memory_maps()]
    return [solver for solver, package in LIBRARIES.items() if any(package in file for file in files)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows a process's libraries and descriptors so")
def test_each_worker_has_one_solver_and_leaves_descriptor_0_alone(fresh, tmp_path):
    fresh.warm(1)
    for solver in [*LIBRARIES, *LIBRARIES]:
        assert solve(read("p9"), by_model(solver)).objective == 4
        write_model(read("p9"), by_model(solver), tmp_path / "model.lp")
    assert sorted(loaded(worker.process) for worker in fresh._idle) == [["cbc"], ["cpsat"], ["highs"]]
    assert {os.readlink(f"/proc/{worker.process.pid}/fd/0") for worker in fresh._idle} == {os.devnull}


def test_a_second_solver_is_refused_before_it_can_clash(monkeypatch):
    monkeypatch.setattr(solvers, "_faults", {"cpsat": ""})
    with pytest.raises(RuntimeError, match="CBC cannot be loaded into a process that has CP-SAT"):
        solvers.load("cbc")


def test_solves_move_on_to_a_solver_that_loads_and_say_so(fresh, damage, monkeypatch):
    damage("cpsat")
    result = solve(read("p9"), by_model())
    assert (result.status, result.objective) == ("optimal", 4)
    assert "CP-SAT cannot be loaded (DLL load failed), so HiGHS was used instead" in result.message
    monkeypatch.setattr(pool, "Worker", None)  # the fault is remembered, so no process is started to find it again
    assert solve(read("p9"), by_model()).message == result.message


def test_a_library_that_crashes_as_it_loads_is_stood_in_for_too(fresh, damage, tmp_path):
    damage("cpsat")
    (tmp_path / "ortools.py").write_text("import faulthandler; faulthandler._read_null()")
    result = solve(read("p9"), by_model())
    assert result.status == "optimal" and "(its library crashes), so HiGHS was used" in result.message


def test_with_no_solver_the_search_goes_on_and_plans_only_improve(fresh, damage, tmp_path):
    damage(*LIBRARIES)
    seen, stop = [], threading.Event()

    def watch(result):
        seen.append(result)
        if "only the search" in result.message:
            stop.set()

    beyond_the_bounds = Floating(cycle_time=10, mix={"A": 9, "D": 1}, time_limit=600)  # only a model sees the waiting
    result = solve(read("p16"), beyond_the_bounds, on_update=watch, stop=stop)
    objectives = [step.objective for step in seen if step.has_plan]
    assert result.has_plan and objectives == sorted(objectives, reverse=True)
    assert "only the search was used" in result.message and set(fresh.faults) == set(LIBRARIES)
    with pytest.raises(InputError, match="mmal doctor"):
        write_model(read("p9"), Floating(), tmp_path / "model.lp")


def test_a_model_is_written_without_highs(fresh, damage, tmp_path):
    damage("highs")
    for name in ("model.lp", "model.mps"):
        write_model(read("p9"), Floating(), tmp_path / name)
    assert "minimize" in (tmp_path / "model.lp").read_text().lower()
    assert "COLUMNS" in (tmp_path / "model.mps").read_text()


def test_a_second_attempt_shows_its_plan_only_once_that_is_better():
    shown = {}
    relay = Relay(shown.update)

    def plan(objective, bound, **more):
        relay({"status": "feasible", "objective": objective, "bound": bound, "message": "", "tables": objective} | more)
        return shown["objective"], shown["bound"], shown["tables"], shown["metrics"]

    plan(7, 4, metrics="first")
    relay.begin_attempt("Moved.")
    relay({"status": "unknown", "bound": 2, "message": ""})
    assert (shown["status"], shown["bound"], shown["message"]) == ("feasible", 4, "Moved.")
    assert plan(9, 5, metrics="worse") == (7, 5, 7, "first")
    assert plan(7, 5, metrics="equal") == (7, 5, 7, "first")
    assert plan(7, 7, status="optimal") == (7, 7, 7, "equal")


def test_a_tiny_solve_on_the_command_line_loads_nothing_slow():
    """Workers inherit the setting, so their imports are listed too."""
    command = [sys.executable, "-m", "dashboard", "solve", "p9", "--problem", "floating", "--cycle-time", "100"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "Proved optimal" in done.stdout and "mmal_core.engine.session" in imported
    assert not imported & {"numba", "ortools", "pandas", "networkx", "altair", "streamlit", "xlsxwriter"}
