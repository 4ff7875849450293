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
