"""Numbers as the decimals that the user typed, and back."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from numbers import Real

from mmal_core import limits
from mmal_core.errors import Fault, InputError

PLACES = 9
_TYPED_PLACES = 4


@lru_cache(maxsize=1 << 16)
def exact(value: float, places: int = PLACES) -> Fraction:
    """The decimal that `value` was written as, so that 0.1 + 0.2 equals 0.3."""
    return round(Fraction(str(value)), places)


def plain(value: Fraction | float) -> float:
    """A number fit for JSON: an int when it is whole."""
    return int(value) if value == int(value) else float(value)


def show(value: Fraction | float, places: int = 3) -> str:
    """A number as it reads in a sentence."""
    if 0 < abs(float(value)) < 1:
        return f"{float(value):.{max(places, 2)}g}"
    text = f"{float(value):.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def show_time(value: float) -> str:
    """A time that may have been typed is shown whole, as 1.425; one with endless decimals is rounded."""
    is_short = abs(round(value, _TYPED_PLACES) - value) < 10**-PLACES
    return show(value, _TYPED_PLACES if is_short else 2)


def count(amount: float, noun: str, plural: str = "") -> str:
    """ "1 worker", "2 workers"."""
    return f"{show(amount)} {noun if amount == 1 else plural or noun + 's'}"


def listing(names: Iterable[object], most: int = 8) -> str:
    """ "a, b and c"."""
    words = [str(name) for name in names]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def ceil_div(amount: int, size: int) -> int:
    return -(-amount // size)


def common_scale(values: Iterable[Fraction]) -> int:
    """The least factor that makes all the values whole."""
    return math.lcm(*{value.denominator for value in values})


def number(value: object, what: str, *, positive: bool = False, column: str = "") -> float:
    """`value` as a finite number that is not negative; `what` names it in the error."""
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        problem = f"must be a number, not “{str(value)[:40]}”"
    elif abs(value) > limits.NUMBER:  # type: ignore[operator]
        problem = f"must be at most {limits.NUMBER:,}"
    elif float(value) < 0:
        problem = f"is {show(float(value))}, but cannot be negative"
    elif positive and exact(float(value)) == 0:
        problem = "must be above 0"
    else:
        return plain(float(value))
    raise InputError(Fault(f"{what} {problem}.", column=column))


def whole(value: object, what: str, low: int = 0, high: int = limits.NUMBER, *, column: str = "") -> int:
    """`value` as a whole number from `low` to `high`."""
    amount = number(value, what, column=column)
    if amount != int(amount) or not low <= amount <= high:
        span = f"of at least {low}" if high == limits.NUMBER else f"from {low} to {high:,}"
        raise InputError(Fault(f"{what} must be a whole number {span}, not {show(amount)}.", column=column))
    return int(amount)
