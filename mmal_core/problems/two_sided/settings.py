"""What the user chooses for a two-sided line."""

from dataclasses import dataclass

from mmal_core import settings
from mmal_core.settings import Settings, option


@dataclass(frozen=True, kw_only=True)
class TwoSided(Settings):
    """Least utility work and idle time or, without `stations`, the fewest mated stations that need no utility work."""

    problem = "two-sided"

    stations: int | None = settings.stations("mated stations (default: find the fewest that need no utility work)")
    station_length: float | None = option(None, "station length", "positive", "default: launch interval × speed")
    speed: float = settings.speed()
    method: str = settings.methods("mip", "search", "balance-first")
