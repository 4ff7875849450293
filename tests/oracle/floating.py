"""The PHEV-worker problem, worked out in fractions from the definition and from published rows alone."""

from functools import cache
from math import ceil

from oracle.lines import Facts


class Floating:
    def __init__(self, facts):
        self.facts = facts
        self.phev = {model.name for model in facts.line.models if model.phev}
        self.special = {task.id for task in facts.line.tasks if set(task.times) <= self.phev}
        self.fits = cache(lambda ids: any(self.in_time(order) for order in facts.orders(ids)))

    def in_time(self, order):
        facts, free, end = self.facts, {True: 0, False: 0}, {}
        for id in order:
            special = id in self.special
            time = max(facts.time[id, m] for m in self.phev) if special else facts.mean(id)
            start = max([free[special]] + [end[other] for other in end if (other, id) in facts.all_before])
            free[special] = end[id] = start + time
        return max(free.values()) <= facts.cycle

    def count(self, at, sequence):
        """Workers and workplaces."""
        facts, stations = self.facts, range(1, max(at.values()) + 1)
        normal = {at[id] for id in at if id not in self.special}
        special = {at[id] for id in at if id in self.special}
        jolly = busy = 0
        for takt in range(facts.size):
            held = {k: sequence[(takt - k) % facts.size] for k in stations}
            common = [
                sum(facts.time[id, held[k]] for id in at if at[id] == k and id not in self.special) for k in stations
            ]
            jolly = max(jolly, ceil(sum(max(0, time - facts.cycle) for time in common) / facts.cycle))
            busy = max(busy, sum(held[k] in self.phev for k in special))
        return len(normal) + jolly + busy, len(normal) + len(special)

    def all_counts(self):
        for at in self.facts.assignments(len(self.facts.ids)):
            split = [tuple(id for id in at if at[id] == k) for k in range(1, max(at.values()) + 1)]
            if all(ids and self.fits(ids) for ids in split):
                yield from (self.count(at, sequence) for sequence in self.facts.sequences())

    def judge(self, result):
        at = self.facts.read_fixed(result)
        for station in range(1, max(at.values()) + 1):
            order = [row["task"] for row in result.assignments if row["station"] == station]
            assert order and self.in_time(order)
        return at, self.count(at, result.sequence)


def best(line, settings):
    """Of the joint approach."""
    return min((workers for workers, _ in Floating(Facts(line)).all_counts()), default=None)


def judge(result):
    assert Floating(Facts(result.line)).judge(result)[1] == (result.objective, result.metrics["workplaces"])
