"""A day's launch order is the best on small days, is scored truly on larger ones, and carries its plan."""

import json
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest
from oracle.sequence import best, figures, judge, parallel_plan, random_day

from mmal_core import (
    Balance,
    Conveyor,
    InputError,
    Option,
    Order,
    Sequence,
    Smoothing,
    Spacing,
    TwoSided,
    check,
    read,
    solve,
    write_model,
)
from mmal_core.blocks.moves import make_rng
from mmal_core.day.plan import first_balance
from mmal_core.day.suggesting import suggestions
from mmal_core.files.result_file import result_from_dict, result_to_dict
from mmal_core.problems.sequence import kernel
from mmal_core.problems.sequence.case import Case
from mmal_core.problems.sequence.evaluate import Launch
from mmal_core.problems.sequence.search import Walker, round_of
from mmal_core.solving import solve_named

CREWS = [2, 1, 3]


def slower(line, operators):
    """The line with more work at the stations that have more operators."""
    tasks = [
        replace(task, times={model: round(time * operators[task.station - 1], 9) for model, time in task.times.items()})
        for task in line.tasks
    ]
    return replace(line, tasks=tasks)


def scored(result):
    return result.metrics["violations"], result.metrics["overload"]


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize("seed", range(6))
def test_small_days_equal_brute_force(seed, method):
    operators = CREWS if seed % 2 else [1, 1, 1]
    line = slower(random_day(seed, rules=seed % 3, decimals=seed % 2), operators)
    frozen = 2 if seed > 3 else 0
    result = solve(line, Sequence(plan=parallel_plan(line, operators), method=method, frozen=frozen, time_limit=60))
    least = best(line, frozen, operators=operators)
    assert scored(result) == judge(result, operators=operators) == least
    assert (result.status, result.objective) == ("optimal", least[0 if line.spacing else 1])
    assert [row["was"] for row in result.tables["orders"][:frozen]] == list(range(1, frozen + 1))
    assert check(result) == []


def test_long_decimals_are_solved_exactly():
    line = random_day(3, orders=5, rules=0, decimals=9)
    result = solve(line, Sequence(time_limit=5))
    assert scored(result) == judge(result) == best(line)


@pytest.mark.parametrize("seed", range(12))
def test_the_bounds_hold(seed):
    line = slower(random_day(seed, orders=5, rules=3), CREWS)
    case = Case(line, Sequence(plan=parallel_plan(line, CREWS), frozen=seed % 6, window=1 + seed % 3 / 4))
    orders = [[*line.orders[: case.frozen], *rest] for rest in permutations(line.orders[case.frozen :])]
    violations, overloads = zip(*(figures(line, units, case.settings.window, CREWS) for units in orders))
    assert case.weighted(case.least_violations) <= min(violations)
    assert case.time(case.least_overload) <= min(overloads)


@pytest.mark.parametrize("aim", [kernel.VIOLATIONS, kernel.OVERLOAD, kernel.LEVEL])
@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_keeps_its_running_scores_true(seed, aim):
    line = slower(random_day(seed, orders=45, rules=3 - seed), CREWS)
    case = Case(line, Sequence(plan=parallel_plan(line, CREWS), frozen=seed))
    walker = Walker(case, aim, list(range(case.size)), make_rng(seed))
    before = walker.rank(aim)
    round = round_of(case, aim, 600)._replace(target=-1)
    kernel.walk.function(walker.rules, walker.stations, walker.mix, walker.order, walker.move, round, 0, 600)
    order = case.launch_order(walker.order.kinds)
    fresh = Walker(case, aim, order, make_rng(seed))
    assert walker.rank(aim) == pytest.approx(fresh.rank(aim)) and walker.rank(aim) < before
    assert walker.order.broken.tolist() == fresh.order.broken.tolist()
    assert order[:seed] == list(range(seed))


@pytest.mark.parametrize("method", ["auto", "goal-chasing", "batches"])
def test_a_larger_day_is_scored_truly_and_repeats_by_seed(method):
    line = random_day(1, orders=60)
    settings = Sequence(method=method, iterations=1, frozen=3, time_limit=120)
    result = solve(line, settings)
    assert scored(result) == judge(result)
    assert (result.metrics["violations_before"], result.metrics["overload_before"]) == figures(line, line.orders)
    assert result.tables["orders"] == solve(line, settings).tables["orders"]
    assert sum(row["overload"] for row in result.tables["stations"]) == result.metrics["overload"]
    assert (scored(result) < figures(line, line.orders)) == (method != "batches")


def test_with_nothing_to_gain_the_mix_is_level():
    orders = [Order(str(number), model) for number, model in enumerate("AAAABB")]
    result = solve(replace(random_day(0, rules=0), orders=orders), Sequence(cycle_time=50, time_limit=60))
    assert "".join(result.sequence) == "ABAABA"


def test_a_rule_that_the_mix_cannot_keep_is_named_with_its_arithmetic():
    orders = [Order(str(number), "A", ["Roof"] if number < 4 else []) for number in range(7)]
    line = replace(random_day(0), orders=orders, spacing=[Spacing("Roof", 1, 3)])
    result = solve(line, Sequence(time_limit=60))
    assert "“at most 1 Roof in 3” cannot be kept: 7 units have room for 3, and the day has 4" in result.message
    assert result.objective == best(line)[0] > 0
    assert all(row["options"] == ["Roof"] for row in result.tables["orders"] if row["breaks"])


