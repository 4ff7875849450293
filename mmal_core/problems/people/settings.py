"""What the user chooses for placing people."""

from dataclasses import dataclass

from mmal_core.settings import Settings, option

MOST_TRAININGS = 10


@dataclass(frozen=True, kw_only=True)
class People(Settings):
    """The shortest cycle for the line's workers who are present, each at one station."""

    problem = "people"

    max_moves: int | None = option(
        None, "limit on moves", "whole", "move at most this many tasks from today's stations"
    )
    trainings: int | None = option(
        None,
        "number of trainings",
        "whole",
        "give people at most this many tasks that they cannot do yet",
        high=MOST_TRAININGS,
    )
