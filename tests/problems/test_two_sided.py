import itertools
from dataclasses import replace
from functools import cache

import pytest
from oracle.lines import Facts, assert_best, random_line

from mmal_core import InputError, Restriction, TwoSided, read, solve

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


@pytest.mark.parametrize("seed", range(21))
@pytest.mark.parametrize("stations", [2, None])
def test_against_brute_force(seed, stations):
    line = replace(random_line(seed, 5, 1 + seed % 3, most_demand=1 + seed % 2), cycle_time=3 if stations else 5)
    window = line.cycle_time + (0, 2, 1, -1)[seed % 4]
    oracle, settings = Oracle(line, window), TwoSided(stations=stations, station_length=window * 3, speed=3)
    if stations:
        best = min((cost for _, cost in oracle.outcomes(stations)), default=None)
    else:
        best = next((count for count in range(1, 6) if any(not over for over, _ in oracle.outcomes(count))), None)
    for method, solver in [("auto", "cpsat"), ("mip", "cpsat" if seed % 5 else "highs")]:
        result = solve(line, replace(settings, method=method, solver=solver))
        assert_best(result, best)
        if best is not None:
            oracle.check(result)
    for method in ["search", "balance-first"][: 2 if stations else 1] if best is not None else []:
        oracle.check(result := solve(line, replace(settings, method=method, iterations=5)))
        assert result.objective == pytest.approx(best) or method != "search"


def test_a_restriction_against_the_sides():
    line = replace(read("p9"), restrictions=[Restriction("together", ["1", "2"])])
    result = solve(line, TwoSided(stations=2))
    assert result.status == "infeasible"
    assert result.message.startswith("Task 1 is done on the left and task 2 on the right, but the restriction")


def test_more_stations_than_tasks():
    with pytest.raises(InputError, match="10 stations are more than the line's 9 tasks"):
        solve(read("p9"), TwoSided(stations=10))
