"""In Chromium: from releasing a slider to the new chart, on the BMW line."""

import random
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.driver import chromium, serving, settle
from benchmarks.tools import peak_memory, table

MOVES = 25
_DRAWN = """(cycle) => document.querySelector('.stVegaLiteChart')?.textContent.includes(`Cycle ${cycle} s`)"""


def _drag_to(page: Page, cycle: int) -> float:
    slider = page.get_by_role("slider", name="Cycle time")
    low, high, now = (float(slider.get_attribute(name) or 0) for name in ("min", "max", "value"))
    thumb, track = slider.locator("../..").bounding_box(), page.get_by_test_id("stSlider").first.bounding_box()
    assert thumb and track
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (cycle - now) / (high - low) * track["width"], y, steps=3)
    reached, released = slider.input_value(), time.perf_counter()
    assert float(reached) != now
    page.mouse.up()
    page.wait_for_function(_DRAWN, arg=reached)
    return time.perf_counter() - released


def slider(data: Path) -> None:
    rows = []
    for path in ("phev-workers", "balance"):
        with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, chromium() as browser:
            page, seconds = browser.new_page(), []
            with peak_memory(server.process.pid) as peak:
                page.goto(f"{server.url}/{path}?line=bmw-p41")
                settle(page)
                for cycle in random.Random(0).sample(range(45, 145, 4), MOVES):  # none twice, so none is cached
                    seconds.append(_drag_to(page, cycle))
                    page.wait_for_timeout(1000)
            rows.append([path, MOVES, statistics.median(seconds), max(seconds), peak[0]])
    table(["Page", "Moves", "Median (s)", "Slowest (s)", "Server and workers (peak MB)"], rows)


PARTS = {"slider": slider}
