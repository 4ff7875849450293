"""The classic problem in whole numbers."""

from mmal_core.blocks.classic.solver import cycle_bound
from mmal_core.blocks.diagnosis import check_fit, check_restrictions
from mmal_core.blocks.instance import make_instance
from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.conflicts import rules_of
from mmal_core.errors import InputError
from mmal_core.exact import ceil_div, count, listing
from mmal_core.line import Line
from mmal_core.parts import Restriction
from mmal_core.problems.balance.settings import Balance


class Case:
    """Loads are `per` times their ticks: one demand-weighted load a task, or one for each model."""

    def __init__(self, line: Line, settings: Balance) -> None:
        self.settings, self.stations = settings, settings.stations
        self.instance = instance = make_instance(line, settings, sequenced=False, paced=not self.stations)
        if unknown := set(settings.pins or ()) - {task.id for task in line.tasks}:
            raise InputError(f"The pins name the unknown task {listing(sorted(unknown))}.")
        pins = [Restriction("stations", [task], [station]) for task, station in (settings.pins or {}).items()]
        self.items = Items(instance, rules=[*rules_of(line), *pins])
        peak = settings.load == "peak"
        self.loads = instance.times if peak else [[work] for work in instance.work]
        self.per = 1 if peak else instance.size
        self.packing = Packing.of(self.items, self.loads, instance.cycle * self.per)
        self.today = [-1 if task.station is None else task.station - 1 for task in instance.tasks]
        # An emptied station closes and the others keep their tasks, unless station numbers matter.
        self.closes_gaps = not self.stations and not self.items.allowed
        self._diagnose()
        volume = int(self.packing.table.sum(axis=0).max())
        self.bound = (
            cycle_bound(self.packing, self.stations) if self.stations else ceil_div(volume, self.packing.capacity)
        )

    def _diagnose(self) -> None:
        instance = self.instance
        if self.settings.max_moves is not None and max(self.today) < 0:
            raise InputError("A limit on moves needs today's stations, and no task has one.")
        check_restrictions(self.items, self.stations)
        if not self.stations:
            longest = instance.times[max(range(len(self.loads)), key=self.loads.__getitem__)]
            is_a_mean = self.settings.load == "average" and len(set(longest)) > 1
            how = " on average" if is_a_mean else ""
            limit = f"the cycle is {instance.say(instance.cycle)}"
            check_fit(self.items, self.loads, self.packing.capacity, self.per, limit, how)

    def objective(self, score: float) -> float:
        return self.instance.time(score, self.per) if self.stations else int(score)

    def why_impossible(self) -> str:
        if self.settings.max_moves is not None:
            return f"No valid plan moves at most {count(self.settings.max_moves, 'task')}: allow more moves."
        return "The tasks do not fit the stations that the pins leave them: remove a pin."
