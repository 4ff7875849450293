"""Sweeps match single solves, resume, and go on when a worker is lost or their file is held open."""

import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import psutil
import pytest

from benchmarks.driver import free_port
from dashboard.wording.break_points import break_points
from mmal_core import Floating, InputError, Smoothing, read, solve, sweep, sweeping
from mmal_core.files import writing

VARY = {"cycle_time": "2:6:2", "phev_share": [0.1, 0.5]}


def test_each_row_is_its_own_solve():
    table = sweep(read("p9"), Floating(), VARY)
    assert list(zip(table["cycle_time"], table["phev_share"])) == [(c, s) for c in (2, 4, 6) for s in (0.1, 0.5)]
    for row in table.itertuples():
        alone = solve(read("p9"), Floating(cycle_time=row.cycle_time, phev_share=row.phev_share))
        assert row.status == alone.status and (row.objective == row.bound == alone.objective or not alone.has_plan)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_interrupted_sweep_resumes(suffix, tmp_path, monkeypatch):
    out, stop, solved = tmp_path / f"sweep{suffix}", threading.Event(), []
    assert len(sweep(read("p9"), Floating(), VARY, out=out, workers=1, stop=stop, on_row=lambda row: stop.set())) == 1
    monkeypatch.setattr(sweeping, "solve", lambda *given, **more: solved.append(1) or solve(*given, **more))
    table = sweep(read("p9"), Floating(), VARY, out=out)
    saved = pd.read_csv(out) if suffix == ".csv" else pd.read_excel(out, engine="openpyxl")
    assert len(solved) == 5 and list(saved["status"]) == list(table["status"]) and "bound" in saved
    sweep(read("p16"), Floating(), VARY, out=out)
    assert len(solved) == 11


@pytest.fixture
def held_open(monkeypatch):
    """The files in this set cannot be replaced, as on Windows while Excel shows them."""
    held, replace = set(), Path.replace

    def refusing(draft, target):
        if target in held:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(writing, "_PAUSES", (0,))
    return held


def test_a_sweep_goes_on_beside_a_file_that_is_held_open_and_resumes_from_there(held_open, tmp_path, caplog):
    out = tmp_path / "sweep.csv"
    table = sweep(read("p9"), Floating(), VARY, out=out, workers=1, on_row=lambda row: held_open.add(out))
    assert (len(table), len(pd.read_csv(out)), len(pd.read_csv(tmp_path / "sweep (2).csv"))) == (6, 1, 6)
    assert len(caplog.messages) == 1 and "sweep (2).csv" in caplog.text
    held_open.clear()
    stop = threading.Event()
    stop.set()  # so every row must come from the files
    assert len(sweep(read("p9"), Floating(), VARY, out=out, stop=stop)) == len(pd.read_csv(out)) == 6


def test_a_sweep_returns_to_its_file_once_that_is_free(held_open, tmp_path):
    held_open.add(out := tmp_path / "sweep.csv")
    sweep(read("p9"), Floating(), VARY, out=out, workers=1, on_row=lambda row: held_open.clear())
    assert list(tmp_path.glob("*.csv")) == [out] and len(pd.read_csv(out)) == 6


def test_break_points():
    steps = (0.1, 4, "optimal"), (0.2, 4, "optimal"), (0.3, 5, "optimal"), (0.4, 6, "feasible")
    rows = [dict(zip(("phev_share", "objective", "status"), step)) for step in steps]
    assert break_points(read("p9"), "floating", ["phev_share"], rows) == [
        "4 workers at PHEV share 10%, then 5 workers from 30%, 6 workers from 40% (not proved)."
    ]


def test_a_cluster_that_loses_a_worker():
    port = free_port()
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", str(port)], *[["worker", address, "--nthreads", "1", "--no-nanny"]] * 2]
    processes = [subprocess.Popen([*dask, *own, *common], stderr=subprocess.DEVNULL) for own in commands]
    lost = []

    def lose_one(row):
        busy = [own for own in processes[1:] if own.poll() is None and psutil.Process(own.pid).children()]
        if not lost:
            lost.append(busy[0].kill())

    try:
        settings = Smoothing(stations=7, iterations=5, time_limit=60)
        table = sweep(read("smoothing-39"), settings, {"seed": range(6)}, scheduler=address, on_row=lose_one)
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert lost and list(table["objective"]) == list(
        sweep(read("smoothing-39"), settings, {"seed": range(6)})["objective"]
    )


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr("mmal_core.engine.cluster._CONNECT_SECONDS", 0.3)
    with pytest.raises(InputError, match="No Dask scheduler"):
        sweep(read("p9"), Floating(), VARY, scheduler=f"tcp://127.0.0.1:{free_port()}")
