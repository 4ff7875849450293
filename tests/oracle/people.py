"""Who works where, worked out in fractions from the definition and from published rows alone."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from mmal_core import StationLimit, Worker
from oracle.lines import Facts


def exactly(number):
    return Fraction(str(number))


def with_team(line, seed, people=3, unable=0.25, plant=False):
    """Efficiencies, own times, gaps in the skills and an absentee; with `plant`, zones and a station limit too."""
    rng = random.Random(seed)
    ids = [task.id for task in line.tasks]
    workers = [
        Worker(
            f"W{number}",
            rng.choice([1, 1, 0.8, 1.1, {id: rng.choice([0.7, 0.9, 1.25]) for id in ids[::2]}]),
            {id: rng.randint(1, 8) for id in ids if rng.random() < 0.3 * (seed % 4 > 0)},
            [id for id in ids if rng.random() < unable],
            absent=number == 1,
        )
        for number in range(people + 1)
    ]
    if not plant:
        return replace(line, workers=workers)
    tasks = [
        replace(task, zone=rng.choice(["", "", "", "low", "high"]), uses={"Strain": rng.choice([0, 1, 1.5, 2])})
        for task in line.tasks
    ]
    share = len(tasks) / people
    limits = [round(share * rng.uniform(1.3, 2.2), 1) for _ in range(rng.choice([1, 1, people]))]
    return replace(line, workers=workers, tasks=tasks, station_limits=[StationLimit("Strain", limits)])


class Team(Facts):
    def __init__(self, line, settings):
        super().__init__(line)
        self.settings = settings
        self.tasks = {task.id: task for task in line.tasks}
        self.present = [worker for worker in line.workers if not worker.absent]
        self.size_of_team = len(self.present)
        self.means = {(worker.name, id): self._mean(worker, id) for worker in self.present for id in self.ids}

    def _mean(self, worker, id):
        if id in worker.times:
            needing = sum(units for model, units in self.units.items() if id in self.needs[model])
            return exactly(worker.times[id]) * needing / self.size
        efficiency = worker.efficiency if isinstance(worker.efficiency, int | float) else worker.efficiency.get(id, 1)
        return self.mean(id) / exactly(efficiency)

    def keeps_the_rules(self, at):
        for station in set(at.values()):
            here = [self.tasks[id] for id in at if at[id] == station]
            if len({task.zone for task in here} - {""}) > 1:
                return False
            for limit in self.line.station_limits:
                if sum(exactly(task.uses.get(limit.name, 0)) for task in here) > exactly(limit.at(station)):
                    return False
        return self.settings.max_moves is None or self.moves(at) <= self.settings.max_moves

    def moves(self, at):
        """With fewer people than stations, any may close, unless a rule tells the stations apart."""
        today = {id: task.station for id, task in self.tasks.items() if task.station}
        by_number = any(rule.kind == "stations" for rule in self.line.restrictions) or any(
            len({limit.at(k + 1) for k in range(self.size_of_team)}) > 1 for limit in self.line.station_limits
        )
        last = self.size_of_team if by_number else max(self.size_of_team, *today.values())
        choices = itertools.combinations(range(1, last + 1), self.size_of_team)
        return min(sum(kept[at[id] - 1] != station for id, station in today.items()) for kept in choices)

    def cycle_with(self, at, order):
        """None if too many tasks go to somebody who cannot do them."""
        if sum(id in order[at[id] - 1].cannot for id in at) > (self.settings.trainings or 0):
            return None
        return max(sum(self.means[worker.name, id] for id in at if at[id] == k) for k, worker in enumerate(order, 1))


def best(line, settings):
    team = Team(line, settings)
    cycles = (
        team.cycle_with(at, order)
        for at in filter(team.keeps_the_rules, team.assignments(team.size_of_team))
        for order in itertools.permutations(team.present)
    )
    return min((cycle for cycle in cycles if cycle is not None), default=None)


def judge(result):
    team = Team(result.line, result.settings)
    at = team.read_fixed(result)
    rows = result.tables["stations"]
    by_name = {worker.name: worker for worker in team.present}
    assert [row["station"] for row in rows] == list(range(1, team.size_of_team + 1))
    assert sorted(row["worker"] for row in rows) == sorted(by_name)
    assert team.keeps_the_rules(at)
    cycle = team.cycle_with(at, [by_name[row["worker"]] for row in rows])
    assert float(cycle) == pytest.approx(result.objective, abs=1e-7)
    assert max(row["load"] for row in rows) == result.objective
