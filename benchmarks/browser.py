"""In Chromium: from releasing a slider to the new answer, on the BMW line and on a plant's line of 140 tasks."""

import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.driver import chromium, serving, settle
from benchmarks.tools import compiled_versions, peak_memory, table
from dashboard.server import deployment
from dashboard.sitemap import PAGES, page_file
from dashboard.workspace.document import Document
from dashboard.workspace.storage import Workspace
from mmal_core import read

MOVES = 25
PLANT_MOVES = 4  # more would take the cycle below what some problems can do
PLANT_PAGES = "overview", "balance", "phev-workers", "task-assignment", "conveyor", "two-sided", "smoothing"
_WARMING_MS = 3000  # for the server's workers to start
# The address is written at the end of a run, so by then a previous answer is marked as such.
_ANSWERED = """(before) => location.href !== before && document.querySelector('.st-key-headline h3')
  && !document.querySelector('.st-key-status').textContent.includes('Updating')"""
_SHOWN = """() => document.querySelector('.stVegaLiteChart svg')
  && document.querySelector('.st-key-headline h3')?.textContent.includes('saves nothing') === false"""
_DRAWN = """(cycle) => [...document.querySelectorAll('.stVegaLiteChart')]
  .some(chart => chart.textContent.includes(`Cycle ${cycle} s`))"""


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


def _stored_engine_line(data: Path, folder: Path) -> str:
    document = Document.of(read(data / "plant" / "engine.json"))
    document.save(Workspace(folder, deployment.PERSONAL))
    return document.id


def _step(page: Page, path: str) -> float:
    """Seconds from a key on the page's first slider to an answer for its new value."""
    first = page.get_by_role("slider").nth(1 if path == "smoothing" else 0)  # there, the one of stations
    before = page.url
    started = time.perf_counter()
    first.press("ArrowLeft")
    page.wait_for_function(_ANSWERED, arg=before, timeout=20_000)
    return time.perf_counter() - started


def plant(data: Path) -> None:
    header = ["Page", "Version", "All solves ended (s)", "Slider to a valid plan, median (s)", "Slowest (s)"]
    table(header, _pages(data))


def _pages(data: Path) -> Iterator[list]:
    environments = compiled_versions()
    for path in PLANT_PAGES:
        for version, environment in environments.items():
            if Path(environment["PYTHONPATH"], "pages", page_file(path).name).exists():
                yield [path, version, *_plant_page(data, path, environment)]


def _plant_page(data: Path, path: str, environment: dict[str, str]) -> list[float]:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        line = _stored_engine_line(data, Path(folder))
        with serving(Path(folder), **environment) as server:
            page = browser.new_page()
            page.goto(f"{server.url}/line?line={line}")
            settle(page)
            page.wait_for_timeout(_WARMING_MS)
            started = time.perf_counter()
            page.goto(f"{server.url}/{path}?line={line}")
            settle(page, seconds=300)
            settled = time.perf_counter() - started
            seconds = []
            for _ in range(PLANT_MOVES):  # downwards, so that the plan on the screen may not fit any more
                seconds.append(_step(page, path))
                page.wait_for_timeout(1000)
            assert line in page.url  # or the stored line was not opened
            return [settled, statistics.median(seconds), max(seconds)]


def flagship(data: Path) -> None:
    table(["Page", "Answer and chart (s)", "All solves ended (s)"], _flagship_pages())


def _flagship_pages() -> Iterator[list]:
    """The first example at its own settings. Each page is reached by its link in the navigation, on a warm server."""
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for path in (*PLANT_PAGES, "day"):
            page.goto(f"{server.url}/line")
            settle(page)
            page.wait_for_timeout(_WARMING_MS)
            if section := PAGES[path].section:
                page.get_by_test_id("stTopNavSection").get_by_text(section).filter(visible=True).click()
            links = page.locator("[data-testid=stTopNavLink], [data-testid=stTopNavDropdownLink]")
            link = links.get_by_text(PAGES[path].title, exact=True).filter(visible=True)
            started = time.perf_counter()
            link.click()
            page.wait_for_function(_SHOWN, timeout=60_000)
            shown = time.perf_counter() - started
            settle(page, seconds=300)
            yield [path, shown, time.perf_counter() - started]


PARTS = {"slider": slider, "plant": plant, "flagship": flagship}
