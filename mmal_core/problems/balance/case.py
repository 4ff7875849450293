"""A line to balance, with all its rules, in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from mmal_core.blocks.instance import MOST_TICKS, make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.blocks.zones import FREE, zone_numbers
from mmal_core.engine.kernels import zeros
from mmal_core.engine.session import HasPlan
from mmal_core.errors import InputError
from mmal_core.exact import ceil_div, exact, listing
from mmal_core.line import Line
from mmal_core.parts import Restriction
from mmal_core.precedence import ordered_groups
from mmal_core.problems.balance import bounds, conflict, diagnosis
from mmal_core.problems.balance.settings import Balance
from mmal_core.problems.balance.station_limits import StationLimits
from mmal_core.problems.balance.units import MOST_PEAKS, SAMPLE, Units

_PEAK_LIMIT_PLACES = 4


class Case:
    """Loads are `per` times their ticks. A task has a column of load for its mean time, and one for each variant
    whose peak is limited, scaled so that every column has the same capacity.

    A *cycle* is a load times `parts`, so that a load shared by any number of operators is still whole.
    """

    def __init__(self, line: Line, settings: Balance, diagnose: bool = True) -> None:
        self.settings = settings
        self.stations = settings.stations
        self.u_shaped = settings.shape == "u"
        self.most_parallel = min(settings.max_parallel, self.stations or settings.max_parallel)
        self.parts = math.lcm(*range(1, self.most_parallel + 1))
        self._measure(line)
        instance = self.instance
        if unknown := set(settings.pins or ()) - {task.id for task in line.tasks}:
            raise InputError(f"The pins name the unknown task {listing(sorted(unknown))}.")
        pins = [Restriction("stations", [task], [station]) for task, station in (settings.pins or {}).items()]
        self.items = Items(instance, rules=[*line.restrictions, *pins])
        zone = zone_numbers(instance.tasks)
        self.zoned = max(zone) > 0
        self.zone = zone if self.zoned else [FREE] * len(zone)
        self.limits = StationLimits(instance)
        self.cycle = instance.cycle * self.per * self.parts
        self._pack()
        self.today = [-1 if task.station is None else task.station - 1 for task in instance.tasks]
        self.numbered = bool(self.items.allowed) or self.limits.differ  # it matters which number a station has
        self.closes_gaps = not self.stations and not self.numbered  # an emptied station closes
        self.classic = self.most_parallel == 1 and not self.zoned and not len(self.limits)
        if diagnose:
            diagnosis.diagnose(self)
            self.bound = bounds.first_bound(self)

    def _measure(self, line: Line) -> None:
        settings = self.settings
        self.by_mean = settings.load == "average"
        self.limits_peaks = not self.by_mean or settings.peak_limit is not None
        self.peak_limit = exact(settings.peak_limit or 1, _PEAK_LIMIT_PLACES) if self.by_mean else Fraction(1)
        headroom = 1
        while True:
            instance = make_instance(
                line,
                settings,
                sequenced=False,
                paced=not self.stations,
                expected=False,
                heeds=["station_limits"],
                headroom=headroom,
            )
            units = Units(instance)
            headroom = units.fineness * self.peak_limit.numerator
            volume = instance.size * (sum(map(max, instance.times)) + instance.cycle)
            if headroom * volume <= 2 * MOST_TICKS:  # else once more, with fewer decimals
                break
        self.instance = instance
        self.units = units
        self.per = units.per * self.peak_limit.numerator if self.by_mean else 1
        self.peak_weight = units.per * self.peak_limit.denominator if self.by_mean else 1
        if units.is_sampled:
            instance.notes.append(f"Overruns are estimated from {SAMPLE:,} units drawn by take rate.")

    def _pack(self) -> None:
        """`packing` is for finding plans, and `relaxed` for bounds. Where the two are the same, a search can prove."""
        capacity = self.instance.cycle * self.per
        heaviest = self.units.heaviest if self.limits_peaks else []
        has_all_peaks = len(heaviest) <= MOST_PEAKS
        self.loads = self.columns(heaviest if has_all_peaks else self.units.envelopes())
        self.packing = Packing.of(self.items, self.loads.tolist(), capacity)
        self.bundled = self._without_order() if self.u_shaped and self.items.together else self.items
        self.searches_prove = has_all_peaks and self.bundled is self.items
        self.relaxed = self.packing
        if not self.searches_prove:
            self.relaxed = Packing.of(self.bundled, self.columns(heaviest[:MOST_PEAKS]).tolist(), capacity)

    def _without_order(self) -> Items:
        """On a U, tasks that belong together may be on both legs, so the tasks between them need not join them."""
        loops = ordered_groups(len(self.items), self.items.arcs)
        loop_of = {task: index for index, loop in enumerate(loops) for task in loop}
        items = Items(self.instance, rules=self.items.rules)
        items.arcs = [(before, after) for before, after in items.arcs if loop_of[before] == loop_of[after]]
        return items

    def columns(self, variants: Sequence[tuple[int, np.ndarray]]) -> np.ndarray:
        means = [self.units.means * self.peak_limit.numerator] if self.by_mean else []
        peaks = [self.units.columns(variants) * self.peak_weight] if variants else []
        return np.column_stack([*means, *peaks])

    def uses_of(self, packing: Packing) -> np.ndarray:
        """By job and station limit."""
        uses = zeros(len(packing), len(self.limits))
        np.add.at(uses, packing.job_of, self.limits.uses)
        return uses

    def zones_of(self, packing: Packing) -> list[int]:
        zones = [FREE] * len(packing)
        for job, zone in zip(packing.job_of, self.zone):
            zones[job] = max(zones[job], zone)
        return zones

    def holds(self, operators: int, cycle: int) -> int:
        """The load that a station can take. It is capped far above all the work, so that it fits a kernel."""
        return min(operators * cycle // self.parts, 256 * MOST_TICKS)

    def operators_for(self, load: int, cycle: int) -> int:
        return max(1, ceil_div(load * self.parts, cycle))

    @cached_property
    def longest_cycle(self) -> int:
        """At which one operator can do everything."""
        return int(self.loads.sum(axis=0).max()) * self.parts

    @cached_property
    def _grain(self) -> int:
        exact_columns = self.searches_prove or not self.units.by_orders
        return max(1, int(np.gcd.reduce(self.loads, axis=None))) if exact_columns else 1

    def cycle_from(self, cycle: int) -> int:
        """The shortest cycle from this one on that some station's load can give."""
        steps = (self._grain * self.parts // operators for operators in range(1, self.most_parallel + 1))
        return min(ceil_div(cycle, step) * step for step in steps)

    @cached_property
    def horizon(self) -> int:
        """From this station on, all are alike."""
        return max(self.items.last_station_named, len(self.limits.table) - 1 if self.limits.differ else 0)

    @property
    def most_operators(self) -> int:
        """If any plan exists, one has no more."""
        return self.stations or len(self.items) * self.most_parallel + self.horizon

    def objective(self, score: float) -> float:
        return self.instance.time(score, self.per * self.parts) if self.stations else int(score)

    def explain(self, has_plan: HasPlan) -> str:
        return conflict.explain(self.instance.line, self.settings, has_plan)
