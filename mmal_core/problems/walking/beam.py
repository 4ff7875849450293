"""Builds whole plans station by station, choosing each one's crew and equipment along with its tasks."""

import random
from dataclasses import dataclass

import numpy as np

from mmal_core.blocks.moves import make_rng
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.precedence import in_order, neighbours
from mmal_core.problems.walking import beam_kernel, reach_kernel
from mmal_core.problems.walking.beam_kernel import BASES, BITS, PARENT, PRICE, Aim, Rest
from mmal_core.problems.walking.course import Course
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.filling import Bench
from mmal_core.problems.walking.reach import Reach
from mmal_core.problems.walking.staffing import Staffing

_ORDERS = 6  # of the jobs; each partial plan is continued in one of them
_CHILDREN_AT_ONCE = 4000  # between two looks at the clock
_OFFERS = 3  # of the finished plans: the evaluator may find one cheaper than its kits
_LARGEST_BUDGET = 1 << 59


@dataclass(frozen=True)
class Style:
    """How a pass judges. No one style suits all lines."""

    noise: float  # on the order of the jobs, in cycles
    trust: float  # in the relaxation's price for the rest of the line
    worth: float  # of doing a job now, in the price of its equipment for the time that it takes
    charge: float  # for a station with no time to lose, in workers
    ease: float  # see `Aim`

    @classmethod
    def draw(cls, rng: random.Random) -> "Style":
        return cls(
            noise=rng.choice((0.1, 0.3, 1, 2)),
            trust=rng.choice((0.5, 0.8, 1.1)),
            worth=rng.choice((0.5, 1, 2)),
            charge=rng.choice((0.1, 0.3, 0.6)),
            ease=rng.choice((0.02, 0.05, 0.1)),
        )


@dataclass(frozen=True)
class Opening:
    """The first stations of a plan, to be kept."""

    stations: int
    placed: np.ndarray  # by job; a later station means that it is open
    price: int
    bases: int


