"""What the user chooses for floating PHEV workers."""

from dataclasses import dataclass

from mmal_core.settings import Settings, choice


@dataclass(frozen=True, kw_only=True)
class Floating(Settings):
    """Fewest normal, jolly and PHEV workers."""

    problem = "floating"

    approach: str = choice(
        "approach", "balance and sequence together, or fewest workplaces first", "joint", "hierarchical"
    )
