"""The proof. J is not linear, so in place of a python-mip model small lines are enumerated."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.smoothing import kernel
from mmal_core.problems.smoothing.case import Case
from mmal_core.problems.smoothing.evaluate import Plan
from mmal_core.problems.smoothing.search import make_goal, make_jobs

_MOST_SEQUENCES, _MOST_CHOICES = 30_000, 6.0**22


def _orders(counts: Sequence[int]) -> Iterator[tuple[int, ...]]:
    if not any(counts):
        yield ()
    for model, left in enumerate(counts):
        if left:
            yield from ((model, *rest) for rest in _orders([*counts[:model], left - 1, *counts[model + 1 :]]))


def _sequences(case: Case) -> list[Sequence[int]]:
    """One of each set of rotations, which score alike; none if there are too many."""
    counts = list(case.instance.counts)
    if not case.settings.weights[2] or case.stations == 1:
        return [level_sequence(counts)]
    rarest = counts.index(min(counts))
    counts[rarest] -= 1
    if math.factorial(sum(counts)) // math.prod(map(math.factorial, counts)) > _MOST_SEQUENCES:
        return []
    orders = ((rarest, *rest) for rest in _orders(counts))
    turns = ([own[place:] + own[:place] for place, model in enumerate(own) if model == rarest] for own in orders)
    return [own[0] for own in turns if own[0] == min(own)]


def enumerate_plans(case: Case, run: Run) -> bool:
    """Returns False if the line is far too large for that."""
    packing = case.packing
    if len(packing) * math.log(case.stations) > math.log(_MOST_CHOICES) or not (sequences := _sequences(case)):
        return False
    best = kernel.Best(zeros(len(packing)), ints(sequences[0]), np.array([np.inf]))
    loads, placed = zeros(case.stations, len(case.instance.models)), zeros(len(packing)) - 1
    arguments = make_goal(case), make_jobs(case), ints(sequences), placed, loads, zeros(1), best

    def advance(first: int, last: int) -> bool:
        known = best.score[0] = min(best.score[0], run.score * case.instance.scale)
        finished = kernel.enumerate_plans(*arguments, first, last)
        if best.score[0] < known:
            run.offer(Plan(packing.by_item(best.stations.tolist()), best.sequence.tolist()))
        return finished

    if in_slices(run, 2**62, advance):
        run.prove(run.score)
    return True
