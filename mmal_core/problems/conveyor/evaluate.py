"""Judges and describes a conveyor plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from mmal_core.blocks import tables
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan, refuse
from mmal_core.exact import plain
from mmal_core.problems.conveyor.case import Case


@dataclass(frozen=True)
class Plan:
    kind: str  # of assignment
    stations: list[int]  # by item
    units: list[int]  # in launch order


def starts_of(work: Sequence[int], interval: int) -> list[int]:
    """How far into the station the operator meets each unit: the LP (4.6) to (4.10) in closed form.

    If the station keeps up over an MPS, the operator is back at its start at least once in it, so the second pass
    is the steady state.
    """
    start, starts = 0, []
    for time in [*work, *work]:
        starts.append(start)
        start = max(0, start + time - interval)
    return starts[len(work) :]


def length_of(work: Sequence[int], interval: int) -> int:
    return max(start + time for start, time in zip(starts_of(work, interval), work))


def work_of(case: Case, plan: Plan) -> list[list[int]]:
    """By station and place in the sequence."""
    items = case.items[plan.kind]
    columns = case.columns(items)
    loads = [[0] * (columns[-1] + 1) for _ in range(max(plan.stations) + 1)]
    for station, times in zip(plan.stations, case.column_times[plan.kind]):
        for column, time in times:
            loads[station][column] += time
    return [[by_column[columns[unit]] for unit in plan.units] for by_column in loads]


def overrun(case: Case, work: Sequence[int]) -> int:
    """By how much a station fails to keep up."""
    return max(0, (sum(work) if case.continuous else max(work)) - case.capacity)


def costs_of(case: Case, plan: Plan, work: list[list[int]]) -> tuple[int, int, int, int]:
    """The line's length in ticks, then the priced length, stations and duplicates."""
    interval = case.instance.cycle
    length = sum(length_of(by_unit, interval) if case.continuous else interval for by_unit in work)
    places = set(zip(case.items[plan.kind].task, plan.stations))
    duplication = sum(case.duplicate_prices[task] for task, _ in places) - sum(case.duplicate_prices)
    return length, length * case.length_price, len(work) * case.station_price, duplication


def _stations_behind(case: Case, work: list[list[int]]) -> Iterator[str]:
    say = case.instance.say
    span = "one sequence" if case.continuous else "one unit"
    for station, by_unit in enumerate(work, 1):
        if beyond := overrun(case, by_unit):
            takes = f"{say(case.capacity + beyond)} of {say(case.capacity)}"
            yield f"Station {station} cannot keep up: {span} takes {takes}."


def evaluate(case: Case, plan: Plan) -> Figures:
    if plan.kind not in case.items or sorted(plan.units) != list(range(case.instance.size)):
        raise InvalidPlan("The plan needs an allowed kind of assignment, and one minimum part set.")
    faults = case.items[plan.kind].faults(plan.stations, case.most)
    work = work_of(case, plan)
    refuse([*faults, *_stations_behind(case, work)])
    length, *costs = costs_of(case, plan, work)
    duplicates = len(set(zip(case.items[plan.kind].task, plan.stations))) - len(case.instance.tasks)
    metrics = {
        "stations": len(work),
        "length": _distance(case, length),
        "duplicates": duplicates,
        **{f"{name}_cost": case.objective(cost) for name, cost in zip(("length", "station", "duplication"), costs)},
        "total_cost": case.objective(sum(costs)),
        "cycle_time": case.instance.time(case.instance.cycle),
    }
    return Figures(sum(costs), metrics, (sum(costs), duplicates, length))


def _distance(case: Case, ticks: int) -> float:
    return plain(Fraction(ticks, case.instance.scale) * case.speed)


def describe(case: Case, plan: Plan) -> Description:
    instance, items, work = case.instance, case.freest, work_of(case, plan)
    stations = items.widened(case.items[plan.kind], plan.stations)
    sequence = instance.names([case.model_of[unit] for unit in plan.units])
    places, movement, begin = [], [], 0
    for number, by_unit in enumerate(work, 1):
        starts = starts_of(by_unit, instance.cycle)
        length = length_of(by_unit, instance.cycle) if case.continuous else instance.cycle
        places.append({"station": number, "begin": _distance(case, begin), "length": _distance(case, length)})
        begin += length
        movement += [
            {"station": number, "unit": place + 1, "model": sequence[place], "work": instance.time(time)}
            | {"start": instance.time(place * instance.cycle + start)}
            | {"from": _distance(case, start), "to": _distance(case, start + time)}
            for place, (start, time) in enumerate(zip(starts, by_unit))
        ]
    rows = {
        "assignments": items.assignment_rows(stations, sorted(range(instance.size), key=plan.units.__getitem__)),
        "stations": places,
        "movement": movement,
        "duplicates": tables.duplicates(items, stations),
        "demand": tables.demand(instance),
    }
    return Description(rows, sequence)
