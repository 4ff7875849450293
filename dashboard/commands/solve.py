"""Solve one problem for a line."""

import argparse
import json
from collections import defaultdict

from dashboard.commands import flags
from dashboard.registry import presenter_of
from dashboard.wording.results import figures, headline
from mmal_core import Result, solve, write_model
from mmal_core.engine.pool import POOL
from mmal_core.exact import show
from mmal_core.files.result_file import read_result, result_to_dict
from mmal_core.files.writing import write_bytes


def declare(parser: argparse.ArgumentParser) -> None:
    flags.declare_input(parser)
    flags.declare_settings(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    parser.add_argument("--save", metavar="PATH", help="also save the result with its line, for mmal report")
    parser.add_argument(
        "--start", metavar="RESULT.json", help="begin from this saved result's plan, repaired if need be"
    )
    parser.add_argument("--write-model", metavar="PATH", help="also save the model, as .lp or .mps")


def run(arguments: argparse.Namespace) -> int:
    settings = flags.read_settings(arguments)
    POOL.start(settings.solver)
    line = flags.read_input(arguments)
    start = read_result(arguments.start, line) if arguments.start else None
    if arguments.write_model:
        write_model(line, settings, arguments.write_model)
    with flags.stop_on_interrupt() as stop:
        result = solve(line, settings, stop=stop, start=start)
    if arguments.save:
        write_bytes(arguments.save, json.dumps(result_to_dict(result)).encode())
    print(json.dumps(result.to_dict()) if arguments.json else as_text(result))
    return 0 if result.has_plan else 1


def _aligned(table: list[list]) -> list[str]:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*table)]
    return ["  ".join(str(cell).ljust(width) for cell, width in zip(row, widths)).rstrip() for row in table]


def as_text(result: Result) -> str:
    if not result.has_plan:
        return f"{result.verdict()}. {result.message}"
    lines = [
        headline(result),
        f"{result.verdict()} ({show(result.seconds, 2)} s). {result.message}".strip(),
        "",
    ]
    lines += [f"{label}: {figure}" for label, figure in figures(result).items()]
    if table := presenter_of(result.problem).listing(result):
        return "\n".join([*lines, "", *_aligned(table)])
    if result.sequence:
        lines.append(f"Sequence: {', '.join(result.sequence)}")
    tasks = defaultdict(list)
    for row in result.assignments:
        where = [f"{key} {row[key]}" for key in ("unit", "model") if key in row]
        tasks[row["station"], *where, *(row[key] for key in ("side", "workplace") if key in row)].append(row["task"])
    lines.append("")
    lines += [
        f"Station {', '.join(map(str, place))}: {', '.join(tasks[place])}"
        for place in sorted(tasks, key=lambda p: p[0])
    ]
    lines += [f"Equipment at station {row['station']}: {row['count']} × {row['name']}" for row in result.equipment]
    return "\n".join(lines)
