"""The classic solver finds and proves the optimum that enumeration finds, on a straight line and on a U."""

import math
from functools import partial

import pytest

from mmal_core import Balance
from mmal_core.blocks.classic import solver, u_line
from mmal_core.blocks.packing import Packing
from mmal_core.engine.run import Run
from tests.oracle.packing import fits, keeps_the_rules, longest_load, random_packing

SHAPES = pytest.mark.parametrize("shape", [solver, u_line], ids=["straight", "u"])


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
    for seed in range(300):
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


def test_a_u_pairs_the_first_job_with_the_last():
    packing = Packing([[5], [10], [5]], 10, [(0, 1), (1, 2)])
    assert fewest_stations(solver, packing).score == 3
    assert u_line.split(fewest_stations(u_line, packing).plan) == ([0, 1, 0], [False, False, True])


def test_a_u_keeps_pins_that_run_against_an_arc():
    packing = Packing([[5], [5]], 10, [(0, 1)], allowed={0: frozenset([2]), 1: frozenset([0])})
    assert fewest_stations(solver, packing).bound == math.inf
    assert u_line.split(fewest_stations(u_line, packing).plan) == ([2, 0], [False, True])
