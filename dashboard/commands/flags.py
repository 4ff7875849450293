"""The flags that several commands share."""

import argparse
import signal
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from mmal_core import Line, read
from mmal_core.registry import PROBLEMS, settings_class
from mmal_core.settings import Settings, as_text, make, options_of


def declare_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a line file, or an example's name")


def read_input(arguments: argparse.Namespace) -> Line:
    return read(*arguments.files)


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
