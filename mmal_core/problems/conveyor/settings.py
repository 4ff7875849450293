"""What the user chooses for a conveyor line."""

from dataclasses import dataclass

from mmal_core import settings
from mmal_core.settings import Settings, choice, option


@dataclass(frozen=True, kw_only=True)
class Conveyor(Settings):
    """Least cost of line length, stations and duplicated tasks. The cycle time is the launch interval."""

    problem = "conveyor"

    stations: int | None = settings.stations("most stations (default: no limit)")
    station_cost: float = option(200, "station cost", "number", "cost of one station")
    speed: float = settings.speed()
    weights: tuple[float, float, float] = option((1, 1, 1), "weights", "weights", "of length, stations, duplication")
    motion: str = choice("motion", "how the conveyor moves", "continuous", "intermittent")
    assignment: str = settings.assignments("model", "unit")
    method: str = settings.methods("mip", "genetic")
