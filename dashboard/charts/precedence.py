"""What a precedence diagram holds. `diagram_picture` draws it for print, and a widget for the screen."""

from collections.abc import Mapping
from dataclasses import dataclass

from dashboard.charts import lettering, style
from dashboard.charts.layout import NAMED, SMALL, Box, Edge, Point, bends, layout
from dashboard.registry import presenter_of
from mmal_core import Line, Result, Task
from mmal_core.demand import expected_times, take_rates
from mmal_core.exact import show
from mmal_core.mix import shares, special_tasks
from mmal_core.precedence import arcs_among, followers, precedence_graph
from mmal_core.result import Row

_LONG = 30  # tasks; a longer diagram hides the arcs that others imply
_IMPLIED_BEND = 0.15
_MOST_DOTS = 12  # models


@dataclass(frozen=True)
class Diagram:
    """`models` has the colour of each model's dot. It is empty where dots would say nothing, or be too many."""

    title: str
    nodes: list[Row]
    edges: list[Row]
    legend: dict[str, str]
    caption: str
    box: Box
    models: dict[str, str]


def plan_diagram(result: Result, model: str = "", stations: Mapping[str, int] | None = None) -> Diagram:
    """Coloured by station, and with the times that the plan counts."""
    mix = {row["model"]: row["share"] for row in result.tables["demand"]}
    phev_times = presenter_of(result.problem).counts_phev_times
    return diagram_of(result.line, model, stations or stations_of(result, model), mix, phev_times)


def diagram_of(
    line: Line,
    model: str = "",
    stations: Mapping[str, int] | None = None,
    mix: Mapping[str, float] | None = None,
    phev_times: bool = True,
) -> Diagram:
    """The combined diagram shows the arcs as entered. One model's leaves out the tasks that it does not need."""
    if model:
        tasks = [task for task in line.tasks if model in task.times]
    else:
        tasks = [task for task in line.tasks if not stations or task.id in stations]
    weights = {model: 1} if model else mix or shares(line)
    special = special_tasks(line, mix)
    phev_times = phev_times and not model
    entered, dashed = _arcs(line, model, {task.id for task in tasks})
    ids = tuple(task.id for task in tasks)
    implied = _implied(line, model, set(dashed)) if len(tasks) > _LONG else set()
    needed = tuple(edge for edge in dashed if edge not in implied)
    box = NAMED if any(task.name for task in tasks) else SMALL
    places = layout(ids, needed, box)
    bent = bends(tuple(places.items()), needed, box)
    rates = take_rates(line)
    nodes = []
    for task in tasks:
        times = task.times if model else expected_times(task, rates)
        mean = sum(float(weight * times.get(name, 0)) for name, weight in weights.items())
        time = max(task.times.values()) if task.id in special and phev_times else mean
        nodes.append(_node(line, task, time, task.id in special, stations, places[task.id]))
    edges = [
        {"before": a, "after": b, "dashed": dash, "entered": (a, b) in entered, "implied": (a, b) in implied}
        | {"bend": bent[a, b][0] if (a, b) in bent else _IMPLIED_BEND}
        for (a, b), dash in dashed.items()
    ]
    models = {} if model else _dots(line, tasks)
    notes = []
    if model:
        notes.append("Times are this model's.")
    elif len(line.models) > 1:
        notes.append("Times are weighted by demand.")
    if any(node["special"] for node in nodes):
        whose = ", and the time is theirs" if phev_times else ""
        notes.append(f"Round corners: only PHEVs need the task{whose}.")
    if any(dashed.values()):
        notes.append("Dashed: implied through a task left out." if model else "Dashed: not for all models, or implied.")
    if models:
        notes.append("A filled dot: that model needs the task.")
    title = f"Precedence diagram of {model}" if model else "Precedence diagram"
    if stations:
        title += ", coloured by station"
    legend = _legend(nodes)
    for node in nodes:
        node["_lines"] = _lines(node, box, names_station=not legend)
    return Diagram(title, nodes, edges, legend, " ".join(notes), box, models)


