"""A chart as a file."""

import re
from typing import Any

import altair as alt

from dashboard.charts.style import Chart
from mmal_core.files.csv_text import to_csv

FORMATS = {"svg": "image/svg+xml", "png": "image/png", "pdf": "application/pdf", "csv": "text/csv"}
PPI = 300
_MOST_PIXELS = 60_000_000
_TYPES = {"Q": "quantitative", "N": "nominal", "O": "ordinal"}


def specification(chart: Chart) -> dict[str, Any]:
    """Vega-Lite JSON. `chart.to_dict()` takes longer than all the rest of a page, and would limit a shared server."""
    parts = dict(chart._kwds)
    return {"datasets": parts.pop("datasets"), "$schema": alt.SCHEMA_URL} | _plain(parts)


def _plain(part: Any) -> Any:
    if isinstance(part, list | tuple):
        return [_plain(each) for each in part]
    if isinstance(part, alt.SchemaBase):
        return _plain(part._args[0] if part._args else part._kwds)
    if not isinstance(part, dict):
        return part
    plain = {key: _plain(value) for key, value in part.items() if value is not alt.Undefined}
    if shorthand := plain.pop("shorthand", None):
        plain |= {"field": shorthand[:-2], "type": _TYPES[shorthand[-1]]}
    return plain


def export(chart: Chart, format: str) -> bytes:
    spec = specification(chart)
    if format == "csv":
        return to_csv([{k: v for k, v in row.items() if not k.startswith("_")} for row in spec["datasets"]["data"]])
    import vl_convert

    svg = vl_convert.vegalite_to_svg(spec | {"padding": 12}, allowed_base_urls=[])
    svg = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", svg)  # legal in a name, but not in XML
    if format == "svg":
        return svg.encode()
    return picture(svg, PPI) if format == "png" else vl_convert.svg_to_pdf(svg)


def size_of(svg: str) -> tuple[float, float]:
    size = re.search(r'width="([\d.]+)" height="([\d.]+)"', svg)
    assert size
    return float(size[1]), float(size[2])


def picture(svg: str, ppi: int) -> bytes:
    """As PNG. A huge diagram is drawn smaller, to keep within memory."""
    import vl_convert

    width, height = (side * ppi / 72 for side in size_of(svg))
    return vl_convert.svg_to_png(svg, scale=min(1, (_MOST_PIXELS / (width * height)) ** 0.5), ppi=ppi)


def file_name(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:80] or "mmal"
