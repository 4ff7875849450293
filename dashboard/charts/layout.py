"""Where the tasks and arcs of a precedence diagram go: in columns from left to right."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import networkx as nx

Point = tuple[float, float]
Edge = tuple[str, str]
_MOST_BENT = 1500  # arcs; with more, finding their bends takes too long
_BENDS = 0.3, -0.3, 0.45, -0.45, 0.7, -0.7
_ONE_SIDED_SWEEPS = 5  # look only back or only ahead, which untangles
_SWEEPS = 9  # the rest look both ways, which straightens


@dataclass(frozen=True)
class Box:
    """A task's size, and the distance from one column and one row to the next, in pixels."""

    width: int
    height: int
    column: int
    row: int


SMALL = Box(64, 38, 104, 58)
NAMED = Box(114, 48, 144, 68)


@lru_cache(maxsize=32)
def layout(nodes: tuple[str, ...], edges: tuple[Edge, ...], box: Box) -> dict[str, Point]:
    """The place of each task."""
    graph = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(edges)
    lone = [node for node in nodes if not graph.degree(node)]
    graph.remove_nodes_from(lone)
    column = _columns(graph)
    row = rows_of(graph, column)
    top = min(row.values(), default=0)
    width = max(max(column.values(), default=0) + 1, math.isqrt(2 * len(lone)))
    places = {node: (float(column[node] * box.column), (row[node] - top) * box.row) for node in graph}
    below = max((y for _, y in places.values()), default=-box.row) + box.row
    for index, node in enumerate(lone):
        places[node] = index % width * box.column, below + index // width * box.row
    return places


@lru_cache(maxsize=32)
def bends(places: tuple[tuple[str, Point], ...], edges: tuple[Edge, ...], box: Box) -> dict[Edge, tuple[float, bool]]:
    """How far each arc bends to pass the tasks in its way, and whether it then passes them all."""
    if len(edges) > _MOST_BENT:
        return dict.fromkeys(edges, (0, False))
    place = dict(places)
    heights = defaultdict(list)
    for x, y in place.values():
        heights[round(x / box.column)].append(y)
    return {(before, after): _bend(place[before], place[after], heights, box) for before, after in edges}


def _columns(graph: nx.DiGraph) -> dict[str, int]:
    """As early as the arcs allow; then a task with more arcs out than in moves up to its successors."""
    knots = nx.condensation(graph)
    column = {knot: index for index, generation in enumerate(nx.topological_generations(knots)) for knot in generation}
    for knot in sorted(knots, key=column.__getitem__, reverse=True):
        if knots.out_degree(knot) > knots.in_degree(knot):
            column[knot] = min(column[after] for after in knots.successors(knot)) - 1
    return {node: column[knots.graph["mapping"][node]] for node in graph}


def rows_of(graph: nx.DiGraph, column: dict[str, int]) -> dict[str, float]:
    """Each task moves towards the mean height of its neighbours, keeping a row's distance within its column."""
    part = {node: index for index, nodes in enumerate(nx.weakly_connected_components(graph)) for node in nodes}
    ordered = sorted(graph, key=lambda node: (column[node], part[node]))
    layers = [list(nodes) for _, nodes in groupby(ordered, column.__getitem__)]
    row = {node: float(index) for layer in layers for index, node in enumerate(layer)}
    for sweep in range(_SWEEPS):
        backwards = sweep % 2 == 1
        behind = graph.succ if backwards else graph.pred
        around = [behind] if sweep < _ONE_SIDED_SWEEPS else [graph.pred, graph.succ]
        for layer in reversed(layers) if backwards else layers:
            near = {node: [row[other] for side in around for other in side[node]] or [row[node]] for node in layer}
            wish = {node: sum(rows) / len(rows) for node, rows in near.items()}
            layer.sort(key=wish.__getitem__)
            row.update(zip(layer, _spaced([wish[node] for node in layer])))
    return row


def _spaced(wishes: list[float]) -> list[float]:
    """The nearest heights that lie at least 1 apart (pooling adjacent violators)."""
    pools: list[tuple[float, int]] = []
    for index, wish in enumerate(wishes):
        total, size = wish - index, 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            earlier_total, earlier_size = pools.pop()
            total += earlier_total
            size += earlier_size
        pools.append((total, size))
    levels = [total / size for total, size in pools for _ in range(size)]
    return [level + index for index, level in enumerate(levels)]


def curve(start: Point, end: Point, bend: float, points: int) -> list[Point]:
    """Points along the arc as vis-network draws it: a positive bend is its `curvedCW`."""
    (x0, y0), (x1, y1) = start, end
    angle = math.atan2(y0 - y1, x1 - x0) + (0.5 + bend / 2) * math.pi
    reach = (0.5 + abs(bend) / 2) * math.dist(start, end)
    x = x0 + reach * math.sin(angle)
    y = y0 + reach * math.cos(angle)
    steps = [index / (points - 1) for index in range(points)]
    return [
        ((1 - t) ** 2 * x0 + 2 * t * (1 - t) * x + t * t * x1, (1 - t) ** 2 * y0 + 2 * t * (1 - t) * y + t * t * y1)
        for t in steps
    ]


def _bend(start: Point, end: Point, heights: dict[int, list[float]], box: Box) -> tuple[float, bool]:
    span = round((end[0] - start[0]) / box.column)
    if span <= 1:
        return (0, True) if span == 1 else (0.4, False)

    def collisions(bend: float) -> int:
        return sum(
            abs(y - height) < box.height / 2 + 4
            for x, y in curve(start, end, bend, min(8 * span, 60))
            if abs(x - (column := round(x / box.column)) * box.column) < box.width / 2
            for height in heights[column]
            if (column * box.column, height) not in (start, end)
        )

    if not collisions(0):
        return 0, True
    bend = min((size / span for size in _BENDS), key=collisions)
    return bend, not collisions(bend)
