"""Start the dashboard."""

import argparse
import contextlib
import os
import re
import socket
import sys
import webbrowser
from pathlib import Path

from dashboard.server import admission, deployment
from dashboard.sitemap import HOME
from mmal_core import InputError
from mmal_core.engine.pool import POOL
from mmal_core.engine.processes import POLITE
from mmal_core.exact import number, whole

_FIRST_PORT = 8501
_EVERY_ADDRESS = ("0.0.0.0", "::")


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="serve others at this address, each in a private workspace (default: only you)")
    parser.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="answer to this name too, such as a proxy's"
    )
    parser.add_argument("--port", type=int, help=f"default: the first free one from {_FIRST_PORT}")
    parser.add_argument("--max-seconds", type=float, help="cap on each solve (default: 30 with --host, else 3600)")
    parser.add_argument("--data-dir", type=Path, help="where workspaces are kept (default: your data folder)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _free_port(host: str, wanted: int | None) -> int:
    for port in [whole(wanted, "The port", 1, 65535)] if wanted is not None else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
        except OSError as error:
            reason = error.strerror
    raise InputError(f"Cannot listen on {host}, port {wanted or _FIRST_PORT}: {reason}.")


def _allowed_name(given: str) -> str:
    """People paste a whole address as readily as a name."""
    address = given.strip().split("://")[-1].rstrip("/")
    name = admission.host_name(address) or admission.host_name(f"[{address}]")
    if not re.fullmatch(r"[\w.:-]+", name, re.ASCII):
        raise InputError(f"--allow-host takes one host name, such as mmal.example.org, not “{given}”.")
    return name


def _address(host: str, port: int) -> str:
    name = socket.gethostname() if host in _EVERY_ADDRESS else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"


def _pass_on(arguments: argparse.Namespace) -> None:
    """To the app and the workers, through the environment."""
    names = [_allowed_name(given) for given in arguments.allow_host]
    if arguments.max_seconds is not None:
        os.environ[deployment.MAX_SECONDS] = str(max(0.1, number(arguments.max_seconds, "The cap", positive=True)))
    if arguments.host:
        os.environ[deployment.SHARED] = "1"
    if names and arguments.host:
        names.append((socket.gethostname() if arguments.host in _EVERY_ADDRESS else arguments.host).lower())
    if names:
        os.environ[deployment.ALLOWED_HOSTS] = " ".join(names)
    os.environ[deployment.DATA_DIR] = str((arguments.data_dir or deployment.data_dir()).absolute())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ[POLITE] = "1"


def run(arguments: argparse.Namespace) -> int:
    host = arguments.host or "127.0.0.1"
    port = _free_port(host, arguments.port)
    _pass_on(arguments)
    POOL.warm(2)

    def announce() -> None:
        print(f"mmal is at {_address(host, port)} (Ctrl+C stops it).", flush=True)
        if sys.stdout.isatty() and not arguments.host and not arguments.no_browser:
            webbrowser.open(_address(host, port))

    from dashboard.server.launch import launch  # Streamlit takes a while to load

    with contextlib.suppress(KeyboardInterrupt):
        launch(host, port, HOME, announce)
    return 0
