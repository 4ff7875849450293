"""Drives the two methods that go station by station: the relaxation, which bounds, and the beam, which it guides."""

import random
import time
from functools import cached_property

import numpy as np

from mmal_core.engine.kernels import ints
from mmal_core.engine.run import Run
from mmal_core.problems.walking import beam_kernel, reach_kernel
from mmal_core.problems.walking.beam import Beam, Opening
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.course import Course
from mmal_core.problems.walking.designs import staffing_of
from mmal_core.problems.walking.kits import Catalogue
from mmal_core.problems.walking.reach import Reach, explore, least_cost
from mmal_core.problems.walking.staffing import Staffing, staffings

_MOST_STATIONS, _MOST_TASKS = 200, 2000  # the tables grow with their squares
_REACH_WIDTHS = 200, 3000  # a quick guide for the beam, then the bound
_MOST_CELLS = 5_000_000  # numbers in the states of one layer's children, or in the plans of all layers
_FIRST_WIDTH, _WIDTH_GROWTH = 6, 1.3
_PASS_SHARE, _QUICK_PASS = 0.05, 0.1  # of the time so far, or seconds, for one pass: many styles beat one wide pass
_FIRST_STAFFINGS = 0, 0, 1, 2, 4, 8  # for the first passes, counted from the cheapest, as long as they save workers
_OPENING_SHARE = 0.5  # of the passes with the best plan's staffing, which also keep its first stations
_FEWER_SHARE, _OTHER_SHARE = 0.25, 0.15  # of the passes: with fewer workers than it, and with about as many
_MOST_MORE = 2  # workers beyond the best plan's, which cheaper equipment would have to pay for


class Stagewise:
    """Threads may share it. Each has its own `Passes`."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.reaches: list[dict[int, Reach]] = [{}, {}]  # forward and backward, by model

    @property
    def usable(self) -> bool:
        """Passes take their turns by the clock, and are of no use uncompiled."""
        case = self.case
        if case.settings.iterations or case.stations > _MOST_STATIONS or len(case.tools) > _MOST_TASKS:
            return False
        return beam_kernel.extend.ready() and reach_kernel.extend.ready() and reach_kernel.sift.ready()

    @cached_property
    def courses(self) -> list[Course]:
        catalogue = Catalogue(self.case)
        return [Course(self.case, catalogue, self.case.freest, backward) for backward in (False, True)]

    def bound(self, run: Run, quick: bool = False) -> None:
        case = self.case
        heaviest_first = sorted(range(len(case.units)), key=lambda model: -case.instance.model_work[model])
        for width in _REACH_WIDTHS[:1] if quick else _REACH_WIDTHS:
            for model in heaviest_first:
                for course, found in zip(self.courses, self.reaches):
                    if model in found and not found[model].merged:
                        continue
                    cells = len(course.kits(0).crew) * (reach_kernel.BITS + course.words)
                    reach = explore(course, model, run, min(width, 1 + _MOST_CELLS // cells))
                    if reach is None:
                        return
                    found[model] = reach
                    run.prove(least_cost(case, [dict(side) for side in self.reaches]))

    @property
    def least_equipment(self) -> int:
        """In any plan that is better than the best, however many workers it has."""
        ends = [reach.layers[-1] for found in self.reaches for reach in found.values()]
        return max([self.case.least_equipment, *(int(end[0, reach_kernel.PRICE]) for end in ends if len(end))])


class Passes:
    """Beam searches in ever new styles, from either end, wider as time goes by."""

    def __init__(self, stagewise: Stagewise, seed: int) -> None:
        self.case = stagewise.case
        self.stagewise = stagewise
        forward, backward = stagewise.courses
        self.beams = [Beam(forward, backward), Beam(backward, forward)]
        self.rng = random.Random(self.case.settings.seed + seed)
        self.width = float(_FIRST_WIDTH)
        self.count = 0
        self.began = time.monotonic()

    def search(self, run: Run, seconds: float) -> None:
        """The last pass may run over the seconds, since one cut short gives nothing."""
        case = self.case
        end = time.monotonic() + seconds
        while not run.over and time.monotonic() < end:
            side = self.count % 2
            self.count += 1
            beam = self.beams[side]
            beam.guide(dict(self.stagewise.reaches[1 - side]))
            staffing, opening = self._start(run, beam.course)
            left = case.stations - (opening.stations if opening else 0)
            widest = _MOST_CELLS // (left * (beam_kernel.BITS + len(beam.course.sizes) * beam.course.words))
            width = min(widest + 1, int(self.width * case.stations / left))
            started = time.monotonic()
            beam.search(run, staffing, width, self.rng, opening)
            ended = time.monotonic()
            quick = ended - started < max(_QUICK_PASS, _PASS_SHARE * (ended - self.began))
            self.width = min(widest, self.width * _WIDTH_GROWTH) if quick else max(1, self.width / _WIDTH_GROWTH**2)

    def _start(self, run: Run, course: Course) -> tuple[Staffing, Opening | None]:
        case = self.case
        plan = run.plan
        options = self.staffings
        if plan is None:
            return self.rng.choice(options), None
        base, extra = staffing_of(case, plan)
        present = Staffing(int(base.sum() + extra @ case.units), int(base.sum()), tuple(extra.tolist()))
        paying = [each for each in options if case.worker_cost * each.workers + case.least_equipment < run.score]
        fewer = [each for each in paying if each.workers < present.workers]
        near = [each for each in paying if each.workers <= present.workers + _MOST_MORE]
        if self.count <= len(_FIRST_STAFFINGS) and _FIRST_STAFFINGS[self.count - 1] < len(fewer):
            return fewer[_FIRST_STAFFINGS[self.count - 1]], None
        draw = self.rng.random()
        if fewer and draw < _FEWER_SHARE:
            return fewer[int(len(fewer) * self.rng.random() ** 0.5)], None
        if near and draw > 1 - _OTHER_SHARE:
            return self.rng.choice(near[-2 * _MOST_MORE :]), None
        if self.rng.random() > _OPENING_SHARE:
            return present, None
        kept = self.rng.randrange(max(1, case.stations - 1))
        stations = course.mirrored(np.arange(kept))
        placed = ints(case.freest.widened(case.items[plan.kind], plan.stations))[course.first_item]
        price = int((ints(plan.pieces) * ints(case.prices))[stations].sum())
        return present, Opening(kept, course.mirrored(placed), price, int(base[stations].sum()))

    @cached_property
    def staffings(self) -> list[Staffing]:
        """Cheapest first. Some leave workers to spare, to all models or to some."""
        case = self.case
        most = case.stations * case.crews[-1]
        options = set()
        for spare in range(most - min(case.least_crews) + 1):
            sums = [min(most, crews + spare) for crews in case.least_crews]
            options.update(staffings(sums, case.units, case.stations)[: 2 * _MOST_MORE])
        return sorted(options) or [Staffing(most, most, (0,) * len(case.units))]
