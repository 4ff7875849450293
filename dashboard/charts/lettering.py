"""How wide a text is in the charts' font, and how it is shortened or wrapped to fit a mark."""

import unicodedata
from functools import cache

SIZE = 11  # pixels, of a label in a mark
SMALLEST = 10  # pixels; 7 pt in print
LINE = 1.15  # a line's height, in font sizes
_SHORTEST_STUB = 5  # letters; a shorter piece of a name says nothing
_SHORTEST_PIECE = 6  # font sizes; in a narrower room a word is cut short, and not broken
_BOLD = 1.09  # how much wider bold text is, at most
# Helvetica's and Arial's widths, in font sizes.
_WIDTHS = {
    0.23: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.39: '()-`r{}"*',
    0.50: "^Jcksvxyz",
    0.56: "#$0123456789?L_abdeghnopqu",
    0.62: "+<=>~FTZ",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUw",
    0.84: "GOQMm",
    1.02: "%W@…→",
}
_WIDE = 1.1  # for Chinese, Japanese, Korean and symbols
_OTHER_CAPITAL = 0.8
_OTHER_SMALL = 0.64


@cache
def _letter_width(letter: str) -> float:
    unaccented = unicodedata.normalize("NFD", letter)[0]
    for share, letters in _WIDTHS.items():
        if unaccented in letters:
            return share
    if unicodedata.east_asian_width(letter) in "WF" or unicodedata.category(letter) == "So":
        return _WIDE
    return _OTHER_CAPITAL if letter.isupper() else _OTHER_SMALL


def width(text: str, size: float = SIZE, bold: bool = False) -> float:
    return size * sum(map(_letter_width, text)) * (_BOLD if bold else 1)


def _letters_within(text: str, pixels: float, size: float) -> int:
    used = 0.0
    for count, letter in enumerate(text):
        used += size * _letter_width(letter)
        if used > pixels:
            return count
    return len(text)


def wrapped(text: str, pixels: float, most: int, size: float = SIZE) -> list[str]:
    """At most `most` lines, broken between words where that is possible. What is left over becomes an ellipsis."""
    rest = " ".join(text.split())
    lines: list[str] = []
    while rest and len(lines) < most:
        room = _letters_within(rest, pixels, size)
        if room == len(rest):
            return [*lines, rest]
        space = rest.rfind(" ", 0, room + 1)
        next_word = rest[space + 1 :].partition(" ")[0]
        can_break = space > 0 and width(next_word, size) <= pixels
        if len(lines) == most - 1 or (not can_break and pixels < _SHORTEST_PIECE * size):
            stub = rest[: _letters_within(rest, pixels - width("…", size), size)].rstrip()
            return [*lines, f"{stub}…"] if stub else lines
        end = space if can_break else room
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return lines


class Label(str):
    """What fits a mark. It remembers the whole text and its room, so that a chart of another width can fit it anew."""

    whole: str
    short: str
    pixels: float
    lines: int
    size: float

    def scaled(self, factor: float) -> "Label":
        return fitting(self.whole, self.pixels * factor, self.lines, self.size, self.short)


def fitting(text: str, pixels: float, lines: int = 1, size: float = SIZE, short: str = "") -> Label:
    """The text if it fits, shortened if enough of it does, else `short` if that fits, else nothing."""
    shown = "\n".join(wrapped(text, pixels, lines, size))
    is_cut = "".join(shown.split()) != "".join(text.split())
    if is_cut and len(shown) < len(short) + _SHORTEST_STUB:
        shown = short if lines and width(short, size) <= pixels else ""
    label = Label(shown)
    vars(label).update(whole=text, short=short, pixels=pixels, lines=lines, size=size)
    return label


def lines_within(pixels: float, size: float = SIZE) -> int:
    return int(pixels / (size * LINE))
