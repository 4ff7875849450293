"""Text files: their encoding and their separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.files.csv_text import unguard
from mmal_core.files.importing.vocabulary import meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMMON_PAGES = ["cp1252", "cp1250", "cp1254", "cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1253", "cp1257"]
_CODE_PAGES = [*_COMMON_PAGES, "cp1256", "cp1255", "mac_roman", "cp850"]
_SAMPLE = 20_000
_LABEL_AND_TIME = re.compile(r"([^:]{1,100}):\s+([\d.,]+\s*[^\W\d]*)")
_NAME_BEFORE_NUMBER = re.compile(r" *(?:(?:\S{0,9}\d\S?|[A-Za-z]) +)?([^\W\d]{2,30}(?: [^\W\d]{1,30}){1,12}) +\.?\d")
_LEAST_REGULARITY, _ABOUT_AS_REGULAR = 0.45, 0.15


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    name = encoding or _marked(content)
    try:
        text = content.decode(name or "utf-8")
    except LookupError:
        raise InputError(f"There is no encoding “{name}”.") from None
    except ValueError:
        if name:
            raise InputError(f"The file is not valid {name} text.") from None
        name = _code_page(content)
        text = content.decode(name, "replace")
        notes.append(
            f"The file does not name its encoding and was read as {name}. If names look wrong, give the encoding."
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("The file is neither text nor a workbook that mmal can read.")
    return text


def _marked(content: bytes) -> str | None:
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    unmarked = None if 8 * max(even, odd) <= len(content[:2000]) else "utf-16-le" if odd > even else "utf-16-be"
    return next((name for mark, name in _MARKS if content.startswith(mark)), unmarked)


def _code_page(content: bytes) -> str:
    """Statistics are weak on a short table, so first comes the code page in which its header words make sense."""
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    lines = (line for line in content[: 50 * _SAMPLE].splitlines() if not line.isascii())
    whole, end, last = b"\n".join(lines)[:_SAMPLE].rpartition(b"\n")
    foreign = whole + end + last[:500]
    ranked = [codecs.lookup(match.encoding).name for match in from_bytes(foreign, cp_isolation=_CODE_PAGES)]
    western = foreign.decode("cp1252", "replace")
    plausible = not re.search(r"[\ufffd¢¤¥¦¨ª¬¯±³´¶¸¹¼½¾ÐðÞþÝý]|[^\x00-\x7f]{3}|[a-z][À-ÖØ-ÞŠŒŽŸ†‡ˆ‰‹›˜™]", western)

    def sense(name: str) -> tuple[int, bool, int]:
        words = re.findall(r"\w+", foreign[:600].decode(name, "replace"))
        known = sum(
            bool(meaning(word)) and not meaning(re.sub(r"[^\x00-\x7f]", " ", word))
            for word in words
            if not word.isascii()
        )
        own = codecs.lookup(name).name
        return -known, not (plausible and name == "cp1252"), ranked.index(own) if own in ranked else 99

    return min(_CODE_PAGES, key=sense)


def split_cells(text: str, name: str) -> tuple[list[list[str]], str]:
    """The rows, and the separator."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?[^\n]*\n', text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = _separator(text)
    if separator != " " and '"' not in text:
        limits.check(text.count(separator), limits.CELLS, "cells", name)
    try:
        rows = _aligned(text) if separator == " " else list(_reader(text, separator))
    except (csv.Error, ValueError):
        raise InputError(
            "The file has a quotation mark that is never closed, or a cell that is far too long."
        ) from None
    limits.check(max(map(len, rows), default=0), limits.COLUMNS, "columns", name)
    limits.check(sum(map(len, rows)), limits.CELLS, "cells", name)
    return ([[unguard(cell) for cell in row] for row in rows] if "'" in text else rows), separator


