"""Loads a solver's library, and at most one in a process.

They clash: CBC and CP-SAT on every system, and HiGHS and CP-SAT on Windows, where each brings its own highs.dll.
"""

import logging
import threading
from collections.abc import Callable
from importlib import import_module
from logging.handlers import BufferingHandler
from typing import Any

NAMES = {"cpsat": "CP-SAT", "highs": "HiGHS", "cbc": "CBC"}  # in the order in which they stand in for each other
WRITERS = ("highs", "cbc")  # those that can save a model as a file

LOADING = "loading"  # news, with whether the library is being loaded now: a crash meanwhile is the library's fault
NO_SOLVER = "no solver"  # news, with the cause, whenever a solve asks for a solver that cannot be loaded

_faults: dict[str, str] = {}  # for each solver tried here, why it cannot be loaded; empty if it was
_loading = threading.Lock()
_watchers: list[Callable[[str, Any], None]] = []


def watch(watcher: Callable[[str, Any], None]) -> None:
    """Have `watcher` called with the kind and the content of each piece of news."""
    _watchers.append(watcher)


def _announce(kind: str, content: Any) -> None:
    for watcher in _watchers:
        watcher(kind, content)


def load(solver: str) -> bool:
    """Whether the solver can be used."""
    if fault := fault_of(solver):
        _announce(NO_SOLVER, fault)
    return not fault


def fault_of(solver: str) -> str:
    """Load the solver. Returns why that failed, or nothing."""
    with _loading:
        if solver not in _faults:
            _announce(LOADING, True)
            _faults[solver] = _import(solver)
            _announce(LOADING, False)
        return _faults[solver]


def _import(solver: str) -> str:
    if rivals := [NAMES[name] for name, fault in _faults.items() if not fault]:
        raise RuntimeError(f"{NAMES[solver]} cannot be loaded into a process that has {rivals[0]}")
    try:
        if solver == "cpsat":
            import_module("mmal_core.engine.cpsat")
        else:
            _import_through_mip(solver)
    except Exception as error:  # a broken library fails in any way
        return " ".join(str(error).split()).rstrip(".") or type(error).__name__
    return ""


def _import_through_mip(solver: str) -> None:
    """python-mip only logs why a library did not load."""
    logger = logging.getLogger(f"mip.{solver}")
    log = BufferingHandler(capacity=100)
    logger.addHandler(log)
    try:
        module = import_module(f"mip.{solver}")
    finally:
        logger.removeHandler(log)
    if not getattr(module, f"has_{solver}"):
        raise ImportError(" ".join(record.getMessage().split(":", 1)[-1] for record in log.buffer))
