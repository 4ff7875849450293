"""From a result back to a smoothed plan, and what one result proves about another question."""

from collections.abc import Iterator

from mmal_core.blocks.reading import read_sequence, read_stations
from mmal_core.blocks.relaxing import anything, relaxes
from mmal_core.blocks.repair import earlier_sequence, earlier_stations
from mmal_core.problems.smoothing.case import Case
from mmal_core.problems.smoothing.evaluate import Plan
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    return Plan(read_stations(case.items, result), read_sequence(case.instance, result))


def adapt(case: Case, earlier: Result) -> Iterator[Plan]:
    yield Plan(earlier_stations(case.items, earlier, case.stations), earlier_sequence(case.instance, earlier))


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """The cycle time only gives the default number of stations."""
    same_question = proved.stations == case.stations and relaxes(proved, case, {"stations": anything}, any_cycle=True)
    return bound if same_question else 0
