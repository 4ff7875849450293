"""Solving, as callers see it."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from mmal_core.engine.pool import POOL
from mmal_core.engine.protocol import Request
from mmal_core.errors import Impossible, InputError
from mmal_core.line import Line
from mmal_core.registry import settings_class
from mmal_core.result import Result
from mmal_core.settings import Settings, make


def solve(
    line: Line,
    settings: Settings,
    *,
    on_update: Callable[[Result], None] | None = None,
    stop: threading.Event | None = None,
    start: Result | None = None,
) -> Result:
    """Solve the problem that `settings` belongs to, within a second of its time limit.

    `on_update` gets the best result so far whenever the plan or the bound improves. Setting `stop` ends the solve
    early with the best plan so far. Calls from several threads run side by side, each in a worker process.

    `start` is an earlier result to begin from. Its plan is repaired if the settings or the line have changed; if it
    is valid as it stands, the answer is no worse.
    """
    _check(line, settings)
    if start is not None and not isinstance(start, Result):
        raise InputError("A start must be the result of an earlier solve.")
    started = time.time()
    try:
        settings = settings.completed(line, partial(solve_named, stop=stop))
    except Impossible as reason:
        return Result(line, settings, "infeasible", seconds=round(time.time() - started, 3), message=str(reason))
    best = Result(line, settings)

    def update(fields: dict) -> None:
        nonlocal best
        best = replace(best, **fields, seconds=round(time.time() - started, 3))
        if on_update:
            on_update(best)

    request = Request(line, settings, started, started + settings.time_limit, start=_plan_alone(start, line))
    failure = POOL.run(request, update, stop)
    sentences = [best.message, failure]
    if best.status == "unknown" and not failure:
        sentences.insert(0, "No plan was found in the time allowed, and none is ruled out: allow more time.")
    message = " ".join(filter(None, sentences))
    return replace(best, message=message, seconds=round(time.time() - started, 3))


def solve_named(line: Line, problem: str, values: Mapping[str, Any], **how: Any) -> Result:
    """What a problem is handed if it needs another's plan, since it may not import that one's settings."""
    return solve(line, make(settings_class(problem), values), **how)


def _plan_alone(start: Result | None, line: Line) -> Result | None:
    """The worker needs the rows, and not a second line."""
    return replace(start, line=line) if start and start.assignments else None


def write_model(line: Line, settings: Settings, path: str | Path) -> None:
    """Save the problem's python-mip model as an .lp or .mps file."""
    _check(line, settings)
    target = Path(path).absolute()
    if target.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"A model is saved as .lp or .mps, not as “{target.name}”.")
    try:
        settings = settings.completed(line, solve_named)
    except Impossible as reason:
        raise InputError(str(reason)) from None
    started = time.time()
    request = Request(line, replace(settings, solver="highs"), started, started + 600, model_path=target)
    if failure := POOL.run(request, lambda fields: None, None):
        raise InputError(failure)


def _check(line: Line, settings: Settings) -> None:
    if not isinstance(line, Line) or not isinstance(settings, Settings):
        raise InputError("Give a line and a problem's settings, as in solve(read('p9'), Floating(cycle_time=5)).")
