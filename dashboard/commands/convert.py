"""Convert any readable input to .json, .xlsx, .csv or .alb."""

import argparse
import sys

from dashboard.commands import flags
from mmal_core.files.converting import save


def declare(parser: argparse.ArgumentParser) -> None:
    flags.declare_input(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    written, lost = save(flags.read_input(arguments, sys.stdout), arguments.out)
    if lost:
        print(f"Note: {lost}")
    print(f"Wrote {written}.")
    return 0
