"""A chart on a page, with the one control through which every chart downloads."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import streamlit as st

from dashboard.charts.export import FORMATS, export, file_name, specification
from dashboard.charts.style import Chart, config
from dashboard.widgets.text import plain

_LABELS = {"svg": "SVG (vector)", "png": "PNG (300 dpi)", "pdf": "PDF", "csv": "CSV (the data)"}


def heading(title: str, make_chart: Callable[[], Chart], key: str = "") -> None:
    """The chart is made only when a download is asked for."""
    name = file_name(title.split(" (")[0])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(title)}**", width="stretch")
        with st.popover("Download", icon=":material/download:", type="tertiary", key=f"download_{name}{key}"):
            for format, mime in FORMATS.items():
                content = partial(lambda format: export(make_chart(), format), format)
                own = f"download_{name}{key}_{format}"
                st.download_button(
                    _LABELS[format], content, f"{name}.{format}", mime, own, on_click="ignore", type="tertiary"
                )


@cache
def _page_config() -> dict[str, Any]:
    """Text takes the page's colour, so the chart follows a change of theme at once."""
    return config("currentColor", "transparent")


def show(chart: Chart, key: str = "", **options: Any) -> Any:
    spec = specification(chart)
    with st.container(gap=None):
        heading(spec.pop("title"), lambda: chart, key)
        spec |= {"config": _page_config(), "autosize": {"type": "fit-x", "contains": "padding"}}
        return st.vega_lite_chart(spec=spec, width="stretch", theme=None, **options)
