import csv
import io
import re
import struct
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from oracle.lines import AWKWARD, awkward_line
from vl_convert import vegalite_to_vega

from dashboard import comparing, notebook, wording
from dashboard.charts.export import export, specification
from dashboard.report.files import report_files
from dashboard.solving.variants import never_worse
from mmal_core import Balance, Conveyor, Floating, Smoothing, TwoSided, Walking, read, solve

SETTINGS = [
    Balance(),
    Floating(),
    Walking(stations=2, assignment="model", time_limit=2),
    Conveyor(assignment="unit", time_limit=2),
    TwoSided(stations=1, time_limit=2),
    Smoothing(stations=2, time_limit=2),
]


@pytest.fixture(scope="module")
def results():
    return {own.problem: solve(awkward_line(), own) for own in SETTINGS}


@pytest.fixture(scope="module")
def files(results):
    return report_files({"=1+1": results["balance"], AWKWARD[0]: results["walking"]})


@pytest.mark.parametrize("problem", [own.problem for own in SETTINGS])
def test_every_chart_is_valid_and_exports(results, problem):
    for chart in notebook.charts(results[problem]).values():
        assert vegalite_to_vega(specification(chart)) == vegalite_to_vega(chart.to_dict())
        picture = ElementTree.fromstring(export(chart, "svg"))
        assert not [node for node in picture.iter() if node.tag.endswith("script")]
        rows = list(csv.reader(io.StringIO(export(chart, "csv").decode("utf-8-sig"))))
        assert len(rows) > 1 and not any(cell.startswith("=") for row in rows for cell in row)
    assert "<script>" not in results[problem]._repr_html_()


def test_png_has_300_dpi_and_pdf_is_one_page(results):
    chart = notebook.chart(results["balance"])
    png = export(chart, "png")
    assert round(struct.unpack(">I", png[png.index(b"pHYs") + 4 :][:4])[0] * 0.0254) == 300
    assert len(pypdf.PdfReader(io.BytesIO(export(chart, "pdf"))).pages) == 1


def test_html_needs_nothing_else(files):
    html = files[".html"].decode()
    assert "<script" not in html and "&lt;script&gt;" in html and "Work sheet: station 2" in html
    assert all(link.startswith(("#", "data:image/svg")) for link in re.findall(r'(?:src|href)="([^"]*)', html))


def test_pdf_keeps_names_and_its_pictures_are_vectors(files):
    pages = pypdf.PdfReader(io.BytesIO(files[".pdf"])).pages
    text = " ".join(page.extract_text() for page in pages)
    assert all(own in text for own in ("**x**", "a.b[0]", "Сборка", "Proved optimal", "Precedence diagram"))
    assert not any(page.images for page in pages)


def test_the_workbook_has_no_formula_and_the_zip_has_both_kinds(files):
    book = openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))
    assert "f" not in {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    assert "2 Station 2" in book.sheetnames
    names = zipfile.ZipFile(io.BytesIO(files[".zip"])).namelist()
    assert {name[:-3] for name in names if name.endswith("svg")} == {
        name[:-3] for name in names if name.endswith("png")
    }


def test_only_like_objectives_are_ranked(results):
    assert comparing.verdicts(results) == [
        "Objectives of different problems measure different things, so they are not ranked."
    ]
    pair = {name: solve(read("p16"), Balance(cycle_time=cycle)) for name, cycle in (("Fast", 5), ("Slow", 12))}
    assert "lowest in “Slow”" in comparing.verdicts(pair)[0]
    assert comparing.differing_settings(pair)[1:] == [["Cycle time", "5", "12"]]
    assert all(fast != slow for _, fast, slow in comparing.moved_tasks(pair))


def test_a_saving_is_never_an_accident_of_the_searches():
    line, order = read("conveyor-7"), {"model": ["fixed"]}
    fixed, free = (solve(line, Conveyor(assignment=kind)) for kind in ("fixed", "model"))

    def costs(fixed, free):
        return [own.objective for own in never_worse({"fixed": fixed, "model": free}, order).values()]

    assert costs(fixed, free) == [1033.61, 856.22]
    assert costs(fixed, replace(free, objective=2000)) == [1033.61, 1033.61]
    assert costs(replace(fixed, objective=2000), free) == [2000, 856.22]
    assert costs(replace(fixed, objective=2000), replace(fixed, settings=free.settings)) == [1033.61, 1033.61]


@pytest.mark.parametrize(
    ("workers", "words"),
    [
        ([5, 6, 6], "of 20%."),
        ([6.5, 5, 6], "of 30%."),
        ([5, 6.5, 6], "20% (not proved)"),
        ([5, 5], "up to a PHEV share of 20%"),
    ],
)
def test_the_next_step_passes_over_a_rise_that_does_not_last(workers, words):
    points = [
        {"x": 10 * place, "y": int(y), "status": "optimal" if y == int(y) else "feasible"}
        for place, y in enumerate(workers, 1)
    ]
    assert words in wording.next_worker(points, 0, 5)
    assert wording.next_worker(points, 0, 5, searching=True).startswith("Looking for")
