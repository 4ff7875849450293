"""Check that mmal works on this machine, and name the cure for what does not."""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from dashboard.server import deployment
from dashboard.workspace.storage import LINE, StorageError, Workspace
from mmal_core import Floating, read, solve
from mmal_core.engine.pool import POOL
from mmal_core.engine.processes import start_python
from mmal_core.engine.solvers import NAMES

_PACKAGES = {"cpsat": "ortools", "highs": "highsbox", "cbc": "cbcbox"}
_OVERRIDES = {"highs": "PMIP_HIGHS_LIBRARY", "cbc": "PMIP_CBC_LIBRARY"}  # python-mip loads these files instead
_WORKERS_NEEDED = 4  # by the example p9 at a cycle of 5
_PATIENCE = 120  # seconds: a virus scanner reads each library when it is first loaded


@dataclass(frozen=True)
class Check:
    """`attempt` returns what it has done, or raises."""

    name: str
    attempt: Callable[[], str]
    cure: str


class Failed(Exception):
    """The text is the cause. It may come with a cure that fits better than the check's own."""

    def __init__(self, cause: str, cure: str = "") -> None:
        super().__init__(cause)
        self.cure = cure


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir", type=Path, default=argparse.SUPPRESS, help="the data folder to try (default: your own)"
    )


def run(arguments: argparse.Namespace) -> int:
    print(_versions(), end="\n\n", flush=True)
    checks = _checks(getattr(arguments, "data_dir", None) or deployment.data_dir())
    failed = [check.name for check in checks if not _passes(check)]
    print(f"\nNot working: {', '.join(failed)}." if failed else "\nEverything works.")
    working = [name for name in NAMES.values() if name not in failed]
    if POOL.faults and working:
        print(f"Solves that ask for a solver that cannot be loaded use {working[0]} instead.")
    return 1 if failed else 0


def _passes(check: Check) -> bool:
    try:
        print(f"ok      {check.name}: {check.attempt()}", flush=True)
    except Exception as error:  # whatever it is, the remaining checks must run
        cure = error.cure if isinstance(error, Failed) and error.cure else check.cure
        print(f"FAILED  {check.name}: {str(error).rstrip('.') or type(error).__name__}.")
        print(f"        Cure: {cure}", flush=True)
        return False
    return True


def _versions() -> str:
    from importlib import metadata

    def installed(package: str) -> str:
        try:
            return f"{package}=={metadata.version(package)}"
        except metadata.PackageNotFoundError:
            return f"{package}:missing"

    everywhere = [line for line in metadata.requires("mmal") or [] if ";" not in line]
    packages = {re.split(r"[^\w.-]", line)[0] for line in everywhere} | set(_PACKAGES.values())
    if sys.platform == "win32":
        packages.add("msvc-runtime")
    system = f"mmal {metadata.version('mmal')}, Python {platform.python_version()}, {platform.platform()}"
    libraries = textwrap.fill(" ".join(map(installed, sorted(packages))), 100, break_on_hyphens=False)
    return f"{system}\n{sys.executable}\n{libraries}"


def _checks(folder: Path) -> list[Check]:
    room = "Make that folder writable and free some space on its disk, or name another with --data-dir."
    return [
        *(Check(name, partial(_solve, solver), _solver_cure(solver)) for solver, name in NAMES.items()),
        Check("Compiled searches", _compile, f"{_reinstall('numba', 'llvmlite')} Until then, searches are slow."),
        Check("Chart export", _export_chart, _reinstall("altair", "vl-convert-python")),
        Check("Data folder", partial(_store, folder), room),
    ]


def _reinstall(*packages: str) -> str:
    return f"Run “python -m pip install --force-reinstall {' '.join(packages)}” with the Python named above."


def _solver_cure(solver: str) -> str:
    if (variable := _OVERRIDES.get(solver)) and variable in os.environ:
        return f"Remove the environment variable {variable}, which names another library than mmal's own."
    if sys.platform == "win32":
        blocked = "If that does not help, ask whether a virus scanner or a company policy blocks the package's DLLs."
        return f"{_reinstall(_PACKAGES[solver], 'msvc-runtime')} {blocked}"
    return _reinstall(_PACKAGES[solver])


def _solve(solver: str) -> str:
    result = solve(read("p9"), Floating(cycle_time=5, method="mip", solver=solver, time_limit=_PATIENCE))
    if solver in POOL.faults:
        raise Failed(f"it cannot be loaded ({POOL.faults[solver]})")
    if (result.status, result.objective) != ("optimal", _WORKERS_NEEDED):
        raise Failed(f"it did not prove that the example needs {_WORKERS_NEEDED} workers. {result.message}".strip())
    return "solved a line of 9 tasks"


def _compile() -> str:
    """In a process of its own, as in a solve."""
    process = start_python("mmal_core.engine.precompile", "--try", stderr=subprocess.PIPE)
    complaints = process.communicate()[1].decode(errors="replace").strip().splitlines()
    if process.returncode:
        raise Failed(complaints[-1] if complaints else "the compiler stopped unexpectedly")
    return "numba compiled a function"


def _export_chart() -> str:
    from dashboard.charts import style
    from dashboard.charts.export import export

    chart = style.finish(style.layered(style.base().mark_bar().encode(y="load:Q")), "A load", 100, [{"load": 1}])
    for format, signature in {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF"}.items():
        if not export(chart, format).startswith(signature):
            raise Failed(f"the {format.upper()} file is damaged")
    return "drew a chart as SVG, PNG and PDF"


def _store(folder: Path) -> str:
    """Writes to a store of its own, and only reads the real one."""
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            Workspace(Path(scratch), "doctor").put(LINE, "trial", {})
    except OSError as error:
        raise Failed(f"cannot write to {folder} ({error.strerror})") from None
    saved = Workspace(folder, deployment.PERSONAL)
    if saved.file.exists():
        if not os.access(saved.file, os.W_OK):
            raise Failed(f"{saved.file} is read-only", "Make that file writable.")
        try:
            saved.entries(LINE)
        except StorageError as error:
            damaged = "If it is damaged, move it away and import an exported workspace."
            cure = f"Upgrade mmal, or close the program that is using {saved.file}. {damaged}"
            raise Failed(str(error), cure) from None
    return f"wrote to {folder}"
