"""Sensible settings and slider ranges, derived from the line so that every page works on every line."""

import math
from dataclasses import dataclass
from decimal import Decimal

from mmal_core import Line, limits
from mmal_core.blocks.zones import stations_for_zones
from mmal_core.demand import demand_by_model, expected_times, take_rates
from mmal_core.exact import plain
from mmal_core.mix import shares

_ROUNDING = 1e-9  # keeps a quotient that should be whole from being rounded to the next number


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
    steps = math.ceil(value / step - _ROUNDING) if up else math.floor(value / step + _ROUNDING)
    return plain(round(steps * step, 9))


def built_models(line: Line) -> list[str]:
    return [model for model, demand in demand_by_model(line).items() if demand]


def model_work(line: Line) -> list[float]:
    """Of each model that is built. An option's task counts by its take rate."""
    rates = take_rates(line)
    times = [expected_times(task, rates) if task.option else task.times for task in line.tasks]
    return [sum(float(by_model.get(model, 0)) for by_model in times) for model in built_models(line)]


def longest_time(line: Line) -> float:
    return max(time for task in line.tasks for time in task.times.values())


def cycle_time(line: Line) -> float:
    """Without one of its own, a line gets a round cycle that gives it a handful of stations."""
    if line.cycle_time:
        return line.cycle_time
    stations = max(2, 0.9 * math.sqrt(len(line.tasks)))  # about as many stations as tasks at each
    wanted = max(longest_time(line), max(model_work(line)) / stations, 1e-6)
    return multiple(wanted, round_step(wanted / 5))


def span_around(value: float, low: float, high: float) -> Span:
    """A slider's range, with a round step on which `value` lies."""
    step = 10.0 ** math.floor(math.log10((high - low) / 20))
    last_digit = 10.0 ** int(Decimal(str(value)).normalize().as_tuple().exponent)
    step = plain(round(max(min(step, last_digit), step / 100), 12))
    return Span(max(step, multiple(low, step, up=False)), multiple(high, step), step)


def cycle_span(line: Line) -> Span:
    cycle = cycle_time(line)
    return span_around(cycle, 0.4 * cycle, max(2 * cycle, longest_time(line)))


def grid(low: float, high: float, points: int) -> list[float]:
    """At most about this many round values from `low` to `high`."""
    step = round_step(2 * (high - low) / points)
    first = max(step, multiple(low, step))
    return [plain(round(first + index * step, 9)) for index in range(int((high - first) / step + _ROUNDING) + 1)]


def task_count(line: Line) -> int:
    built = set(built_models(line))
    return max(1, min(limits.STATIONS, sum(not built.isdisjoint(task.times) for task in line.tasks)))


def mean_work(line: Line) -> float:
    return sum(float(share) * work for share, work in zip(shares(line).values(), model_work(line)))


def stations_for(line: Line, work: float) -> int:
    """As many as this much work needs at the line's own cycle time."""
    return math.ceil(work / cycle_time(line) - _ROUNDING)


def usable_stations(line: Line, wanted: int) -> int:
    """No fewer than the line's restrictions name or its zones call for, and no more than it has tasks."""
    named = max((min(rule.stations) for rule in line.restrictions if rule.stations), default=1)
    for_zones = stations_for_zones(line) if any(task.zone for task in line.tasks) else 1
    return min(max(wanted, named, for_zones), task_count(line))


def has_phev_choice(line: Line) -> bool:
    return len({model.phev for model in line.models}) == 2


def always_one_model(line: Line) -> bool:
    """One model is built, and no PHEV share would bring in another."""
    return len(built_models(line)) == 1 and not has_phev_choice(line)
