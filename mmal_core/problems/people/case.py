"""The people problem in whole numbers, and what rules out every plan at a glance."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from mmal_core.blocks.diagnosis import check_restrictions
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.kernels import ints, zeros
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import common_scale, count, exact, listing, plain, show
from mmal_core.line import Line
from mmal_core.problems.people.settings import People
from mmal_core.problems.people.staffing import NEVER, Plan, Staffing
from mmal_core.problems.people.times import MOST_TICKS, MeanTimes

_MOST_NAMED = 5  # tasks that nobody can do, each with a sentence of its own


class Case:
    """Workers are those present. Tables are by worker and task; a plan's stations are by task."""

    def __init__(self, line: Line, settings: People) -> None:
        self.settings = settings
        heeds = ("workers", "station_limits")
        self.instance = instance = make_instance(line, settings, sequenced=False, paced=False, heeds=heeds)
        if not line.workers:
            raise InputError("The line has no workers: add them, with the tasks that they cannot do.")
        self.workers = [worker for worker in line.workers if not worker.absent]
        if not self.workers:
            raise Impossible("Everybody is absent.")
        self.size = len(self.workers)
        self.trainings = settings.trainings or 0
        self.items = Items(instance)
        self.unzoned = Items(instance, rules=line.restrictions)  # the searches count zones, and list no pairs
        self.times = MeanTimes(instance, self.workers)
        self.cannot = np.zeros(self.times.ticks.shape, dtype=bool)
        for row, worker in zip(self.cannot, self.workers):
            row[[instance.place[task] for task in worker.cannot if task in instance.place]] = True
        self.zones = ints(self.items.zone) + 1  # 0 for none
        self._count_uses()
        self.today = [-1 if task.station is None else task.station - 1 for task in instance.tasks]
        self.staffing = self._staffing()
        self._diagnose()
        self.bound = (self.all_trained if self.trainings else self.staffing).bound

    def _count_uses(self) -> None:
        limits = self.instance.line.station_limits
        self.uses = zeros(len(self.instance.tasks), len(limits))
        self.room = zeros(self.size, len(limits))
        self.use_scales = []
        for column, limit in enumerate(limits):
            amounts = [exact(task.uses.get(limit.name, 0)) for task in self.instance.tasks]
            scale = common_scale(amounts)
            whole = sum(amounts) * scale
            if whole > MOST_TICKS:
                raise InputError(f"The amounts of {limit.name} have too many digits to add up exactly: round them.")
            self.uses[:, column] = [int(amount * scale) for amount in amounts]
            self.room[:, column] = [int(min(exact(limit.at(k + 1)) * scale, whole)) for k in range(self.size)]
            self.use_scales.append(scale)

    def _staffing(self) -> Staffing:
        self._packing = packing = Packing.of(self.unzoned, [[0]] * len(self.items), 1)
        zones = zeros(len(packing))
        np.maximum.at(zones, packing.job_of, self.zones)
        times = np.where(self.by_job(self.cannot) > 0, NEVER, self.by_job(self.times.ticks))
        return Staffing(packing, times, zones, ints(self.by_job(self.uses.T).T), self.room)

    def by_job(self, table: np.ndarray) -> np.ndarray:
        """Sums the columns of the tasks that must share a station."""
        sums = zeros(len(self._packing), len(table))
        np.add.at(sums, self._packing.job_of, table.T)
        return ints(sums.T)

    def by_task(self, plan: Plan) -> Plan:
        """From a search's plan, whose stations are by job."""
        return Plan(self._packing.by_item(plan.stations), plan.workers)

    @property
    def is_covered(self) -> bool:
        """Whether each job has somebody for it without any training."""
        return bool(self.staffing.times.min(axis=0).max() < NEVER)

    @cached_property
    def all_trained(self) -> Staffing:
        """As if everybody could do everything."""
        return replace(self.staffing, times=self.by_job(self.times.ticks))

    @cached_property
    def closing(self) -> int:
        """How many of today's stations close for want of people, while the others keep their tasks.

        Where stations' numbers matter, it is always the last ones that go.
        """
        return 0 if self.staffing.numbered else max(0, max(self.today) + 1 - self.size)

    def _diagnose(self) -> None:
        if self.settings.max_moves is not None and max(self.today) < 0:
            raise InputError("A limit on moves needs today's stations, and no task has one.")
        self._check_skills()
        try:
            check_restrictions(self.items, self.size)
        except Impossible as reason:
            raise Impossible(f"{reason} There is one station for each person present.") from None
        self._check_limits()

    def _check_skills(self) -> None:
        orphans = np.flatnonzero(self.cannot.all(axis=0))
        if len(orphans) > self.trainings:
            sentences = [self._nobody_for(task) for task in orphans[:_MOST_NAMED]]
            if len(orphans) > _MOST_NAMED:
                sentences.append(f"The same goes for {listing(map(self.items.name, orphans[_MOST_NAMED:]))}.")
            raise Impossible(" ".join(sentences))
        for group, lacking in zip(self.unzoned.groups, self.by_job(self.cannot).min(axis=0)):
            if lacking > self.trainings:
                names = listing(map(self.items.name, group))
                raise Impossible(f"Tasks {names} must share a station, and nobody present can do them all.")

    def _nobody_for(self, index: int) -> str:
        task = self.instance.tasks[index]
        title = f"task {task.id} ({task.name})" if task.name else f"task {task.id}"
        able = [worker.name for worker in self.instance.line.workers if task.id not in worker.cannot]
        if not able:
            return f"Nobody can do {title}, present or absent."
        return f"Nobody present can do {title}; {listing(able)} could, but {'is' if len(able) == 1 else 'are'} absent."

    def _check_limits(self) -> None:
        for column, limit in enumerate(self.instance.line.station_limits):
            scale, uses, room = self.use_scales[column], self.staffing.uses[:, column], self.room[:, column]
            if uses.max() > room.max():
                group = self.unzoned.groups[uses.argmax()]
                who = "Task {} uses" if len(group) == 1 else "Tasks {} must share a station and use"
                raise Impossible(
                    f"{who.format(listing(map(self.items.name, group)))} {show(uses.max() / scale)} of {limit.name}, "
                    "which is more than any station's limit."
                )
            if uses.sum() > room.sum():
                raise Impossible(
                    f"The tasks use {show(uses.sum() / scale)} of {limit.name}, which is more than the limits allow "
                    f"at the stations of {count(self.size, 'person', 'people')}."
                )

    def objective(self, score: float) -> float:
        return plain(Fraction(score) * self.times.tick)

    def why_impossible(self) -> str:
        if self.settings.max_moves is not None:
            moves = count(self.settings.max_moves, "task")
            return f"The people present have no plan that moves at most {moves}: allow more moves, or train somebody."
        limited = " and within the station limits" if self.uses.any() else ""
        return (
            "Somebody can do each task, but with one station each, the people present cannot do them all "
            f"in the order of the arcs{limited}: train somebody."
        )
