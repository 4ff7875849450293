"""The 25-cell sweep of P48 from a new process, with the kernels compiled and without."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.tools import rows_of, table, wait_for_compiler

COMMAND = "-m dashboard sweep p48 --problem floating --vary cycle-time=12:20:2 --vary phev-share=0.1:0.5:0.1 --out"


def cold(data: Path) -> None:
    rows = []
    for name, new in (("Compiled earlier", False), ("Not yet compiled", True)):
        with tempfile.TemporaryDirectory() as folder:
            out, environment = Path(folder, "sweep.csv"), os.environ | ({"MMAL_CACHE_DIR": folder} if new else {})
            started = time.perf_counter()
            subprocess.run(
                [sys.executable, *COMMAND.split(), out], env=environment, check=True, capture_output=True, text=True
            )
            seconds, statuses = time.perf_counter() - started, [row["status"] for row in rows_of(out)]
            rows.append([name, f"{statuses.count('optimal')} of {len(statuses)}", seconds])
            wait_for_compiler(environment)
    table(["Kernels", "Proved", "Whole command (s)"], rows)


PARTS = {"cold": cold}
