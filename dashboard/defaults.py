"""Sensible settings and slider ranges, derived from the line so that every page works on every line."""

import math
from dataclasses import dataclass
from decimal import Decimal

from mmal_core import Line
from mmal_core.exact import plain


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


def stations_for(line: Line, cycle: float, hands: float = 1) -> int:
    """About as many stations as the heaviest model needs, with that many workers at each."""
    tasks = sum(bool(task.times) for task in line.tasks)
    return max(1, min(math.ceil(max(model_work(line)) / (cycle * hands) - 1e-9), tasks, 1000))


def has_phev_choice(line: Line) -> bool:
    return len({model.phev for model in line.models}) == 2
