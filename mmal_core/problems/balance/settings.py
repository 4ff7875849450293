"""What the user chooses for balancing a line."""

from collections.abc import Mapping
from dataclasses import dataclass

from mmal_core import limits, settings
from mmal_core.errors import InputError
from mmal_core.settings import Settings, choice, option

TEXTBOOK = ("positional-weight", "largest-candidate", "most-followers", "shortest-task", "kilbridge-wester", "comsoal")


@dataclass(frozen=True, kw_only=True)
class Balance(Settings):
    """Fewest stations for a cycle time or, with `stations`, the shortest cycle.

    With `max_parallel` above 1, both count operators.
    """

    problem = "balance"

    stations: int | None = settings.stations("find the shortest cycle for this many stations")
    load: str = choice("load", "what must fit the cycle: the demand-weighted time, or every model's", "average", "peak")
    method: str = settings.methods("mip", *TEXTBOOK)
    pins: Mapping[str, int] | None = option(None, "pins", "places", 'tasks held at stations, as "7=2,9=3"')
    max_moves: int | None = option(
        None, "limit on moves", "whole", "move at most this many tasks from today's stations"
    )
    max_parallel: int = option(
        1,
        "most operators at a station",
        "whole",
        "let up to this many operators share a station, each on every r-th unit",
        low=1,
        high=limits.OPERATORS,
        implied=True,
    )
    peak_limit: float | None = option(
        None,
        "peak limit",
        "positive",
        "no unit may take an operator over this many cycles, as in 1.2",
        high=limits.PEAK_LIMIT,
    )
    shape: str = choice("shape", "on a U an operator may work on both legs", "straight", "u", implied=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.stations and self.cycle_time:
            raise InputError(
                "Give a cycle time (for the fewest stations) or stations (for the shortest cycle), not both."
            )
        if self.peak_limit is not None and self.peak_limit < 1:
            raise InputError("The peak limit is a multiple of the cycle, at least 1: 1.2 lets a unit take 20% longer.")
        if self.max_moves is not None and self.method in TEXTBOOK:
            raise InputError("A limit on moves needs the method auto or mip.")