def _implied(line: Line, model: str, drawn: set[Edge]) -> set[Edge]:
    """The drawn arcs for which there is a way round, along drawn arcs that hold for every model shown."""
    for_some = {(arc.before, arc.after) for arc in line.precedence if arc.models}
    for_all = {(arc.before, arc.after) for arc in line.precedence if not arc.models}
    general = drawn if model or not for_some else drawn & for_all
    index = {task.id: number for number, task in enumerate(line.tasks)}
    pairs = [(index[before], index[after]) for before, after in general]
    direct = set(arcs_among(range(len(index)), len(index), pairs))
    later = followers(len(index), pairs)
    return {(a, b) for a, b in drawn if later[index[a]] >> index[b] & 1 and (index[a], index[b]) not in direct}


def _dots(line: Line, tasks: list[Task]) -> dict[str, str]:
    differ = any(len(task.times) < len(line.models) for task in tasks)
    if not differ or not 1 < len(line.models) <= _MOST_DOTS:
        return {}
    return {model.name: style.PALETTE[index % len(style.PALETTE)] for index, model in enumerate(line.models)}


def _lines(node: Row, box: Box, names_station: bool) -> list[str]:
    """The text in a task's box. Where the stations' colours repeat, a task names its station."""
    room = box.width - 8
    station = node.get("station")
    if box == SMALL:
        detail = f"station {station}" if station and names_station else node["_time"]
        return [*lettering.wrapped(node["task"], room, 1, 12), *lettering.wrapped(detail, room, 1)]
    detail = f" · {node['_time']} · St {station}" if station else f" · {node['_time']}"
    if lettering.width(node["task"] + detail, lettering.SMALLEST, bold=True) > room:
        head = lettering.wrapped(node["task"], room, 1, 11)
        return [*head, *lettering.wrapped(node["name"], room, 1), *lettering.wrapped(detail[3:], room, 1)]
    return [node["task"] + detail, *lettering.wrapped(node["name"], room, 2)]


def _arcs(line: Line, model: str, shown: set[str]) -> tuple[set[Edge], dict[Edge, bool]]:
    """The arcs that were entered between these tasks, and for those and the implied ones whether they are dashed."""
    entered = {
        (arc.before, arc.after): bool(arc.models) and not model
        for arc in sorted(line.precedence, key=lambda arc: not arc.models)
        if {arc.before, arc.after} <= shown and (not model or not arc.models or model in arc.models)
    }
    implied = precedence_graph(line, model or None).edges if len(shown) < len(line.tasks) else []
    return set(entered), {edge: True for edge in implied if set(edge) <= shown} | entered


def _node(line: Line, task: Task, time: float, special: bool, stations: Mapping[str, int] | None, place: Point) -> Row:
    times = ", ".join(f"{model} {show(amount)}" for model, amount in task.times.items())
    node = {"task": task.id, "name": task.name, "time": time, "special": special}
    node |= {"_x": place[0], "_y": place[1], "_models": list(task.times)}
    node["_time"] = f"{show(time, 1 if time >= 10 else 2)} {line.time_unit[:3]}".rstrip()
    tip = f"{task.id}  {task.name}\n{times}".removesuffix("\n")
    if task.option:
        tip += f"\nOnly with {task.option}"
    if not stations:
        return node | {"_colour": style.SPECIAL if special else style.WORK, "_tip": tip}
    if station := stations.get(task.id):
        return node | {"station": station, "_colour": style.station_tint(station), "_tip": f"{tip}\nStation {station}"}
    return node | {"_colour": "#FFFFFF", "_tip": tip}


def _legend(nodes: list[Row]) -> dict[str, str]:
    if not any("station" in node for node in nodes):
        return {"Common task": style.WORK, "PHEV-only task": style.SPECIAL} if any(n["special"] for n in nodes) else {}
    colours = {node["station"]: node["_colour"] for node in nodes if "station" in node}
    if len(colours) > len(style.STATION_TINTS):
        return {}
    return {f"Station {station}": colour for station, colour in sorted(colours.items())}


def stations_of(result: Result, model: str = "") -> dict[str, int]:
    """With no model named, or with an assignment by unit, a task that has several stations gets its first."""
    rows = [row for row in result.assignments if not model or row.get("model", model) == model]
    return {row["task"]: row["station"] for row in reversed(rows)}
