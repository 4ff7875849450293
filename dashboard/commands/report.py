"""Write a report of saved scenarios, or of a line that is solved now."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from dashboard.commands import flags
from dashboard.server import deployment
from dashboard.solving.faulty import Faulty
from dashboard.wording.report_parts import PARTS
from dashboard.wording.results import warning
from dashboard.workspace.archive import scenarios_at, stored_scenarios
from dashboard.workspace.storage import Workspace
from mmal_core import InputError, Result, solve
from mmal_core.exact import listing


def declare(parser: argparse.ArgumentParser) -> None:
    what = (
        "saved results or an exported workspace; or a line, to solve with the settings given (default: your saved "
        "scenarios)"
    )
    flags.declare_input(parser, what, required=False)
    flags.declare_settings(parser)
    parser.add_argument(
        "--scenario", action="append", default=[], metavar="NAME", help="only these of the saved scenarios"
    )
    endings = ".html, .pdf, .xlsx, .zip (the charts) or .pptx; without an ending, the first four"
    parser.add_argument("--out", required=True, help=endings)
    parser.add_argument("--title", default="", help="the report's title")
    parser.add_argument("--parts", default=",".join(PARTS), help="the parts to include (default: %(default)s)")


def _scenarios(arguments: argparse.Namespace) -> dict[str, Result]:
    if not arguments.files:
        return stored_scenarios(Workspace(deployment.data_dir(), deployment.PERSONAL))
    found = [scenarios_at(path) for path in arguments.files]
    if any(scenarios is None for scenarios in found):
        settings = flags.read_settings(arguments)
        line = flags.read_input(arguments)
        return {line.name or Path(arguments.files[0]).stem: solve(line, settings)}
    named = [pair for scenarios in found for pair in (scenarios or {}).items()]
    uses = Counter(name for name, _ in named)
    return {name if uses[name] == 1 else f"{name} ({number})": result for number, (name, result) in enumerate(named, 1)}


def run(arguments: argparse.Namespace) -> int:
    from dashboard.report.files import Request, targets, write_report  # Altair takes a while to load
    from dashboard.report.vetting import vetted

    request = Request(arguments.title, [part.strip() for part in arguments.parts.split(",") if part.strip()])
    targets(arguments.out)  # a wrong ending is refused before anything is solved
    scenarios = _scenarios(arguments)
    if unknown := [name for name in arguments.scenario if name not in scenarios]:
        raise InputError(f"There is no scenario “{unknown[0]}”; there is {listing(scenarios) or 'none'}.")
    chosen = {name: vetted(scenarios[name]) for name in arguments.scenario or scenarios}
    for name, result in chosen.items():
        if isinstance(result, Faulty):
            print(f"{name}: {warning(result)}", file=sys.stderr)
    for path in write_report(chosen, arguments.out, request.title, request.parts):
        print(f"Wrote {path}.")
    return 0 if any(result.has_plan for result in chosen.values()) else 1
