"""What the importer asks when a file can be read in more than one way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Answer:
    """A way to read the table, as the roles and the range that ask for it."""

    description: str
    columns: Mapping[str, str] = field(default_factory=dict)
    range: str | None = None


@dataclass(frozen=True)
class Question:
    text: str
    answers: Sequence[Answer]
