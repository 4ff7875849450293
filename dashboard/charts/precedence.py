"""The precedence diagram: what it holds, and as a vector picture. The interactive one draws the same `Diagram`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import altair as alt

from dashboard.charts import style
from dashboard.charts.layout import NODE_HEIGHT, NODE_WIDTH, Edge, Point, curve, layout
from dashboard.charts.style import Chart, base
from dashboard.registry import presenter_of
from mmal_core import Line, Result, Task
from mmal_core.exact import show
from mmal_core.mix import shares, special_tasks
from mmal_core.precedence import precedence_graph
from mmal_core.result import Row

_LEAST_WIDTH = 420  # pixels, for the title


@dataclass(frozen=True)
class Diagram:
    title: str
    nodes: list[Row]
    edges: list[Row]
    legend: dict[str, str]
    caption: str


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
    places, bends = layout(tuple(task.id for task in tasks), tuple(dashed))
    nodes = []
    for task in tasks:
        mean = sum(float(weight) * task.times.get(name, 0) for name, weight in weights.items())
        time = max(task.times.values()) if task.id in special and phev_times else mean
        nodes.append(_node(line, task, time, task.id in special, stations, places[task.id]))
    edges = [
        {"before": a, "after": b, "dashed": dash, "entered": (a, b) in entered, "bend": bends[a, b]}
        for (a, b), dash in dashed.items()
    ]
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
    title = f"Precedence diagram of {model}" if model else "Precedence diagram"
    if stations:
        title += ", coloured by station"
    return Diagram(title, nodes, edges, _legend(nodes), " ".join(notes))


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
    node |= {"_x": place[0], "_y": place[1], "_id": style.fitting(task.id, NODE_WIDTH - 2)}
    node["_detail"] = f"{show(time, 1 if time >= 10 else 2)} {line.time_unit[:3]}".rstrip()
    tip = f"{task.id}  {task.name}\n{times}".removesuffix("\n")
    if not stations:
        return node | {"_colour": style.SPECIAL if special else style.WORK, "_tip": tip}
    if station := stations.get(task.id):
        return node | {"station": station, "_colour": style.station_tint(station), "_tip": f"{tip}\nStation {station}"}
    return node | {"_colour": "#FFFFFF", "_tip": tip}


def _legend(nodes: list[Row]) -> dict[str, str]:
    if not any("station" in node for node in nodes):
        return {"Common task": style.WORK, "PHEV-only task": style.SPECIAL} if any(n["special"] for n in nodes) else {}
    colours = {node["station"]: node["_colour"] for node in nodes if "station" in node}
    if len(colours) > len(style.STATION_TINTS):  # the colours repeat, so each task names its station
        for node in nodes:
            node["_detail"] = f"station {node['station']}" if "station" in node else node["_detail"]
        return {}
    return {f"Station {station}": colour for station, colour in sorted(colours.items())}


def stations_of(result: Result, model: str = "") -> dict[str, int]:
    """With no model named, or with an assignment by unit, a task that has several stations gets its first."""
    rows = [row for row in result.assignments if not model or row.get("model", model) == model]
    return {row["task"]: row["station"] for row in reversed(rows)}


def precedence_chart(diagram: Diagram) -> Chart:
    places = {node["task"]: (node["_x"], node["_y"]) for node in diagram.nodes}
    paths, heads = [], []
    for number, edge in enumerate(diagram.edges):
        end = places[edge["after"]]
        points = _outside(curve(places[edge["before"]], end, edge["bend"], 120), end)
        kept = points[:: 6 if edge["bend"] else len(points)] + points[-1:]
        paths += [
            {"arc": number, "step": i, "_x": x, "_y": y, "dashed": edge["dashed"]} for i, (x, y) in enumerate(kept)
        ]
        (x0, y0), (x1, y1) = points[max(-3, -len(points))], points[-1]
        heads.append({"_x": x1, "_y": y1, "angle": math.degrees(math.atan2(y1 - y0, x1 - x0))})
    xs = [0, *(row["_x"] for row in [*diagram.nodes, *paths])]
    ys = [0, *(row["_y"] for row in [*diagram.nodes, *paths])]
    across = [min(xs) - 40, max(max(xs) + 40, _LEAST_WIDTH)]
    down = [max(ys) + 26, min(ys) - 26]
    place = {
        "x": alt.X("_x:Q", axis=None, scale=alt.Scale(domain=across, nice=False, zero=False)),
        "y": alt.Y("_y:Q", axis=None, scale=alt.Scale(domain=down, nice=False, zero=False)),
    }
    dashes = alt.StrokeDash("dashed:N", legend=None, scale=alt.Scale(domain=[False, True], range=[[1, 0], [5, 4]]))
    box = {"width": NODE_WIDTH, "height": NODE_HEIGHT, "cornerRadius": alt.expr("datum.special ? 17 : 3")}
    key = alt.Fill(
        "kind:N", title=None, scale=alt.Scale(domain=list(diagram.legend), range=list(diagram.legend.values()))
    )
    chart = style.layered(
        base("paths")
        .mark_line(color=style.GREY, strokeWidth=1.2)
        .encode(**place, detail="arc:N", order="step:Q", strokeDash=dashes),
        base("heads")
        .mark_point(shape="M0,0L-2,0.8L-2,-0.8Z", filled=True, color=style.GREY, opacity=1, size=70)
        .encode(**place, angle=alt.Angle("angle:Q", scale=None)),
        base().mark_rect(stroke=style.GREY, **box).encode(**place, color=alt.Color("_colour:N", scale=None)),
        base().mark_text(color=style.DARK_INK, fontWeight="bold", fontSize=12, dy=-7).encode(**place, text="_id:N"),
        base().mark_text(color=style.DARK_INK, dy=8).encode(**place, text="_detail:N"),
        *([base("key").mark_square(opacity=1).encode(fill=key)] if diagram.legend else []),
    )
    chart = style.finish(chart, diagram.title, down[0] - down[1], diagram.nodes, paths=paths, heads=heads, key=[])
    chart.width = round(across[1] - across[0])
    chart.title = alt.Title(diagram.title, subtitle=diagram.caption)
    return chart


def _outside(points: list[Point], end: Point) -> list[Point]:
    """The path up to the edge of the task at its end."""

    def clear(point: Point) -> bool:
        return abs(point[0] - end[0]) > NODE_WIDTH / 2 or abs(point[1] - end[1]) > NODE_HEIGHT / 2

    return [point for point in points if clear(point)] or points
