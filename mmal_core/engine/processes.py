"""Starts this package's background processes, and keeps them out of the way of a server's pages."""

import contextlib
import ctypes
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

POLITE = "MMAL_POLITE"  # if set, workers give way to other processes, such as the server that draws the pages
_POLITE_NICENESS = 6
# A new server needs about this long on 2 cores to load Streamlit and draw its first chart. Loading numba and the
# solver, or compiling, would compete with it and with the browser; a low priority only shares the cores unevenly.
_FIRST_PAGE_SECONDS = 7


def first_page_delay() -> float:
    """Seconds for which a server's processes put off work that no solve is waiting for."""
    return _FIRST_PAGE_SECONDS if os.environ.get(POLITE) else 0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def give_way() -> None:
    """Lower this process's priority if it works for a server. On Windows, `start_python` has done so."""
    if os.environ.get(POLITE) and hasattr(os, "nice"):
        os.nice(_POLITE_NICENESS)


def load_cpp_runtime() -> None:
    """On Windows, the solvers and numba need MSVCP140.dll.

    The package msvc-runtime puts it at the top of the environment, where a virtual one's Python does not look.
    """
    if sys.platform == "win32":
        with contextlib.suppress(OSError):  # the system may have its own
            os.add_dll_directory(sys.prefix)
            ctypes.WinDLL(str(Path(sys.prefix, "msvcp140.dll")))


def start_python(module: str, *arguments: str, **options: Any) -> subprocess.Popen:
    """Run one of this package's modules. `multiprocessing` would run the caller's script again in the child."""
    home = str(Path(__file__).parents[2])
    paths = os.pathsep.join(filter(None, [home, os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if os.environ.get(POLITE) else 0
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP | priority  # Ctrl+C is for the caller alone
    return subprocess.Popen([sys.executable, "-P", "-m", module, *arguments], env=environment, **options)
