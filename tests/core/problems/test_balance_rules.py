"""Guards balancing under a plant's rules: optima and preferences, bounds, published rows, and the diagnoses."""

import random
from dataclasses import replace
from functools import partial

import pytest
from oracle.lines import assert_best, middling_line, simple_line, with_decimals
from oracle.rules import Plant, judge, random_question, with_plant_rules

import mmal_core
from mmal_core import InputError, Line, Model, Restriction, Task, check, solve
from mmal_core.engine.run import Run
from mmal_core.plant import Option, Order, StationLimit
from mmal_core.problems.balance import plant_search
from mmal_core.problems.balance.by_hand import assess
from mmal_core.problems.balance.case import Case
from mmal_core.problems.balance.evaluate import evaluate
from mmal_core.settings import values_of

Balance = partial(mmal_core.Balance, time_limit=60)  # a cold worker on a busy machine needs the time
CHAIN = [(1, 2), (2, 3), (3, 4), (4, 5)]


def changed(line, **values_by_field):
    columns = [[(field, value) for value in values] for field, values in values_by_field.items()]
    return replace(line, tasks=[replace(task, **dict(values)) for task, *values in zip(line.tasks, *columns)])


@pytest.mark.parametrize("seed", range(30))
def test_random_combinations_of_rules_against_brute_force(seed):
    line, settings = random_question(seed, tasks=4 if seed % 3 else 5)
    best = Plant(line, settings).best()
    result = solve(line, settings)
    assert_best(result, best and best[0])
    assert_best(solve(line, replace(settings, method="mip")), best and best[0])
    if best:
        assert judge(result)[:3] == best[:3]  # the later preferences are searched for, not proved
        assert not check(result)


@pytest.mark.parametrize("seed", range(8))
def test_published_rows_of_middling_lines_keep_every_rule(seed):
    line = with_plant_rules(middling_line(4 * seed, tasks=14), random.Random(seed))
    line = with_decimals(line, seed) if seed % 2 else line
    shape = "u" if seed % 3 else "straight"
    objective = {"stations": 12} if seed % 4 == 1 else {}
    result = solve(line, Balance(max_parallel=3, peak_limit=1.25, shape=shape, iterations=1, **objective))
    assert result.has_plan and not check(result)
    if "rounded" not in result.message:
        assert judge(result)[0] >= result.bound - 1e-9


@pytest.mark.parametrize("seed", range(12))
def test_the_bounds_and_the_full_search_agree_with_the_model(seed):
    rng = random.Random(seed)
    arcs = [(a, b) for b in range(1, 11) for a in range(1, b) if rng.random() < 0.3]
    line = simple_line([rng.randint(2, 14) for _ in range(10)], arcs, station_limits=[StationLimit("Strain", [7])])
    zones = [rng.choice(["", "x", "y", "z"]) for _ in range(10)]
    line = changed(line, zone=zones, uses=[{"Strain": rng.randint(0, 4)} for _ in range(10)])
    settings = Balance(cycle_time=10, max_parallel=2, shape="u" if seed % 4 == 0 else "straight")
    case = Case(line, settings)
    run = Run(partial(evaluate, case), settings, 10**12)
    plant_search.first_plan(case, run)
    first_bound = run.bound
    plant_search.exhaust(case, run, plant_search.beams_for(case)[-1:])
    assert first_bound <= run.bound == run.score == solve(line, replace(settings, method="mip")).objective


def test_long_operations_get_operators_in_parallel():
    result = solve(simple_line([3, 2, 2, 1.5, 2], CHAIN), Balance(cycle_time=0.5, max_parallel=6))
    assert_best(result, 21)
    assert [row["operators"] for row in result.tables["stations"]] == [6, 4, 4, 3, 4]


def test_a_shortest_cycle_may_be_a_fraction():
    result = solve(simple_line([10, 3], [(1, 2)]), Balance(stations=4, max_parallel=3))
    assert_best(result, 10 / 3)
    assert [row["operators"] for row in result.tables["stations"]] == [3, 1]


