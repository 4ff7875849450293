"""Compiles the kernels ahead of use: `python -m mmal_core.engine.precompile`."""

import sys

from mmal_core.engine.kernels import compile_all

if __name__ == "__main__":
    compile_all("".join(sys.argv[1:2]))
