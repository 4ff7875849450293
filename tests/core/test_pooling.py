"""Guards pooling: plans cross between questions through the evaluator, and bounds only where they hold."""

import itertools
from dataclasses import replace

import pytest
from oracle.lines import middling_line, random_line, simple_line
from oracle.scoring import judge

from mmal_core import Balance, Conveyor, Floating, Result, Smoothing, TwoSided, Walking, check, solve
from mmal_core.pooling import pooled


def grid(kind, **axes):
    return [kind(**dict(zip(axes, values))) for values in itertools.product(*axes.values())]


FAMILIES = {
    "balance": grid(Balance, cycle_time=[5, 6.5, 9], load=["average", "peak"], pins=[None, {"t1": 2}])
    + grid(Balance, stations=[2, 3, 4], load=["average", "peak"]),
    "floating": grid(Floating, cycle_time=[5, 7], phev_share=[0.25, 0.5], approach=["joint", "hierarchical"]),
    "walking": grid(
        Walking, stations=[2], cycle_time=[3, 5], assignment=["fixed", "model"], workers=["walking", "stationary"]
    )
    + grid(Walking, stations=[2, 3], cycle_time=[3], worker_cost=[5, 200], max_crew=[2, 4]),
    "conveyor": grid(
        Conveyor, cycle_time=[4, 6], assignment=["fixed", "unit"], stations=[3, None], station_cost=[2, 9]
    ),
    "two-sided": grid(TwoSided, cycle_time=[5, 7], stations=[None, 2], station_length=[None, 9]),
    "smoothing": grid(Smoothing, stations=[2, 3], weights=[(1, 0, 0), (1, 1, 1)]),
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", [1, 3])
def test_no_bound_or_plan_that_crosses_is_false(family, seed):
    """Each question in turn is left unsolved among the proved answers to all the others."""
    line = random_line(seed, 6, 2, equipment=2)
    proved = [solve(line, replace(settings, time_limit=120)) for settings in FAMILIES[family]]
    helped = 0
    for place, truth in enumerate(proved):
        result = pooled([Result(line, truth.settings), *proved[:place], *proved[place + 1 :]])[0]
        assert check(result) == []
        assert truth.has_plan or not result.has_plan
        if truth.has_plan:
            assert result.status != "infeasible" and (result.bound or 0) <= truth.objective
            assert result.status != "optimal" or result.objective == truth.objective
        helped += result.has_plan
    assert helped >= sum(truth.has_plan for truth in proved) / 2 > 0


def test_a_freer_variant_gets_the_stricter_plan_with_its_own_figures():
    line = middling_line(1, 20)
    fixed = solve(line, Walking(stations=5, workers="stationary", iterations=3, time_limit=120))
    _, free = pooled([fixed, Result(line, Walking(stations=5, assignment="model"))])
    judge(free)
    assert free.objective <= fixed.objective and all("model" in row for row in free.assignments)


def test_a_plan_crosses_to_another_phev_share_with_a_new_sequence():
    line = middling_line(4, 15)
    hierarchical = solve(line, Floating(approach="hierarchical", phev_share=0.5, iterations=3, time_limit=120))
    others = [Result(line, Floating(phev_share=share, cycle_time=2 * line.cycle_time)) for share in (0.5, 0.25)]
    _, same, fewer = pooled([hierarchical, *others])
    assert same.objective <= hierarchical.objective
    assert fewer.metrics["phev_share"] == 0.25 and check(fewer) == []


def test_the_two_objectives_of_balancing_prove_each_other():
    line = simple_line([5, 5, 5, 5, 5])
    known = [solve(line, Balance(stations=count)) for count in (2, 3)]
    result = pooled([Result(line, Balance(cycle_time=13)), *known])[0]
    assert (result.status, result.objective) == ("optimal", 3)


def test_a_heuristic_keeps_its_own_answer():
    line = simple_line([1, 1, 1, 4, 4, 4], cycle_time=5)
    weak, best = (solve(line, Balance(method=method)) for method in ("shortest-task", "auto"))
    assert [result.objective for result in pooled([weak, best])] == [4, 3]
