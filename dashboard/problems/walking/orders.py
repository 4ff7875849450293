"""A line with walking workers, played through an order of products."""

import random

from mmal_core import InputError, Result
from mmal_core.exact import listing
from mmal_core.files.cells import split_names
from mmal_core.result import Row

TAKTS = 20


def _limits(result: Result) -> dict[str, int]:
    return {row["model"]: row["max_in_line"] for row in result.tables["demand"]}


def random_order(result: Result, seed: int) -> list[str]:
    """Drawn by demand, never with more units of a model in the line than its limit."""
    rng, limits, stations = random.Random(seed), _limits(result), int(result.metrics["stations"])
    shares, order = {row["model"]: row["share"] for row in result.tables["demand"]}, list[str]()
    for _ in range(TAKTS + stations - 1):
        staying = order[max(0, len(order) - stations + 1) :]
        allowed = [model for model, limit in limits.items() if staying.count(model) < limit]
        order += rng.choices(allowed, [shares[model] for model in allowed])
    return order


def typed_order(result: Result, text: str) -> list[str]:
    """The models named, repeated. Single letters need nothing between them."""
    known = _limits(result)
    names = [
        part
        for name in split_names(text, known)
        for part in (name if name not in known and set(name) <= set(known) else [name])
    ]
    if unknown := [name for name in dict.fromkeys(names) if name not in known] or not names:
        what = f"the unknown model {listing(unknown)}" if names else "no model"  # type: ignore[arg-type]
        raise InputError(f"The order names {what}; the line builds {listing(known)}.")
    length = min(max(TAKTS, len(names)), 200) + int(result.metrics["stations"]) - 1
    return [names[place % len(names)] for place in range(length)]


def takts_of(result: Result, order: list[str]) -> list[Row]:
    """From the first takt in which the line is full."""
    crews, stations = (
        {(r["station"], r["model"]): r["crew"] for r in result.tables["crews"]},
        int(result.metrics["stations"]),
    )
    return [
        {
            "takt": takt + 1,
            "station": station,
            "unit": unit + 1,
            "model": order[unit],
            "crew": crews[station, order[unit]],
        }
        for takt in range(len(order) - stations + 1)
        for station in range(1, stations + 1)
        for unit in [takt + stations - station]
    ]
