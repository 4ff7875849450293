"""Someone at a browser. Script errors, tracebacks and requests to other hosts are collected as faults."""

import json
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.driver import settle
from dashboard.sitemap import PAGES


class User:
    def __init__(self, browser, server, size=(1366, 768), theme="light"):
        self.url, self.faults = server.url, []
        self.context = browser.new_context(
            viewport=dict(zip(("width", "height"), size)),
            color_scheme=theme,
            reduced_motion="reduce",
            permissions=["clipboard-read", "clipboard-write"],
        )
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.context.on("request", self._check_address)
        self.page = self.context.new_page()

    def _check_address(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            self.faults.append(request.url)

    def wait(self, solved=False):
        settle(self.page, solved)
        self.faults += self.page.get_by_test_id("stException").all_inner_texts()

    def open(self, path, solved=False):
        self.page.goto(f"{self.url}/{path}")
        self.wait(solved)

    def go_to(self, title):
        if section := next(page.section for page in PAGES.values() if page.title == title):
            self.page.get_by_test_id("stTopNavSection").get_by_text(section).filter(visible=True).click()
        links = self.page.locator("[data-testid=stTopNavLink], [data-testid=stTopNavDropdownLink]")
        links.get_by_text(title, exact=True).filter(visible=True).click()
        expect(self.page.locator("h1")).to_have_text(title)
        self.wait()

    def click(self, text):
        self.page.locator("button, [role=tab], label").get_by_text(text, exact=True).filter(visible=True).last.click()
        self.wait()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def reads(self, headline):
        expect(self.page.locator(".st-key-headline h3")).to_contain_text(headline)

    def slide(self, label, steps):
        self.page.get_by_role("slider", name=label).focus()
        for _ in range(abs(steps)):
            self.page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
        self.wait()

    def download(self, text):
        with self.page.expect_download(timeout=90_000) as started:
            self.page.locator("button").get_by_text(text, exact=True).filter(visible=True).first.click()
        return Path(started.value.path()).read_bytes()

    def upload(self, *files):
        self.click("Open a file")
        self.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(files)
        self.sees("Understood:")
        self.wait()

    def line(self):
        """As the Line page saves it."""
        self.click("Save as")
        content = json.loads(self.download("Line file (.json)"))
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_test_id("stPopoverBody").filter(visible=True)).to_have_count(0)
        return content

    def select_cell(self, row, column):
        table = self.page.get_by_test_id("stDataFrame").filter(visible=True).first
        table.scroll_into_view_if_needed()
        table.hover(position=(place := {"x": 60, "y": 52 + 35 * row}))
        self.page.wait_for_timeout(200)
        table.click(position=place, delay=100)
        self.page.wait_for_timeout(200)
        for _ in range(column):
            self.page.keyboard.press("ArrowRight", delay=60)

    def type_cell(self, text):
        """Then the cell below is selected."""
        self.page.keyboard.press("Enter")
        box = self.page.locator("textarea.gdg-input")
        box.fill(text)
        box.press("Enter")
        expect(box).to_have_count(0)
        self.page.wait_for_timeout(80)

    def place_of(self, *tasks):
        """On the screen, midway between these tasks of the diagram."""
        canvas = self.page.get_by_label("Precedence diagram", exact=True)
        canvas.scroll_into_view_if_needed()
        box, script = canvas.bounding_box(), "(own, id) => own.network.canvasToDOM(own.network.getPosition(id))"
        points = [canvas.evaluate(script, task) for task in tasks]
        return [box[axis] + sum(point[axis] for point in points) / len(points) for axis in "xy"]

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=5)
        self.page.mouse.up()
        self.wait()

    def draw_arc(self, before, after):
        self.drag(self.place_of(before), self.place_of(after))

    def delete_arc(self, before, after):
        self.page.mouse.click(*self.place_of(before, after))
        self.page.get_by_role("button", name="Delete arc").click()
        self.wait()

    def card(self, task):
        return self.page.locator(f'.task[data-task="{task}"]')

    def save_scenario(self, name):
        self.click("Save scenario")
        self.page.get_by_role("textbox", name="Name").fill(name)
        self.click("Save")
