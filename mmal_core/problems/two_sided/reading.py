"""From a result back to a two-sided plan, and what one result proves about another question."""

from collections.abc import Iterator

from mmal_core.blocks.reading import read_order, read_sequence, read_stations
from mmal_core.blocks.relaxing import anything, relaxes
from mmal_core.blocks.repair import earlier_order, earlier_sequence, earlier_stations, usable_rows
from mmal_core.blocks.schedule import fill_two_workplaces
from mmal_core.errors import refuse
from mmal_core.problems.two_sided.case import SIDES, Case
from mmal_core.problems.two_sided.evaluate import Plan
from mmal_core.result import Result


def read(case: Case, result: Result) -> Plan:
    instance, stations = case.instance, read_stations(case.items, result)
    refuse(
        f"Task {row['task']} needs a side: left or right." for row in result.assignments if row.get("side") not in SIDES
    )
    side_of = {row["task"]: SIDES.index(row["side"]) for row in result.assignments}
    sides = [side_of[task.id] for task in instance.tasks]
    return Plan(stations, read_order(instance, result), sides, read_sequence(instance, result))


def adapt(case: Case, earlier: Result) -> Iterator[Plan]:
    instance = case.instance
    was_right = {instance.place[row["task"]] for row in usable_rows(instance, earlier) if row.get("side") == "right"}
    sides = [
        options[-1] if companions[0] in was_right else options[0]
        for options, companions in zip(case.sides, case.companions)
    ]
    order = earlier_order(instance, earlier)
    sequence = earlier_sequence(instance, earlier)
    yield Plan(earlier_stations(case.items, earlier, case.stations), order, sides, sequence)
    capacity = min(case.window, instance.cycle)
    if filled := fill_two_workplaces(case.items, instance.times, case.sides, capacity):
        yield Plan(*filled, sequence)


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """More time never takes more stations. It does add idle time, so lost time carries over only to the same times."""
    one, other = proved.instance, case.instance
    if not relaxes(proved, case, {"station_length": anything, "speed": anything}):
        return 0
    longer_window = proved.window * other.scale - case.window * one.scale
    if case.stations:
        same_times = longer_window == 0 and one.cycle * other.scale == other.cycle * one.scale
        return bound if same_times else 0
    return bound if longer_window >= 0 else 0
