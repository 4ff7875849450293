"""Which of several rules are to blame when there is no plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from mmal_core.exact import listing
from mmal_core.line import Line
from mmal_core.parts import Restriction

AnyRule = TypeVar("AnyRule")


@dataclass(frozen=True)
class ZoneRule:
    """Stands among the restrictions for the rule that tasks of different zones never share a station."""

    kind = "zones"
    tasks: Sequence[str] = ()


Rule = Restriction | ZoneRule


def rules_of(line: Line) -> list[Rule]:
    """What binds every problem, besides the arcs."""
    has_zones = len({task.zone for task in line.tasks} - {""}) > 1
    return [*line.restrictions, ZoneRule()] if has_zones else list(line.restrictions)


def under_rules(line: Line, rules: Sequence[object]) -> Line:
    """The line with only these of its `rules_of`."""
    tasks = line.tasks if ZoneRule() in rules else [replace(task, zone="") for task in line.tasks]
    return replace(line, tasks=tasks, restrictions=[rule for rule in rules if isinstance(rule, Restriction)])


def minimal_conflict(rules: Sequence[AnyRule], clash: Callable[[list[AnyRule]], bool]) -> list[AnyRule]:
    """Drops each rule that the clash does not need."""
    culprits = list(rules)
    for rule in rules:
        others = [other for other in culprits if other is not rule]
        if others and clash(others):
            culprits = others
    return culprits


def quoted(rules: Sequence[Rule]) -> str:
    """To follow "the"."""
    restrictions = [f"“{rule}”" for rule in rules if isinstance(rule, Restriction)]
    if not restrictions:
        return "rule of one zone to a station"
    noun = "restrictions" if len(restrictions) > 1 else "restriction"
    zones = " and the rule of one zone to a station" if ZoneRule() in rules else ""
    return f"{noun} {listing(restrictions)}{zones}"
