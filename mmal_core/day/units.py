"""The units of a day: the line's orders, or units made from the demand and the take rates."""

import math
import zlib
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from mmal_core import limits
from mmal_core.demand import demand_by_model, take_rates
from mmal_core.files.units import SECONDS, unit_named
from mmal_core.line import Line
from mmal_core.mix import shares
from mmal_core.plant import Order

SHIFT_SECONDS = 8 * 3600
_USUAL_DAY = 100  # units, where neither the demand nor the clock says how many
_SHIFT_UNITS = range(10, 2001)  # outside this range, a shift makes no useful day


def follows_orders(line: Line, mix: Mapping[str, float] | None, phev_share: float | None) -> bool:
    """A mix or a PHEV share asks about another day than that of the orders."""
    return bool(line.orders) and mix is None and phev_share is None


def units_in_demand(line: Line, mix: Mapping[str, float] | None = None) -> int:
    """The day that the line describes: its orders, or its demand if that counts whole units."""
    if line.orders:
        return len(line.orders)
    amounts = [float(amount) for amount in (mix.values() if mix else demand_by_model(line).values())]
    counts_units = all(amount == int(amount) for amount in amounts) and sum(amounts) <= limits.ORDERS
    return int(sum(amounts)) if counts_units else _USUAL_DAY


def units_in_shift(line: Line, cycle_time: float | None) -> int:
    """What eight hours hold, if the line's unit of time is known."""
    seconds = SECONDS.get(unit_named(line.time_unit))
    units = round(SHIFT_SECONDS / (seconds * cycle_time)) if seconds and cycle_time else 0
    return units if units in _SHIFT_UNITS else _USUAL_DAY


def made_units(
    line: Line, size: int, mix: Mapping[str, float] | None = None, phev_share: float | None = None
) -> list[Order]:
    """By largest remainder, in an order that looks random and is always the same. Options are independent."""
    rates = take_rates(line, mix_is_set=mix is not None or phev_share is not None)
    made: list[tuple[str, list[str]]] = []
    for model, amount in _largest_remainder(shares(line, mix, phev_share), size).items():
        chosen: list[list[str]] = [[] for _ in range(amount)]
        for option, rate in rates.items():
            takers = math.floor(rate[model] * amount + Fraction(1, 2))
            for unit in scrambled(amount, f"{model} {option}")[:takers]:
                chosen[unit].append(option)
        made += [(model, options) for options in chosen]
    return [Order(str(number), *made[unit]) for number, unit in enumerate(scrambled(size, "day"), 1)]


def _largest_remainder(mix: dict[str, Fraction], size: int) -> dict[str, int]:
    units = {model: math.floor(share * size) for model, share in mix.items()}
    for model in sorted(mix, key=lambda model: units[model] - mix[model] * size)[: size - sum(units.values())]:
        units[model] += 1
    return units


def scrambled(size: int, name: str) -> list[int]:
    """A permutation by the SplitMix64 hash. A saved day must come out the same under any version of numpy."""
    keys = (np.arange(size, dtype=np.uint64) + np.uint64(zlib.crc32(name.encode()))) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        keys = (keys ^ (keys >> np.uint64(shift))) * np.uint64(factor)
    return np.argsort(keys).tolist()
