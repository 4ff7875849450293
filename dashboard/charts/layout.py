"""Where the tasks and arcs of a precedence diagram go: in columns from left to right."""

import math
from collections import defaultdict
from functools import lru_cache
from itertools import groupby

import networkx as nx

Point = tuple[float, float]
Edge = tuple[str, str]
COLUMN = 104
ROW = 58
NODE_WIDTH = 64
NODE_HEIGHT = 38
_MOST_BENT = 1500  # arcs; with more, finding their bends takes too long
_ONE_SIDED_SWEEPS = 5  # look only back or only ahead, which untangles
_SWEEPS = 9  # the rest look both ways, which straightens


@lru_cache(maxsize=32)
def layout(nodes: tuple[str, ...], edges: tuple[Edge, ...]) -> tuple[dict[str, Point], dict[Edge, float]]:
    """The place of each task, and how far each arc bends to pass the tasks in its way."""
    graph = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(edges)
    lone = [node for node in nodes if not graph.degree(node)]
    graph.remove_nodes_from(lone)
    column = _columns(graph)
    row = _rows(graph, column)
    top = min(row.values(), default=0)
    width = max(max(column.values(), default=0) + 1, math.isqrt(2 * len(lone)))
    places = {node: (float(column[node] * COLUMN), (row[node] - top) * ROW) for node in graph}
    below = max((y for _, y in places.values()), default=-ROW) + ROW
    places |= {node: (index % width * COLUMN, below + index // width * ROW) for index, node in enumerate(lone)}
    heights = defaultdict(list)
    for x, y in places.values():
        heights[round(x / COLUMN)].append(y)
    crowded = len(edges) > _MOST_BENT
    return places, {edge: 0 if crowded else _bend(places[edge[0]], places[edge[1]], heights) for edge in edges}


def _columns(graph: nx.DiGraph) -> dict[str, int]:
    """As early as the arcs allow; then a task with more arcs out than in moves up to its successors."""
    knots = nx.condensation(graph)
    column = {knot: index for index, generation in enumerate(nx.topological_generations(knots)) for knot in generation}
    for knot in sorted(knots, key=column.__getitem__, reverse=True):
        if knots.out_degree(knot) > knots.in_degree(knot):
            column[knot] = min(column[after] for after in knots.successors(knot)) - 1
    return {node: column[knots.graph["mapping"][node]] for node in graph}


def _rows(graph: nx.DiGraph, column: dict[str, int]) -> dict[str, float]:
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


def _bend(start: Point, end: Point, heights: dict[int, list[float]]) -> float:
    span = round((end[0] - start[0]) / COLUMN)
    if span <= 1:
        return 0 if span == 1 else 0.4

    def collisions(bend: float) -> int:
        return sum(
            abs(y - height) < NODE_HEIGHT / 2 + 4
            for x, y in curve(start, end, bend, min(6 * span, 60))
            if start[0] + COLUMN / 2 < x < end[0] - COLUMN / 2 and abs(x - round(x / COLUMN) * COLUMN) < NODE_WIDTH / 2
            for height in heights[round(x / COLUMN)]
        )

    return (
        0 if not collisions(0) else min((size / span for size in (0.3, -0.3, 0.45, -0.45, 0.7, -0.7)), key=collisions)
    )
