"""Reports stand alone in each format, and keep the users' names as plain text."""

import io
import re
import zipfile

import openpyxl
import pypdf
import pytest
from oracle.lines import AWKWARD
from oracle.results import awkward_result

from dashboard.report.files import report_files


@pytest.fixture(scope="module")
def files():
    return report_files({"=1+1": awkward_result("balance"), AWKWARD[0]: awkward_result("walking")})


def test_html_needs_nothing_else(files):
    html = files[".html"].decode()
    assert "<script" not in html and "&lt;script&gt;" in html and "Work sheet: station 2" in html
    assert all(link.startswith(("#", "data:image/svg")) for link in re.findall(r'(?:src|href)="([^"]*)', html))


def test_pdf_keeps_names_and_its_pictures_are_vectors(files):
    pages = pypdf.PdfReader(io.BytesIO(files[".pdf"])).pages
    text = " ".join(page.extract_text() for page in pages)
    assert all(own in text for own in ("**x**", "a.b[0]", "Сборка", "Proved optimal", "Precedence diagram"))
    assert not any(page.images for page in pages)


def test_no_name_becomes_a_formula_and_the_zip_has_both_kinds(files):
    book = openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))
    formulas = [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert formulas and not any(name in formula for formula in formulas for name in ("=1+1", *AWKWARD) if len(name) > 3)
    assert "2 Station 2" in book.sheetnames
    names = zipfile.ZipFile(io.BytesIO(files[".zip"])).namelist()
    assert {name[:-3] for name in names if name.endswith("svg")} == {
        name[:-3] for name in names if name.endswith("png")
    }
