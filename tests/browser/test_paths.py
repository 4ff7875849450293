"""What newcomers do first, from start to end."""

import io
import re
import zipfile
from pathlib import Path

import pypdf
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[1] / "files" / "samples"


def test_import_correct_balance_pin_and_report(user):
    user.open("")
    user.reads("workers")
    user.open("balance?line=bmw-p41")
    user.sees("Proved optimal")
    user.go_to("Line")
    user.upload(SAMPLES / "header-on-row-six.xlsx")
    user.sees("10 tasks, 1 model, 12 arcs; total time 420 s")
    user.click("Use this line")
    user.delete_arc("3", "4")
    user.sees("11 arcs")
    user.draw_arc("2", "4")
    user.sees("12 arcs")
    user.go_to("Balance")
    user.click("By hand")
    user.card("7").press("ArrowRight")
    user.wait()
    place = user.card("7").get_attribute("aria-label")
    user.card("7").press("p")
    user.wait()
    user.click("Solve the rest (1 pin)")
    user.reads("with 1 task pinned")
    user.sees("keeps every arc")
    expect(user.card("7")).to_have_attribute("aria-label", place)
    user.save_scenario("Seat pinned")
    user.go_to("Compare")
    files = zipfile.ZipFile(io.BytesIO(user.download("Report, all formats")))
    assert sorted(files.namelist()) == ["charts.zip", "report.html", "report.pdf", "report.pptx", "report.xlsx"]
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(files.read("report.pdf"))).pages)
    assert "Seat pinned" in text and "Work sheet: station 1" in text
    user.click("Open")
    user.reads("with 1 task pinned")


def test_find_the_share_that_needs_another_worker_then_compare_assignments(new_user, server):
    user = new_user(server, size=(1920, 1080), theme="dark")
    user.open("phev-workers?line=bmw-p41", solved=True)
    user.sees("Proved optimal")
    workers = int(user.page.locator(".st-key-headline h3").inner_text().split()[0])
    proved = user.page.get_by_text(re.compile(r"Another worker is needed .*%\.$"))
    share = int(re.search(r"(\d+)%", proved.inner_text(timeout=90_000))[1])
    user.slide("PHEV share", (share - 10) // 5 - 1)
    user.reads(re.compile(f"^{workers} workers.* {share - 5}% PHEVs"))
    user.slide("PHEV share", 1)
    user.reads(re.compile(f"^{workers + 1} workers.* {share}% PHEVs"))
    assert f"phev-share={share / 100}" in user.page.url
    user.click("Download")
    assert user.download("PNG (300 dpi)").startswith(b"\x89PNG")
    user.page.keyboard.press("Escape")
    user.go_to("Task assignment")
    user.reads("Model-dependent assignment saves")
    assert f"phev-share={share / 100}" in user.page.url
    user.click("Playback")
    user.page.get_by_role("button", name="Next takt").click()
    user.sees("Takt 2:")


def test_work_through_a_lesson(user):
    user.open("learn?line=p9")
    user.click("Next")
    assert "step=2" in user.page.url
    user.click("Lessons")
    expect(user.page.get_by_text("With the average load")).to_have_count(0)
    user.click("Open the exercise")
    user.reads("at a cycle of 82 s")
    average = user.page.locator(".st-key-headline h3").inner_text().split()[0]
    user.click("Peak")
    expect(user.page.locator(".st-key-headline h3")).not_to_contain_text(f"{average} stations")
    peak = user.page.locator(".st-key-headline h3").inner_text().split()[0]
    user.go_to("Learn")
    user.click("Show the answer")
    user.sees(re.compile(f"{average} stations suffice.* it takes {peak},"))


def test_a_sweep_cell_opens_its_plan(user):
    user.open("sweep?line=p9&problem=floating&cycle-time-values=5,6&phev-share-values=0.1,0.3", solved=True)
    user.page.get_by_test_id("stVegaLiteChart").first.click(position={"x": 200, "y": 25})
    user.sees("At cycle time 5, PHEV share 10%")
    user.click("Open on its page")
    user.reads("at a cycle of 5 and 10% PHEVs")


def test_dragging_a_task_shows_what_it_breaks(user):
    user.open("balance?line=p16&cycle-time=7&view=by-hand", solved=True)
    user.reads("3 stations")  # so each is all but full
    card, last = user.card("1").bounding_box(), user.page.locator(".station:not(.new)").last.bounding_box()
    user.drag((card["x"] + 20, card["y"] + 8), (last["x"] + 30, last["y"] + 30))
    expect(user.card("1")).to_have_class(re.compile("broken"))
    expect(user.page.locator(".station.over")).to_have_count(1)
    user.click("Undo")
    user.sees("keeps every arc")


def test_the_overview_comes_first_and_a_click_on_it_leads_to_a_page(user):
    user.open("")
    user.reads("workers")
    assert "/overview" in user.page.url and "line=car-trim" in user.page.url
    entries = user.page.locator("[data-testid=stTopNavLink], [data-testid=stTopNavSection]").filter(visible=True)
    assert {"Overview", "PHEV workers", "Task assignment"} <= set(entries.all_inner_texts()) and entries.count() <= 7
    box = user.page.get_by_test_id("stVegaLiteChart").bounding_box()
    assert box["y"] + box["height"] < 768
    user.open("overview?line=p9&time-limit=30")
    user.page.locator('.mark-symbol path[aria-label*="Floating"][aria-label*="(%): 40"]').click()
    expect(user.page.locator("h1")).to_have_text("PHEV workers")
    user.reads("40% PHEVs")
    user.click("Open this page's example")
    user.sees("41 tasks")


def test_a_click_on_the_map_of_savings_goes_there(user):
    user.open("task-assignment?line=gearboxes&view=where-it-pays&time-limit=30")
    user.reads("Model-dependent assignment saves")
    user.page.locator('.mark-rect path[aria-label*="(s): 50"][aria-label*="50%"]').first.click(
        position={"x": 5, "y": 5}
    )
    expect(user.page).to_have_url(re.compile(r"(?=.*cycle-time=50)(?=.*phev-share=0\.5)"))
