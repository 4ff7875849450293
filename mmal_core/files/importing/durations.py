"""Cells that hold times: numbers with either decimal mark, with a unit, or as a clock shows them."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.cells import as_text, is_nothing, read_number
from mmal_core.files.units import converted, unit_named

_CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d(?:[.,]\d+)?)")
_WITH_UNIT = re.compile(r"([\d.,' ]*\d)\s*([^\W\d]+)\.?")
_MINUTES_AND_SECONDS = re.compile(r"([0-9]{1,4})\s*(?:min|m|'|′|分)\s*([0-5]?[0-9])\s*(?:sec|s|\"|''|″|秒)")
_WIDE = re.compile("[\uff00-\uffef]")  # digits and marks as East Asian keyboards type them
_LONGEST_NUMBER = 40
# From when on which day is a spreadsheet's day 0. The calendar of 1900 counts a 29 February that never was.
_CALENDARS = [
    (dt.datetime(1904, 1, 1), dt.datetime(1904, 1, 1)),
    (dt.datetime(1900, 3, 1), dt.datetime(1899, 12, 30)),
    (dt.datetime(1899, 12, 31), dt.datetime(1899, 12, 31)),
]


def clock_seconds(cell: Any) -> float | None:
    """Text with one colon is minutes and seconds. From 24 hours on, a clock cell is a date early in the calendar."""
    if isinstance(cell, str):
        match = _CLOCK.fullmatch(cell.strip()) if ":" in cell else None
        if not match:
            return None
        return round(int(match[1] or 0) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", ".")), 6)
    if isinstance(cell, dt.timedelta):
        return round(cell.total_seconds(), 3)
    if isinstance(cell, dt.time):
        return round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, 3)
    if isinstance(cell, dt.date) and cell.year < 1905:
        moment = cell if isinstance(cell, dt.datetime) else dt.datetime.combine(cell, dt.time())
        origin = next(
            (origin for first, origin in _CALENDARS if moment >= first), moment.replace(hour=0, minute=0, second=0)
        )
        return round((moment - origin).total_seconds(), 3)
    return None


def _number_and_unit(cell: Any) -> tuple[Any, str]:
    if (seconds := clock_seconds(cell)) is not None:
        return seconds, "s"
    if not isinstance(cell, str) or len(cell) > _LONGEST_NUMBER:
        return cell, ""
    text = (cell if cell.isascii() else unicodedata.normalize("NFKC", cell) if _WIDE.search(cell) else cell).strip()
    if (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(match[2])):
        return match[1], unit
    if match := _MINUTES_AND_SECONDS.fullmatch(text):
        return 60 * int(match[1]) + int(match[2]), "s"
    return text, ""


def rough_value(cell: Any) -> float | None:
    """The cell's number under either decimal mark, for telling what kind of column it is in."""
    if type(cell) is float:
        return cell
    if isinstance(cell, str):
        return _rough_text(cell) if 0 < len(cell) <= _LONGEST_NUMBER else None
    return read_number(_number_and_unit(cell)[0], ".")


@lru_cache(maxsize=1 << 16)
def _rough_text(text: str) -> float | None:
    if text.isascii() and text.isdigit():
        return float(text)
    if text[0].isalpha():
        return None
    number = _number_and_unit(text)[0]
    for mark in ",." if isinstance(number, str) and number.rfind(",") > number.rfind(".") else ".,":
        if (value := read_number(number, mark)) is not None:
            return value
    return None


def share_value(cell: Any) -> float | None:
    """Also "15%" as 0.15, and "1/4" as 0.25."""
    if isinstance(cell, str) and cell.strip().endswith("%"):
        value = rough_value(cell.strip()[:-1].strip())
        return None if value is None else value / 100
    if isinstance(cell, str) and (match := re.fullmatch(r"\s*([0-9]{1,6})\s*/\s*([1-9][0-9]{0,5})\s*", cell)):
        return int(match[1]) / int(match[2])
    return rough_value(cell)


def unit_of(cells: Iterable[Any]) -> str:
    return next((unit for cell in cells if type(cell) is not float and (unit := _number_and_unit(cell)[1])), "")


def decimal_mark(cells: Iterable[Any], separator: str) -> str | None:
    """The mark that the cells show. If they could all be read either way, the separator may tell; or else nothing."""
    shown, doubtful = set(), set()
    for cell in {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}:
        point, comma = (read_number(_number_and_unit(cell)[0], mark) for mark in ".,")
        if (point is None) != (comma is None):
            shown.add("." if comma is None else ",")
        elif point != comma:
            doubtful.add("," if "," in cell else ".")
    if shown:
        return shown.pop() if len(shown) == 1 else None
    usual = "," if separator == ";" else "."
    return usual if doubtful <= {usual} else None


def value_of(cell: Any, mark: str | None, own_unit: str = "", unit: str = "") -> Any:
    """The number, converted from the cell's or column's unit; None for an empty cell; else the text, to be refused."""
    if is_nothing(cell):
        return None
    number, cell_unit = _number_and_unit(cell)
    values = {value for own in mark or ".," if (value := read_number(number, own)) is not None}
    if len(values) > 1:
        raise InputError(
            f"“{as_text(cell)}” could be {min(values):g} or {max(values):g}: say which is the decimal mark (--decimal)."
        )
    if values:
        return converted(values.pop(), cell_unit or own_unit, unit)
    if read_number(number, "," if mark == "." else ".") is not None:
        raise InputError(f"“{as_text(cell)}” is no number with “{mark}” as the decimal mark.")
    return as_text(cell)
