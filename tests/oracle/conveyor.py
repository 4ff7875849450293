"""The conveyor problem, worked out in fractions from the definition and from published rows alone."""

import itertools

import pytest

from oracle.lines import Facts


def cost_of(facts, settings, units):
    """`units` are (model, stations by task) in launch order. None if a station cannot keep up."""
    stations, length = max(k for _, at in units for k in at.values()), 0
    for station in range(1, stations + 1):
        work = [facts.load(at, model, station) for model, at in units]
        if sum(work) > len(work) * facts.cycle or (settings.motion == "intermittent" and max(work) > facts.cycle):
            return None
        runs = ((first, size) for first in range(len(work)) for size in range(1, len(work) + 1))
        length += max(sum((work * 2)[first : first + size]) - (size - 1) * facts.cycle for first, size in runs)
    places = {(id, at[id]) for model, at in units for id in facts.needs[model]}
    duplication = sum(t.duplication_cost * (sum(id == t.id for id, _ in places) - 1) for t in facts.line.tasks)
    weights = settings.weights if settings.motion == "continuous" else (0, 1, 1)
    return sum(w * c for w, c in zip(weights, (length * settings.speed, stations * settings.station_cost, duplication)))


def brute_force(facts, settings):
    own = {model: list(facts.assignments(settings.stations, model)) for model in facts.units}
    costs = []
    for sequence in {min(s[turn:] + s[:turn] for turn in range(len(s))) for s in facts.sequences()}:
        if settings.assignment == "fixed":
            choices = ([at] * len(sequence) for at in facts.assignments(settings.stations))
        elif settings.assignment == "model":
            choices = ([dict(zip(own, ats))[m] for m in sequence] for ats in itertools.product(*own.values()))
        else:
            choices = itertools.product(*(own[model] for model in sequence))
        costs += [cost_of(facts, settings, list(zip(sequence, ats))) for ats in choices]
    return min((cost for cost in costs if cost is not None), default=None)


def check(facts, result):
    units = [(model, facts.read(result, model, unit)) for unit, model in enumerate(result.sequence, 1)]
    assert cost_of(facts, result.settings, units) == pytest.approx(result.objective)


def best(line, settings):
    return brute_force(Facts(line), settings)


def judge(result):
    facts = Facts(result.line)
    check(facts, result)
    if result.settings.assignment == "fixed":
        facts.read_fixed(result)
    for row in result.tables["movement"]:
        at = facts.read(result, row["model"], row["unit"])
        assert row["work"] == pytest.approx(float(facts.load(at, row["model"], row["station"])))
