"""A chart as a file."""

import json
import re
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import altair as alt

from dashboard.charts.forms import Size, forms_of
from dashboard.charts.greys import in_grey, with_grey_scales
from dashboard.charts.sizing import PADDING, Spec, laid_out
from dashboard.charts.style import Chart, title_of
from mmal_core.files.csv_text import to_csv

PPI = 300
_MOST_PIXELS = 60_000_000
_TYPES = {"Q": "quantitative", "N": "nominal", "O": "ordinal"}
_SIZE = re.compile(r'width="([\d.]+)" height="([\d.]+)"')
_USUAL_MARGINS = 80  # pixels beside the plot
_NARROWEST_PLOT = 90
_CLOSE_ENOUGH = 0.05  # of the width
_ATTEMPTS = 4
_PAGES = b"""
#set page(width: auto, height: auto, margin: 0pt)
#for part in json(bytes(sys.inputs.pages)) { page(image(bytes(part.svg), format: "svg", width: part.width * 1pt)) }
"""


@dataclass(frozen=True)
class Look:
    """None keeps the chart's own title or size. An empty title leaves it out."""

    title: str | None = None
    size: Size | None = None
    grey: bool = False


_AS_IT_IS = Look()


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


def export(chart: Chart, format: str, look: Look = _AS_IT_IS) -> bytes:
    """A chart that is too long for the size becomes several pages of a PDF, or one tall picture."""
    if format == "csv":
        rows = specification(chart)["datasets"]["data"]
        return to_csv([{key: value for key, value in row.items() if not key.startswith("_")} for row in rows])
    import vl_convert

    pages = drawings(chart, look)
    points = look.size.points if look.size else 1
    if format == "pdf" and len(pages) > 1:
        return _pdf_pages(pages, points)
    svg = _scaled(_one_below_another(pages), points, "pt" if look.size and format == "svg" else "")
    if format == "svg":
        return svg.encode()
    return picture(svg, PPI) if format == "png" else vl_convert.svg_to_pdf(svg)


def drawings(chart: Chart, look: Look = _AS_IT_IS, first_only: bool = False) -> list[str]:
    """As SVG, one for each page."""
    split = forms_of(chart).pages
    pages = split(look.size) if split and look.size else [chart]
    title = title_of(chart) if look.title is None else look.title
    svgs = []
    for number, page in enumerate(pages[:1] if first_only else pages, 1):
        spec = specification(page)
        text = f"{title}, part {number} of {len(pages)}" if title and len(pages) > 1 else title
        spec["title"] = text if isinstance(spec["title"], str) else spec["title"] | {"text": text}
        svg = _fitted(with_grey_scales(spec) if look.grey else spec, look.size, forms_of(page).to_scale)
        svgs.append(in_grey(svg) if look.grey else svg)
    return svgs


def _fitted(spec: Spec, size: Size | None, to_scale: bool) -> str:
    """How much the axes take is known only once they are drawn, so a chart that misses the width is drawn again."""
    if not size or to_scale:
        return _drawn(laid_out(spec, spec["width"], spec["width"] + 2 * PADDING))
    plot_width = size.width - _USUAL_MARGINS
    for _ in range(_ATTEMPTS):
        svg = _drawn(laid_out(spec, plot_width, size.width))
        spare = size.width - size_of(svg)[0]
        if 0 <= spare <= _CLOSE_ENOUGH * size.width:
            break
        plot_width = max(_NARROWEST_PLOT, int(plot_width + spare - 2))
    return svg


def _drawn(spec: Spec) -> str:
    import vl_convert

    svg = vl_convert.vegalite_to_svg({key: part for key, part in spec.items() if part}, allowed_base_urls=[])
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", svg)  # legal in a name, but not in XML


def _one_below_another(svgs: list[str]) -> str:
    if len(svgs) == 1:
        return svgs[0]
    widths, heights = zip(*map(size_of, svgs))
    tops = accumulate(heights, initial=0)
    parts = "".join(f'<g transform="translate(0,{top})">{svg}</g>' for svg, top in zip(svgs, tops))
    frame = f'width="{max(widths)}" height="{sum(heights)}" viewBox="0 0 {max(widths)} {sum(heights)}"'
    paper = '<rect width="100%" height="100%" fill="white"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{paper}{parts}</svg>'


def _scaled(svg: str, factor: float, unit: str) -> str:
    width, height = (round(side * factor, 2) for side in size_of(svg))
    return _SIZE.sub(f'width="{width:g}{unit}" height="{height:g}{unit}"', svg, count=1)


def _pdf_pages(svgs: list[str], points: float) -> bytes:
    import typst

    pages = [{"svg": svg, "width": size_of(svg)[0] * points} for svg in svgs]
    return typst.compile(_PAGES, sys_inputs={"pages": json.dumps(pages)})


def size_of(svg: str) -> tuple[float, float]:
    size = _SIZE.search(svg)
    assert size
    return float(size[1]), float(size[2])


def picture(svg: str, ppi: int, points: float = 1) -> bytes:
    """As PNG, with so many `points` to a pixel. A huge diagram is drawn smaller, to keep within memory."""
    import vl_convert

    svg = _scaled(svg, points, "")
    width, height = (side * ppi / 72 for side in size_of(svg))
    return vl_convert.svg_to_png(svg, scale=min(1, (_MOST_PIXELS / (width * height)) ** 0.5), ppi=ppi)


def file_name(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:80] or "mmal"
