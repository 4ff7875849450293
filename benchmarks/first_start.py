"""From the very first `mmal` to a solved chart in the browser, with no kernel compiled yet."""

import os
import tempfile
import time
from pathlib import Path

from benchmarks.driver import chromium, serving
from benchmarks.tools import table, wait_for_compiler


def first_chart(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page, started = browser.new_page(), time.perf_counter()
        with serving(Path(folder), MMAL_CACHE_DIR=folder) as server:
            page.goto(server.url)
            page.get_by_text("Proved optimal").first.wait_for()
            page.locator(".stVegaLiteChart svg").get_by_text("Cycle 82 s").wait_for()
            chart = time.perf_counter() - started
            wait_for_compiler(os.environ | {"MMAL_CACHE_DIR": folder})
            table(["Solved chart (s)", "All kernels compiled (s)"], [[chart, time.perf_counter() - started]])


PARTS = {"first_chart": first_chart}
