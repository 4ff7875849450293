"""Compiles the kernels ahead of use: `python -m mmal_core.engine.precompile`."""

import os
import sys
import time

from mmal_core.engine.kernels import compile_all
from mmal_core.engine.pool import FIRST_PAGE_SECONDS, POLITE

if __name__ == "__main__":
    if os.environ.get(POLITE):
        time.sleep(FIRST_PAGE_SECONDS)
    compile_all("".join(sys.argv[1:2]))
