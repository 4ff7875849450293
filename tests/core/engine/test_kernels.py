"""Kernels give the same plans as Python and compiled, and no answer waits for the compiler."""

import os
import subprocess
import sys

from mmal_core import Floating, read, solve


def test_the_first_answer_does_not_wait_for_the_compiler(tmp_path):
    """The lock is held, so nothing can compile: the kernels run as Python, to the same plan."""
    script = (
        "from filelock import FileLock; from mmal_core.engine import kernels; from mmal_core import *\n"
        "with FileLock(kernels._cache_folder() / 'lock'):\n"
        "    print(solve(read('p16'), Floating(cycle_time=6, iterations=1, time_limit=60)).assignments)"
    )
    environment = os.environ | {"MMAL_CACHE_DIR": str(tmp_path)}
    output = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    compiled = solve(read("p16"), Floating(cycle_time=6, iterations=1, time_limit=60))
    assert output.stdout.strip() == str(compiled.assignments) and "cut a step short" not in compiled.message
