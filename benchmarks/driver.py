"""Starts the dashboard on loopback and drives it in Chromium. The browser tests use this too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
)
CHROMIUM = next(filter(None, map(shutil.which, _BROWSERS)), None)
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_AT_REST = """(solved) => {
  const busy = document.querySelector('.stApp')?.dataset.testScriptState !== 'notRunning'
    || !document.querySelector('h1')
    || document.querySelector('[data-testid=stSkeleton], [data-stale=true]' + (solved ? ', .st-key-stop' : ''));
  if (busy || !window.calmSince) window.calmSince = performance.now();
  return performance.now() - window.calmSince > 450 && !(window.calmSince = 0);
}"""


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen
    port: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(
    folder: Path, *flags: str, command: Sequence[str] = (sys.executable, "-m", "dashboard"), **environment: str
) -> Iterator[Server]:
    """Runs in `folder`, and keeps its workspaces and server.log there."""
    port = free_port()
    with (folder / "server.log").open("ab") as log:
        arguments = [*command, "--port", str(port), "--data-dir", str(folder), *flags]
        process = subprocess.Popen(arguments, cwd=folder, env=os.environ | environment, stdout=log, stderr=log)
    try:
        while process.poll() is None:
            with socket.socket() as probe:
                if not probe.connect_ex(("127.0.0.1", port)):
                    break
            time.sleep(0.05)
        else:
            raise RuntimeError((folder / "server.log").read_text())
        yield Server(process, port)
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


def settle(page: Page, solved: bool = True, seconds: float = 90) -> None:
    """Wait until the page has been drawn and, if `solved`, until its solves have ended."""
    page.wait_for_function(_AT_REST, arg=solved, timeout=1000 * seconds, polling=50)
