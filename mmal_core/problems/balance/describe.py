"""The tables of a balance. A column or table that the line does not use is left out."""

from collections.abc import Sequence

from mmal_core.blocks import tables
from mmal_core.engine.problem import Description
from mmal_core.exact import plain
from mmal_core.problems.balance import legs
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import Layout
from mmal_core.result import Row


def describe(case: Case, plan: Sequence[int]) -> Description:
    moves = [
        {"task": task.id, "from": today + 1, "to": station + 1}
        for task, today, station in zip(case.instance.tasks, case.today, plan)
        if today not in (-1, station)
    ]
    return Description(tables_of(Layout(case, plan)) | ({"moves": moves} if moves else {}))


def tables_of(layout: Layout) -> dict[str, list[Row]]:
    case = layout.case
    instance = case.instance
    task_loads = [
        {"station": station + 1, "task": task.id, "time": instance.time(mean, case.units.per)}
        for task, station, mean in zip(instance.tasks, layout.stations, case.units.means.tolist())
    ]
    rows = {
        "assignments": _along_the_line(layout, case.items.assignment_rows(layout.stations)),
        "stations": _stations(layout),
        "loads": tables.model_loads(instance, case.units.expected_by_model(layout.stations, layout.count)),
        "task_loads": sorted(_along_the_line(layout, task_loads), key=lambda row: row["station"]),
        "demand": tables.demand(instance),
    }
    return rows | ({"uses": _uses(layout)} if len(case.limits) else {})


def _along_the_line(layout: Layout, rows: list[Row]) -> list[Row]:
    """On a U, the rows with their legs, in the order in which a unit meets them."""
    if not layout.case.u_shaped:
        return rows
    place = layout.case.instance.place
    position = legs.positions(layout.stations, layout.back, layout.count)
    in_order = sorted(rows, key=lambda row: position[place[row["task"]]])
    return [row | {"leg": "back" if layout.back[place[row["task"]]] else "out"} for row in in_order]


def _stations(layout: Layout) -> list[Row]:
    case = layout.case
    instance = case.instance
    names = instance.line.station_names
    zones = {station: task.zone for task, station in zip(instance.tasks, layout.stations) if task.zone}
    crossing = legs.crossing_stations(layout.stations, layout.back)
    rows = []
    for station, (load, crew) in enumerate(zip(layout.loads, layout.operators)):
        row: Row = {"station": station + 1}
        if names:
            row["name"] = names[station] if station < len(names) else ""
        if zones:
            row["zone"] = zones.get(station, "")
        if case.settings.max_parallel > 1:
            row["operators"] = crew
        row["load"] = instance.time(load, case.per)
        row["idle"] = instance.time(crew * layout.cycle - load * case.parts, case.per * case.parts)
        if case.units.differ:
            row["peak"] = instance.time(layout.peaks[station])
            row["overrun_share"] = plain(layout.overruns.shares[station])
            row["overrun"] = plain(layout.overruns.ticks[station] / instance.scale)
        if case.u_shaped:
            row["crosses"] = station in crossing
        rows.append(row)
    return rows


def _uses(layout: Layout) -> list[Row]:
    limits = layout.case.limits
    used = limits.used(layout.stations, layout.count)
    return [
        {
            "station": station + 1,
            "name": name,
            "used": limits.amount(column, used[station, column]),
            "limit": limits.amount(column, limits.at(station)[column]),
        }
        for station in range(layout.count)
        for column, name in enumerate(limits.names)
    ]
