"""The classic problem, worked out in fractions from the definition and from published rows alone."""

import pytest

from oracle.lines import Facts


def loads_of(facts, at, load):
    stations = range(1, max(at.values()) + 1)
    if load == "peak":
        return [max(facts.load(at, model, k) for model in facts.units) for k in stations]
    return [sum(facts.mean(id) for id in at if at[id] == k) for k in stations]


def rank_of(facts, at, settings):
    """The objective, the time beyond the cycle and the sum of squared loads; None if a station is overloaded."""
    loads = loads_of(facts, at, settings.load)
    if settings.stations or max(loads) <= facts.cycle:
        cycle = max(loads) if settings.stations else facts.cycle
        beyond = sum(
            units * max(0, facts.load(at, model, k) - cycle)
            for model, units in facts.units.items()
            for k in set(at.values())
        )
        return cycle if settings.stations else len(loads), beyond, sum(load**2 for load in loads)
    return None


def best(line, settings):
    facts = Facts(line)
    assignments = facts.assignments(settings.stations or len(facts.ids) + 1)
    return min((rank[0] for at in assignments if (rank := rank_of(facts, at, settings))), default=None)


def judge(result):
    facts = Facts(result.line)
    assert float(rank_of(facts, facts.read_fixed(result), result.settings)[0]) == pytest.approx(result.objective, 1e-12)
