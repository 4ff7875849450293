"""A balance under a plant's rules, worked out in fractions from the definitions and from published rows alone."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from mmal_core import Balance
from mmal_core.plant import Option, Order, StationLimit
from oracle.lines import Facts, random_line


def exactly(number):
    return Fraction(str(number))


def with_plant_rules(line, rng):
    """Each of zones, limits, options and orders, or not."""
    names = [model.name for model in line.models]
    zones = rng.choice([[""], ["", "x", "y"], ["x", "y"]])
    limits = rng.choice([[], [StationLimit("Strain", [6])], [StationLimit("Strain", [4, 7.5, 6])]])
    options = [Option("O", 0.25), Option("P", {names[-1]: 0.5})] if rng.random() < 0.5 else []
    orders = []
    if options and rng.random() < 0.5:
        orders = [Order(str(n), name, rng.sample("OP", rng.randint(0, 1))) for n, name in enumerate(names * 2)]
        orders += [Order("o", names[-1], ["O"]), Order("p", names[-1], ["P"])]
    tasks = [
        replace(
            task,
            zone=rng.choice(zones),
            uses={"Strain": rng.choice([0, 1, 2.5, 4])},
            option=rng.choice(["", "", "O", "P"]) if options and names[-1] in task.times else "",
        )
        for task in line.tasks
    ]
    return replace(line, tasks=tasks, station_limits=limits, options=options, orders=orders)


def random_question(seed, tasks=5):
    rng = random.Random(seed)
    line = random_line(seed, tasks, rng.randint(1, 3), restricted=rng.random() < 0.4, loops=rng.random() < 0.1)
    line = with_plant_rules(line, rng)
    parallel = rng.choice([1, 1, 2, 3])
    stations = rng.choice([None, None, 3, 4])
    moves = rng.choice([None] * 5 + [2])
    if moves:
        line = replace(line, tasks=[replace(task, station=rng.randint(1, 3)) for task in line.tasks])
    return line, Balance(
        stations=stations,
        cycle_time=None if stations else rng.choice([5, 6, 7.5] if parallel == 1 else [2.5, 3, 4]),
        max_parallel=parallel,
        peak_limit=rng.choice([None, 1.1, 1.5]),
        load=rng.choice(["average"] * 4 + ["peak"]),
        shape=rng.choice(["straight", "u"]),
        pins={line.tasks[0].id: 2} if rng.random() < 0.15 else None,
        max_moves=moves,
        time_limit=60,
    )


class Plant:
    def __init__(self, line, settings):
        self.line, self.settings = line, settings
        self.units = list(self._units())
        self.tasks = {task.id: task for task in line.tasks}
        self.times = [{id: self._time(task, *unit[:2]) for id, task in self.tasks.items()} for unit in self.units]
        needed = [
            replace(
                task, option="", times={unit[0]: 1 for unit, times in zip(self.units, self.times) if times[task.id]}
            )
            for task in line.tasks
        ]
        self.facts = Facts(replace(line, tasks=needed, orders=()))
        self.ids = [task.id for task in needed if task.times]
        self.cycle = exactly(settings.cycle_time or line.cycle_time)
        restricted = any(rule.kind == "stations" and set(rule.tasks) & set(self.ids) for rule in line.restrictions)
        numbered = restricted or settings.pins or any(len(set(limit.limit)) > 1 for limit in line.station_limits)
        self.closes_gaps = not numbered and not settings.stations

    @staticmethod
    def _time(task, model, options):
        return exactly(task.times.get(model, 0)) if not task.option or task.option in options else 0

    def _units(self):
        """Every model, set of options and share that can come."""
        line = self.line
        for order in line.orders:
            yield order.model, order.options, Fraction(1, len(line.orders))
        for model in [] if line.orders else line.models:
            for chosen in itertools.product([False, True], repeat=len(line.options)):
                share = Fraction(model.demand, sum(each.demand for each in line.models))
                for option, has in zip(line.options, chosen):
                    rate = exactly(option.rate_for(model.name))
                    share *= rate if has else 1 - rate
                if share:
                    yield model.name, [option.name for option, has in zip(line.options, chosen) if has], share

    def in_order(self, at, back):
        position = {id: 1000 - at[id] if id in back else at[id] for id in at}
        return all(position[a] <= position[b] for a, b in self.facts.all_before)

    def has_legs(self, at):
        sizes = range(len(at) + 1 if self.settings.shape == "u" else 1)
        return any(self.in_order(at, back) for size in sizes for back in itertools.combinations(at, size))

    def keeps_rules(self, at):
        for rule, needs in itertools.product(self.line.restrictions, self.facts.needs.values()):
            places = [at[id] for id in rule.tasks if id in needs]
            kept = {"together": len(set(places)) <= 1, "apart": len(set(places)) == len(places)}
            if not kept.get(rule.kind, set(places) <= set(rule.stations)):
                return False
        for station in set(at.values()):
            here = [self.tasks[id] for id in at if at[id] == station]
            if len({task.zone for task in here} - {""}) > 1:
                return False
            for limit in self.line.station_limits:
                if sum(exactly(task.uses.get(limit.name, 0)) for task in here) > exactly(limit.at(station)):
                    return False
        return all(at.get(id, station) == station for id, station in (self.settings.pins or {}).items())

    def moved(self, at):
        return 0 if self.settings.max_moves is None else sum(at[id] != self.tasks[id].station for id in at)

    def loads(self, at, stations):
        """By station: each unit's time, the load that is shown, and what must fit."""
        for station in stations:
            times = [sum(times[id] for id in at if at[id] == station) for times in self.times]
            mean = sum(time * unit[2] for time, unit in zip(times, self.units))
            if self.settings.load == "peak":
                yield times, max(times), max(times)
            else:
                limit = self.settings.peak_limit
                yield times, mean, max(mean, max(times) / exactly(limit)) if limit else mean

    def rank(self, at, stations, loads, crews):
        """The objective, doubled tasks, expected time beyond the cycle, and unevenness; None if it does not fit."""
        pace = max(Fraction(need) / crew for (_, _, need), crew in zip(loads, crews))
        cycle = pace if self.settings.stations else self.cycle
        if pace > cycle or sum(crews) > (self.settings.stations or math.inf) or max(crews) > self.settings.max_parallel:
            return None
        held = Counter(at.values())
        return (
            cycle if self.settings.stations else sum(crews),
            sum(held[station] * (crew - 1) for station, crew in zip(stations, crews)),
            sum(
                unit[2] * max(0, time - crew * cycle)
                for (times, _, _), crew in zip(loads, crews)
                for time, unit in zip(times, self.units)
            ),
            sum(Fraction(load) ** 2 / crew for (_, load, _), crew in zip(loads, crews)),
        )

    def best(self):
        """The objective, the moves and then the rest of the rank, over all plans; None if there is none."""
        settings = self.settings
        ranks = []
        for chosen in itertools.product(range(1, (settings.stations or len(self.ids) + 2) + 1), repeat=len(self.ids)):
            at = dict(zip(self.ids, chosen))
            gaps_above = 0 if self.closes_gaps and settings.max_moves is None else 3
            if not settings.stations and any(k not in chosen for k in range(gaps_above + 1, max(chosen))):
                continue
            if self.moved(at) > (settings.max_moves or 0) or not self.has_legs(at) or not self.keeps_rules(at):
                continue
            stations = sorted(set(chosen)) if self.closes_gaps else range(1, max(chosen) + 1)
            loads = list(self.loads(at, stations))
            if settings.stations:
                staffings = itertools.product(range(1, settings.max_parallel + 1), repeat=len(stations))
            else:
                staffings = [[max(1, math.ceil(need / self.cycle)) for _, _, need in loads]]
            for crews in staffings:
                if sum(crews) <= (settings.stations or math.inf) and (rank := self.rank(at, stations, loads, crews)):
                    ranks.append((rank[0], self.moved(at), *rank[1:]))
        return min(ranks, default=None)


def judge(result):
    """Asserts that the rows keep every rule and bear the figures out. Returns the rank, as `Plant.best` does."""
    settings = result.settings
    plant = Plant(result.line, settings)
    at = {row["task"]: row["station"] for row in result.assignments}
    assert sorted(at) == sorted(plant.ids) and plant.keeps_rules(at)
    assert plant.in_order(at, {row["task"] for row in result.assignments if row.get("leg") == "back"})
    assert all(("leg" in row) == (settings.shape == "u") for row in result.assignments)
    stations = [row["station"] for row in result.tables["stations"]]
    crews = [row.get("operators", 1) for row in result.tables["stations"]]
    objective, *rest = plant.rank(at, stations, list(plant.loads(at, stations)), crews)
    assert math.isclose(objective, result.objective, rel_tol=1e-9)
    assert math.isclose(rest[1], result.metrics.get("overrun_time", 0), rel_tol=1e-7, abs_tol=1e-9)
    return objective, 0 if settings.max_moves is None else result.metrics["tasks_moved"], *rest
