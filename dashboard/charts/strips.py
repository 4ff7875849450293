"""A long precedence diagram cut into strips that fit a page. An arc that cannot be drawn is written at its tasks."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import networkx as nx

from dashboard.charts import lettering
from dashboard.charts.layout import Box, Edge, bends, rows_of
from dashboard.charts.precedence import Diagram
from mmal_core.result import Row

LINE = lettering.SMALLEST * lettering.LINE
_MOST_LINES = 4  # for the tasks that one comes after
_MOST_ARRIVALS = 16  # arcs into one column; more cannot be told apart
_GAP = 14  # pixels between rows, for the models' dots


@dataclass(frozen=True)
class Strip:
    """Its nodes have the lines `_after` and `_before`. Their places count from the strip's top left corner."""

    nodes: list[Row]
    edges: list[Row]
    height: float


def whole(diagram: Diagram) -> Strip:
    """The diagram as it stands on the screen."""
    box = diagram.box
    nodes: list[Row] = [
        node | {"_x": node["_x"] + box.column / 2, "_y": node["_y"] + box.row / 2, "_after": [], "_before": []}
        for node in diagram.nodes
    ]
    height = max((node["_y"] for node in nodes), default=0) + box.row / 2
    return Strip(nodes, [edge for edge in diagram.edges if not edge["implied"]], height)


def strips(diagram: Diagram, width: float, height: float) -> list[Strip]:
    """Each fits the width and the height."""
    box = diagram.box
    edges = {(edge["before"], edge["after"]): edge for edge in diagram.edges if not edge["implied"]}
    graph = nx.DiGraph()
    graph.add_nodes_from(node["task"] for node in diagram.nodes)
    graph.add_edges_from(edges)
    columns = max(1, int(width / box.column))
    most_rows = max(1, int(height / (box.height + _GAP + 2 * LINE)))
    waiting = sorted(diagram.nodes, key=lambda node: (node["_x"], node["_y"]))
    made = []
    while waiting:
        for rows in range(most_rows, 0, -1):
            column = _taken(waiting, graph, box, columns, rows)
            strip = _strip([node for node in waiting if node["task"] in column], column, graph, edges, box)
            if strip.height <= height:
                break
        made.append(strip)
        waiting = [node for node in waiting if node["task"] not in column]
    return made


def _taken(waiting: list[Row], graph: nx.DiGraph, box: Box, columns: int, rows: int) -> dict[str, int]:
    """The column of each task of the next strip. A task moves right from a full column, and its followers with it."""
    first = waiting[0]["_x"]
    filled: Counter[int] = Counter()
    column: dict[str, int] = {}
    for node in waiting:
        own = round((node["_x"] - first) / box.column)
        if own >= columns:
            break
        place = max([own, *(column[before] + 1 for before in graph.pred[node["task"]] if before in column)])
        while place < columns and filled[place] >= rows:
            place += 1
        column[node["task"]] = place
        filled[place] += 1
    return {task: place for task, place in column.items() if place < columns}


def _packed_rows(graph: nx.DiGraph, column: dict[str, int]) -> dict[str, float]:
    """In the order of the free layout, but no higher than the fullest column."""
    free = rows_of(graph, column)
    last = max(Counter(column.values()).values()) - 1
    low = min(free.values())
    spread = max(free.values()) - low or 1
    layers = defaultdict(list)
    for task in sorted(free, key=free.__getitem__):
        layers[column[task]].append(task)
    row = {}
    for layer in layers.values():
        above = -1.0
        for index, task in enumerate(layer):
            wish = (free[task] - low) / spread * last
            row[task] = above = min(max(wish, above + 1), last - (len(layer) - 1 - index))
    return row


def _strip(nodes: list[Row], column: dict[str, int], graph: nx.DiGraph, edges: dict[Edge, Row], box: Box) -> Strip:
    inner = nx.DiGraph()
    inner.add_nodes_from(column)
    inner.add_edges_from((task, after) for task in column for after in graph.succ[task] if after in column)
    row = _packed_rows(inner, column)
    room = box.column - 8
    arrivals = Counter(column[after] for _, after in inner.edges)
    tangled = {task for task in column if arrivals[column[task]] > _MOST_ARRIVALS and len(inner.pred[task]) > 2}
    for lines in range(1, _MOST_LINES + 1):
        pitch = box.height + _GAP + (lines + 1) * LINE
        top = box.height / 2 + lines * LINE + 4
        places = {task: (float(column[task] * box.column), top + row[task] * pitch) for task in column}
        bent = bends(tuple(places.items()), tuple(inner.edges), box)
        drawn = {edge: bend for edge, (bend, is_clear) in bent.items() if is_clear and edge[1] not in tangled}
        after = {
            task: _written("after", [other for other in graph.pred[task] if (other, task) not in drawn], room)
            for task in column
        }
        if max(map(len, after.values())) <= lines:
            break
    placed = []
    for node in nodes:
        task = node["task"]
        later = [other for other in graph.succ[task] if (task, other) not in drawn]
        x, y = places[task]
        before = _written("before", later, room, 1)
        placed.append(node | {"_x": x + box.column / 2, "_y": y, "_after": after[task], "_before": before})
    arcs = [edges[edge] | {"bend": bend} for edge, bend in drawn.items()]
    return Strip(placed, arcs, (max(row.values()) + 1) * pitch + 6)


def _written(word: str, tasks: list[str], room: float, lines: int = _MOST_LINES) -> list[str]:
    return lettering.wrapped(f"{word} {', '.join(tasks)}", room, lines, lettering.SMALLEST) if tasks else []