def test_a_u_joins_the_first_task_and_the_last():
    line = simple_line([3, 7, 4], CHAIN[:2], cycle_time=7, restrictions=[Restriction("together", ["1", "3"])])
    result = solve(line, Balance(shape="u"))
    assert [(row["task"], row["station"], row["leg"]) for row in result.assignments][::2] == [
        ("1", 1, "out"),
        ("3", 1, "back"),
    ]
    assert solve(line, Balance()).status == "infeasible"
    all_out = [row | {"leg": "out"} for row in result.assignments]
    assert "must come before task 3" in check(replace(result, tables=result.tables | {"assignments": all_out}))[0]


def test_less_time_beyond_the_cycle_comes_before_even_averages():
    times = [{"A": 6, "B": 2}, {"A": 6, "B": 2}, {"A": 1, "B": 5}, {"A": 3, "B": 7}]
    line = Line([Model("A"), Model("B")], [Task(str(n), each) for n, each in enumerate(times)], cycle_time=9)
    metrics = solve(line, Balance()).metrics
    assert (metrics["stations"], metrics["overrun_share"], metrics["longest_load"]) == (2, 0, 9)


def line_with_options(size, orders):
    options = [Option(f"O{number}", 0.5) for number in range(size)]
    tasks = [Task(option.name, {"A": 2}, option=option.name) for option in options]
    return Line([Model("A")], tasks, options=options, orders=orders)


def test_the_peak_is_that_of_the_heaviest_order():
    settings = Balance(cycle_time=2, load="peak")
    assert solve(line_with_options(2, []), settings).objective == 2
    assert solve(line_with_options(2, [Order("1", "A", ["O0"]), Order("2", "A", ["O1"])]), settings).objective == 1


def test_more_orders_than_a_search_can_check_still_give_a_true_plan_and_bound():
    rng = random.Random(0)
    orders = [Order(str(number), "A", [f"O{n}" for n in rng.sample(range(10), 4)]) for number in range(150)]
    result = solve(line_with_options(10, orders), Balance(cycle_time=8, load="peak"))
    assert_best(result, 1)
    judge(result)


def test_overruns_of_many_options_are_estimated_and_said_to_be():
    result = solve(line_with_options(15, []), Balance(cycle_time=15))
    assert result.metrics["overrun_share"] == pytest.approx(0.5, abs=0.03) and "estimated" in result.message


def test_a_long_task_names_the_least_changes():
    message = solve(simple_line([259, 20], time_unit="s"), Balance(cycle_time=200)).message
    assert message == "Task 1 takes 259 s; the cycle is 200 s. Allow 2 operators at a station, or a cycle of 259 s."


def test_a_conflict_names_only_its_rules_and_what_would_help():
    limits = [StationLimit("Strain", [5]), StationLimit("Shelf", [9])]
    line = simple_line([1, 1, 1], CHAIN[:2], station_limits=limits, cycle_time=9)
    line = changed(line, uses=[{"Strain": 4, "Shelf": 1}] * 3, zone=["", "x", "y"])
    assert solve(line, Balance(pins={"2": 1})).message == (
        "No plan with these settings keeps the limit on Strain and the pin of task 2 to station 1. "
        "There is one with the limit on Strain raised by 3."
    )


def test_by_hand_names_every_broken_rule():
    line = simple_line([9, 9, 9], station_limits=[StationLimit("Strain", [5])], cycle_time=10)
    line = changed(line, uses=[{"Strain": 2}] * 3, zone=["x", "y", ""])
    result = assess(line, Balance(max_parallel=2), {"1": 1, "2": 1, "3": 1})
    assert [row["text"] for row in result.tables["breaches"] + result.tables["overloads"]] == [
        "Tasks 1 and 2 are of different zones (x and y), but share station 1.",
        "Station 1 takes 27, 7 over what 2 operators can do.",
        "Station 1 has 6 of Strain; its limit is 5.",
    ]


def test_the_new_settings_are_checked_and_stay_out_of_old_keys():
    assert not {"max_parallel", "peak_limit", "shape"} & set(values_of(Balance()))
    for wrong in ({"max_parallel": 21}, {"peak_limit": 0.2}, {"shape": "s"}):
        with pytest.raises(InputError):
            Balance(**wrong)
