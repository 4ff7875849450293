import argparse
import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from mmal_core.engine.kernels import compile_all

NAMES = [
    "floating",
    "walking",
    "conveyor",
    "two_sided",
    "smoothing",
    "balance",
    "rules",
    "people",
    "day",
    "plant",
    "importing",
    "scaling",
    "sweep",
    "reports",
    "browser",
    "classroom",
    "first_start",
]

parser = argparse.ArgumentParser("python -m benchmarks", description="Prints each benchmark's figures as Markdown.")
parser.add_argument("data", type=Path, help="the folder of benchmark instances (see docs/benchmarks.md)")
parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}, or NAME.PART (default: all)")
arguments = parser.parse_args()
if len(arguments.names) == 1:
    name, _, part = arguments.names[0].partition(".")
    if name not in NAMES:
        parser.error(f"there is no benchmark {name}")
    compile_all()
    for key, measure in import_module(f"benchmarks.{name}").PARTS.items():
        if part in ("", key):
            print(f"\n## {name}.{key}\n", flush=True)
            measure(arguments.data)
else:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}", flush=True)
    for name in arguments.names or NAMES:  # each in a process of its own, so that memory figures are its own
        subprocess.run([sys.executable, "-m", "benchmarks", arguments.data, name], check=True)
