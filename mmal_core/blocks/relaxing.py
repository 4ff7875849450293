"""When a bound that was proved under some settings holds under others."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

# These steer the search, and leave the question as it is.
_STEERING = {"method", "solver", "time_limit", "seed", "iterations", "rule", "neighbourhood", "particles"}
# What these decide is compared through the instance, since the line gives their defaults.
_IN_INSTANCE = {"cycle_time", "mix", "phev_share", "mps_size"}

Looser = Callable[[Any, Any], bool]


def no_lower_limit(one: float | None, other: float | None) -> bool:
    """Of two upper limits, where None is no limit."""
    return one is None or (other is not None and one >= other)


def no_earlier_in(*choices: str) -> Looser:
    """Of two choices, listed from the strictest to the freest."""
    return lambda one, other: choices.index(one) >= choices.index(other)


def anything(one: Any, other: Any) -> bool:
    """For a setting that the caller compares itself."""
    return True


def relaxes(loose: Any, tight: Any, looser: Mapping[str, Looser], *, any_cycle: bool = False) -> bool:
    """Whether two cases on one line have the same mix, the first no shorter a cycle, and all other settings equal.

    A setting named in `looser` may differ, if its function accepts the first case's value beside the second's.
    """
    one, other = loose.instance, tight.instance
    if (one.models, one.counts, one.places) != (other.models, other.counts, other.places):
        return False
    if (one.rates, one.of_orders) != (other.rates, other.of_orders):
        return False
    if not any_cycle and one.cycle * other.scale < other.cycle * one.scale:
        return False
    for name in {each.name for each in fields(loose.settings)} - _STEERING - _IN_INSTANCE:
        values = getattr(loose.settings, name), getattr(tight.settings, name)
        if values[0] != values[1] and not (name in looser and looser[name](*values)):
            return False
    return True
