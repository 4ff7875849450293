"""Guards the guide's three paths, each from its start to the file that is handed in."""

import io
import re

import pptx
import pypdf
from playwright.sync_api import expect

TIME_STUDY = """Time study: polo shirt,,,,,,,
Takt time (s),40,,,,,,
No,Operation,After,Obs 1 (s),Obs 2 (s),Obs 3 (s),Rating,Allowance
1,Join shoulders,,29,30,31,100%,10%
2,Attach collar,1,59,60,61,100%,10%
3,Set sleeves,2,30,32,34,100%,10%
4,Close sides,3,24,25,26,100%,10%
5,Hem bottom,4,19,20,21,100%,10%
"""


def pages_of(pdf):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def test_from_a_time_study_to_parallel_operators_an_absence_and_work_sheets(user, tmp_path):
    (file := tmp_path / "polo.csv").write_text(TIME_STUDY)
    user.open("line")
    user.upload(file)
    user.sees("5 tasks, 1 model, 4 arcs; total time 183.7 s")
    user.click("Use this line")
    user.go_to("Balance")
    user.sees("Task 2 takes 66 s")
    user.page.get_by_role("button", name=re.compile("^Allow .*operators")).click()
    user.reads("6 operators")
    user.go_to("People")
    user.page.get_by_role("button", name=re.compile("^Start with 5 people")).click()
    user.reads("66 s")
    for absent in ("Operator 1", "Operator 2"):
        user.page.locator("[class*=st-key-absent]").get_by_text(absent, exact=True).click()
        user.wait()
    user.reads("84.7 s")
    user.wait(solved=True)
    sheets = [page for page in pages_of(user.download("Report")) if re.match("Work sheet", page)]
    assert sorted(re.search(r"Operator \d", sheet)[0] for sheet in sheets) == ["Operator 3", "Operator 4", "Operator 5"]
    assert sum("Attach collar" in sheet for sheet in sheets) == 1


def test_from_a_line_with_options_to_a_balance_under_limits_a_days_order_and_slides(user):
    user.open("balance?line=cars-day&time-limit=2")
    user.reads("overrun")
    user.page.get_by_text("Parallel work, peaks and U").click()
    user.page.get_by_role("spinbutton", name="Peak limit").fill("1.3")
    user.page.keyboard.press("Enter")
    expect(user.page).to_have_url(re.compile("peak-limit=1.3"))
    user.wait(solved=True)
    stations = re.match(r"\d+", user.page.locator(".st-key-headline h3").inner_text())[0]
    user.click("Try it on a day")
    expect(user.page.locator("h1")).to_have_text("Day")
    user.reads("of 240 units")
    user.sees(f"{stations} workers at a cycle")
    user.wait(solved=True)
    user.click("Other formats")
    slides = pptx.Presentation(io.BytesIO(user.download("PowerPoint"))).slides
    shapes = [shape for slide in slides for shape in slide.shapes]
    assert any("of 240 units" in shape.text_frame.text for shape in shapes if shape.has_text_frame)
    assert any(shape.has_chart for shape in shapes)


def test_from_fixed_against_model_dependent_over_the_phev_share_to_a_chart_in_a_report(user):
    user.open("?line=gearboxes")
    user.go_to("Task assignment")
    user.reads("Model-dependent assignment saves")
    user.click("What if")
    user.click("PHEV share")
    user.sees(title := "Cost against PHEV share")
    text = " ".join(" ".join(pages_of(user.download("Report"))).split())
    assert title in text and "Model-dependent assignment saves" in text
