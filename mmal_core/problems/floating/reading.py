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


def adapt(case: Case, earlier: Result) -> Iterator[Plan]:
    order = earlier_order(case.instance, earlier)
    sequence = earlier_sequence(case.instance, earlier)
    yield Plan(without_gaps(earlier_stations(case.items, earlier)), order, sequence)
    times, sides = [[time] for time in case.durations], [[side] for side in case.sides]
    if filled := fill_two_workplaces(case.items, times, sides, case.capacity):
        yield Plan(filled[0], filled[1], sequence)


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """The hierarchical approach's bound holds for its own balance only."""
    holds = proved.settings.approach == "joint" and relaxes(proved, case, {"approach": anything})
    return bound if holds else 0
