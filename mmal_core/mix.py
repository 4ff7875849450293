"""The product mix: shares, the PHEV share, and the minimum part set (MPS)."""

import math
from collections.abc import Collection, Mapping
from fractions import Fraction

from mmal_core.demand import demand_by_model, expected_times, take_rates
from mmal_core.errors import InputError
from mmal_core.exact import common_scale, exact, listing
from mmal_core.line import Line

NEVER_ROUNDED = 30  # units: an MPS up to this size is sequenced as it is
DEFAULT_MPS_SIZE = 20  # units, for a larger one: shares in steps of 5%
_FINEST_WEIGHTS = 100_000  # units, where they only weigh: weighted times must stay exact whole numbers


def shares(line: Line, mix: Mapping[str, float] | None = None, phev_share: float | None = None) -> dict[str, Fraction]:
    """Each model's share of the demand. Models with none are left out."""
    names = [model.name for model in line.models]
    if unknown := [name for name in mix or {} if name not in names]:
        raise InputError(f"The mix names the unknown model {listing(unknown)}; the line has {listing(names)}.")
    if mix is None:
        demand = demand_by_model(line, mix_is_set=phev_share is not None)
    else:
        demand = {name: exact(mix.get(name, 0)) for name in names}
    if phev_share is not None:
        share = exact(phev_share)
        phev = {model.name: demand[model.name] for model in line.models if model.phev}
        other = {name: amount for name, amount in demand.items() if name not in phev}
        if share > 0 and not phev:
            raise InputError("A PHEV share needs a model that is marked as PHEV, and this line has none.")
        if share < 1 and not other:
            raise InputError("Every model of this line is a PHEV, so the PHEV share can only be 1.")
        demand |= _scaled(phev, share) | _scaled(other, 1 - share)
    if not any(demand.values()):
        raise InputError("No model has any demand: give at least one a demand above 0.")
    return {name: share for name, share in _scaled(demand, Fraction(1)).items() if share}


def _scaled(demand: dict[str, Fraction], total: Fraction) -> dict[str, Fraction]:
    present = sum(demand.values())
    return {name: total * amount / present if present else total / len(demand) for name, amount in demand.items()}


def part_set(mix: dict[str, Fraction], size: int | None, *, sequenced: bool) -> tuple[dict[str, int], str]:
    """The units of each model in one MPS, and a sentence if the demand had to be rounded.

    A problem that is not `sequenced` only weighs with these numbers, so it can keep far larger ones exact.
    """
    scale = common_scale(mix.values())
    true = {name: int(share * scale) for name, share in mix.items()}
    largest_exact = NEVER_ROUNDED if sequenced else _FINEST_WEIGHTS
    if size is None and scale <= largest_exact:
        return true, ""
    if size is not None and size < len(mix):
        raise InputError(f"An MPS of {size} cannot hold one unit of each of the {len(mix)} models.")
    default_size = max(DEFAULT_MPS_SIZE, len(mix)) if sequenced else _FINEST_WEIGHTS
    units = _largest_remainder(mix, size or default_size)
    total = sum(units.values())
    if all(Fraction(units[name], total) == share for name, share in mix.items()):
        return units, ""
    ratio = ", ".join(f"{amount} {name}" for name, amount in units.items())
    if sequenced:
        note = f"The demand is rounded to a repeating set (MPS) of {total} units: {ratio}."
    elif size:
        note = f"The demand is rounded to {total} units: {ratio}."
    else:
        note = ""  # shares to 0.001% are finer than any demand is known
    divisor = 1 if size else math.gcd(*units.values())
    return {name: amount // divisor for name, amount in units.items()}, note


def _largest_remainder(mix: dict[str, Fraction], size: int) -> dict[str, int]:
    """A model with demand keeps at least one unit, or its tasks would drop out of the plan."""
    units = {name: math.floor(share * size) for name, share in mix.items()}

    def surplus(name: str) -> Fraction:
        return units[name] - mix[name] * size

    left_over = size - sum(units.values())
    for name in sorted(mix, key=surplus)[:left_over]:
        units[name] += 1
    for name in [name for name in mix if not units[name]]:
        donor = max((other for other in mix if units[other] > 1), key=surplus)
        units[donor] -= 1
        units[name] = 1
    return units


def phev_share_of(line: Line, mix: Mapping[str, float] | None = None) -> float:
    present = shares(line, mix)
    return float(sum(present.get(model.name, 0) for model in line.models if model.phev))


def special_tasks(line: Line, models: Collection[str] | None = None, *, mix_is_set: bool = False) -> set[str]:
    """The tasks that, among the given models (or those with demand), only PHEVs need."""
    if models is None:
        models = [name for name, demand in demand_by_model(line).items() if demand]
    phev = {model.name for model in line.models if model.phev and model.name in models}
    rates = take_rates(line, mix_is_set=mix_is_set)
    needed_by = {task.id: expected_times(task, rates).keys() & set(models) for task in line.tasks}
    return {task for task, needing in needed_by.items() if needing and needing <= phev}
