"""A chart on a page, with the one control through which every chart downloads."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import pyarrow as pa
import streamlit as st

from dashboard.charts.export import Look, export, file_name, specification
from dashboard.charts.forms import SIZES
from dashboard.charts.style import Chart, config
from dashboard.report.blocks import Picture, Section
from dashboard.report.files import FORMATS
from dashboard.state import visit
from dashboard.widgets.text import plain
from mmal_core.result import Row

_LABELS = {"svg": "SVG (vector)", "png": "PNG (300 dpi)", "pdf": "PDF", "csv": "CSV (the data)"}
_OFFICE = {"pptx": "PowerPoint", "xlsx": "Excel"}


def heading(title: str, make_chart: Callable[[], Chart], choices: Callable[[], None] | None = None) -> None:
    """The chart is made only when a download is asked for. `choices` draws controls beside the title."""
    name = file_name(title.split(" (")[0])
    drawn = st.session_state["charts drawn"]
    namesakes = drawn.setdefault(name, [])  # titles may repeat on a page
    namesakes.append(make_chart)
    key = f"download_{name}{len(namesakes)}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(title)}**", width="stretch")
        if choices:
            choices()
        popover = st.popover("Download", icon=":material/download:", type="tertiary", key=key, on_change="rerun")
        if popover.open:
            with popover:
                _downloads(title, make_chart, key)


def _downloads(title: str, make_chart: Callable[[], Chart], key: str) -> None:
    """A button reads the look when it is clicked, so a title that was typed just before counts."""
    chosen = visit().memory.setdefault("looks", {})
    typed = st.text_input("Title", key=f"{key}_title", placeholder=title, max_chars=200, live=True).strip()
    size = st.radio("Size", list(SIZES), 1, lambda name: SIZES[name].label, key=f"{key}_size")
    chosen[key] = Look(typed or None, SIZES[size], st.checkbox("Greyscale", key=f"{key}_grey"))
    name = file_name(typed or title.split(" (")[0])

    def content(format: str) -> bytes:
        chart = make_chart()
        look = chosen[key]
        if format in _OFFICE:
            name = look.title or title
            section = Section(name, "Chart", [Picture(chart, name=look.title or "")])
            return FORMATS[f".{format}"](name, [section])
        return export(chart, format, look)

    with st.container(horizontal=True, width=340, gap="xsmall"):
        for format, label in (_LABELS | _OFFICE).items():
            file = f"{name}.{format}"
            st.download_button(label, partial(content, format), file, key=f"{key}_{format}", on_click="ignore")


@cache
def _page_config() -> dict[str, Any]:
    """Text takes the page's colour, so the chart follows a change of theme at once."""
    return config("currentColor", "transparent")


def _arrow(rows: list[Row]) -> pa.Table:
    """Streamlit would go by way of pandas, which takes longer than making the chart."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return pa.table({key: [row.get(key) for row in rows] for key in keys})


def show(chart: Chart, choices: Callable[[], None] | None = None) -> None:
    _draw(chart, choices)


def _draw(chart: Chart, choices: Callable[[], None] | None = None, **options: Any) -> None:
    spec = specification(chart)
    with st.container(gap=None):
        heading(spec.pop("title"), lambda: chart, choices)
        spec |= {"config": _page_config(), "autosize": {"type": "fit-x", "contains": "padding"}}
        spec["datasets"] = {name: _arrow(rows) for name, rows in spec["datasets"].items()}
        st.vega_lite_chart(spec=spec, width="stretch", theme=None, **options)


def pick(chart: Chart, identity: str, choices: Callable[[], None] | None = None) -> int | None:
    """Show a chart whose marks have a `_number`, and return that of the last one clicked under this identity."""
    memory = visit().memory

    def clicked() -> None:
        if points := st.session_state["picked"]["selection"].get("cell"):
            memory["picked"] = identity, int(points[0]["_number"])

    _draw(chart, choices, key="picked", on_select=clicked)
    return memory["picked"][1] if memory.get("picked", [None])[0] == identity else None
