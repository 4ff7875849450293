"""From a result back to a plan with crews and equipment, and what one result proves about another question."""

from collections.abc import Iterator
from operator import ge, le

from mmal_core.blocks.packing import Packing
from mmal_core.blocks.reading import is_count, read_strictest
from mmal_core.blocks.relaxing import anything, no_earlier_in, relaxes
from mmal_core.blocks.repair import earlier_stations, refilled
from mmal_core.errors import refuse
from mmal_core.limits import NUMBER
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.evaluate import Plan
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    items, stations = read_strictest(list(case.items.values()), result)
    names = [tool.name for tool in case.instance.line.equipment]
    pieces, faults = [[0] * len(names) for _ in range(case.stations)], []
    for row in result.equipment:
        name, station, amount = row.get("name"), row.get("station", 0), row.get("count", "")
        if name in names and is_count(station, 1, case.stations) and is_count(amount, 0, NUMBER):
            pieces[int(station) - 1][names.index(name)] += int(amount)
        else:
            faults.append(f"The equipment “{amount} × {name} at station {station}” cannot stand on this line.")
    refuse(faults)
    return Plan(items.kind, stations, pieces)


def adapt(case: Case, earlier: Result) -> Iterator[Plan | None]:
    items, crew = case.freest, case.crews[-1]
    stations = earlier_stations(items, earlier, case.stations)
    yield equipped(case, items.kind, stations)
    packing = Packing.of(items, case.crew_loads(items, crew), case.capacity[crew])
    yield equipped(case, items.kind, refilled(packing, items, stations))


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    looser = {
        "assignment": no_earlier_in("fixed", "model"),
        "workers": no_earlier_in("stationary", "walking"),
        "max_crew": ge,
        "worker_cost": le,
        "stations": anything,
    }
    same_line = (proved.stations, proved.limits) == (case.stations, case.limits)
    return bound if same_line and relaxes(proved, case, looser) else 0
