"""Every chart of every problem is valid, and exports with the users' names as plain text."""

import csv
import io
import struct
from xml.etree import ElementTree

import pypdf
import pytest
from oracle.results import awkward_result
from vl_convert import vegalite_to_vega

from dashboard import notebook
from dashboard.charts.export import export, specification
from mmal_core.registry import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_chart_is_valid_and_exports(problem):
    for chart in notebook.charts(awkward_result(problem)).values():
        assert vegalite_to_vega(specification(chart)) == vegalite_to_vega(chart.to_dict())
        picture = ElementTree.fromstring(export(chart, "svg"))
        assert not [node for node in picture.iter() if node.tag.endswith("script")]
        rows = list(csv.reader(io.StringIO(export(chart, "csv").decode("utf-8-sig"))))
        assert len(rows) > 1 and not any(cell.startswith("=") for row in rows for cell in row)
    assert "<script>" not in awkward_result(problem)._repr_html_()


def test_png_has_300_dpi_and_pdf_is_one_page():
    chart = notebook.chart(awkward_result("balance"))
    png = export(chart, "png")
    assert round(struct.unpack(">I", png[png.index(b"pHYs") + 4 :][:4])[0] * 0.0254) == 300
    assert len(pypdf.PdfReader(io.BytesIO(export(chart, "pdf"))).pages) == 1
