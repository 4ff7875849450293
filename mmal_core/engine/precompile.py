"""Compiles the kernels ahead of use: `python -m mmal_core.engine.precompile`."""

import sys
import time

from mmal_core.engine.kernels import compile_all
from mmal_core.engine.processes import first_page_delay

if __name__ == "__main__":
    time.sleep(first_page_delay())
    compile_all("".join(sys.argv[1:2]))
