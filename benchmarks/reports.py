"""The full report of two scenarios of the engine line, in each format, from a new process."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.tools import table
from dashboard.report.files import FORMATS
from mmal_core import Balance, read, solve
from mmal_core.files.result_file import result_to_dict

CYCLES = 180, 160


def formats(data: Path) -> None:
    line = read(data / "plant" / "engine.json")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"cycle-{cycle}.json") for cycle in CYCLES]
        for file, cycle in zip(files, CYCLES):
            file.write_text(json.dumps(result_to_dict(solve(line, Balance(cycle_time=cycle, time_limit=2)))))
        for suffix in (*FORMATS, ""):
            out = Path(folder, f"report{suffix}")
            started = time.perf_counter()
            command = [sys.executable, "-m", "dashboard", "report", *map(str, files), "--out", str(out)]
            subprocess.run(command, check=True, capture_output=True)
            rows.append([suffix or "No ending (four files)", time.perf_counter() - started])
    table(["Format", "Whole command (s)"], rows)


PARTS = {"formats": formats}
