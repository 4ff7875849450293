"""From a result back to a balance, and what one result proves about another question."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from mmal_core.blocks.reading import is_count, read_stations
from mmal_core.blocks.relaxing import anything, no_earlier_in, no_lower_limit, relaxes
from mmal_core.blocks.repair import earlier_stations
from mmal_core.errors import refuse
from mmal_core.limits import STATIONS
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.filling import Filler
from mmal_core.problems.balance.legs import OnLegs
from mmal_core.result import Result

_LEGS = ("out", "back")


def read(case: Case, result: Result) -> list[int]:
    stations = read_stations(case.items, result)
    if case.closes_gaps:
        stations = _in_todays_numbers(case, result, stations)
    leg = {row["task"]: row["leg"] for row in result.assignments if "leg" in row}
    if not case.u_shaped or len(leg) < len(stations):
        return stations
    refuse(f"Task {task} is on the leg “{name}”; use out or back." for task, name in leg.items() if name not in _LEGS)
    return OnLegs(stations, [leg[task.id] == "back" for task in case.instance.tasks])


def _in_todays_numbers(case: Case, result: Result, stations: list[int]) -> list[int]:
    """A result leaves out the stations that its moves have emptied. The table of moves tells which those were."""
    moved_to = {
        str(row.get("task")): int(row["to"]) - 1
        for row in result.tables.get("moves", [])
        if is_count(row.get("to"), 1, 2 * STATIONS + len(stations))
    }
    known: dict[int, int] = {}
    for task, today, station in zip(case.instance.tasks, case.today, stations):
        if today >= 0:
            number = moved_to.get(task.id, today)
            if known.setdefault(station, number) != number:
                return stations
    numbers = [-1]
    for station in range(max(stations) + 1):
        numbers.append(known.get(station, numbers[-1] + 1))
    in_order = all(earlier < later for earlier, later in pairwise(numbers))
    return [numbers[station + 1] for station in stations] if in_order else stations


def adapt(case: Case, earlier: Result) -> Iterator[list[int] | None]:
    stations = earlier_stations(case.items, earlier, case.stations)
    yield stations
    if not case.stations:
        yield Filler(case).fill(case.cycle, [-stations[group[0]] for group in case.items.groups])


def _fewer_pins(one: Mapping[str, int] | None, other: Mapping[str, int] | None) -> bool:
    return (one or {}).items() <= (other or {}).items()


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """The two objectives answer each other: if k stations need more than a cycle, that cycle needs more than k."""
    same_objective = bool(proved.stations) == bool(case.stations)
    looser = {
        "load": no_earlier_in("peak", "average"),
        "max_parallel": no_lower_limit,
        "peak_limit": no_lower_limit,
        "shape": no_earlier_in("straight", "u"),
        "pins": _fewer_pins,
        "max_moves": no_lower_limit,
        "stations": no_lower_limit if same_objective else anything,
    }
    if not relaxes(proved, case, looser, any_cycle=not same_objective):
        return 0
    if same_objective:
        return bound
    if proved.settings.max_moves is not None:  # the two objectives number a changed line's stations differently
        return 0
    if proved.stations:
        return proved.stations + 1 if case.instance.time(case.instance.cycle) < bound else 0
    assert case.stations
    too_short = proved.instance.cycle * case.instance.scale * case.per * case.parts // proved.instance.scale
    return case.objective(too_short + 1) if case.stations < bound < math.inf else 0
