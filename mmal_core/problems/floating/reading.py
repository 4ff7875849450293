"""From a result back to a plan with PHEV workers, and what one result proves about another question."""

from collections.abc import Iterator

from mmal_core.blocks.reading import read_order, read_sequence, read_stations
from mmal_core.blocks.relaxing import anything, relaxes
from mmal_core.blocks.repair import earlier_order, earlier_sequence, earlier_stations, without_gaps
from mmal_core.blocks.schedule import fill_two_workplaces
from mmal_core.problems.floating.case import Case
from mmal_core.problems.floating.evaluate import Plan
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    stations = read_stations(case.items, result)
    return Plan(stations, read_order(case.instance, result), read_sequence(case.instance, result))


def as_it_was(case: Case, earlier: Result) -> Plan:
    """Under other settings, it may overrun the cycle."""
    stations = without_gaps(earlier_stations(case.items, earlier))
    return Plan(stations, earlier_order(case.instance, earlier), earlier_sequence(case.instance, earlier))


def adapt(case: Case, earlier: Result) -> Iterator[Plan]:
    yield (plan := as_it_was(case, earlier))
    times, sides = [[time] for time in case.durations], [[side] for side in case.sides]
    if filled := fill_two_workplaces(case.items, times, sides, case.capacity):
        yield Plan(filled[0], filled[1], plan.sequence)


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """The hierarchical approach's bound holds for its own balance only."""
    holds = proved.settings.approach == "joint" and relaxes(proved, case, {"approach": anything})
    return bound if holds else 0
