"""Finds the loops that make a precedence impossible."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from mmal_core.parts import Arc

Node = TypeVar("Node", int, str)
_MOST_SHOWN = 20  # tasks of a loop; a longer one is shown by its two ends


@dataclass(frozen=True)
class Loop:
    """Tasks that each wait for the one before, the first for the last."""

    tasks: list[str]
    model: str = ""
    closing_arc: int | None = None

    def __str__(self) -> str:
        tasks = self.tasks
        if len(tasks) > _MOST_SHOWN:
            half = _MOST_SHOWN // 2
            tasks = [*tasks[:half], "…", *tasks[1 - half :]]
        return " → ".join([*tasks, tasks[0]])

    def sentence(self) -> str:
        arcs = f"The arcs of model {self.model}" if self.model else "The arcs"
        return f"{arcs} form a loop: {self}."


def find_loop(arcs: Sequence[Arc], models: Sequence[str]) -> Loop | None:
    """A loop within one model's arcs. Arcs of different models may oppose each other."""
    stuck = _never_ready((arc.before, arc.after) for arc in arcs)
    suspects = [(row, arc) for row, arc in enumerate(arcs) if arc.before in stuck]
    with_own_arcs = {model for _, arc in suspects for model in arc.models}
    for model in ["", *(model for model in models if model in with_own_arcs)]:
        rows = {(arc.before, arc.after): row for row, arc in suspects if not arc.models or model in arc.models}
        if cycle := cycle_in(rows):
            tasks = [before for before, _ in cycle]
            first = tasks.index(min(tasks, key=lambda id: (len(id), id)))
            return Loop(tasks[first:] + tasks[:first], model, rows[cycle[first - 1]])
    return None


def cycle_in(arcs: Iterable[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """The arcs of one cycle, from its lowest node on, or none.

    A node that is never ready waits for another such node, so a walk back among them must come round.
    """
    arcs = list(arcs)
    stuck = _never_ready(arcs)
    if not stuck:
        return []
    waits_for: dict[Node, Node] = {}
    for before, after in arcs:
        if before == after:
            return [(before, after)]
        if before in stuck:
            waits_for.setdefault(after, before)
    walked: dict[Node, int] = {}
    node = next(iter(waits_for))
    while node not in walked:
        walked[node] = len(walked)
        node = waits_for[node]
    cycle = [(waits_for[after], after) for after in reversed(list(walked)[walked[node] :])]
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]


def _never_ready(arcs: Iterable[tuple[Node, Node]]) -> set[Node]:
    """The nodes in a cycle or after one."""
    successors: dict[Node, list[Node]] = defaultdict(list)
    waiting: dict[Node, int] = defaultdict(int)
    for before, after in arcs:
        successors[before].append(after)
        waiting[after] += 1
    ready = [node for node in successors if node not in waiting]
    while ready:
        for after in successors[ready.pop()]:
            waiting[after] -= 1
            if not waiting[after]:
                ready.append(after)
    return {node for node, predecessors in waiting.items() if predecessors}
