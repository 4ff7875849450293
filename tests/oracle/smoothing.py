"""Smoothing, worked out in fractions from the definition and from published rows alone."""

import itertools
from math import sqrt
from statistics import mean, pstdev

import pytest

from oracle.lines import Facts


def j_of(facts, settings, at, sequence):
    loads = [{m: float(facts.load(at, m, k + 1)) for m in facts.units} for k in range(settings.stations)]
    means = [sum(own[m] * units for m, units in facts.units.items()) / facts.size for own in loads]
    j2 = mean(sqrt(mean((load - middle) ** 2 for load in own.values())) for own, middle in zip(loads, means))
    takts = [[own[sequence[(w - k) % facts.size]] for k, own in enumerate(loads)] for w in range(facts.size)]
    j3 = sqrt(mean((max(takt) - load) ** 2 for takt in takts for load in takt))
    return sum(weight * part for weight, part in zip(settings.weights, (pstdev(means), j2, j3)))


def check(facts, result):
    assert j_of(facts, result.settings, facts.read_fixed(result), result.sequence) == pytest.approx(
        result.objective, abs=1e-9
    )


def best(line, settings):
    facts = Facts(line)
    plans = itertools.product(facts.assignments(settings.stations), facts.sequences())
    return min((j_of(facts, settings, *plan) for plan in plans), default=None)


def judge(result):
    check(Facts(result.line), result)
