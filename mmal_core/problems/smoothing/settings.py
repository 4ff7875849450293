"""What the user chooses for smoothing the load."""

from dataclasses import dataclass

from mmal_core import settings
from mmal_core.settings import Settings, option

SWARMS = ("pso", "pso-falling", "pso-annealing")


@dataclass(frozen=True, kw_only=True)
class Smoothing(Settings):
    """The most even load: the least weighted sum of J1, J2 and J3."""

    problem = "smoothing"

    stations: int | None = settings.stations("stations (default: as many as the mean work needs at the cycle time)")
    weights: tuple[float, float, float] = option((0.2, 0.2, 0.6), "weights", "weights", "of J1, J2 and J3")
    method: str = settings.methods(*SWARMS, "balance-first")
    particles: int = option(500, "number of particles", "whole", "size of a swarm", low=2, high=5000, methods=SWARMS)
