"""When a search proves that there is no plan: a smallest set of rules to blame, and the least change that helps."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from mmal_core import limits
from mmal_core.conflicts import ZoneRule, minimal_conflict, quoted, rules_of, under_rules
from mmal_core.engine.session import HasPlan
from mmal_core.exact import common_scale, count, exact, listing, plain, show
from mmal_core.line import Line
from mmal_core.parts import Restriction
from mmal_core.plant import StationLimit
from mmal_core.problems.balance.settings import Balance

Question = tuple[Line, Balance]


@dataclass(frozen=True)
class _Setting:
    """A rule that the settings make: the peak limit, the limit on moves, or the pin of one task."""

    name: str
    words: str
    task: str = ""


def _rules_in(settings: Balance) -> list[_Setting]:
    pins = (settings.pins or {}).items()
    rules = [_Setting("pins", f"the pin of task {task} to station {station}", task) for task, station in pins]
    if settings.peak_limit is not None:
        rules.append(_Setting("peak_limit", f"the peak limit of {show(settings.peak_limit)}"))
    if settings.max_moves is not None:
        rules.append(_Setting("max_moves", f"the limit of {count(settings.max_moves, 'move')}"))
    return rules


def _under(line: Line, settings: Balance, rules: list) -> Question:
    kept = {(rule.name, rule.task) for rule in rules if isinstance(rule, _Setting)}
    settings = replace(
        settings,
        pins={task: station for task, station in (settings.pins or {}).items() if ("pins", task) in kept} or None,
        peak_limit=settings.peak_limit if ("peak_limit", "") in kept else None,
        max_moves=settings.max_moves if ("max_moves", "") in kept else None,
    )
    station_limits = [rule for rule in rules if isinstance(rule, StationLimit)]
    return replace(under_rules(line, rules), station_limits=station_limits), settings


def explain(line: Line, settings: Balance, has_plan: HasPlan) -> str:
    rules: list = [*rules_of(line), *line.station_limits, *_rules_in(settings)]
    culprits = minimal_conflict(rules, lambda kept: has_plan(*_under(line, settings, kept)) is False)
    shared = [rule for rule in culprits if isinstance(rule, Restriction | ZoneRule)]
    names = [f"the {quoted(shared)}"] if shared else []
    names += [f"the limit on {rule.name}" for rule in culprits if isinstance(rule, StationLimit)]
    names += [rule.words for rule in culprits if isinstance(rule, _Setting)]
    sentence = f"No plan with these settings keeps {listing(names) or 'the arcs'}."
    cures = list(_cures(line, settings, culprits, has_plan))
    return f"{sentence} There is one with {', or with '.join(cures)}." if cures else sentence


def _cures(line: Line, settings: Balance, culprits: list, has_plan: HasPlan) -> Iterator[str]:
    """Each changes one number as little as it can, and keeps all the other rules."""

    def least(question: Callable[[int], Question], most: int) -> int | None:
        return _least_step(lambda step: bool(has_plan(*question(step))), most)

    def changed(**changes: object) -> Question:
        return line, replace(settings, **changes)  # type: ignore[arg-type]

    blamed = {rule.name for rule in culprits if isinstance(rule, _Setting)}
    if "max_moves" in blamed:
        moves = settings.max_moves or 0
        if more := least(lambda step: changed(max_moves=moves + step), len(line.tasks)):
            yield count(moves + more, "move")
    if "peak_limit" in blamed:
        percent = math.floor(100 * exact(settings.peak_limit or 1))
        if more := least(lambda step: changed(peak_limit=(percent + step) / 100), 100 * limits.PEAK_LIMIT - percent):
            yield f"a peak limit of {show((percent + more) / 100)}"
    for limit in (rule for rule in culprits if isinstance(rule, StationLimit)):
        yield from _higher_limit(line, settings, limit, has_plan)
    if stations := settings.stations:
        most = min(limits.STATIONS - stations, len(line.tasks) + _last_station(line, settings))
        if more := least(lambda step: changed(stations=stations + step), most):
            yield count(stations + more, "operator" if settings.max_parallel > 1 else "station")
        return
    cycle = exact(settings.cycle_time or line.cycle_time or 0)
    grain = Fraction(10) ** (math.floor(math.log10(cycle)) - 2)  # of the third digit
    all_work = min(sum(max(task.times.values(), default=0) for task in line.tasks), limits.NUMBER / 2)
    if more := least(lambda step: changed(cycle_time=plain(cycle + step * grain)), math.ceil(all_work / grain)):
        yield f"a cycle of {show(cycle + more * grain, 4)} {line.time_unit}".rstrip()


def _last_station(line: Line, settings: Balance) -> int:
    named = [station for rule in line.restrictions for station in rule.stations]
    return max([0, *named, *(settings.pins or {}).values(), *(len(limit.limit) for limit in line.station_limits)])


def _higher_limit(line: Line, settings: Balance, limit: StationLimit, has_plan: HasPlan) -> Iterator[str]:
    uses = [exact(task.uses.get(limit.name, 0)) for task in line.tasks]
    scale = min(common_scale([*uses, *map(exact, limit.limit)]), 100)

    def helps(step: int) -> bool:
        raised = replace(
            limit, limit=[min(plain(exact(most) + Fraction(step, scale)), limits.NUMBER) for most in limit.limit]
        )
        others = [raised if other is limit else other for other in line.station_limits]
        return bool(has_plan(replace(line, station_limits=others), settings))

    if more := _least_step(helps, math.ceil(sum(uses) * scale)):
        yield f"the limit on {limit.name} raised by {show(more / scale)}"


def _least_step(helps: Callable[[int], bool], most: int) -> int | None:
    """By bisection; a step of 0 is known not to help."""
    if most < 1 or not helps(most):
        return None
    low = 0
    high = most
    while high - low > 1:
        middle = min((low + high) // 2, 4 * low + 1)  # the answer is usually small
        if helps(middle):
            high = middle
        else:
            low = middle
    return high
