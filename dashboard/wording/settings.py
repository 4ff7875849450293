"""Settings in words, as their options label them."""

from typing import Any

from mmal_core import Line
from mmal_core.exact import show
from mmal_core.settings import Option, Settings, as_text, options_of, values_of


def value_text(option: Option, value: Any, line: Line | None = None) -> str:
    """One value on an axis of a sweep. With a `line`, a time has its unit."""
    if isinstance(value, str):
        return value
    if line and option.unit == "time":
        return f"{show(value)} {line.time_unit}".rstrip()
    return f"{show(100 * value)}%" if option.unit == "share" else show(value)


def settings_text(settings: Settings) -> dict[str, str]:
    """By title, those that are set and that the chosen method reads."""
    options = options_of(type(settings))
    texts = {}
    for name, value in values_of(settings).items():
        option = options[name]
        if not option.methods or settings.method in option.methods:
            texts[option.title] = _in_full(option, value)
    return texts


def _in_full(option: Option, value: Any) -> str:
    if option.unit == "share":
        return value_text(option, value)
    return f"{value} s" if option.unit == "seconds" else as_text(value)