def test_units_are_made_from_demand_and_take_rates():
    line = replace(random_day(0), orders=(), options=[Option("Roof", {"A": 0.3}), Option("Hitch", 0.5)])
    units = Case(line, Sequence(units=101, mix={"A": 6, "B": 3, "C": 1})).units
    assert Counter(unit.model for unit in units) == {"A": 61, "B": 30, "C": 10}
    assert Counter(unit.model for unit in units if "Roof" in unit.options) == {"A": 18}
    assert Counter(unit.model for unit in units if "Hitch" in unit.options) == {"A": 31, "B": 15, "C": 5}


@pytest.mark.parametrize(
    "source", [None, Balance(stations=3), Smoothing(stations=3, iterations=1), Conveyor(assignment="model")]
)
def test_a_saved_result_carries_its_plan_and_is_checked_alone(source):
    line = read("conveyor-7")
    plan = source and solve(line, source)
    result = solve(line, Sequence(plan=plan, units=12, method="goal-chasing"))
    saved = result_from_dict(json.loads(json.dumps(result_to_dict(result))))
    assert saved == replace(result, tables=saved.tables) and check(saved) == []
    if plan:
        assert sorted(map(sorted, map(dict.items, result.assignments)), key=str) == sorted(
            map(sorted, map(dict.items, plan.assignments)), key=str
        )
    saved.tables["orders"].pop()
    assert "lacks order" in check(saved)[0]


@pytest.mark.parametrize("rules", [{"shape": "u"}, {"max_parallel": 2, "cycle_time": 30}])
def test_a_u_line_and_parallel_operators_are_taken_from_a_balance(rules):
    plan = solve(read("cars-day"), Balance(**rules, iterations=1))
    result = solve(plan.line, Sequence(plan=plan, method="goal-chasing"))
    assert check(result) == []
    assert result.metrics["workers"] == plan.objective
    assert [row["load"] for row in result.tables["stations"]] == pytest.approx(
        [row["load"] for row in plan.tables["stations"]]
    )


def test_a_balance_that_is_not_found_at_once_gets_the_rest_of_the_time():
    assert len(first_balance(read("p9"), solve_named, 1e-6, time_limit=60)["assignments"]) == 9


def test_a_conveyor_brings_its_station_lengths_and_its_own_set_needs_no_help():
    conveyor = solve(read("conveyor-7"), Conveyor(speed=2))
    orders = [Order(str(number), model) for number, model in enumerate(conveyor.sequence * 3)]
    result = solve(replace(conveyor.line, orders=orders), Sequence(plan=conveyor, frozen=len(orders), window=1))
    assert [2 * row["window"] for row in result.tables["stations"]] == [
        row["length"] for row in conveyor.tables["stations"]
    ]
    assert (result.status, result.objective) == ("optimal", 0)


def test_helpers_are_counted_where_their_work_overlaps():
    tasks = [replace(task, times={"A": 15}) for task in random_day(0).tasks if not task.option]
    line = replace(random_day(0, rules=0), tasks=tasks, orders=[Order("1", "A"), Order("2", "A")])
    moments, helpers = Launch(Case(line, Sequence()), [0, 1]).helpers()
    assert (moments.tolist()[:5], helpers.tolist()[:5]) == ([9, 12, 17, 19, 22], [1, 0, 1, 2, 0])


def test_a_suggested_rule_keeps_its_station_free_of_help():
    base, extra = random_day(0).tasks[:2]
    tasks = [replace(base, times={"A": 9}), replace(extra, times={"A": 3}, option="Roof")]
    orders = [Order(str(number), "A", [] if number % 4 else ["Roof"]) for number in range(12)]
    case = Case(replace(random_day(0), tasks=tasks, orders=orders), Sequence())
    (found,) = suggestions(case.units, case.work[case.kind_of], case.operators * case.cycle, case.windows)
    assert (found.rule, found.station, found.is_eased) == (Spacing("Roof", 1, 3), 1, False)


def test_what_cannot_be_run_is_refused_in_words(tmp_path):
    line = read("p9")
    with pytest.raises(InputError, match="wait for each other"):
        Sequence(plan=solve(line, TwoSided(iterations=1)))
    with pytest.raises(InputError, match="result of an earlier solve"):
        Sequence(plan="plan.json")
    with pytest.raises(InputError, match="at least 1 cycle"):
        Sequence(window=0.9)
    with pytest.raises(InputError, match="the day has only 6"):
        solve(random_day(0), Sequence(frozen=7))
    with pytest.raises(InputError, match="for another line"):
        solve(random_day(0), Sequence(plan=solve(line, Balance())))
    with pytest.raises(InputError, match="no station for task"):
        solve(line, Sequence(plan={"assignments": [{"task": "1", "station": 1}]}))
    too_fast = solve(line, Sequence(cycle_time=1))
    assert too_fast.status == "infeasible" and "no balance" in too_fast.message
    write_model(line, Sequence(units=5), tmp_path / "day.lp")
    assert "x_0_0" in (tmp_path / "day.lp").read_text()
