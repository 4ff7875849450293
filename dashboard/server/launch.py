"""Runs the app in Streamlit's server, behind the gate and without its questions to the internet."""

import os
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from streamlit import net_util

from dashboard.server import deployment
from dashboard.server.gate import Gate


def _keep_offline() -> None:
    """Streamlit looks up this machine's addresses for its greeting, and again when a foreign page connects.

    No option turns the second off.
    """
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    net_util.get_internal_ip = lambda: None


def launch(host: str, port: int, home: Path, on_ready: Callable[[], None]) -> None:
    """Returns when the server is stopped."""

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        threading.Timer(0.1, on_ready).start()  # the port opens as soon as this yields
        yield

    _keep_offline()
    os.chdir(home)  # Streamlit reads its settings and theme from the working directory
    threading.Thread(target=import_module, args=["dashboard.server.libraries"], daemon=True).start()
    options = {
        "server.address": host,
        "server.port": port,
        "logger.hideWelcomeMessage": True,
    }
    if names := deployment.allowed_hosts():  # for a proxy that puts its own target in the Host header
        hosts = [f"[{name}]" if ":" in name else name for name in names]
        options["server.corsAllowedOrigins"] = [f"https://{host}" for host in hosts]
    app = st.App(Path(__file__).parents[1] / "app.py", middleware=[Middleware(Gate)], lifespan=lifespan)
    app.run(config=options)
