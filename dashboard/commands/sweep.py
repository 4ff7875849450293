"""Solve a problem over the values of one or two settings."""

import argparse
import sys
from collections import Counter

from dashboard.commands import flags
from dashboard.wording.break_points import break_points
from mmal_core import InputError
from mmal_core.files.sweep_file import SweepFile
from mmal_core.result import Row
from mmal_core.sweeping import cells_of, sweep_rows


def declare(parser: argparse.ArgumentParser) -> None:
    flags.declare_input(parser)
    flags.declare_settings(parser)
    values = "a setting and its values, as cycle-time=66:82:4 or phev-share=0.1,0.3; once or twice"
    parser.add_argument("--vary", action="append", required=True, metavar="NAME=VALUES", help=values)
    parser.add_argument("--out", required=True, help=".csv or .xlsx; scenarios already in it are not solved again")
    parser.add_argument("--jobs", type=int, metavar="N", help="solves at a time (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster")


def run(arguments: argparse.Namespace) -> int:
    vary = {name.strip().lstrip("-"): values for name, _, values in (text.partition("=") for text in arguments.vary)}
    if len(vary) < len(arguments.vary):
        raise InputError("A setting is varied twice: give all its values in one --vary.")
    settings = flags.read_settings(arguments)
    line = flags.read_input(arguments)
    cells = cells_of(settings, vary)
    file = SweepFile(arguments.out)
    statuses = Counter[str]()

    def progress(row: Row) -> None:
        statuses[row["status"]] += 1
        varied = ", ".join(f"{name} {row[name]}" for name in cells[0].varied)
        objective = "" if row.get("objective") is None else f" {row['objective']:g}"
        print(f"[{statuses.total()}/{len(cells)}] {varied}: {row['status']}{objective}", file=sys.stderr)

    with flags.stop_on_interrupt() as stop:
        rows = sweep_rows(line, cells, file, arguments.jobs, arguments.scheduler, progress, stop)
    for sentence in break_points(line, settings.problem, list(cells[0].varied), rows):
        print(sentence)
    tally = ", ".join(f"{amount} {status}" for status, amount in statuses.items())
    print(f"{file.written} has {len(rows)} of {len(cells)} scenarios: {tally}.")
    if len(rows) < len(cells):
        print("Interrupted. Run the same command to resume.")
        return 130
    return 0 if statuses["optimal"] + statuses["feasible"] else 1
