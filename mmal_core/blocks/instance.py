"""A line under some settings, in whole numbers."""

import copy
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from mmal_core.demand import TakeRates, take_rates
from mmal_core.errors import InputError
from mmal_core.exact import PLACES, common_scale, exact, listing, plain, show
from mmal_core.line import Line
from mmal_core.loops import Loop, cycle_in
from mmal_core.mix import part_set, shares
from mmal_core.parts import Model, Task, settle
from mmal_core.precedence import Pair, model_arcs, ordered_groups
from mmal_core.settings import Settings

Time = float | Fraction

MOST_TICKS = 2**48  # leaves room for sums and products within the 53 bits that solvers count exactly
_NOT_FOR_ALL = {"station_limits": "station limits", "spacing": "spacing rules", "workers": "workers"}  # keys of a line


@dataclass(frozen=True)
class Instance:
    """Only models with demand, and the tasks they need, take part. Tasks are numbered along the combined diagram."""

    line: Line
    models: list[Model]
    counts: list[int]  # units of each model in the MPS
    tasks: list[Task]
    times: list[list[int]]  # in ticks, by task and model
    arcs: list[list[Pair]]  # by model
    scale: int  # ticks in one unit of time
    cycle: int  # 0 if the problem has none
    notes: list[str]
    places: int = PLACES  # the decimals that the times keep
    rates: TakeRates = field(default_factory=dict)
    of_orders: bool = False  # whether the line's orders give the demand and the take rates

    @cached_property
    def size(self) -> int:
        """The units in the MPS."""
        return sum(self.counts)

    @cached_property
    def work(self) -> list[int]:
        """Each task's time over one MPS."""
        return [sum(count * time for count, time in zip(self.counts, times)) for times in self.times]

    @cached_property
    def model_work(self) -> list[int]:
        return [sum(column) for column in zip(*self.times)]

    @cached_property
    def combined_arcs(self) -> list[Pair]:
        return sorted({arc for arcs in self.arcs for arc in arcs})

    @cached_property
    def loop(self) -> Loop | None:
        """A loop that the models' arcs form together."""
        cycle = cycle_in(self.combined_arcs) if any(a > b for a, b in self.combined_arcs) else []
        return Loop([self.tasks[task].id for task, _ in cycle]) if cycle else None

    @cached_property
    def place(self) -> dict[str, int]:
        return {task.id: index for index, task in enumerate(self.tasks)}

    def time(self, ticks: float | Fraction, per: int = 1) -> float:
        """Ticks in the user's unit of time."""
        return plain(Fraction(ticks) / (self.scale * per))

    def say(self, ticks: float | Fraction, per: int = 1) -> str:
        return f"{show(self.time(ticks, per), 4)} {self.line.time_unit}".rstrip()

    def say_at_least(self, ticks: Fraction) -> str:
        """Rounded up, so that the value named is enough."""
        return self.say(math.ceil(ticks * 10_000 / self.scale) * self.scale, 10_000)

    def names(self, sequence: Sequence[int]) -> list[str]:
        return [self.models[model].name for model in sequence]


def cycle_time_of(line: Line, settings: Settings) -> float:
    cycle_time = settings.cycle_time or line.cycle_time
    if not cycle_time:
        raise InputError("The line has no cycle time: give one, as in --cycle-time 60.")
    return cycle_time


def make_instance(
    line: Line,
    settings: Settings,
    *,
    sequenced: bool = True,
    paced: bool = True,
    also: Sequence[Fraction] = (),
    expected: bool = True,
    heeds: Collection[str] = (),
    headroom: int = 1,
) -> Instance:
    """`sequenced` problems get a short MPS, `paced` ones a cycle; the durations in `also` come out whole too.

    An option's task takes its `expected` time, that is time × take rate, or else its full time. The notes name the
    line's keys that are not in `heeds`. All sums of ticks can still be multiplied by `headroom`.
    """
    units, note = part_set(shares(line, settings.mix, settings.phev_share), settings.mps_size, sequenced=sequenced)
    mix_is_set = settings.mix is not None or settings.phev_share is not None
    rates = take_rates(line, mix_is_set=mix_is_set)
    needed = _as_needed(line, rates)
    arcs = model_arcs(needed, list(units))
    order = ordered_groups(len(line.tasks), {arc for model in arcs for arc in model})
    kept = [task for group in order for task in group if not needed.tasks[task].times.keys().isdisjoint(units)]
    if not kept:
        raise InputError("The models with demand need no task: give one of them a task time.")
    tasks = [line.tasks[task] for task in kept]
    place = {task: index for index, task in enumerate(kept)}
    rows = [_times_of(needed.tasks[task], list(units), rates if expected else {}) for task in kept]
    cycle = cycle_time_of(line, settings) if paced else 0
    volume = headroom * sum(units.values()) * (float(sum(map(max, rows))) + cycle + float(sum(also)))
    ticks, scale, places = _ticks({cycle, *(time for row in rows for time in row)}, also, volume)
    changed = any(abs(amount / scale - time) > 1e-12 * max(1, time) for time, amount in ticks.items())
    notes = [note] if note else []
    if changed:
        notes.append(f"Times are rounded to {places} decimal places.")
    if expected and any(task.option for task in tasks):
        notes.append("An option's task counts with its time × take rate.")
    if ignored := [words for key, words in _NOT_FOR_ALL.items() if getattr(line, key) and key not in heeds]:
        notes.append(f"This plan takes no account of the line's {listing(ignored)}.")
    return Instance(
        line=line,
        models=[model for model in line.models if model.name in units],
        counts=list(units.values()),
        tasks=tasks,
        times=[[ticks[time] for time in row] for row in rows],
        arcs=[sorted((place[before], place[after]) for before, after in model) for model in arcs],
        scale=scale,
        cycle=ticks[cycle],
        notes=notes,
        places=places,
        rates=rates,
        of_orders=bool(line.orders) and not mix_is_set,
    )


def _as_needed(line: Line, rates: TakeRates) -> Line:
    """A model that never has an option does not need its tasks."""
    if not rates:
        return line

    def needed(task: Task) -> Task:
        return replace(task, times={model: time for model, time in task.times.items() if rates[task.option][model]})

    pruned = copy.copy(line)  # checking it again would go through all its orders
    settle(pruned, tasks=tuple(needed(task) if task.option else task for task in line.tasks))
    return pruned


def _times_of(task: Task, models: Sequence[str], rates: TakeRates) -> list[Time]:
    if task.option not in rates:
        return [task.times.get(model, 0) for model in models]
    return [exact(task.times.get(model, 0)) * rates[task.option][model] for model in models]


def _ticks(times: set[Time], also: Sequence[Fraction], volume: float) -> tuple[dict[Time, int], int, int]:
    """Each time in ticks, the ticks in one unit of time, and the most decimals that leave room for all sums."""
    for places in range(PLACES, -1, -1):
        values = {time: time if isinstance(time, Fraction) else exact(time, places) for time in times}
        if common_scale(values.values()) > 10**places:  # else a take rate of 1 in 3 stays exact
            values = {time: round(value, places) for time, value in values.items()}
        scale = common_scale([*values.values(), *also])
        if scale * volume <= MOST_TICKS:
            ticks = {time: max(int(value * scale), time > 0) for time, value in values.items()}
            return ticks, scale, places
    raise InputError("The times are too large to add up exactly: use a larger unit of time.")
