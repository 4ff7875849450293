"""A simulated day in words."""

from dashboard.solving.clock import duration, hourly
from mmal_core import Line
from mmal_core.exact import show
from mmal_core.simulation import Simulation


def output(simulation: Simulation) -> str:
    metrics = simulation.metrics
    return f"about {round(metrics['output']):,} of {metrics['planned']:,} units come off the line"


def rate(simulation: Simulation, line: Line) -> str:
    """The throughput, with its confidence interval."""
    span, per = hourly(line)
    mean, low, high = (show(span * simulation.metrics[f"throughput{end}"], 2) for end in ("", "_low", "_high"))
    return f"{mean} units {per}" if low == high else f"{mean} units {per} ({low} to {high})"


def findings(simulation: Simulation, line: Line) -> list[str]:
    metrics, stations = simulation.metrics, simulation.tables["stations"]
    planned = f"the time planned for {metrics['planned']:,} units"
    sentences = [f"The line makes {rate(simulation, line)}: about {round(metrics['output']):,} in {planned}."]
    if simulation.conditions.flow == "unpaced":
        busiest = max(stations, key=lambda row: row["working"])
        return [
            *sentences,
            f"Station {busiest['station']} is the busiest: it works {busiest['working']:.0%} of the time.",
        ]
    if not metrics["stops"]:
        return [*sentences, "It never stops."]
    worst = max(stations, key=lambda row: row["stops"])
    return [
        *sentences,
        f"It stands for {metrics['stopped']:.1%} of the time, and station {worst['station']} causes "
        f"{worst['stops']:.0%} of that.",
        f"At this scatter, helpers would keep it moving with {duration(metrics['overload'], line)} of work.",
    ]


def method(simulation: Simulation) -> str:
    return (
        f"{simulation.metrics['units']:,} units were simulated after a warm-up, with independent, gamma-distributed "
        "task times. Ranges are 95% confidence intervals."
    )
