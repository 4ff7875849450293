"""Browser components. Their scripts and styles are in assets/; users' text reaches them only as data."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_ASSETS = Path(__file__).parent / "assets"


@cache
def asset(name: str) -> str:
    file = _ASSETS / name
    return file.read_text("utf-8") if file.exists() else ""


def mount(
    name: str,
    key: str,
    data: dict[str, Any],
    on_event: Callable[[dict], None] | None = None,
    helpers: Sequence[str] = (),
) -> None:
    """Each message from the browser repeats its recent events, so that quick ones are not lost between two runs."""
    seen = st.session_state.setdefault("events seen", {})

    def deliver() -> None:
        for event in st.session_state[key].get("events") or []:
            if on_event and event["number"] > seen.get(key, 0):
                seen[key] = event["number"]
                on_event(event)

    script = "".join(asset(f"{part}.js") for part in ("shared", *helpers, name))
    styles = asset("shared.css") + asset(f"{name}.css")
    st.components.v2.component(f"mmal_{name}", js=script, css=styles)(
        key=key, data=data | {"seen": seen.get(key, 0)}, on_events_change=deliver
    )