class Beam:
    def __init__(self, course: Course, opposite: Course) -> None:
        self.course = course
        self.opposite = opposite
        self.successors = neighbours(len(course.row), course.arcs)
        case = course.case
        items = course.items
        jobs = course.jobs
        self.sizes = jobs.times.sum(axis=0) / len(items.rows[0])
        self.tasks = ints(items.task)[course.first_item]
        # A task has one urgency in all rows, so that the models part no more than they must.
        tails = opposite.jobs.heads[:, opposite.job_of].sum(axis=0)
        sharing = np.bincount(items.task, minlength=len(case.tools)).clip(1) * len(items.rows[0])
        self.urgency = np.bincount(items.task, tails, len(case.tools)) / sharing / case.instance.cycle
        cheapest = np.min(case.prices, axis=0)
        prices = np.array([min((cheapest[tool] for tool in tools), default=0) for tools in case.tools], dtype=float)
        self.worth = prices[self.tasks] * self.sizes / case.instance.cycle / len(items.rows)
        self.most_work = [np.zeros(1)]  # by number of stations and sum of their crews
        for _ in range(case.stations):
            fewer = self.most_work[-1]
            table = np.full(len(fewer) + len(case.crews), -np.inf)
            for crew, reach in zip(case.crews, jobs.reach):
                table[crew : crew + len(fewer)] = np.maximum(table[crew : crew + len(fewer)], fewer + reach)
            self.most_work.append(np.maximum.accumulate(table))
        self._rests: list[Rest] = []
        self._guides: dict[int, Reach] = {}
        self.guide({})

    def guide(self, reaches: dict[int, Reach]) -> None:
        """Take the relaxations from the other end, by model, to judge the rest of the line by."""
        same = reaches.keys() == self._guides.keys() and all(reaches[key] is self._guides[key] for key in reaches)
        if same and self._rests:
            return
        self._guides = reaches
        models = range(len(self.course.case.limits))
        known = ints([model in reaches for model in models])
        nothing = zeros(0, reach_kernel.BITS + self.course.words)
        self._rests = []
        for left in range(self.course.case.stations):
            tables = [self._turned(reaches[m].layers[left], m) if m in reaches else nothing for m in models]
            at = ints([0, *np.cumsum([len(table) for table in tables])])
            self._rests.append(Rest(left, self.most_work[left], np.concatenate(tables), at, known))

    def _turned(self, states: np.ndarray, model: int) -> np.ndarray:
        """With the jobs out of reach in the place of those in reach, and in this course's numbers."""
        turned = states.copy()
        turned[:, reach_kernel.BITS :] = self.course.others(states[:, reach_kernel.BITS :], model)
        return turned

    def search(self, run: Run, staffing: Staffing, width: int, rng: random.Random, opening: Opening | None) -> None:
        """Offers plans with that staffing that cost less than the run's."""
        course = self.course
        stations = course.case.stations
        opening = opening or Opening(0, np.full(len(course.row), stations), 0, 0)
        aim = self._aim(run, staffing, rng)
        bench = self._bench(rng)
        layers = [ints([[opening.price, opening.bases, 0, *course.bits_of(opening.placed < opening.stations)]])]
        for station in range(opening.stations, stations):
            layers.append(self._next_layer(run, aim, bench, station, layers[-1], width))
            if run.over or not len(layers[-1]):
                return
        for index in np.argsort(layers[-1][:, PRICE], kind="stable")[:_OFFERS]:
            placed = opening.placed
            for station in reversed(range(opening.stations, stations)):
                plan = layers[station - opening.stations + 1][index]
                is_new = course.members_of(plan[BITS:]) & (opening.placed >= opening.stations)
                placed = np.where(is_new, station, placed)
                index = plan[PARENT]
            run.offer(equipped(course.case, course.items.kind, course.mirrored(placed)[course.job_of].tolist()))

    def _aim(self, run: Run, staffing: Staffing, rng: random.Random) -> Aim:
        case = self.course.case
        style = Style.draw(rng)
        noise = np.random.default_rng(rng.getrandbits(30))
        orders = []
        for _ in range(_ORDERS):
            urgency = self.urgency + style.noise * noise.random(len(self.urgency))
            order = ints(in_order(self.successors, (-urgency[self.tasks]).tolist()))
            orders.append(order[np.argsort(self.course.row[order], kind="stable")])
        usual_price = case.worker_cost or max([1, *case.prices[0]])
        return Aim(
            bases=staffing.base,
            extra=ints(staffing.extra),
            budget=int(min(_LARGEST_BUDGET, run.score - 1 - case.worker_cost * staffing.workers)),
            cycle=case.instance.cycle,
            orders=ints(orders),
            sizes=self.sizes,
            worth=style.worth * self.worth,
            trust=float(style.trust),
            charge=style.charge * usual_price / len(case.limits) ** 0.5,
            ease=style.ease,
        )

    def _bench(self, rng: random.Random) -> Bench:
        jobs = len(self.course.row)
        models = len(self.course.case.limits)
        return Bench(
            **{name: zeros(jobs) for name in ("status", "classes", "near", "taken", "resume", "best")},
            **{name: zeros(models) for name in ("crew", "free", "undone", "after")},
            ahead=np.zeros(jobs),
            near_at=zeros(len(self.course.sizes) + 1),
            weight=np.zeros(models),
            rng=make_rng(rng.getrandbits(30)),
        )

    def _next_layer(self, run: Run, aim: Aim, bench: Bench, station: int, plans: np.ndarray, width: int) -> np.ndarray:
        course = self.course
        kits = course.kits(station)
        rest = self._rests[course.case.stations - station - 1]
        each = len(kits.crew) * (1 + int(aim.extra.max()))
        step = min(len(plans), 1 + _CHILDREN_AT_ONCE // each)
        children = zeros(step * each, plans.shape[1])
        promises = np.zeros(step * each)
        kept = children[:0]
        kept_promises = promises[:0]
        for first in range(0, len(plans), step):
            last = min(first + step, len(plans))
            made = beam_kernel.extend(
                course.jobs, kits, aim, rest, bench, station, plans, first, last, children, promises
            )
            kept = np.concatenate([kept, children[:made]])
            kept_promises = np.concatenate([kept_promises, promises[:made]])
            if last == len(plans) or len(kept) > width + _CHILDREN_AT_ONCE:
                chosen = _best(kept, kept_promises, width)
                kept = kept[chosen]
                kept_promises = kept_promises[chosen]
            if run.over:
                break
        return kept


def _best(plans: np.ndarray, promises: np.ndarray, width: int) -> np.ndarray:
    """The most promising plans that differ. Promises compare badly between plans that are unequally far along, so a
    plan's place among those with the same sum of bases counts too."""
    order = np.argsort(promises, kind="stable")
    mixers = ints(np.random.default_rng(0).integers(1 << 62, size=plans.shape[1]) | 1)  # for a hash
    mixers[[PRICE, PARENT]] = 0
    _, firsts = np.unique(((plans ^ plans >> 31) @ mixers)[order], return_index=True)
    order = order[np.sort(firsts)]
    bases = plans[order, BASES]
    by_bases = np.argsort(bases, kind="stable")
    place = np.empty_like(order)
    place[by_bases] = np.arange(len(order)) - np.searchsorted(bases[by_bases], bases[by_bases])
    merit = np.minimum(np.arange(len(order)), place * len(np.unique(bases)))
    return order[np.argsort(merit, kind="stable")[:width]]
