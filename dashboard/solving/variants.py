"""Results of stricter and freer variants of one problem, side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mmal_core import Result
from mmal_core.settings import values_of


def never_worse(results: Mapping[str, Result], stricter: Mapping[str, Sequence[str]]) -> dict[str, Result]:
    """Each variant with the best plan that is valid for it, so that no saving is an accident of the searches.

    A stricter variant's plan is valid for a freer one; so is the reverse, if no task changes station in the plan.
    `stricter` names, for a variant, those whose plans it may use; they come before it in `results`.
    """
    best: dict[str, Result] = {}
    for name, own in results.items():
        usable = [best[key] for key in stricter.get(name, ())]
        for other in [*usable, *(other for other in results.values() if _fits_any_assignment(other, own))]:
            if other.objective is not None and (own.objective is None or other.objective < own.objective):
                proved = own.bound is not None and own.bound >= other.objective
                plan = {key: getattr(other, key) for key in ("objective", "metrics", "sequence", "tables", "message")}
                own = replace(own, **plan, status="optimal" if proved else "feasible")
        best[name] = own
    return best


def _fits_any_assignment(result: Result, asked: Result) -> bool:
    one, other = (values_of(own.settings) | {"assignment": ""} for own in (result, asked))
    return result.tables.get("duplicates") == [] and one == other
