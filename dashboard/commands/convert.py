"""Convert any readable input to .json, .xlsx, .csv or .alb."""

import argparse
import sys

from dashboard.commands import flags
from mmal_core.files.converting import save


def declare(parser: argparse.ArgumentParser) -> None:
    flags.declare_input(parser)
    parser.add_argument("out", metavar="OUT", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    if lost := save(flags.read_input(arguments, sys.stdout), arguments.out):
        print(f"Note: {lost}")
    print(f"Wrote {arguments.out}.")
    return 0
