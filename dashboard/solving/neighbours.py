"""Pooling among many results, in time that grows with their number and not with its square.

A result is pooled only with its neighbours: the other ways of planning at the same point, and the next point to each
side along each setting. What it gains from one it passes on to the others, so a plan travels as far as it helps.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from itertools import pairwise

from mmal_core import Result
from mmal_core.mix import phev_share_of
from mmal_core.pooling import pooled
from mmal_core.settings import as_text, options_of

Group = tuple[int, ...]  # numbers of results that are pooled with each other
ABOUT_THE_SEARCH = ("method", "seed", "solver", "time_limit", "iterations")
_NUMBERS = ("number", "positive", "whole")


def pool_neighbours(
    results: Sequence[Result], changed: Collection[int], answers: Collection[int] = (), apart: Collection[str] = ()
) -> list[Result]:
    """The results, after those numbered `changed` have been pooled with their neighbours until none gains.

    Each of the `answers` is also pooled with all that no chain of neighbours leads to. Results that differ in one of
    the settings `apart` do not help each other.
    """
    groups_of: dict[int, set[Group]] = defaultdict(set)

    def join(group: Group) -> None:
        for number in group:
            groups_of[number].add(group)

    for group in _groups(results, apart):
        join(group)
    for answer, reached in [(answer, _reached_from(answer, groups_of)) for answer in answers]:
        for number in set(range(len(results))) - reached:
            if results[number].problem == results[answer].problem:
                join((answer, number))
    best = list(results)
    waiting = {group for number in changed for group in groups_of[number]}
    while waiting:
        group = min(waiting)
        waiting.remove(group)
        for number, result in zip(group, pooled([best[number] for number in group])):
            if standing(result) != standing(best[number]):
                best[number] = result
                waiting |= groups_of[number]
    return best


def standing(result: Result) -> tuple:
    """What pooling can change."""
    return result.status, result.objective, result.bound, *result.metrics.values()


def _place(result: Result, apart: Collection[str]) -> dict[str, Hashable]:
    """The question's settings. A number that is not set comes after all others, as "no limit" does."""
    settings = result.settings
    place: dict[str, Hashable] = {}
    for name, option in options_of(type(settings)).items():
        value = getattr(settings, name)
        if name == "phev_share" and value is None:
            value = phev_share_of(result.line, settings.mix)
        if name in ABOUT_THE_SEARCH and name not in apart:
            continue
        if option.kind in _NUMBERS:
            place[name] = math.inf if value is None else value
        else:
            place[name] = as_text(value)
    return place


def _groups(results: Sequence[Result], apart: Collection[str]) -> set[Group]:
    lanes: dict[tuple, dict] = defaultdict(lambda: defaultdict(list))  # by all settings but one, then by that one
    for number, result in enumerate(results):
        place = _place(result, apart)
        for along in place.keys() - set(apart):
            others = tuple(value for name, value in place.items() if name != along)
            lanes[result.problem, along, others][place[along]].append(number)
    groups = set()
    for lane in lanes.values():
        if len(lane) == 1 or any(isinstance(value, str) for value in lane):
            groups.add(tuple(sorted(number for numbers in lane.values() for number in numbers)))
        else:
            groups |= {(*lane[left], *lane[right]) for left, right in pairwise(sorted(lane))}
    return {group for group in groups if len(group) > 1}


def _reached_from(start: int, groups_of: dict[int, set[Group]]) -> set[int]:
    reached = {start}
    frontier = [start]
    while frontier:
        new = {number for group in groups_of[frontier.pop()] for number in group} - reached
        reached |= new
        frontier += new
    return reached
