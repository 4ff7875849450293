"""Precedence graphs: of one model, and combined.

A graph is its size and its arcs between the numbers below that. networkx takes longer to import than a small line
takes to solve, so it is loaded only for diagrams and for the rare line whose models' arcs oppose each other.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from mmal_core import limits
from mmal_core.demand import demand_by_model
from mmal_core.errors import InputError
from mmal_core.line import Line

if TYPE_CHECKING:
    import networkx as nx

Pair = tuple[int, int]
Walk = list[tuple[int, list[int]]]  # each node with its successors, the last to be done first


def members(bits: int) -> Iterator[int]:
    """The positions of the set bits."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def graph_of(size: int, arcs: Iterable[Pair]) -> nx.DiGraph:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_edges_from(arcs)
    return graph


def neighbours(size: int, pairs: Iterable[Pair]) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(size)]
    for one, other in pairs:
        lists[one].append(other)
    return lists


def flipped(pairs: Iterable[Pair]) -> list[Pair]:
    return [(other, one) for one, other in pairs]


def in_order(successors: Sequence[Sequence[int]], keys: Sequence[float] | None = None) -> list[int]:
    """An order that keeps the arcs, always taking the ready node with the lowest key, and then the lowest number.

    Nodes in a loop or after one are left out.
    """
    if keys is None:
        keys = range(len(successors))
    waiting = [0] * len(successors)
    for later in successors:
        for after in later:
            waiting[after] += 1
    ready = [(keys[node], node) for node, predecessors in enumerate(waiting) if not predecessors]
    heapq.heapify(ready)
    order = []
    while ready:
        _, node = heapq.heappop(ready)
        order.append(node)
        for after in successors[node]:
            waiting[after] -= 1
            if not waiting[after]:
                heapq.heappush(ready, (keys[after], after))
    return order


def _backwards(size: int, arcs: Iterable[Pair]) -> Walk:
    successors = neighbours(size, arcs)
    order = in_order(successors)
    if len(order) < size:
        raise ValueError("The graph has a loop.")
    return [(node, successors[node]) for node in reversed(order)]


def followers(size: int, arcs: Iterable[Pair]) -> list[int]:
    """For each node of a graph without loops, all that come after it, as a bit set."""
    reach = [0] * size
    for node, successors in _backwards(size, arcs):
        for after in successors:
            reach[node] |= reach[after] | 1 << after
    return reach


def ordered_groups(size: int, arcs: Iterable[Pair]) -> list[list[int]]:
    """The nodes in an order that follows the arcs and else their numbers; each loop is one group."""
    arcs = list(arcs)
    order = in_order(neighbours(size, arcs))
    if len(order) == size:
        return [[node] for node in order]
    import networkx as nx

    groups = sorted(sorted(nodes) for nodes in nx.strongly_connected_components(graph_of(size, arcs)))
    group_of = {node: index for index, group in enumerate(groups) for node in group}
    between = [(group_of[before], group_of[after]) for before, after in arcs if group_of[before] != group_of[after]]
    return [groups[index] for index in in_order(neighbours(len(groups), between))]


def model_arcs(line: Line, models: Sequence[str]) -> list[list[Pair]]:
    """For each model, the fewest arcs (between positions in `line.tasks`) that give its whole precedence.

    That is the transitive closure of its arcs, kept to the tasks it needs, and then reduced.
    """
    size = len(line.tasks)
    place = {task.id: index for index, task in enumerate(line.tasks)}
    shared_arcs: list[Pair] = []
    arcs_only_for: dict[str, list[Pair]] = {}
    for arc in line.precedence:
        pair = place[arc.before], place[arc.after]
        if not arc.models:
            shared_arcs.append(pair)
        for model in arc.models:
            arcs_only_for.setdefault(model, []).append(pair)
    shared_walk = _backwards(size, shared_arcs)
    reduced = []
    total = 0
    for model in models:
        walk = _backwards(size, shared_arcs + arcs_only_for[model]) if model in arcs_only_for else shared_walk
        successors = _direct_successors(walk, [model in task.times for task in line.tasks])
        arcs = sum(bits.bit_count() for bits in successors)
        total += arcs
        _check_bridged(model, arcs, total)
        reduced.append(_pairs(successors))
    return reduced


def _check_bridged(model: str, arcs: int, total: int) -> None:
    """Where a model skips a task, each task before that one gets an arc to each task after it."""
    for size, most, whose in (
        (arcs, limits.ARCS, f"Model {model} has"),
        (total, limits.ARCS_OF_ALL_MODELS, "The models together have at least"),
    ):
        if size > most:
            raise InputError(
                f"{whose} {size:,} arcs, counting those that bridge a task that is not needed; the limit is {most:,}. "
                "Give a small time to a skipped task that has many arcs."
            )


def arcs_among(kept: Sequence[int], size: int, arcs: Iterable[Pair]) -> list[Pair]:
    """The precedence between the kept nodes alone, which are numbered by their place in `kept`."""
    place = {node: index for index, node in enumerate(kept)}
    successors = _direct_successors(_backwards(size, arcs), [node in place for node in range(size)])
    return [(place[before], place[after]) for before, after in _pairs(successors)]


def _direct_successors(walk: Walk, needed: list[bool]) -> list[int]:
    """For each needed node, as a bit set, the needed nodes that follow it with no other needed node between."""
    size = len(needed)
    reach = [0] * size  # the needed nodes from this one on, itself included
    implied = [0] * size  # those of them that lie beyond a needed node
    direct = [0] * size
    for node, successors in walk:
        later = 0
        beyond = 0
        for after in successors:
            later |= reach[after]
            beyond |= implied[after]
        if needed[node]:
            direct[node] = later & ~beyond
            reach[node] = later | 1 << node
            implied[node] = later
        else:
            reach[node] = later
            implied[node] = beyond
    return direct


def _pairs(successors: list[int]) -> list[Pair]:
    return [(node, after) for node, bits in enumerate(successors) for after in members(bits)]


def precedence_graph(line: Line, model: str | None = None) -> nx.DiGraph:
    """The precedence of one model or, with none named, the union over all models with demand. Nodes are task ids."""
    import networkx as nx

    models = [model] if model else [name for name, demand in demand_by_model(line).items() if demand]
    graph = nx.DiGraph()
    graph.add_nodes_from(task.id for task in line.tasks if any(name in task.times for name in models))
    for arcs in model_arcs(line, models):
        graph.add_edges_from((line.tasks[before].id, line.tasks[after].id) for before, after in arcs)
    return graph
