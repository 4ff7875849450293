"""A line's times as a clock shows them, where its unit of time is known."""

from mmal_core import Line
from mmal_core.exact import count, show
from mmal_core.files.units import SECONDS, unit_named

_HOUR, _MINUTE = 3600, 60
_WITHOUT_CLOCK = 100  # units of time that stand in for an hour


def seconds_in_unit(line: Line) -> float | None:
    return SECONDS.get(unit_named(line.time_unit))


def duration(time: float, line: Line, like: float | None = None) -> str:
    """In seconds, minutes or hours: whichever suits the time, or the one that it is to be `like`."""
    if not (unit := seconds_in_unit(line)):
        return f"{show(time, 1)} {line.time_unit or 'time units'}"
    size = unit * (like or time)
    length, name = (
        (1, "second") if size < 2 * _MINUTE else (_MINUTE, "minute") if size < 10 * _HOUR else (_HOUR, "hour")
    )
    amount = time * unit / length
    return count(round(amount, 0 if amount >= 10 else 1) or amount, name)


def hourly(line: Line) -> tuple[float, str]:
    """An hour in the line's unit, and the words for a rate over it."""
    if unit := seconds_in_unit(line):
        return _HOUR / unit, "an hour"
    return _WITHOUT_CLOCK, f"per {_WITHOUT_CLOCK} {line.time_unit or 'time units'}"
