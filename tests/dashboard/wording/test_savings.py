"""A saving is stated as proved only if it is, and else with the range that the bounds prove."""

from dataclasses import replace

import pytest

from dashboard.wording.overview import best_way
from dashboard.wording.savings import assignment_saving
from mmal_core import Result, Walking, read

LINE = read("gearboxes")


def plan(workers, cost, bound):
    return Result(
        LINE, Walking(), "optimal" if cost == bound else "feasible", cost, bound, metrics={"workers": workers}
    )


@pytest.mark.parametrize(
    ("fixed", "free", "price", "ending"),
    [
        (plan(10, 2500, 2500), plan(9, 2300, 2300), 0, "saves 1 worker and 8% of cost."),
        (plan(10, 2500, 2500), plan(10, 2500, 2500), 0, "saves nothing here."),
        (plan(10, 2500, 2500), plan(10, 2500, 2000), 0, "saves nothing so far (the proved range is 0% to 20%)."),
        (plan(10, 2500, 2400), plan(9, 2300, 2010), 0, "8% of cost (best so far; the proved range is 4% to 20%)."),
        (plan(10, 2500, 2000), plan(9, 2300, 2300), 0, "the proved range is 0% to 8%)."),
        (plan(10, 2000, 2000), plan(9, 1800, 1600), 200, "saves 1 to 2 workers; 1 so far."),
    ],
)
def test_a_saving(fixed, free, price, ending):
    assert assignment_saving(fixed, free, price=price).endswith(ending)


@pytest.mark.parametrize(
    ("workers", "bounds", "sentence"),
    [
        ({"A": 16, "B": 14, "C": 13}, {}, "13 workers will do with “C”: 3 fewer than with “A”."),
        ({"A": 16, "B": 15, "C": 13}, {"B": 14}, "13 workers will do with “C”: 3 fewer than with “A”."),
        ({"A": 16, "B": 15, "C": 13}, {"B": 13}, "13 workers will do with “C”: 3 fewer so far than with “A”."),
        ({"A": 13, "B": 15, "C": 13}, {"B": 14}, "13 workers will do with “A” and “C”: 2 fewer so far than with “B”."),
        ({"A": 13, "B": 13}, {}, "Every way needs 13 workers here."),
        ({"A": None, "B": 13, "C": 13}, {}, "Every way that has a plan needs 13 workers here."),
        ({"A": None, "B": 1}, {}, "Only one way has a plan: “B”, with 1 worker."),
    ],
)
def test_the_best_way(workers, bounds, sentence):
    """It says "so far" only if what is still open could change it."""
    results = {
        way: plan(count, count, bounds.get(way, count))
        if count
        else replace(plan(1, 1, 1), status="infeasible", objective=None)
        for way, count in workers.items()
    }
    assert best_way(results) == sentence
