"""From a result back to a conveyor plan, and what one result proves about another question."""

from collections.abc import Iterator
from operator import le

from mmal_core.blocks.packing import Packing
from mmal_core.blocks.reading import read_sequence, read_strictest
from mmal_core.blocks.relaxing import no_earlier_in, no_lower_limit, relaxes
from mmal_core.blocks.repair import earlier_sequence, earlier_stations, refilled
from mmal_core.problems.conveyor.case import KINDS, Case
from mmal_core.problems.conveyor.evaluate import Plan
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    sequence = read_sequence(case.instance, result)
    items, stations = read_strictest(list(case.items.values()), result)
    return Plan(items.kind, stations, case.units_of(sequence))


def adapt(case: Case, earlier: Result) -> Iterator[Plan | None]:
    units = case.units_of(earlier_sequence(case.instance, earlier))
    items = case.items.get("model", case.freest)
    stations = earlier_stations(items, earlier, case.most)
    yield Plan(items.kind, stations, units)
    stations = refilled(Packing.of(items, case.loads(items), case.capacity), items, stations) or []
    yield Plan(items.kind, stations, units) if stations else None


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    looser = {"assignment": no_earlier_in(*KINDS), "stations": no_lower_limit, "station_cost": le}
    return bound if relaxes(proved, case, looser) else 0
