"""What the user can tell the importer when it reads a file wrongly."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mmal_core.errors import InputError

ROLES = {
    "id": "Task id",
    "name": "Task name",
    "time": "Time",
    "predecessors": "Predecessors",
    "successors": "Successors",
    "model": "Model (one row a task and model)",
    "demand": "Demand",
    "side": "Side",
    "deviation": "Deviation",
    "station": "Station today",
    "duplication_cost": "Duplication cost",
    "ignore": "Not used",
}


@dataclass(frozen=True)
class Corrections:
    """`header_row` counts from 1, and 0 means none. `columns` gives roles by header or by letter."""

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if wrong := [role for role in self.columns.values() if role not in ROLES]:
            raise InputError(f"A column cannot be “{wrong[0]}”; choose from {', '.join(ROLES)}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is “.” or “,”, not “{self.decimal}”.")
        if self.header_row is not None and self.header_row < 0:
            raise InputError("The header row counts from 1; 0 means that there is none.")
