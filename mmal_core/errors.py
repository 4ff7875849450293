"""Errors that the user can mend."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One mistake in the input, with the table, row (from 0) and column of the line that hold it, if known."""

    text: str
    table: str = ""
    row: int | None = None
    column: str = ""


class InputError(ValueError):
    """Bad input. Its text has one sentence for each mistake."""

    def __init__(self, faults: str | Fault | Iterable[str | Fault]) -> None:
        listed = [faults] if isinstance(faults, str | Fault) else list(faults)
        self.faults = [Fault(fault) if isinstance(fault, str) else fault for fault in listed]
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [fault.text for fault in self.faults[:_SHOWN]]
        if len(self.faults) > _SHOWN:
            lines.append(f"… and {len(self.faults) - _SHOWN} more.")
        return "\n".join(lines)


_SHOWN = 200


class Impossible(Exception):
    """The input is well formed, but plainly has no plan. The text says why."""


class InvalidPlan(Exception):
    """An evaluator rejects a plan, with a sentence for each broken rule."""

    def __init__(self, *sentences: str) -> None:
        super().__init__(" ".join(sentences))
        self.sentences = list(sentences)


def refuse(sentences: Iterable[str]) -> None:
    """Raises `InvalidPlan` if there are any."""
    if listed := list(dict.fromkeys(sentences)):
        raise InvalidPlan(*listed)
