"""Start the dashboard."""

import argparse
import os
import socket
import sys
import threading
import webbrowser
from importlib import import_module
from pathlib import Path

from dashboard.server import deployment
from dashboard.sitemap import HOME
from mmal_core import InputError
from mmal_core.engine.pool import POOL
from mmal_core.engine.processes import POLITE
from mmal_core.exact import number, whole

_FIRST_PORT = 8501


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="serve others at this address, each in a private workspace (default: only you)")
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


def run(arguments: argparse.Namespace) -> int:
    host = arguments.host or "127.0.0.1"
    port = _free_port(host, arguments.port)
    if arguments.host:
        os.environ[deployment.SHARED] = "1"
    if arguments.max_seconds is not None:
        os.environ[deployment.MAX_SECONDS] = str(max(0.1, number(arguments.max_seconds, "The cap", positive=True)))
    os.environ[deployment.DATA_DIR] = str((arguments.data_dir or deployment.data_dir()).absolute())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ[POLITE] = "1"
    POOL.warm(2)
    if sys.stdout.isatty() and not arguments.host and not arguments.no_browser:
        threading.Timer(2, webbrowser.open, [f"http://{host}:{port}"]).start()
    os.chdir(HOME)  # Streamlit reads its settings and theme from the working directory
    from streamlit.web import cli

    threading.Thread(target=import_module, args=["dashboard.server.libraries"], daemon=True).start()
    app = str(Path(__file__).parents[1] / "app.py")
    cli.main(["run", app, f"--server.address={host}", f"--server.port={port}"], standalone_mode=False)
    return 0
