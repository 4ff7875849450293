"""Hot loops that run as plain Python until numba has compiled them in the background.

A kernel and its helpers allocate nothing and keep all their state in arrays, so the two forms give the same results
and can take over from each other between calls. Its annotations are its numba signature.
"""

import contextlib
import hashlib
import math
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_type_hints

import numpy as np
import platformdirs

from mmal_core.engine.processes import start_python

Ints = Annotated[np.ndarray, "int64", 1]
IntTable = Annotated[np.ndarray, "int64", 2]
IntCube = Annotated[np.ndarray, "int64", 3]
Floats = Annotated[np.ndarray, "float64", 1]
FloatTable = Annotated[np.ndarray, "float64", 2]

_PACKAGE = Path(__file__).parents[1]
_Function = TypeVar("_Function", bound=Callable)
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}  # no reference counts
_helpers: list[tuple[Callable, bool]] = []  # each with whether it must be inlined
_kernels: list["Kernel"] = []
_loading = threading.Lock()
# Loading numba takes about half a second. A line of a few tasks is often solved sooner than that in plain Python.
_FEW_TASKS = 12
_TRIAL_SECONDS = 0.1


def ints(values: Any) -> np.ndarray:
    return np.array(values, dtype=np.int64, order="C")


def zeros(*shape: int) -> np.ndarray:
    return np.zeros(shape, dtype=np.int64)


def helper(function: _Function) -> _Function:
    """Marks a function that kernels call."""
    _helpers.append((function, False))
    return function


def inlined(function: _Function) -> _Function:
    """Marks a helper of an inner loop, where a call would copy every array it is given. It takes longer to compile."""
    _helpers.append((function, True))
    return function


def begin_solve(problem: str, tasks: int, deadline: float) -> None:
    Kernel.problem = problem
    Kernel.deadline = deadline
    Kernel.small_line = tasks <= _FEW_TASKS


class Kernel:
    # Of the solve that this process is working on:
    problem = "balance"
    deadline = math.inf
    small_line = False

    _interpreted = 0.0  # seconds that this process has spent running kernels as Python

    def __init__(self, function: Callable) -> None:
        self.function = function
        self._compiled: Callable | None = None
        self._look_at = 0.0
        _kernels.append(self)

    def __call__(self, *arguments: Any) -> Any:
        on_trial = self._on_trial()
        if not on_trial:
            self.load()
        if self._compiled:
            return self._compiled(*arguments)
        started = time.thread_time()
        result = self.function(*arguments)
        spent = time.thread_time() - started
        Kernel._interpreted += spent
        if not on_trial and threading.current_thread() is not threading.main_thread():
            time.sleep(min(0.2, 9 * spent))  # leave the time to the proof and the compiler
        return result

    def _on_trial(self) -> bool:
        return Kernel.small_line and Kernel._interpreted < _TRIAL_SECONDS and "numba" not in sys.modules

    def ready(self) -> bool:
        """Whether calls run compiled, or will as soon as that pays."""
        if self._on_trial() and self._stamp().exists():
            return True
        self.load()
        return self._compiled is not None

    def load(self) -> None:
        """Loading is waited for, up to the deadline; compiling is only set going."""
        if self._compiled or time.monotonic() < self._look_at:
            return
        if self._stamp().exists():
            loading = threading.Thread(target=self.compile, daemon=True)
            loading.start()
            loading.join(max(0.0, min(Kernel.deadline - time.time(), 20)))
        else:
            _compile_in_background(Kernel.problem, self.function.__module__)
        self._look_at = time.monotonic() + 0.2

    def compile(self) -> None:
        """Compile, or load what an earlier process compiled."""
        with _loading:
            if self._compiled:
                return
            os.environ["NUMBA_CACHE_DIR"] = str(_cache_folder())
            import numba
            from numba.extending import register_jitable

            while _helpers:
                function, inline = _helpers.pop()
                register_jitable(**_OPTIONS, no_cpython_wrapper=True, forceinline=inline)(function)
            hints = get_type_hints(self.function, include_extras=True)
            signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
            jit = numba.njit(signature, cache=True, nogil=True, **_OPTIONS)
            self._compiled = jit(self.function)
            self._stamp().touch()

    def _stamp(self) -> Path:
        name = f"{self.function.__module__}.{self.function.__name__}"
        return _cache_folder() / f"{name}-{_fingerprint(Path(self.function.__code__.co_filename))}"


def _numba_type(hint: Any) -> Any:
    from numba import types

    if hint in (int, float, bool):
        return {int: types.int64, float: types.float64, bool: types.boolean}[hint]
    if hasattr(hint, "_fields"):
        parts = [_numba_type(part) for part in get_type_hints(hint, include_extras=True).values()]
        return types.BaseTuple.from_types(parts, hint)
    _, element, dimensions = get_args(hint)
    return types.Array(getattr(types, element), dimensions, "C")


@cache
def _fingerprint(*files: Path) -> str:
    from importlib.metadata import version

    facts = [sys.version, version("numba"), *((file, file.stat().st_mtime_ns) for file in files)]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


@cache
def _cache_folder() -> Path:
    """numba notices changes to a kernel's own file only, so the shared helpers name the folder."""
    home = Path(os.environ.get("MMAL_CACHE_DIR") or platformdirs.user_cache_dir("mmal"))
    folder = home / _fingerprint(*sorted(_PACKAGE.glob("blocks/*moves.py")))
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else Path(tempfile.mkdtemp(prefix="mmal-"))


def _all_kernels() -> list[Kernel]:
    for file in sorted(_PACKAGE.rglob("*kernel.py")):
        import_module(".".join(file.relative_to(_PACKAGE.parent).with_suffix("").parts))
    return _kernels


_asked: set[str] = set()


def _compile_in_background(first: str, wanted: str) -> None:
    """In a process of its own, which outlives a short solve so that the next one finds the work done."""
    if not _asked:
        _asked.add(first)
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        process = start_python("mmal_core.engine.precompile", first, wanted, **quiet)
        threading.Thread(target=process.wait, daemon=True).start()


def compile_all(first: str = "", wanted: str = "") -> None:
    """Compile what is missing. With a problem named, start with what that needs, and then give way to the solves.

    The module `wanted`, which a solve is running as plain Python, comes before all others.
    """
    from filelock import FileLock

    def urgency(kernel: Kernel) -> int:
        module = kernel.function.__module__
        if module == wanted or f".{first.replace('-', '_')}." in module:
            return 0
        return 1 if ".blocks." in module else 2

    with contextlib.suppress(TimeoutError), FileLock(_cache_folder() / "lock", timeout=0 if first else -1):
        for kernel in sorted(_all_kernels(), key=lambda each: (each.function.__module__ != wanted, urgency(each))):
            if first and urgency(kernel) and hasattr(os, "nice"):
                os.nice(3 * urgency(kernel))
            if not kernel._stamp().exists():
                kernel.compile()


def warm() -> None:
    """Load the kernels that are compiled, and have the others compiled."""
    for kernel in _all_kernels():
        kernel.load()
