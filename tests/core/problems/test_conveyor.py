"""Guards the conveyor problem: its optima, the closed form of its LP, and the thesis's results."""

import random
from dataclasses import replace

import mip
import pytest
from oracle.conveyor import brute_force, check, judge
from oracle.lines import Facts, assert_best, random_line

from mmal_core import Conveyor, read, solve
from mmal_core.problems.conveyor.evaluate import length_of


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("assignment", ["fixed", "model", "unit"])
def test_all_methods_against_brute_force(seed, assignment):
    tasks = 5 if assignment != "unit" else 4 if seed < 8 else 3
    line = replace(random_line(seed, tasks, 2, loops=seed == 7), cycle_time=4 + seed % 2)
    motion = "intermittent" if seed % 4 == 1 else "continuous"
    settings = Conveyor(
        stations=3,
        station_cost=seed % 3 * 4,
        speed=1 + seed % 2,
        weights=(1, 2, 0.5),
        motion=motion,
        assignment=assignment,
    )
    facts = Facts(line)
    best = brute_force(facts, settings)
    for method, solver in [("auto", "cpsat"), ("mip", "cpsat" if seed % 4 else "highs")]:
        result = solve(line, replace(settings, method=method, solver=solver))
        assert_best(result, best)
        if best is not None:
            check(facts, result)
    if (bred := solve(line, replace(settings, method="genetic", iterations=3))).has_plan:
        check(facts, bred)
        assert bred.objective >= best - 1e-9


@pytest.mark.parametrize("seed", range(15))
def test_the_closed_form_equals_the_lp(seed):
    rng = random.Random(seed)
    work = [rng.randint(0, 20) for _ in range(rng.randint(1, 8))]
    interval = -(-sum(work) // len(work)) + rng.randint(-1, 2)
    model = mip.Model(solver_name=mip.HIGHS)
    model.verbose = 0
    length, starts = model.add_var(), [model.add_var() for _ in work]
    for place, time in enumerate(work):
        model += starts[place] + time <= length
        model += starts[place] + time - interval + 0 * length <= starts[(place + 1) % len(work)]
    model.objective = mip.minimize(length)
    solved = model.optimize() == mip.OptimizationStatus.OPTIMAL
    assert solved == (sum(work) <= len(work) * interval)
    assert not solved or length.x == pytest.approx(length_of(work, interval))


@pytest.mark.parametrize(
    ("options", "cost"),
    [({}, 1033.61), ({"assignment": "unit"}, 856.22), ({"assignment": "unit", "motion": "intermittent"}, 1032)],
)
@pytest.mark.parametrize("stations", [7, None])
def test_the_thesis_optima(options, cost, stations):
    line = read("conveyor-7")
    result = solve(line, Conveyor(stations=stations, station_cost=200, time_limit=60, **options))
    assert_best(result, cost)
    check(Facts(line), result)


@pytest.mark.parametrize("interval", [3, 3.2, 3.4, 3.6, 3.8, 4])
@pytest.mark.parametrize(("assignment", "least"), [("fixed", 4), ("unit", 3.4)])
def test_table_5_5(interval, assignment, least):
    result = solve(read("conveyor-7"), Conveyor(stations=7, cycle_time=interval, assignment=assignment, iterations=20))
    assert result.has_plan == (interval >= least)
    assert result.has_plan or (result.status == "infeasible" and "must be at least" in result.message)


def test_the_message_bounds_the_interval():
    result = solve(read("conveyor-7"), Conveyor(cycle_time=3.8))
    assert result.message == "Task 1 takes 4 per unit launched; the launch interval is 3.8, and must be at least 4."


def test_the_genetic_algorithm_repeats_with_a_seed_and_reaches_the_fixed_optimum():
    settings = Conveyor(assignment="unit", method="genetic", iterations=30, time_limit=120)
    first, second = (solve(read("conveyor-7"), settings) for _ in range(2))
    assert first.assignments == second.assignments and first.objective <= 1033.61


def test_each_unit_is_listed_with_its_own_stations():
    result = solve(replace(read("conveyor-7"), cycle_time=3.4), Conveyor(stations=7, assignment="unit", iterations=20))
    judge(result)
    assert len({(row["task"], row["model"], row["station"]) for row in result.assignments}) > len(
        {(row["task"], row["model"]) for row in result.assignments}
    )
