import itertools
import random
from dataclasses import replace

import mip
import pytest
from oracle.lines import Facts, assert_best, random_line

from mmal_core import Conveyor, read, solve
from mmal_core.problems.conveyor.evaluate import length_of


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
