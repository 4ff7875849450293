"""The `mmal` command. Exit status: 0 success, 1 no plan or a failed check, 2 bad input."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from dashboard.commands import check, convert, doctor, report, serve, simulate, solve, sweep
from mmal_core import InputError


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        "mmal", description="Design mixed-model assembly lines. Without a command, starts the dashboard."
    )
    top.add_argument("--version", action="version", version=f"mmal {version('mmal')}")
    serve.declare(top)
    commands = top.add_subparsers(metavar="COMMAND")
    for command in (solve, simulate, check, convert, sweep, report, doctor):
        name = command.__name__.rpartition(".")[2]
        subparser = commands.add_parser(name, help=command.__doc__, description=command.__doc__, allow_abbrev=False)
        command.declare(subparser)
        subparser.set_defaults(run=command.run)
    top.set_defaults(run=serve.run)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # names in scripts that the console lacks
    arguments = parser().parse_args(argv)
    try:
        return arguments.run(arguments)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
