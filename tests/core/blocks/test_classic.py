"""The classic solver finds and proves the optimum that enumeration finds, on a straight line and on a U."""

import math
from functools import partial
from itertools import product
from random import Random

import numpy as np
import pytest

from mmal_core import Balance
from mmal_core.blocks.classic import beam, prices, solver, u_line
from mmal_core.blocks.classic.bounds import bounds_of
from mmal_core.blocks.packing import Packing
from mmal_core.engine.run import Run
from tests.oracle.packing import fewest_by_sets, fits, keeps_the_rules, longest_load, random_packing

SHAPES = pytest.mark.parametrize("shape", [solver, u_line], ids=["straight", "u"])


@pytest.fixture
def eager_prices(monkeypatch):
    """Prices are learnt from every node, however small the line and the beam."""
    monkeypatch.setattr(beam, "_PRICING_WIDTH", 0)
    monkeypatch.setattr(beam, "_PRICING_JOBS", 0)
    monkeypatch.setattr(prices, "_MOST_FINE", 0)


def split(shape, plan):
    return u_line.split(plan) if shape is u_line else (plan, [False] * len(plan))


def fewest_stations(shape, packing):
    def evaluate(plan):
        placed, back = split(shape, plan)
        assert keeps_the_rules(packing, placed, back)
        assert longest_load(packing, placed) <= packing.capacity
        return shape.count_stations(plan)

    run = Run(evaluate, Balance(iterations=8), math.inf)
    shape.fewest_stations(packing, run)
    return run


def assert_least(run, has_plan, most):
    """The run proved its score, and one less has no plan. With no score, even `most` has none."""
    assert run.proved
    assert not has_plan(int(min(run.score - 1, most)))


@SHAPES
def test_fewest_stations_equal_enumeration(shape):
    for seed in range(200):
        packing = random_packing(seed)
        has_plan = partial(fits, packing, capacity=packing.capacity, u_shaped=shape is u_line)
        assert_least(fewest_stations(shape, packing), has_plan, most=6)


@SHAPES
def test_shortest_cycle_equals_enumeration(shape):
    for seed in range(200):
        packing = random_packing(seed)
        stations = 2 + seed % 3

        def evaluate(plan, packing=packing, stations=stations):
            assert keeps_the_rules(packing, *split(shape, plan))
            return shape.longest_station(packing, stations, plan)

        run = Run(evaluate, Balance(iterations=8), math.inf)
        shape.shortest_cycle(packing, stations, run)
        assert_least(run, partial(fits, packing, stations, u_shaped=shape is u_line), most=1000)


@SHAPES
@pytest.mark.parametrize("unit", [1, 100_003], ids=["short times", "long times"])
def test_a_beam_finds_a_plan_exactly_where_there_is_one(shape, unit, eager_prices):
    """With no first plan to lean on. Long times are rounded, both in the table of sums and for the prices."""
    line = u_line._U if shape is u_line else solver._STRAIGHT
    run = Run(None, Balance(iterations=1), math.inf)
    for seed in range(45):
        packing = random_packing(seed, most_jobs=11, unit=unit)
        fewest = fewest_by_sets(packing, u_shaped=shape is u_line)
        bounds = line.bounds(packing, packing.capacity)
        for searcher in line.beams(packing):
            if not searcher.proves:
                continue
            short = int(min(fewest - 1, 20))
            assert not short or searcher.search(run, bounds, short, 500, seed) == "none exists"
            if fewest < math.inf:
                placed, back = split(shape, searcher.search(run, bounds, fewest, 500, seed))
                assert keeps_the_rules(packing, placed, back)
                assert longest_load(packing, placed) <= packing.capacity
                assert max(placed) + 1 == fewest


@pytest.mark.parametrize("capacity", [12, 1000, 10**12])
def test_no_station_holds_more_than_its_price(capacity):
    """Also with the jobs that the prices were not learnt from."""
    rng = Random(capacity)
    subsets = np.array(list(product([0, 1], repeat=10)))
    run = Run(None, Balance(), math.inf)
    for _ in range(30):
        sizes = np.array([capacity // 2, *(rng.randint(0, capacity * 3 // 4) for _ in range(9))])
        left = np.array([True, *(rng.random() < 0.7 for _ in range(9))])
        weights, _ = prices.Prices(sizes, capacity).learn(run, left, known=0)
        assert (subsets[subsets @ sizes <= capacity] @ weights).max() <= prices.STATION
        assert weights[left].sum() / prices.STATION >= sizes[left].sum() / capacity - 0.02


def test_prices_prove_what_rounded_sizes_cannot():
    rng = Random(1)
    run = Run(None, Balance(), math.inf)
    gains = 0
    for _ in range(100):
        packing = Packing([[rng.randint(15, 60)] for _ in range(8)], 100, [])
        weights, _ = prices.Prices(packing.table[:, 0], 100).learn(run, np.ones(8, dtype=bool), known=0)
        bound = math.ceil(weights.sum() / prices.STATION)
        if bound > bounds_of(packing).stations:
            assert bound == fewest_by_sets(packing, u_shaped=False)
            gains += 1
    assert gains


def test_a_u_pairs_the_first_job_with_the_last():
    packing = Packing([[5], [10], [5]], 10, [(0, 1), (1, 2)])
    assert fewest_stations(solver, packing).score == 3
    assert u_line.split(fewest_stations(u_line, packing).plan) == ([0, 1, 0], [False, False, True])


def test_a_u_keeps_pins_that_run_against_an_arc():
    packing = Packing([[5], [5]], 10, [(0, 1)], allowed={0: frozenset([2]), 1: frozenset([0])})
    assert fewest_stations(solver, packing).bound == math.inf
    assert u_line.split(fewest_stations(u_line, packing).plan) == ([2, 0], [False, True])
