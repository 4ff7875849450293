"""Guards smoothing: its optima, and that a seed fixes each method's plan."""

import itertools
from dataclasses import replace

import pytest
from oracle.lines import Facts, assert_best, random_line
from oracle.smoothing import check, j_of

from mmal_core import InputError, Smoothing, read, solve

HEURISTICS = ["pso", "pso-falling", "pso-annealing", "balance-first"]


@pytest.mark.parametrize("seed", range(18))
def test_against_brute_force(seed):
    line = random_line(seed, 6, 1 + seed % 3, loops=seed == 5)
    weights = [(0.2, 0.2, 0.6), (1, 0, 0), (0, 0, 1), (1, 3, 1)][seed % 4]
    facts, settings = Facts(line), Smoothing(stations=2 + seed % 2, weights=weights)
    plans = itertools.product(facts.assignments(settings.stations), facts.sequences())
    best = min((j_of(facts, settings, *plan) for plan in plans), default=None)
    assert_best(result := solve(line, settings), best)
    others = [solve(line, replace(settings, method=method, iterations=5, particles=30)) for method in HEURISTICS]
    for own in [result, *others]:
        if own.has_plan:
            check(facts, own)
            assert own.bound <= best + 1e-9 <= own.objective + 2e-9


@pytest.mark.parametrize("method", ["auto", *HEURISTICS])
def test_a_seed_and_an_iteration_budget_fix_the_plan(method):
    settings = Smoothing(stations=7, method=method, iterations=20, seed=3, time_limit=120)
    first, again, other = (solve(read("smoothing-39"), replace(settings, seed=seed)) for seed in (3, 3, 4))
    assert (first.assignments, first.sequence) == (again.assignments, again.sequence)
    assert (first.assignments, first.sequence) != (other.assignments, other.sequence)
    assert first.status == "feasible"


def test_bad_settings():
    with pytest.raises(InputError, match="weights are all zero"):
        Smoothing(weights="0,0,0")
    with pytest.raises(InputError, match="use at most 9"):
        solve(read("p9"), Smoothing(stations=10))
