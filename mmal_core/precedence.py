"""Precedence graphs: of one model, and combined."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import networkx as nx

if TYPE_CHECKING:
    from mmal_core.line import Line
    from mmal_core.parts import Arc

Pair = tuple[int, int]


@dataclass(frozen=True)
class Loop:
    """Tasks that each wait for the one before, the first for the last."""

    tasks: list[str]
    model: str = ""
    closing_arc: int | None = None

    def __str__(self) -> str:
        tasks = self.tasks if len(self.tasks) <= 20 else [*self.tasks[:10], "…", *self.tasks[-9:]]
        return " → ".join([*tasks, tasks[0]])

    def sentence(self) -> str:
        return f"The arcs{f' of model {self.model}' if self.model else ''} form a loop: {self}."


def find_loop(arcs: Sequence[Arc], models: Sequence[str]) -> Loop | None:
    """A loop within one model's arcs. Arcs of different models may oppose each other."""
    for model in ["", *models] if any(arc.models for arc in arcs) else [""]:
        rows = {(arc.before, arc.after): row for row, arc in enumerate(arcs) if not arc.models or model in arc.models}
        if cycle := cycle_in(rows):
            tasks = [before for before, _ in cycle]
            first = tasks.index(min(tasks, key=lambda id: (len(id), id)))
            return Loop(tasks[first:] + tasks[:first], model, rows[cycle[first - 1]])
    return None


def cycle_in(arcs: Iterable[tuple]) -> list[tuple]:
    """The arcs of one cycle, or none."""
    graph = nx.DiGraph(list(arcs))
    if nx.is_directed_acyclic_graph(graph):
        return []
    if own := list(nx.selfloop_edges(graph)):
        return own[:1]
    knot = next(nodes for nodes in nx.strongly_connected_components(graph) if len(nodes) > 1)
    return nx.find_cycle(graph.subgraph(knot), source=next(node for node in graph if node in knot))


def members(bits: int) -> Iterator[int]:
    """The positions of the set bits."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def graph_of(size: int, arcs: Iterable[Pair]) -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_edges_from(arcs)
    return graph


def _backwards(size: int, arcs: Iterable[Pair]) -> list[tuple[int, list[int]]]:
    """Each node with its successors, the last to be done first."""
    graph = graph_of(size, arcs)
    return [(node, list(graph.successors(node))) for node in reversed(list(nx.topological_sort(graph)))]


def neighbours(size: int, pairs: Iterable[Pair]) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(size)]
    for one, other in pairs:
        lists[one].append(other)
    return lists


def flipped(pairs: Iterable[Pair]) -> list[Pair]:
    return [(other, one) for one, other in pairs]


def followers(size: int, arcs: Iterable[Pair]) -> list[int]:
    """For each node of a graph without loops, all that come after it, as a bit set."""
    reach = [0] * size
    for node, successors in _backwards(size, arcs):
        for after in successors:
            reach[node] |= reach[after] | 1 << after
    return reach


def ordered_groups(size: int, arcs: Iterable[Pair]) -> list[list[int]]:
    """The nodes in an order that follows the arcs and else their numbers; each loop is one group."""
    graph = graph_of(size, arcs)
    if nx.is_directed_acyclic_graph(graph):
        return [[node] for node in nx.lexicographical_topological_sort(graph)]
    knots = nx.condensation(graph)
    groups = {knot: sorted(nodes) for knot, nodes in knots.nodes(data="members")}
    return [groups[knot] for knot in nx.lexicographical_topological_sort(knots, key=lambda knot: groups[knot][0])]


def model_arcs(line: Line, models: Sequence[str]) -> list[list[Pair]]:
    """For each model, the fewest arcs (between positions in `line.tasks`) that give its whole precedence.

    That is the transitive closure of its arcs, kept to the tasks it needs, and then reduced.
    """
    place = {task.id: index for index, task in enumerate(line.tasks)}
    walks: dict[tuple[Pair, ...], list[tuple[int, list[int]]]] = {}
    reduced = []
    for model in models:
        arcs = tuple((place[a.before], place[a.after]) for a in line.precedence if not a.models or model in a.models)
        if arcs not in walks:
            walks[arcs] = _backwards(len(place), arcs)
        reduced.append(_reduce(walks[arcs], [model in task.times for task in line.tasks]))
    return reduced


def arcs_among(kept: Sequence[int], size: int, arcs: Iterable[Pair]) -> list[Pair]:
    """The precedence between the kept nodes alone, which are numbered by their place in `kept`."""
    place = {node: index for index, node in enumerate(kept)}
    reduced = _reduce(_backwards(size, arcs), [node in place for node in range(size)])
    return [(place[before], place[after]) for before, after in reduced]


def _reduce(walk: list[tuple[int, list[int]]], needed: list[bool]) -> list[Pair]:
    reach, implied = [0] * len(needed), [0] * len(needed)
    arcs: list[Pair] = []
    for node, successors in walk:
        for after in successors:
            reach[node] |= reach[after] | needed[after] << after
            implied[node] |= reach[after] if needed[after] else implied[after]
        if needed[node]:
            arcs += ((node, after) for after in members(reach[node] & ~implied[node]))
    return sorted(arcs)


def precedence_graph(line: Line, model: str | None = None) -> nx.DiGraph:
    """The precedence of one model or, with none named, the union over all models with demand. Nodes are task ids."""
    models = [model] if model else [each.name for each in line.models if each.demand]
    graph = nx.DiGraph()
    graph.add_nodes_from(task.id for task in line.tasks if any(name in task.times for name in models))
    for arcs in model_arcs(line, models):
        graph.add_edges_from((line.tasks[before].id, line.tasks[after].id) for before, after in arcs)
    return graph
