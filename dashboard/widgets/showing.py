"""Input widgets that show a value which is kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def showing(
    widget: Callable, key: str, value: Any, changed: Callable[[Any], object], /, *args: Any, **options: Any
) -> None:
    """Draw the widget showing `value`, and call `changed` with what the user makes of it. `args` start with its label.

    The value is also the widget's default. Streamlit sends a value from the session state only once, and a slow
    browser that misses it would report the default as the user's choice.
    """
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    if widget.__name__ == "selectbox":
        options["index"] = None if value is None else list(args[1]).index(value)
    else:
        options.setdefault("default" if widget.__name__ == "segmented_control" else "value", value)
    widget(*args, key=key, on_change=lambda: changed(st.session_state[key]), **options)
