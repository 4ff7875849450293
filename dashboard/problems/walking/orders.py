"""A line with walking workers, played through an order of products."""

import random

from mmal_core import InputError, Result
from mmal_core.exact import listing
from mmal_core.files.cells import split_names
from mmal_core.result import Row

TAKTS = 20
_MOST_TAKTS = 200  # of a typed order


def _limits(result: Result) -> dict[str, int]:
    return {row["model"]: row["max_in_line"] for row in result.tables["demand"]}


def random_order(result: Result, seed: int) -> list[str]:
    """Drawn by demand, never with more units of a model in the line than its limit."""
    rng = random.Random(seed)
    limits = _limits(result)
    stations = int(result.metrics["stations"])
    shares = {row["model"]: row["share"] for row in result.tables["demand"]}
    order: list[str] = []
    for _ in range(TAKTS + stations - 1):
        staying = order[max(0, len(order) - stations + 1) :]
        allowed = [model for model, limit in limits.items() if staying.count(model) < limit]
        order += rng.choices(allowed, [shares[model] for model in allowed])
    return order


def typed_order(result: Result, text: str) -> list[str]:
    """The models named, repeated. Single letters need nothing between them."""
    known = _limits(result)
    names: list[str] = []
    for word in split_names(text, known):
        is_run_of_letters = word not in known and set(word) <= set(known)
        names += list(word) if is_run_of_letters else [word]
    unknown = [name for name in dict.fromkeys(names) if name not in known]
    if unknown or not names:
        what = f"the unknown model {listing(unknown)}" if unknown else "no model"
        raise InputError(f"The order names {what}; the line builds {listing(known)}.")
    length = min(max(TAKTS, len(names)), _MOST_TAKTS) + int(result.metrics["stations"]) - 1
    return [names[place % len(names)] for place in range(length)]


def takts_of(result: Result, order: list[str]) -> list[Row]:
    """From the first takt in which the line is full."""
    crews = {(row["station"], row["model"]): row["crew"] for row in result.tables["crews"]}
    stations = int(result.metrics["stations"])
    rows = []
    for takt in range(len(order) - stations + 1):
        for station in range(1, stations + 1):
            unit = takt + stations - station
            model = order[unit]
            rows.append(
                {"takt": takt + 1, "station": station, "unit": unit + 1, "model": model, "crew": crews[station, model]}
            )
    return rows
