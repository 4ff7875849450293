"""Compiles the kernels ahead of use: `python -m mmal_core.engine.precompile`.

A worker names the problem and the module whose kernels come first. With --try, it only shows that numba works.
"""

import sys
import time

from mmal_core.engine.kernels import compile_all
from mmal_core.engine.processes import first_page_delay, load_cpp_runtime


def _try_numba() -> None:
    import numba

    if numba.njit(lambda number: number + 1)(1) != 2:
        sys.exit("numba's code gives a wrong sum")


if __name__ == "__main__":
    load_cpp_runtime()
    if sys.argv[1:] == ["--try"]:
        _try_numba()
    else:
        time.sleep(first_page_delay())
        compile_all(*sys.argv[1:3])
