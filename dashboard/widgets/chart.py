"""A chart on a page, with the one control through which every chart downloads."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import pyarrow as pa
import streamlit as st

from dashboard.charts.export import FORMATS, export, file_name, specification
from dashboard.charts.style import Chart, config
from dashboard.state import visit
from dashboard.widgets.text import plain
from mmal_core.result import Row

_LABELS = {"svg": "SVG (vector)", "png": "PNG (300 dpi)", "pdf": "PDF", "csv": "CSV (the data)"}


def heading(title: str, make_chart: Callable[[], Chart]) -> None:
    """The chart is made only when a download is asked for."""
    name = file_name(title.split(" (")[0])
    drawn = st.session_state["charts drawn"]
    key = drawn[name] = drawn.get(name, 0) + 1  # titles may repeat on a page
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(title)}**", width="stretch")
        with st.popover("Download", icon=":material/download:", type="tertiary", key=f"download_{name}{key}"):
            for format, mime in FORMATS.items():
                content = partial(lambda format: export(make_chart(), format), format)
                button = f"download_{name}{key}_{format}"
                st.download_button(
                    _LABELS[format], content, f"{name}.{format}", mime, button, on_click="ignore", type="tertiary"
                )


@cache
def _page_config() -> dict[str, Any]:
    """Text takes the page's colour, so the chart follows a change of theme at once."""
    return config("currentColor", "transparent")


def _arrow(rows: list[Row]) -> pa.Table:
    """Streamlit would go by way of pandas, which takes longer than making the chart."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return pa.table({key: [row.get(key) for row in rows] for key in keys})


def show(chart: Chart) -> None:
    _draw(chart)


def _draw(chart: Chart, **options: Any) -> None:
    spec = specification(chart)
    with st.container(gap=None):
        heading(spec.pop("title"), lambda: chart)
        spec |= {"config": _page_config(), "autosize": {"type": "fit-x", "contains": "padding"}}
        spec["datasets"] = {name: _arrow(rows) for name, rows in spec["datasets"].items()}
        st.vega_lite_chart(spec=spec, width="stretch", theme=None, **options)


def pick(chart: Chart, identity: str) -> int | None:
    """Show a chart whose marks have a `_number`, and return that of the last one clicked under this identity."""
    memory = visit().memory

    def clicked() -> None:
        if points := st.session_state["picked"]["selection"].get("cell"):
            memory["picked"] = identity, int(points[0]["_number"])

    _draw(chart, key="picked", on_select=clicked)
    return memory["picked"][1] if memory.get("picked", [None])[0] == identity else None
