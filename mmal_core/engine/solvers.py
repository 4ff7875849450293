"""Loads a solver's library, and at most one in a process.

They clash: CBC and CP-SAT on every system, and HiGHS and CP-SAT on Windows, where each brings its own highs.dll.
"""

import logging
import threading
from collections.abc import Callable
from importlib import import_module
from logging.handlers import BufferingHandler

NAMES = {"cpsat": "CP-SAT", "highs": "HiGHS", "cbc": "CBC"}  # in the order in which they stand in for each other
WRITERS = ("highs", "cbc")  # those that can save a model as a file

_faults: dict[str, str] = {}  # for each solver tried here, why it cannot be loaded; empty if it was
_loading = threading.Lock()
_watchers: list[Callable[[str], None]] = []


def on_fault(watcher: Callable[[str], None]) -> None:
    """Have `watcher` called with the cause whenever a solver is asked for that cannot be loaded."""
    _watchers.append(watcher)


def load(solver: str) -> bool:
    """Whether the solver can be used."""
    if fault := fault_of(solver):
        for watcher in _watchers:
            watcher(fault)
    return not fault


def fault_of(solver: str) -> str:
    """Load the solver. Returns why that failed, or nothing."""
    with _loading:
        if solver not in _faults:
            _faults[solver] = _import(solver)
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
