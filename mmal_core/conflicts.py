"""Which of several rules are to blame when there is no plan."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from mmal_core.exact import listing
from mmal_core.parts import Restriction

Rule = TypeVar("Rule")


def minimal_conflict(rules: Sequence[Rule], clash: Callable[[list[Rule]], bool]) -> list[Rule]:
    """Drops each rule that the clash does not need."""
    culprits = list(rules)
    for rule in rules:
        others = [other for other in culprits if other is not rule]
        if others and clash(others):
            culprits = others
    return culprits


def quoted(rules: Sequence[Restriction]) -> str:
    noun = "restrictions" if len(rules) > 1 else "restriction"
    return f"{noun} {listing(f'“{rule}”' for rule in rules)}"
