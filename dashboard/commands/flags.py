"""The flags that several commands share."""

import argparse
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from mmal_core import InputError, Line
from mmal_core.files.importing.corrections import ROLES, Corrections
from mmal_core.files.importing.preview import layout_of, summary_of
from mmal_core.files.orders_file import with_orders
from mmal_core.files.plan_file import read_plan
from mmal_core.files.reading import read_sources, source_of
from mmal_core.registry import PROBLEMS, settings_class
from mmal_core.settings import Settings, as_text, make, options_of


def declare_input(
    parser: argparse.ArgumentParser,
    what: str = "a spreadsheet, a line file or an example's name",
    required: bool = True,
) -> None:
    parser.add_argument(
        "files", nargs="+" if required else "*", metavar="FILE", help=f"{what}; more files may hold its arcs or demand"
    )
    parser.add_argument("--orders", metavar="FILE", help="a spreadsheet of a day's orders, in place of the line's")
    group = parser.add_argument_group("corrections", "For a spreadsheet that is not understood as meant.")
    group.add_argument("--sheet", metavar="NAME", help="the sheet with the tasks")
    group.add_argument("--range", metavar="CELLS", help="the table with its header, as in B3:F40, or B3:F to its end")
    group.add_argument("--transpose", action="store_true", default=None, help="each task is a column")
    group.add_argument("--header-row", type=int, metavar="N", help="counting from 1; 0 for none")
    roles = f"by header or letter, and as often as needed; the roles are {', '.join(ROLES)}"
    group.add_argument("--column", action="append", default=[], metavar="COLUMN=ROLE", help=roles)
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")


def read_input(arguments: argparse.Namespace, to: TextIO | None = None) -> Line:
    """What was understood of a spreadsheet goes to standard error, unless `to` is given."""
    columns = {
        name: role.strip().lower().replace("-", "_")
        for name, _, role in (own.rpartition("=") for own in arguments.column)
    }
    corrections = Corrections(
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        columns=columns,
        decimal=arguments.decimal,
        encoding=arguments.encoding,
        range=arguments.range,
        transpose=arguments.transpose,
    )
    reading = read_sources([source_of(path) for path in arguments.files], corrections)
    if reading.line and (reading.understood.roles or to):
        print(f"Read {summary_of(reading.line)}", *layout_of(reading.understood), sep="\n", file=to or sys.stderr)
    if not reading.line:
        raise reading.error or InputError("Name a file to read.")
    for note in reading.understood.notes:
        print(f"Note: {note}", file=to or sys.stderr)
    if not arguments.orders:
        return reading.line
    line, sentences = with_orders(reading.line, *source_of(arguments.orders))
    print(*sentences, sep="\n", file=to or sys.stderr)
    return line


def declare_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--problem", default=next(iter(PROBLEMS)), metavar="NAME", help=f"{', '.join(PROBLEMS)} (default: %(default)s)"
    )
    meanings: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for problem, kind in PROBLEMS.items():
        for name, option in options_of(kind).items():
            default = getattr(kind, name)
            text = "|".join(option.choices) if name == "method" else option.help
            text += f": {'|'.join(option.choices)}" if option.choices and name != "method" else ""
            text += f" (default: {as_text(default)})" if default is not None and not option.choices else ""
            meanings[name][text].append(problem)
    group = parser.add_argument_group("settings", "Of several choices, the first is the default.")
    for name, texts in meanings.items():
        help = "; ".join(
            text if len(own) == len(PROBLEMS) else f"[{', '.join(own)}] {text}" for text, own in texts.items()
        )
        group.add_argument(
            f"--{name.replace('_', '-')}", dest=f"setting_{name}", metavar="X", help=help.replace("%", "%%")
        )


def read_settings(arguments: argparse.Namespace) -> Settings:
    given = {
        name: value for name, value in vars(arguments).items() if name.startswith("setting_") and value is not None
    }
    if "setting_plan" in given:
        given["setting_plan"] = read_plan(given["setting_plan"])
    return make(settings_class(arguments.problem), {name.removeprefix("setting_"): v for name, v in given.items()})


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl+C ends the work early and keeps what has been found."""
    stop = threading.Event()
    former = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, former)
