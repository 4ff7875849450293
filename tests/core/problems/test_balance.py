"""Guards the classic problem: its optima, bounds, limits on moves, textbook rules and diagnoses."""

import random
from dataclasses import replace

import pytest
from oracle.balance import rank_of
from oracle.lines import Facts, assert_best, random_line, simple_line

from mmal_core import Balance, InputError, Restriction, read, solve
from mmal_core.problems.balance.by_hand import assess
from mmal_core.problems.balance.settings import TEXTBOOK
from mmal_core.problems.balance.textbook import steps_of


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("load", ["average", "peak"])
@pytest.mark.parametrize("stations", [None, 3])
def test_against_brute_force(seed, load, stations):
    line = random_line(seed, 5 + bool(stations), 1 + seed % 3, restricted=seed % 2, loops=seed == 4)
    facts, settings = Facts(line), Balance(load=load, stations=stations)
    ranks = [rank for at in facts.assignments(stations or 6) if (rank := rank_of(facts, at, settings))]
    best = min(ranks)[0] if ranks else None
    assert_best(result := solve(line, settings), best)
    assert not ranks or rank_of(facts, facts.read_fixed(result), settings) == min(ranks)
    assert_best(solve(line, replace(settings, method="mip", solver="cpsat" if seed % 4 else "highs")), best)
    if (quick := solve(line, replace(settings, method=TEXTBOOK[seed % 6], iterations=5))).has_plan:
        assert rank_of(facts, facts.read_fixed(quick), settings)[0] == pytest.approx(quick.objective)
        assert quick.bound <= best + 1e-9


def fewest_by_subsets(times, arcs, cycle):
    needs = [sum(1 << a - 1 for a, b in arcs if b == task + 1) for task in range(len(times))]
    best = {0: (1, 0)}
    for done in range(1 << len(times)):
        for task, time in enumerate(times) if done in best else ():
            if not done >> task & 1 and needs[task] & done == needs[task]:
                count, used = best[done]
                step = (count, used + time) if used + time <= cycle else (count + 1, time)
                best[done | 1 << task] = min(best.get(done | 1 << task, step), step)
    return best[(1 << len(times)) - 1][0]


@pytest.mark.parametrize("seed", range(60))
def test_bounds_and_dominance_rules_never_cut_off_the_optimum(seed):
    rng = random.Random(seed)
    times = [rng.randint(*[(1, 20), (5, 12), (4, 16)][seed % 3]) for _ in range(14)]
    label = rng.sample(range(1, 15), 14)
    arcs = [(label[a], label[b]) for b in range(14) for a in range(b) if rng.random() < (0.1, 0.3)[seed % 2]]
    line = simple_line(times, arcs)
    assert_best(solve(line, Balance(cycle_time=20)), fewest_by_subsets(times, arcs, 20))
    shortest = solve(line, Balance(stations=5))
    assert shortest.status == "optimal" and fewest_by_subsets(times, arcs, shortest.objective) <= 5
    assert shortest.objective == max(times) or fewest_by_subsets(times, arcs, shortest.objective - 1) > 5


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("stations", [None, 3])
def test_the_best_plan_within_a_limit_on_moves(seed, stations):
    line = random_line(seed, 5, 2, restricted=False)
    facts, settings = Facts(line), Balance(stations=stations, max_moves=seed % 4)
    today = random.Random(seed).choice(list(facts.assignments(stations or 4)))
    line = replace(line, tasks=[replace(task, station=today[task.id]) for task in line.tasks])
    options = []
    for at in facts.assignments(stations or 6):
        if (moved := sum(at[id] != today[id] for id in at)) <= settings.max_moves and (
            rank := rank_of(facts, at, settings)
        ):
            options.append((rank[0] if stations else len(set(at.values())), moved))
    assert_best(result := solve(line, settings), min(options)[0] if options else None)
    assert not options or result.metrics["tasks_moved"] == min(options)[1]


JACKSON = simple_line(
    [6, 2, 5, 7, 1, 2, 3, 6, 5, 5, 4],
    [(1, 2), (1, 3), (1, 4), (1, 5), (2, 6), (3, 7), (4, 7), (5, 7), (6, 8), (7, 9), (8, 10), (9, 11), (10, 11)],
    cycle_time=10,
)


def test_positional_weight_step_by_step():
    steps = steps_of(JACKSON, Balance(method="positional-weight"))
    assert steps[0]["ready"] == [{"task": "1", "value": 46, "fits": True}]
    assert [(step["choice"], step["time_left"]) for step in steps[:4]] == [("1", 4), ("2", 2), ("6", 0), ("4", 3)]
    result = solve(JACKSON, Balance(method="positional-weight"))
    assert (result.status, result.objective, steps[-1]["station"]) == ("feasible", 6, 6)


def test_the_figures():
    metrics = solve(JACKSON, Balance()).metrics
    assert (metrics["stations"], metrics["theoretical_minimum"], metrics["idle_time"]) == (5, 5, 4)
    assert (metrics["efficiency"], metrics["balance_delay"]) == pytest.approx((0.92, 0.08))


def test_pins_hold():
    result = solve(JACKSON, Balance(pins="5=3"))
    assert {"task": "5", "station": 3} in result.assignments and result.status == "optimal"


def test_by_hand_names_every_breach():
    line = replace(simple_line([4, 4, 4], [(1, 2)], cycle_time=6), restrictions=[Restriction("apart", ["1", "3"])])
    result = assess(line, Balance(), {"1": 2, "2": 1, "3": 2})
    assert [row["text"] for row in result.tables["breaches"] + result.tables["overloads"]] == [
        "Task 1 (station 2) must come before task 2 (station 1).",
        "Tasks 1 and 3 must be apart, but share a station.",
        "Station 2 takes 8, 2 over the cycle.",
    ]


def test_contradicting_restrictions_are_named_and_others_are_not():
    rules = [Restriction("apart", ["9", "10"]), Restriction("together", ["1", "6"]), Restriction("apart", ["2", "6"])]
    message = solve(replace(JACKSON, restrictions=rules), Balance()).message
    assert "“tasks 1 and 6 together” and “tasks 2 and 6 apart” contradict" in message and "9" not in message


def test_restrictions_that_only_the_times_rule_out_are_named():
    rules = [Restriction("apart", ["9", "10"]), Restriction("stations", ["3"], [1])]
    result = solve(replace(JACKSON, restrictions=rules), Balance())
    assert result.message == (
        "No plan with these settings keeps the restriction “task 3 at station 1”. There is one with a cycle of 11."
    )


def test_a_cycle_and_stations_together_are_refused():
    with pytest.raises(InputError, match="not both"):
        solve(read("p9"), Balance(cycle_time=5, stations=3))
