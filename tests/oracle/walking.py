"""Task assignment, worked out in fractions from the definition and from published rows alone."""

import itertools
from fractions import Fraction
from functools import cache

from oracle.lines import Facts


class Oracle:
    def __init__(self, line, settings):
        self.facts, self.line, self.settings = Facts(line), line, settings
        self.stations, self.models = range(1, settings.stations + 1), list(self.facts.units)
        limits = {model.name: model.max_in_line or 99 for model in line.models}
        pictures = itertools.product(self.models, repeat=settings.stations)
        self.pictures = [picture for picture in pictures if all(picture.count(m) <= limits[m] for m in limits)]
        self.cheapest = cache(self.cheapest)

    def crew(self, at, model, station):
        for size in range(1, self.settings.max_crew + 1):
            tasks = [task for task in self.line.tasks if model in task.times and at[task.id] == station]
            speeds = [Fraction(str((task.speedups or self.line.speedups or range(1, 9))[size - 1])) for task in tasks]
            if sum(self.facts.time[task.id, model] / speed for task, speed in zip(tasks, speeds)) <= self.facts.cycle:
                return size
        return 99

    def covers(self, pieces, needs):
        able = {id: [n for n, tool in zip(pieces, self.line.equipment) if id in tool.tasks] for id, _ in needs}
        return all(not able[id] or sum(able[id]) >= crew for id, crew in needs)

    def price(self, pieces, station):
        return sum(n * tool.cost[min(station, len(tool.cost)) - 1] for n, tool in zip(pieces, self.line.equipment))

    def cheapest(self, station, needs):
        options = itertools.product(range(self.settings.max_crew + 1), repeat=len(self.line.equipment))
        return min(self.price(pieces, station) for pieces in options if self.covers(pieces, needs))

    def staff(self, plan):
        """The workers, and each station's needs; None if a crew is too small."""
        crews = {(m, k): self.crew(plan[m], m, k) for m in self.models for k in self.stations}
        if self.settings.workers == "stationary":
            crews = {(m, k): max(crews[other, k] for other in self.models) for m, k in crews}
        if max(crews.values()) == 99:
            return None
        workers = max(sum(crews[m, k] for k, m in enumerate(picture, 1)) for picture in self.pictures)
        needs = {
            k: frozenset((id, crews[m, k]) for m in self.models for id in self.facts.needs[m] if plan[m][id] == k)
            for k in self.stations
        }
        return workers, needs

    def best(self):
        if self.settings.assignment == "fixed":
            plans = (dict.fromkeys(self.models, at) for at in self.facts.assignments(len(self.stations)))
        else:
            own = [list(self.facts.assignments(len(self.stations), model)) for model in self.models]
            plans = (dict(zip(self.models, ats)) for ats in itertools.product(*own))
        staffed = filter(None, map(self.staff, plans)) if self.pictures else ()
        wage = self.settings.worker_cost
        return min(
            (wage * workers + sum(self.cheapest(*need) for need in needs.items()) for workers, needs in staffed),
            default=None,
        )

    def check(self, result):
        if self.settings.assignment == "fixed":
            self.facts.read_fixed(result)
        workers, needs = self.staff({model: self.facts.read(result, model) for model in self.models})
        cost = workers * self.settings.worker_cost
        for station in self.stations:
            counts = {row["name"]: row["count"] for row in result.equipment if row["station"] == station}
            pieces = [counts.get(tool.name, 0) for tool in self.line.equipment]
            assert self.covers(pieces, needs[station])
            cost += self.price(pieces, station)
        assert (workers, cost) == (result.metrics["workers"], result.objective)
        picture = result.tables["worst_picture"]
        assert tuple(row["model"] for row in picture) in self.pictures
        assert sum(row["crew"] for row in picture) == workers


def best(line, settings):
    return Oracle(line, settings).best()


def judge(result):
    Oracle(result.line, result.settings).check(result)
