"""A chart's specification laid out anew for a width. Its text keeps its size; labels, legends and titles give way."""

from collections.abc import Iterator
from typing import Any

from dashboard.charts import lettering
from dashboard.charts.lettering import Label

Spec = dict[str, Any]
PADDING = 6
_TITLE_SIZE = 15 * 1.1  # it is bold
_NOTE_SIZE = 11
_LEGEND_SIZE = 12
_LEGEND_SYMBOL = 32  # pixels that an entry takes beside its text
_LONGEST_ENTRY = 260
_AXIS_SHARE = 0.3  # of the width, at most, for the names along an axis
_MOST_TITLE_LINES = 5


def laid_out(spec: Spec, plot_width: int, whole_width: int) -> Spec:
    factor = plot_width / spec["width"]
    datasets = {
        name: [{key: _refitted(value, factor) for key, value in row.items()} for row in rows]
        for name, rows in spec["datasets"].items()
    }
    config = spec["config"]
    longest = min(_LONGEST_ENTRY, plot_width - _LEGEND_SYMBOL)
    entry = min(longest, max((lettering.width(text, _LEGEND_SIZE) for text in _legend_texts(spec)), default=0))
    legend = {
        "columns": max(1, int(plot_width / (entry + _LEGEND_SYMBOL))),
        "labelLimit": longest,
        "layout": {"bottom": {"direction": "vertical", "anchor": "start"}},
    }
    axis = {"labelLimit": round(_AXIS_SHARE * whole_width)}
    return spec | {
        "width": plot_width,
        "padding": PADDING,
        "datasets": datasets,
        "title": _title(spec["title"], whole_width - 2 * PADDING - 4),
        "config": config | {"legend": config["legend"] | legend, "axis": config["axis"] | axis},
    }


def _refitted(value: Any, factor: float) -> Any:
    return str(value.scaled(factor)) if isinstance(value, Label) else value


def _legend_texts(spec: Spec) -> Iterator[str]:
    for layer in spec.get("layer", [spec]):
        for channel in ("color", "fill", "shape"):
            encoding = layer.get("encoding", {}).get(channel, {})
            if encoding.get("type") == "nominal" and encoding.get("legend", True):
                yield from map(str, (encoding.get("scale") or {}).get("domain", []))


def _title(title: str | dict[str, str], pixels: float) -> Spec | None:
    parts = {"text": title} if isinstance(title, str) else title
    lines = lettering.wrapped(parts["text"], pixels, _MOST_TITLE_LINES, _TITLE_SIZE)
    notes = lettering.wrapped(parts.get("subtitle", ""), pixels, 2 * _MOST_TITLE_LINES, _NOTE_SIZE)
    if not notes:
        return {"text": lines} if lines else None
    return {"text": lines or "", "subtitle": notes, "subtitleFontSize": _NOTE_SIZE}
