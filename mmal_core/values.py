"""Checks of the single values that a line's parts hold. `what` names the value in the error, `column` its field."""

from collections.abc import Callable, Iterable, Mapping

from mmal_core import limits
from mmal_core.errors import Fault, InputError
from mmal_core.exact import number

_SHOWN_CHARACTERS = 40


def text(value: object, what: str, *, column: str = "", longest: int = limits.TEXT_LENGTH) -> str:
    if isinstance(value, bool) or not isinstance(value, (str, int, float)):
        problem = "is missing" if value is None else "must be text"
        raise InputError(Fault(f"{what} {problem}.", column=column))
    words = str(value).strip()
    if len(words) > longest:
        problem = f"(“{words[:_SHOWN_CHARACTERS]}…”) has {len(words):,} characters; the limit is {longest:,}"
        raise InputError(Fault(f"{what} {problem}.", column=column))
    return words if words.isascii() else words.encode(errors="replace").decode()


def label(value: object, what: str, column: str) -> str:
    """A name that may be empty."""
    return text(value, what, column=column, longest=limits.NAME_LENGTH)


def identifier(value: object, what: str, column: str) -> str:
    """A name by which other parts refer to a part."""
    name = label(value, what, column)
    if not name:
        raise InputError(Fault(f"{what} is missing.", column=column))
    return name


def flag(value: object, what: str, column: str) -> bool:
    if value not in (True, False):
        raise InputError(Fault(f"{what} must be true or false.", column=column))
    return bool(value)


def items(values: object, what: str, column: str) -> list[object]:
    if isinstance(values, (str, Mapping)) or not isinstance(values, Iterable):
        raise InputError(Fault(f"{what[0].upper()}{what[1:]} must be a list.", column=column))
    return list(values)


def identifiers(values: object, what: str, column: str) -> tuple[str, ...]:
    """A list of names, each kept once."""
    if isinstance(values, (tuple, list)) and not values:
        return ()
    each = f"An entry in {what}"
    return tuple(dict.fromkeys(identifier(value, each, column) for value in items(values, what, column)))


def by_station(values: object, what: str, column: str) -> tuple[float, ...]:
    """One number for all stations, or one for each with the last repeating."""
    listed = values if isinstance(values, (list, tuple)) else [values]
    if len(listed) > limits.STATIONS:
        problem = f"is given for {len(listed):,} stations; the limit is {limits.STATIONS:,}"
        raise InputError(Fault(f"{what} {problem}.", column=column))
    return tuple(number(value, what, column=column) for value in listed)


def by_name(
    values: Mapping[str, object], what: Callable[[str], str], column: str, check: Callable[..., float] = number
) -> dict[str, float]:
    """A number for each name. A fault's column is `column.name`."""
    checked = {}
    for key, value in values.items():
        if value is not None:
            name = identifier(key, f"A name in “{column}”", f"{column}.{key}")
            checked[name] = check(value, what(name), column=f"{column}.{key}")
    return checked


def speedups(values: object, owner: str) -> tuple[float, ...]:
    what = f"The crew speed-ups of {owner}"
    each = f"A crew speed-up of {owner}"
    factors = [number(factor, each, positive=True, column="speedups") for factor in items(values, what, "speedups")]
    if factors != sorted(factors):
        raise InputError(Fault(f"{what} must not fall as the crew grows.", column="speedups"))
    return tuple(factors)
