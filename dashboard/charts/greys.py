"""Charts for black-and-white print. Colours of equal brightness would merge, so each scale gets greys of its own."""

import re
from typing import Any

from dashboard.charts.style import DARK_COLOURS

_COLOUR = re.compile(r"#[0-9A-Fa-f]{6}")
_PAINT = re.compile(r'\b(fill|stroke|stop-color)="(#[0-9A-Fa-f]{6}|rgb\([\d, ]+\))"')
# Brightness from 0 to 1. A fill stays on its side of the middle, so that the text on it stays readable.
_DARK = 0.1, 0.42
_BRIGHT = 0.55, 0.75
_PALE = 0.6, 0.92
_DARK_BELOW = 0.47
_PALE_FROM = 0.72


def brightness(colour: str) -> float:
    if colour.startswith("#"):
        red, green, blue = bytes.fromhex(colour[1:])
    else:
        red, green, blue = map(int, re.findall(r"\d+", colour))
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255


def _grey(level: float) -> str:
    return "#" + f"{round(255 * level):02x}" * 3


def _spread(colours: list[str]) -> dict[str, str]:
    ordered = sorted(set(colours), key=brightness)
    dark = [colour for colour in ordered if colour in DARK_COLOURS or brightness(colour) < _DARK_BELOW]
    light = [colour for colour in ordered if colour not in dark]
    has_pale = any(brightness(colour) >= _PALE_FROM for colour in light)
    greys = {}
    for group, (low, high) in ((dark, _DARK), (light, _PALE if has_pale else _BRIGHT)):
        for rank, colour in enumerate(group):
            share = rank / (len(group) - 1) if len(group) > 1 else 0.5
            greys[colour] = _grey(low + share * (high - low))
    return greys


def with_grey_scales(part: Any) -> Any:
    """The specification, with evenly spaced greys in each scale of categories."""
    if isinstance(part, list):
        return [with_grey_scales(each) for each in part]
    if not isinstance(part, dict):
        return part
    colours = part.get("range")
    is_categorical = isinstance(colours, list) and "interpolate" not in part
    if colours and is_categorical and all(_COLOUR.fullmatch(str(colour)) for colour in colours):
        greys = _spread(colours)
        return part | {"range": [greys[colour] for colour in colours]}
    return {key: value if key == "datasets" else with_grey_scales(value) for key, value in part.items()}


def in_grey(svg: str) -> str:
    """Every colour that is left, at its own brightness."""

    def repainted(tag: re.Match[str]) -> str:
        return _PAINT.sub(lambda paint: f'{paint[1]}="{_grey(brightness(paint[2]))}"', tag[0])

    return re.sub(r"<[^>]+>", repainted, svg)