def _separator(text: str) -> str:
    """The first of tab, semicolon, bar and comma that cuts the rows about as evenly as any; or else the space."""
    lines = list(islice((line for line in text[: 20 * _SAMPLE].split("\n") if line.strip()), 300))
    widths = {separator: _widths(lines, separator) for separator in "\t;|,"}
    shares = {separator: _regularity(own) for separator, own in widths.items()}
    good_enough = max(_LEAST_REGULARITY, max(shares.values()) - _ABOUT_AS_REGULAR)
    good = [separator for separator, share in shares.items() if share >= good_enough]
    outer = [own for own in good if not any(_lies_within(widths[own], widths[other]) for other in good)]
    chosen = (outer or good or [" "])[0]
    return " " if chosen in ",;" and _is_spaced(lines, chosen) else chosen


def _lies_within(inner: list[int], outer: list[int]) -> bool:
    """As the semicolons of lists do in a file of commas: those cut every row that they cut, and the header too."""
    if len(inner) != len(outer):
        return False
    usual = Counter(outer).most_common(1)[0][0]
    rows = list(zip(inner, outer))
    return all(other > 1 for own, other in rows if own > 1) and (1, usual) in rows and usual > 1


def _is_spaced(lines: list[str], separator: str) -> bool:
    """In "3 21 1,2" the comma is within a cell: some rows lack it, and spaces cut them all alike."""
    uncut = [line for line in lines if separator not in line and len(line.split()) > 1]
    if not uncut:
        return False
    width, rows = Counter(len(re.sub(r"([,;]) ", r"\1", line).split()) for line in lines).most_common(1)[0]
    is_even = width > 1 and rows >= 0.9 * len(lines) and any(re.search(r"\d", line) for line in uncut[-2:])
    return is_even or all(re.search(r"\S {2,}\S", line) for line in lines)


def _reader(text: str, separator: str) -> csv.reader:  # type: ignore[valid-type]
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _widths(lines: list[str], separator: str) -> list[int]:
    try:
        return [len(row) for row in _reader("\n".join(lines), separator) if row]  # type: ignore[attr-defined]
    except csv.Error:
        return []


def _regularity(widths: list[int]) -> float:
    """The share of rows that are cut into the usual number of cells; other numbers count less."""
    split = [width for width in widths if width > 1]
    return (0.75 * len(split) + 0.25 * max(Counter(split).values(), default=0)) / max(len(widths), 1)


def _aligned(text: str) -> list[list[str]]:
    """Columns that are set apart by runs of spaces or, failing that, by single ones."""
    lines = text.split("\n")
    filled = [line for line in lines[:300] if line.strip()]
    if sum(bool(re.search(r"\S {2,}\S", line)) for line in filled) < 0.6 * len(filled):
        return [_words(line) for line in lines]
    wide = [line for line in filled if re.search(r"\S {2,}\S", line)]
    ink = "".join(
        "x" if any(line[at : at + 1].strip() for line in wide) else " " for at in range(min(2000, max(map(len, wide))))
    )
    starts = [0, *(gap.end() for gap in re.finditer(r"(?<=x) {2,}", ink))]
    if len(starts) < 2:
        return [re.split(r" {2,}", line.strip()) for line in lines]
    return [[line[start:end] for start, end in zip(starts, [*starts[1:], None])] for line in lines]


def _words(line: str) -> list[str]:
    """A list, a text in quotes, a name before the first number, and a number with its unit each stay one cell."""
    if labelled := _LABEL_AND_TIME.fullmatch(line.strip()):
        return [labelled[1], labelled[2]]
    bound = re.sub(r"(?<=[,;]) | (?=[(\[]\D)|(?<=\d) (?=(?:sec|min)\w*\b)", "\xa0", line)
    if name := _NAME_BEFORE_NUMBER.match(bound):
        bound = bound[: name.start(1)] + name[1].replace(" ", "\xa0") + bound[name.end(1) :]
    return [word.strip('"').replace("\xa0", " ") for word in re.findall(r'"[^"]*"|[^ \t]+', bound)]
