"""Cells that hold times: numbers with either decimal mark, with a unit, or as a clock shows them."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.cells import as_text, is_nothing, read_number
from mmal_core.files.units import SECONDS, unit_named

_CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d(?:[.,]\d+)?)")
_WITH_UNIT = re.compile(r"([\d.,' ]*\d)\s*([^\W\d]+)\.?")


def clock_seconds(cell: Any) -> float | None:
    """Text with one colon is minutes and seconds."""
    if isinstance(cell, dt.timedelta):
        return round(cell.total_seconds(), 3)
    if isinstance(cell, dt.time) or (isinstance(cell, dt.datetime) and cell.year < 1905):
        return round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, 3)
    if isinstance(cell, str) and (match := _CLOCK.fullmatch(cell.strip())):
        return round(int(match[1] or 0) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", ".")), 6)
    return None


def _number_and_unit(cell: Any) -> tuple[Any, str]:
    if (seconds := clock_seconds(cell)) is not None:
        return seconds, "s"
    if (
        isinstance(cell, str)
        and len(cell) < 40
        and (match := _WITH_UNIT.fullmatch(cell.strip()))
        and (unit := unit_named(match[2]))
    ):
        return match[1], unit
    return cell, ""


def rough_value(cell: Any) -> float | None:
    """The cell's number under either decimal mark, for telling what kind of column it is in."""
    number = _number_and_unit(cell)[0]
    value = read_number(number, ".")
    return read_number(number, ",") if value is None else value


def unit_of(cells: Iterable[Any]) -> str:
    return next((unit for cell in cells if (unit := _number_and_unit(cell)[1])), "")


def decimal_mark(cells: Iterable[Any], separator: str) -> str | None:
    """The mark that the cells show. If they could all be read either way, the separator may tell; or else nothing."""
    shown, doubtful = set(), set()
    for cell in {cell for cell in cells if isinstance(cell, str)}:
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
    if not values:
        return as_text(cell) if read_number(number, "," if mark == "." else ".") is None else _other_mark(cell, mark)
    own_unit, value = cell_unit or own_unit, values.pop()
    return round(value * SECONDS[own_unit] / SECONDS[unit], 9) if own_unit and unit and own_unit != unit else value


def _other_mark(cell: Any, mark: str | None) -> Any:
    raise InputError(f"“{as_text(cell)}” is no number with “{mark}” as the decimal mark.")
