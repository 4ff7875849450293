"""The answer to one solve."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from mmal_core.display import Displayed
from mmal_core.errors import InputError
from mmal_core.exact import listing, show
from mmal_core.line import Line
from mmal_core.settings import Settings, values_of

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """A plan with its figures, and how much is proved about it. Stations and units count from 1.

    `optimal` and `infeasible` are proved; `feasible` is a plan that may not be the best; `unknown` is no plan yet.
    """

    line: Line
    settings: Settings
    status: Status = "unknown"
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0
    message: str = ""
    metrics: dict[str, float] = field(default_factory=dict)
    sequence: list[str] = field(default_factory=list)
    tables: dict[str, list[Row]] = field(default_factory=dict)

    @property
    def problem(self) -> str:
        return self.settings.problem

    @property
    def assignments(self) -> list[Row]:
        """Task and station, in an order in which the work can be done."""
        return self.tables.get("assignments", [])

    @property
    def equipment(self) -> list[Row]:
        return self.tables.get("equipment", [])

    @property
    def has_plan(self) -> bool:
        return self.objective is not None

    def verdict(self) -> str:
        """The status in plain words."""
        if self.objective is None:
            return "No plan exists" if self.status == "infeasible" else "No plan found"
        if self.status == "optimal":
            return "Proved optimal"
        best = f"Best found {show(self.objective)}"
        if self.bound and self.bound < self.objective and show(self.bound) != show(self.objective):
            return f"{best}; at least {show(self.bound)} needed"
        return f"{best}; not proved optimal"

    def table(self, name: str = "assignments") -> pd.DataFrame:
        """One of `tables`, as a pandas table."""
        import pandas as pd

        if name not in self.tables and name not in ("assignments", "equipment"):
            raise InputError(f"This result has no table “{name}”; it has {listing(self.tables, 20) or 'none'}.")
        return pd.DataFrame(self.tables.get(name, []))

    def to_dict(self) -> dict[str, Any]:
        """What `mmal solve --json` prints."""
        names = "problem", "status", "objective", "bound", "seconds", "message", "metrics", "sequence"
        values = {name: getattr(self, name) for name in (*names, "assignments", "equipment")}
        others = {name: rows for name, rows in self.tables.items() if name not in values}
        return {"format": 1, **values, "settings": values_of(self.settings), "tables": others}

    def __repr__(self) -> str:
        return f"<Result {self.problem}: {self.status}, objective {self.objective}, bound {self.bound}>"
