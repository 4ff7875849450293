"""An answer downloads as a report without being saved, and a chart under the title that was typed."""

import io

import pptx
import pypdf


def test_an_answer_and_its_chart_download(user):
    user.open("balance?line=p9", solved=True)
    first_page = pypdf.PdfReader(io.BytesIO(user.download("Report"))).pages[0].extract_text()
    assert "efficient" in first_page
    user.click("Download")
    user.page.get_by_role("textbox", name="Title").fill("Hall 3")
    user.page.keyboard.press("Enter")
    user.wait()
    assert b">Hall 3<" in user.download("SVG (vector)")
    (slide,) = pptx.Presentation(io.BytesIO(user.download("PowerPoint"))).slides
    assert any(shape.has_chart for shape in slide.shapes)


def test_the_overview_and_a_sweep_download_as_reports(user):
    user.open("overview?line=p9", solved=True)
    first_page = pypdf.PdfReader(io.BytesIO(user.download("Report"))).pages[0].extract_text()
    assert "Every model fits every station" in first_page and "What is and is not proved" in first_page
    user.open("sweep?line=p9&vary2=&cycle-time-values=4,9", solved=True)
    user.reads("Stations: from 2 (cycle time 9")
    user.click("Other formats")
    slides = pptx.Presentation(io.BytesIO(user.download("PowerPoint"))).slides
    assert slides[1].shapes.title.text.startswith("Stations: from 2")
    assert any(shape.has_chart for slide in slides for shape in slide.shapes)
