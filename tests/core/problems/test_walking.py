"""Guards task assignment: its optima in all variants, the paper's heuristics, and the generator."""

import itertools
from dataclasses import replace

import pytest
from oracle.lines import assert_best, random_line, simple_line
from oracle.walking import Oracle

from mmal_core import Line, Model, Task, Walking, generate, read, solve
from mmal_core.problems.walking.settings import RULES

VARIANTS = list(itertools.product(("fixed", "model"), ("walking", "stationary")))


def small_case(seed):
    line = random_line(seed, 5, 2, equipment=seed % 3, loops=seed % 5 == 4)
    limits = [(None, None), (1, 2), (None, 1), (2, 2)][seed % 4]
    line = replace(line, models=[replace(model, max_in_line=most) for model, most in zip(line.models, limits)])
    line = replace(line, cycle_time=3, speedups=[1, 1.6, 2.1] if seed % 7 == 1 else [])
    if seed % 7 == 2:
        line = replace(line, tasks=[replace(line.tasks[0], speedups=[1, 1.5, 1.7]), *line.tasks[1:]])
    return line, Walking(stations=2 + seed % 2, worker_cost=5)


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize(("assignment", "workers"), VARIANTS)
def test_exact_methods_match_brute_force(seed, assignment, workers):
    line, settings = small_case(seed)
    oracle = Oracle(line, settings := replace(settings, assignment=assignment, workers=workers))
    best = oracle.best()
    for method, solver in [("auto", "cpsat"), ("mip", "cpsat" if seed % 4 else "highs"), ("scenarios", "cpsat")]:
        result = solve(line, replace(settings, method=method, solver=solver))
        assert_best(result, best)
        if best is not None:
            oracle.check(result)


HEURISTICS = [{"method": "constructive", "rule": rule} for rule in RULES] + [{"method": "fixed-plan"}]
HEURISTICS += [{"method": "fix-optimize", "neighbourhood": name} for name in ("2S", "3S", "2S3S")]


@pytest.mark.parametrize("options", HEURISTICS, ids=str)
def test_the_papers_heuristics_give_valid_plans_and_no_false_proof(options):
    line, settings = generate(8, 2, 4, equipment=2, seed=1), Walking(stations=4, assignment="model")
    result, best = solve(line, replace(settings, **options)), solve(line, settings)
    Oracle(line, settings).check(result)
    assert best.status == "optimal" and result.bound <= best.objective <= result.objective


def test_the_example_shows_what_each_freedom_saves():
    line = read("gearboxes")
    costs = {
        pair: solve(line, Walking(stations=3, assignment=pair[0], workers=pair[1], time_limit=60)).objective
        for pair in VARIANTS
    }
    assert costs["model", "walking"] < costs["fixed", "walking"] < costs["fixed", "stationary"]
    assert costs["model", "walking"] < costs["model", "stationary"] <= costs["fixed", "stationary"]


def test_too_few_stations_names_the_least_that_could_work():
    result = solve(simple_line([5, 5, 5, 5]), Walking(stations=2, cycle_time=3))
    assert result.message == "The work does not fit 2 stations with crews of up to 3: at least 4 are needed."


def test_limits_that_cannot_fill_the_line():
    line = replace(simple_line([1, 1, 1]), models=[Model("A", max_in_line=2)])
    result = solve(line, Walking(stations=3, cycle_time=3))
    assert result.status == "infeasible" and "must add up to at least 3" in result.message


def test_the_phev_share_limits_the_phevs_in_the_line():
    result = solve(read("bmw-p41"), Walking(stations=4, phev_share=0.3, iterations=5))
    assert [row["max_in_line"] for row in result.tables["demand"]] == [4, 4, 2]
    assert result.objective == 200 * result.metrics["workers"]


@pytest.mark.parametrize("kind", range(1, 9))
def test_the_generators_classes(kind):
    line = generate(20, 3, 3, instance_class=kind, seed=5)
    assert line == generate(20, 3, 3, instance_class=kind, seed=5) != generate(20, 3, 3, instance_class=kind, seed=6)
    assert all(bool(arc.models) == (kind in (1, 2, 5, 6)) for arc in line.precedence)
    assert all(len(task.times) == 3 for task in line.tasks) == (kind > 4)
    assert {model.max_in_line for model in line.models} == {1 if kind % 2 else None}


def test_rounded_weights_do_not_raise_the_limit_on_phevs():
    models = [Model("A", 1_000_003), Model("B", 1_000_033), Model("C", 1_000_039), Model("P", phev=True)]
    line = Line(models, [Task(id, dict.fromkeys("ABCP", 1)) for id in "xyz"], cycle_time=3)
    result = solve(line, Walking(stations=5, phev_share=0.2, iterations=1))
    assert result.tables["demand"][-1]["max_in_line"] == 1
    assert "repeating set" not in result.message
