"""One solve that moves from a solver that cannot be loaded to another, without losing what it has found."""

from collections.abc import Callable, Mapping
from typing import Any

from mmal_core.engine.solvers import NAMES

_PLAN = ("objective", "metrics", "sequence", "tables")


def explanation(wanted: str, used: str | None, faults: Mapping[str, str]) -> str:
    """For the result's message. `used` is None if no solver is left."""
    if used == wanted:
        return ""
    instead = f"{NAMES[used]} was used instead" if used else "neither can the others, so only the search was used"
    joint = "so" if used else "and"
    return f"{NAMES[wanted]} cannot be loaded ({faults[wanted]}), {joint} {instead}. Run “mmal doctor” for the cure."


class Relay:
    """Passes on the updates of a solve's attempts. Each starts anew, so it shows only once it has caught up."""

    def __init__(self, update: Callable[[dict], None]) -> None:
        self.heard = False
        self._update = update
        self._note = ""
        self._shown: dict[str, Any] = {}
        self._earlier: dict[str, Any] = {}
        self._attempt: dict[str, Any] = {}

    def begin_attempt(self, note: str) -> None:
        self._note, self._earlier, self._attempt = note, dict(self._shown), {}
        if self._shown:
            self._show({"message": ""})

    def __call__(self, fields: dict) -> None:
        self.heard = True
        self._attempt |= fields
        self._show(self._with_earlier() if self._earlier else fields)

    def _with_earlier(self) -> dict:
        fields = dict(self._attempt)
        best, found = self._earlier.get("objective"), fields.get("objective")
        caught_up = best is None or fields["status"] == "optimal" or (found is not None and found < best)
        if not caught_up:
            fields |= {name: self._earlier[name] for name in ("status", *_PLAN) if name in self._earlier}
        bounds = [bound for bound in (fields.get("bound"), self._earlier.get("bound")) if bound is not None]
        if bounds and fields["status"] in ("unknown", "feasible"):
            fields["bound"] = max(bounds) if fields.get("objective") is None else min(max(bounds), fields["objective"])
        elif not caught_up:
            fields["bound"] = self._earlier.get("bound")
        return fields

    def _show(self, fields: dict) -> None:
        if self._note:
            fields = fields | {"message": f"{fields.get('message', '')} {self._note}".strip()}
        self._shown |= fields
        self._update(fields)
