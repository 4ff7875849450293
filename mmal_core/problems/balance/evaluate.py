"""Judges a balance. A plan is a station for each task; the operators at a station follow from its load."""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from mmal_core.blocks.repair import without_gaps
from mmal_core.blocks.zones import mixed_stations
from mmal_core.engine.kernels import zeros
from mmal_core.engine.problem import Figures
from mmal_core.errors import refuse
from mmal_core.exact import ceil_div, count
from mmal_core.problems.balance import legs
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.units import Overruns

_OVERRUN_PLACES = 10  # in cycles: sums in another order must not break a tie


class Layout:
    """A plan's figures, whether it is valid or not."""

    def __init__(self, case: Case, plan: Sequence[int], as_it_is: bool = False) -> None:
        self.case = case
        self.plan = plan
        self.stations = without_gaps(plan) if case.closes_gaps and not as_it_is else list(plan)
        self.moved = sum(today not in (-1, station) for today, station in zip(case.today, plan))
        self._weigh(max(self.stations) + 1)
        self.cycle = self._shortest_cycle(case.stations) if case.stations else case.cycle
        self.operators = [min(case.operators_for(need, self.cycle), case.most_parallel) for need in self.needs]
        if case.stations and (spare := case.stations - sum(self.operators)) > 0:
            self.operators += [1] * spare
            self._weigh(self.count + spare)
        self.score = self.cycle if case.stations else sum(self.operators)

    def _weigh(self, count: int) -> None:
        """`loads` are what a result shows. `needs` must fit, and so have the peak limit in them."""
        case = self.case
        self.count = count
        means = zeros(count)
        np.add.at(means, self.stations, case.units.means)
        self.peaks = case.units.peaks(self.stations, count)
        self.loads = (means * case.peak_limit.numerator).tolist() if case.by_mean else self.peaks
        self.needs = self.loads
        if case.limits_peaks:
            self.needs = [max(load, peak * case.peak_weight) for load, peak in zip(self.loads, self.peaks)]

    def _shortest_cycle(self, operators: int) -> int:
        """Each spare operator joins the slowest station."""
        parts = self.case.parts
        slowest = [(-need * parts, need, 1) for need in self.needs]
        heapq.heapify(slowest)
        for _ in range(operators - self.count):
            _, need, crew = slowest[0]
            if crew == self.case.most_parallel:
                break
            heapq.heapreplace(slowest, (-need * parts // (crew + 1), need, crew + 1))
        return -slowest[0][0]

    @cached_property
    def back(self) -> list[bool]:
        case = self.case
        return legs.legs_of(case.items, self.plan) if case.u_shaped else [False] * len(self.plan)

    @cached_property
    def doubled(self) -> int:
        """How often a task has to be learnt and equipped once more."""
        return sum(self.operators[station] - 1 for station in self.stations)

    @cached_property
    def overruns(self) -> Overruns:
        case = self.case
        ceilings = [Fraction(crew * self.cycle, case.per * case.parts) for crew in self.operators]
        return case.units.overruns(self.stations, ceilings)

    @cached_property
    def overrun(self) -> float:
        """The expected time beyond the cycle, in cycles."""
        case = self.case
        if not case.units.differ or not case.by_mean:
            return 0
        return round(sum(self.overruns.ticks) * case.per * case.parts / self.cycle, _OVERRUN_PLACES)

    @property
    def unevenness(self) -> int:
        """The sum over the operators of their squared loads."""
        return sum(load * load * self.case.parts // crew for load, crew in zip(self.loads, self.operators))

    def breaches(self) -> Iterator[tuple[tuple[int, ...], str]]:
        """The arcs of a U, and the zones. `Items` knows the other rules about tasks."""
        case = self.case
        if case.u_shaped:
            yield from legs.broken_arcs(case.items, self.plan, self.back)
        for one, other, *_ in mixed_stations(case.zone, self.stations) if case.zoned else ():
            first = case.instance.tasks[one]
            second = case.instance.tasks[other]
            zones = f"different zones ({first.zone} and {second.zone})"
            yield (
                (one, other),
                f"Tasks {first.id} and {second.id} are of {zones}, but share station {self.plan[one] + 1}.",
            )

    def overloads(self) -> Iterator[tuple[int, str]]:
        case = self.case
        say = case.instance.say
        for station, (load, need, crew) in enumerate(zip(self.loads, self.needs, self.operators)):
            room = case.holds(crew, self.cycle)
            if load > room:
                limit = "the cycle" if crew == 1 else f"what {crew} operators can do"
                yield (
                    station,
                    f"Station {station + 1} takes {say(load, case.per)}, {say(load - room, case.per)} over {limit}.",
                )
            elif need > room:
                takes = f"{say(need, case.peak_weight)} for its heaviest unit"
                yield (
                    station,
                    f"Station {station + 1} takes {takes}, {say(need - room, case.peak_weight)} over the peak limit.",
                )
        limits = case.limits
        used = limits.used(self.stations, self.count)
        most = limits.of_first(self.count)
        for station, column in np.argwhere(used > most).tolist():
            amount = f"{limits.say(column, used[station, column])} of {limits.names[column]}"
            yield (
                station,
                f"Station {station + 1} has {amount}; its limit is {limits.say(column, most[station, column])}.",
            )

    def metrics(self) -> dict[str, float]:
        case = self.case
        instance = case.instance
        per = case.per * case.parts
        paces = [load * case.parts // crew for load, crew in zip(self.loads, self.operators)]
        longest = max(paces)
        work = int(case.units.means.sum()) * per
        paid = sum(self.operators) * self.cycle * case.units.per
        squares = sum(crew * (longest - pace) ** 2 for pace, crew in zip(paces, self.operators))
        metrics = {
            "stations": self.count,
            "cycle_time": instance.time(self.cycle, per),
            "efficiency": work / paid,
            "balance_delay": (paid - work) / paid,
            "idle_time": instance.time(paid - work, per * case.units.per),
            "smoothness_index": math.sqrt(squares) / (per * instance.scale),
            "theoretical_minimum": ceil_div(int(case.relaxed.table.sum(axis=0).max()) * case.parts, self.cycle),
            "bottleneck": paces.index(longest) + 1,
            "longest_load": instance.time(longest, per),
        }
        if max(case.today) >= 0:
            metrics["tasks_moved"] = self.moved
        return metrics | self._plant_metrics()

    def _plant_metrics(self) -> dict[str, float]:
        case = self.case
        metrics: dict[str, float] = {}
        if case.settings.max_parallel > 1:
            metrics["operators"] = sum(self.operators)
            metrics["tasks_doubled"] = self.doubled
        if case.units.differ:
            metrics["overrun_share"] = self.overruns.share
            metrics["overrun_time"] = sum(self.overruns.ticks) / case.instance.scale
            metrics["peak_load"] = case.instance.time(max(map(Fraction, self.peaks, self.operators)))
        if case.u_shaped:
            metrics["crossings"] = len(legs.crossing_stations(self.stations, self.back))
        types = [task.work_type for task in case.instance.tasks]
        if any(types):
            adds_value = [work_type == "value-adding" for work_type in types]
            metrics["value_adding_share"] = int(case.units.means[adds_value].sum()) / int(case.units.means.sum())
        return metrics


def evaluate(case: Case, plan: Sequence[int]) -> Figures:
    """Ties go to fewer moves, if those are limited; then to fewer tasks at parallel stations, to less time beyond the
    cycle, and to more even loads."""
    faults = case.items.faults(plan, case.stations, in_a_row=not case.u_shaped)
    layout = Layout(case, plan)
    faults += (sentence for _, sentence in layout.breaches())
    faults += (sentence for _, sentence in layout.overloads())
    most_moves = case.settings.max_moves
    if most_moves is not None and layout.moved > most_moves:
        faults.append(f"The plan moves {count(layout.moved, 'task')}; the limit is {most_moves}.")
    refuse(faults)
    moved = 0 if most_moves is None else layout.moved
    rank = layout.score, moved, layout.doubled, layout.overrun, layout.unevenness
    return Figures(layout.score, layout.metrics(), rank)
