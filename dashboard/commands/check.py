"""Judge a saved result anew: its plan against the line's rules, and its figures against the plan."""

import argparse

from mmal_core import check, read
from mmal_core.files.result_file import read_result


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT.json", help="saved with mmal solve --save, or printed with --json")
    parser.add_argument("--line", metavar="FILE", help="the line to judge it on; needed for what --json printed")


def run(arguments: argparse.Namespace) -> int:
    result = read_result(arguments.result, read(arguments.line) if arguments.line else None)
    if faults := check(result):
        print(*faults, sep="\n")
        return 1
    print("The plan keeps every rule, and its figures are right." if result.has_plan else "The result holds no plan.")
    return 0
