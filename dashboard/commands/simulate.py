"""Run a plan with task times that scatter, and measure what comes off the line."""

import argparse
import json
from dataclasses import fields

from dashboard.commands import flags
from dashboard.wording import days
from mmal_core import Line, simulate
from mmal_core.files.plan_file import read_plan
from mmal_core.simulation import Conditions, Simulation


def declare(parser: argparse.ArgumentParser) -> None:
    flags.declare_input(parser)
    parser.add_argument(
        "--plan", metavar="RESULT.json", help="a saved result (default: today's stations, or a balance found first)"
    )
    for each in fields(Conditions):
        option = each.metadata["option"]
        choices = f": {'|'.join(option.choices)}" if option.choices else ""
        default = "" if each.default is None else f" (default: {each.default})"
        parser.add_argument(f"--{each.name.replace('_', '-')}", metavar="X", help=option.help + choices + default)
    parser.add_argument("--json", action="store_true", help="print the figures as JSON, and nothing else")


def run(arguments: argparse.Namespace) -> int:
    line = flags.read_input(arguments)
    given = {each.name: value for each in fields(Conditions) if (value := getattr(arguments, each.name)) is not None}
    simulation = simulate(line, read_plan(arguments.plan) if arguments.plan else None, **given)
    print(json.dumps(simulation.to_dict()) if arguments.json else as_text(simulation, line))
    return 0


def as_text(simulation: Simulation, line: Line) -> str:
    columns = {"working": "Working", "blocked": "Blocked", "starved": "Starved", "overruns": "Overruns"}
    if simulation.metrics["stops"]:
        columns["stops"] = "Of stops"
    lines = [*days.findings(simulation, line), days.method(simulation), simulation.message]
    lines = [*filter(None, lines), "", "Station" + "".join(f"{title:>10}" for title in columns.values())]
    for row in simulation.tables["stations"]:
        lines.append(f"{row['station']:>7}" + "".join(f"{row[column]:>10.1%}" for column in columns))
    return "\n".join(lines)
