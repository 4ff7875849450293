"""What the user chooses for walking workers and task assignment."""

from dataclasses import dataclass

from mmal_core import limits, settings
from mmal_core.settings import Settings, choice, option

RULES = ("LPT", "SPT", "LNS", "SNS", "LPTLNS", "SPTLNS", "LPTSNS", "SPTSNS")


@dataclass(frozen=True, kw_only=True)
class Walking(Settings):
    """Least cost of workers and equipment, for any order of products."""

    problem = "walking"

    stations: int | None = settings.stations("stations (default: enough for crews of about two)")
    worker_cost: float = option(200, "worker cost", "number", "cost of one worker")
    max_crew: int = option(3, "largest crew", "whole", "most workers at one station", low=1, high=limits.CREW)
    assignment: str = settings.assignments("model")
    workers: str = choice("workers", "whether workers change station", "walking", "stationary")
    method: str = settings.methods("mip", "scenarios", "constructive", "fix-optimize", "fixed-plan")
    rule: str = choice(
        "rule", "priority rule of the constructive method", "best", *RULES, methods=("constructive", "fix-optimize")
    )
    neighbourhood: str = choice(
        "neighbourhood", "stations that fix-optimize frees", "2S3S", "2S", "3S", methods=("fix-optimize",)
    )
