"""The two-sided problem, worked out in fractions from the definition and from published rows alone."""

import itertools
from fractions import Fraction
from functools import cache

import pytest

from oracle.lines import Facts

SIDES = ("left", "right")


class Oracle:
    def __init__(self, line, window):
        self.facts, self.window = Facts(line), window
        self.options = {task.id: SIDES if task.side == "either" else (task.side,) for task in line.tasks}
        self.station = cache(self.station)

    def play(self, order, side, sequence):
        """One mated station: utility work plus what is left behind, and idle time."""
        facts, ready, overflow, idle = self.facts, dict.fromkeys(SIDES, 0), 0, 0
        for model in sequence:
            free, end = dict(ready), {}
            for id in (id for id in order if facts.time[id, model]):
                start = max([free[side[id]]] + [end[other] for other in end if (other, id) in facts.before[model]])
                idle += start - free[side[id]]
                free[side[id]] = end[id] = start + facts.time[id, model]
            for own in SIDES:
                stop = min(free[own], self.window)
                overflow, idle = overflow + free[own] - stop, idle + max(0, facts.cycle - stop)
                ready[own] = max(0, stop - facts.cycle)
        return overflow + sum(ready.values()), idle

    def sides_fit(self, side):
        rules = [rule for rule in self.facts.line.restrictions if rule.kind == "together"]
        bound = (
            {side[id] for id in rule.tasks if id in needs and id in side}
            for rule in rules
            for needs in self.facts.needs.values()
        )
        return all(side[id] in self.options[id] for id in side) and all(len(own) <= 1 for own in bound)

    def station(self, ids, sequence):
        sides = (dict(zip(ids, chosen)) for chosen in itertools.product(*(self.options[id] for id in ids)))
        plays = (
            self.play(order, side, sequence)
            for side in filter(self.sides_fit, sides)
            for order in self.facts.orders(ids)
        )
        return min(plays, key=sum, default=(1e9, 1e9))

    def outcomes(self, stations):
        for at, sequence in itertools.product(self.facts.assignments(stations), self.facts.sequences()):
            own = [self.station(tuple(id for id in at if at[id] == k), sequence) for k in range(1, stations + 1)]
            if max(own) < (1e9,):
                yield sum(overflow for overflow, _ in own), sum(map(sum, own))

    def check(self, result):
        self.facts.read_fixed(result)
        side = {row["task"]: row["side"] for row in result.assignments}
        assert self.sides_fit(side)
        orders = (
            [row["task"] for row in result.assignments if row["station"] == k + 1]
            for k in range(result.metrics["stations"])
        )
        plays = [self.play(order, side, result.sequence) for order in orders]
        if result.settings.stations:
            assert sum(map(sum, plays)) == pytest.approx(result.objective)
        else:
            assert not any(overflow for overflow, _ in plays)


def oracle_for(line, settings):
    length = Fraction(str(settings.station_length or line.cycle_time))
    return Oracle(line, length / settings.speed if settings.station_length else length)


def best(line, settings):
    oracle = oracle_for(line, settings)
    if settings.stations:
        return min((cost for _, cost in oracle.outcomes(settings.stations)), default=None)
    counts = range(1, len(line.tasks) + 2)
    return next((count for count in counts if any(not over for over, _ in oracle.outcomes(count))), None)


def judge(result):
    oracle_for(result.line, result.settings).check(result)
    assert result.settings.stations or result.objective == max(row["station"] for row in result.assignments)
