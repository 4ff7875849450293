"""Sensible settings and slider ranges, derived from the line so that every page works on every line."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from mmal_core import Line
from mmal_core.exact import plain
from mmal_core.mix import phev_share_of, shares


@dataclass(frozen=True)
class Span:
    low: float
    high: float
    step: float


def round_step(size: float) -> float:
    """The largest of 1, 2, 5, 10, 20, … and their fractions that is at most `size`."""
    power = 10 ** math.floor(math.log10(size))
    return plain(round(next(factor * power for factor in (5, 2, 1, 0.5) if factor * power <= size), 12))


def multiple(value: float, step: float, up: bool = True) -> float:
    steps = math.ceil(value / step - 1e-9) if up else math.floor(value / step + 1e-9)
    return plain(round(steps * step, 9))


def model_work(line: Line) -> list[float]:
    return [sum(task.times.get(model.name, 0) for task in line.tasks) for model in line.models if model.demand]


def longest_time(line: Line) -> float:
    return max(time for task in line.tasks for time in task.times.values())


def cycle_time(line: Line) -> float:
    """Without one of its own, a line gets a round cycle that gives it a handful of stations."""
    if line.cycle_time:
        return line.cycle_time
    wanted = max(longest_time(line), max(model_work(line)) / max(2, 0.9 * math.sqrt(len(line.tasks))), 1e-6)
    return multiple(wanted, round_step(wanted / 5))


def span_around(value: float, low: float, high: float) -> Span:
    """A slider's range, with a round step on which `value` lies."""
    step = 10.0 ** math.floor(math.log10((high - low) / 20))
    own = 10.0 ** int(Decimal(str(value)).normalize().as_tuple().exponent)
    step = plain(round(max(min(step, own), step / 100), 12))
    return Span(max(step, multiple(low, step, up=False)), multiple(high, step), step)


def cycle_span(line: Line) -> Span:
    cycle = cycle_time(line)
    return span_around(cycle, 0.4 * cycle, max(2 * cycle, longest_time(line)))


def grid(low: float, high: float, points: int) -> list[float]:
    """At most about this many round values from `low` to `high`."""
    step = round_step(2 * (high - low) / points)
    first = max(step, multiple(low, step))
    return [plain(round(first + index * step, 9)) for index in range(int((high - first) / step + 1e-9) + 1)]


def task_count(line: Line) -> int:
    built = {model.name for model in line.models if model.demand}
    return max(1, min(1000, sum(not built.isdisjoint(task.times) for task in line.tasks)))


def stations(line: Line, problem: str) -> int:
    """About as many as the work needs at the line's own cycle time. They stay as they are when the slider moves."""
    cycle, heaviest = cycle_time(line), max(model_work(line))
    mean = sum(float(share) * work for share, work in zip(shares(line).values(), model_work(line)))
    wanted = math.ceil({"walking": heaviest / 2, "two-sided": mean / 2}.get(problem, mean) / cycle - 1e-9)
    if problem == "walking":
        wanted = max(wanted, *(len(tool.cost) for tool in line.equipment), 2)
        wanted = min(wanted, sum(model.max_in_line or wanted for model in line.models if model.demand))
    named = max((min(rule.stations) for rule in line.restrictions if rule.stations), default=1)
    return min(max(wanted, named), task_count(line))


def most_stations(line: Line, problem: str) -> int:
    return min(max(2 * stations(line, problem), 8), task_count(line))


def limiting_share(line: Line, mix: Mapping[str, float] | None) -> float | None:
    """The PHEV share limits the PHEVs in the line, unless the line sets limits of its own."""
    free = has_phev_choice(line) and not any(model.max_in_line for model in line.models)
    return phev_share_of(line, mix) if free else None


def has_phev_choice(line: Line) -> bool:
    return len({model.phev for model in line.models}) == 2
