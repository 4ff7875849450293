"""Results of stricter and freer variants of one problem, side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mmal_core import Result


def never_worse(results: Mapping[str, Result], stricter: Mapping[str, Sequence[str]]) -> dict[str, Result]:
    """A stricter variant's plan is valid for a freer one too, so a freer solve that has not caught up shows that plan.

    `stricter` names, for a variant, those whose plans it may use; they come before it in `results`.
    """
    best: dict[str, Result] = {}
    for name, own in results.items():
        for other in (best[key] for key in stricter.get(name, ())):
            if other.objective is not None and (own.objective is None or other.objective < own.objective):
                proved = own.bound is not None and own.bound >= other.objective
                shown = {
                    "objective": other.objective,
                    "metrics": other.metrics,
                    "sequence": other.sequence,
                    "tables": other.tables,
                }
                own = replace(own, **shown, status="optimal" if proved else "feasible", message=other.message)  # type: ignore[arg-type]
        best[name] = own
    return best
