"""From a result back to who works where, and what one result proves about another question."""

from collections.abc import Iterator

from mmal_core.blocks.reading import is_count, read_stations
from mmal_core.blocks.relaxing import no_lower_limit, relaxes
from mmal_core.blocks.repair import earlier_stations
from mmal_core.errors import refuse
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.staffing import Plan
from mmal_core.problems.people.starts import staffed
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    stations = read_stations(case.items, result)
    numbers = {worker.name: number for number, worker in enumerate(case.workers)}
    workers: dict[int, int] = {}
    faults = []
    for row in result.tables.get("stations", []):
        station, name = row.get("station"), row.get("worker")
        if not isinstance(name, str) or name not in numbers:
            faults.append(f"Station {station} is given to “{name}”, who is none of the people present.")
        elif not is_count(station, 1, case.size):
            faults.append(f"{name} is at “{station}”, but the stations run from 1 to {case.size}.")
        elif row["station"] - 1 in workers:
            faults.append(f"Station {station} is listed more than once.")
        elif numbers[name] in workers.values():
            faults.append(f"{name} has more than one station.")
        else:
            workers[int(row["station"]) - 1] = numbers[name]
    refuse(faults)
    refuse(f"{name} has no station." for name, number in numbers.items() if number not in workers.values())
    return Plan(stations, [workers[station] for station in range(case.size)])


def adapt(case: Case, earlier: Result) -> Iterator[Plan]:
    yield staffed(case, earlier_stations(case.unzoned, earlier, case.size))


def _no_fewer(one: int | None, other: int | None) -> bool:
    return (one or 0) >= (other or 0)


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    return bound if relaxes(proved, case, {"max_moves": no_lower_limit, "trainings": _no_fewer}) else 0
