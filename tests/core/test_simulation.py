"""The simulation agrees with closed forms, with a plain event-by-event line, and with a sequence's own figures."""

import json
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from oracle.lines import simple_line
from oracle.sequence import parallel_plan, random_day

from dashboard.cli import main
from mmal_core import Balance, InputError, Line, Model, Sequence, Task, Worker, read, simulate, solve
from mmal_core.day.flows import Paced, Unpaced
from mmal_core.day.plan import LinePlan
from mmal_core.simulation import Conditions, simulated


def stations_of(*times, **more):
    tasks = [Task(str(station), {"A": time}, station=station) for station, time in enumerate(times, 1)]
    return Line([Model("A")], tasks, **more)


@pytest.mark.parametrize("buffer", [0, 1, 4])
def test_two_exponential_stations_give_the_closed_form(buffer):
    simulation = simulate(stations_of(1, 1), flow="unpaced", spread=1, buffer=buffer, units=40_000, seed=1)
    metrics, (first, second) = simulation.metrics, simulation.tables["stations"]
    expected = (buffer + 2) / (buffer + 3)
    assert metrics["throughput"] == pytest.approx(expected, abs=0.01)
    assert (first["starved"], second["blocked"]) == pytest.approx((0, 0), abs=1e-9)
    assert (first["blocked"], second["starved"]) == pytest.approx((1 - expected, 1 - expected), abs=0.015)


def test_the_confidence_interval_holds_the_truth_about_as_often_as_it_says():
    runs = [simulate(stations_of(1, 1), flow="unpaced", spread=1, units=1000, seed=seed).metrics for seed in range(40)]
    assert sum(run["throughput_low"] < 2 / 3 < run["throughput_high"] for run in runs) >= 35
    assert all(run["throughput_high"] - run["throughput_low"] < 0.12 for run in runs)


def test_a_paced_line_without_slack_waits_for_its_slowest_operator():
    """The mean of the larger of a cycle of 1 and two exponential times."""
    simulation = simulate(stations_of(1, 1, cycle_time=1), spread=1, window=1, units=40_000)
    takt = 1 + 2 / np.e - 1 / (2 * np.e**2)
    assert simulation.metrics["throughput_low"] < 1 / takt < simulation.metrics["throughput_high"]
    assert simulation.metrics["stopped"] == pytest.approx(1 - 1 / takt, abs=0.01)
    for row in simulation.tables["stations"]:
        assert (row["stops"], row["working"], row["starved"]) == pytest.approx(
            (0.5, 1 / takt, 1 / np.e / takt), abs=0.02
        )


def paced_tick_by_tick(work, operators, cycle, windows):
    """The time at which the line has moved by each whole cycle, for whole times."""
    left = work.copy()
    entries = (np.arange(len(work))[:, None] + np.cumsum(operators) - operators) * cycle
    moved, clock, marks = 0, 0, []
    while len(marks) < len(work):
        if not ((left > 0) & (entries + windows <= moved)).any():
            if moved == (len(marks) + 1) * cycle:
                marks.append(clock)
            step = 1
        else:
            step = 0
        for station, crew in enumerate(operators):
            for lane in range(crew):
                units = [unit for unit in range(lane, len(work), crew) if left[unit, station]]
                if units and entries[units[0], station] < moved + step:
                    left[units[0], station] -= 1
        moved, clock = moved + step, clock + 1
    return marks


@pytest.mark.parametrize("seed", range(4))
def test_the_paced_recurrence_equals_a_line_moved_tick_by_tick(seed):
    rng = np.random.default_rng(seed)
    operators = rng.integers(1, 4, 3) if seed else np.ones(3, dtype=int)
    windows = 5 * operators + rng.integers(-1, 8, 3)
    work = rng.integers(1, 10, (25, 3)) * operators
    flow = Paced(operators, 5.0, windows.astype(float))
    clock = np.concatenate([flow.run(part.astype(float)).clock for part in (work[:2], work[2:11], work[11:])])
    assert clock.tolist() == paced_tick_by_tick(work, operators, 5, windows)


@pytest.mark.parametrize("seed", range(4))
def test_the_unpaced_recurrence_equals_its_definition(seed):
    rng = np.random.default_rng(seed)
    operators, buffer = rng.integers(1, 4, 4), seed % 3
    work = rng.integers(0, 10, (30, 4)) * operators
    left = {}
    for unit, station in np.ndindex(work.shape):
        begun = max(left.get((unit, station - 1), 0), left.get((unit - operators[station], station), 0))
        room = left.get((unit - buffer - operators[station + 1], station + 1), 0) if station < 3 else 0
        left[unit, station] = max(begun + work[unit, station], room, left.get((unit - 1, station), 0))
    flow = Unpaced(operators, buffer)
    clock = np.concatenate([flow.run(part.astype(float)).clock for part in (work[:1], work[1:])])
    assert clock.tolist() == [left[unit, 3] for unit in range(30)]


@pytest.mark.parametrize("operators", [[1, 1, 1], [1, 2, 1]])
def test_without_scatter_the_help_is_that_of_the_sequence(operators):
    line = replace(random_day(2, orders=30, decimals=2), cycle_time=8)
    result = solve(line, Sequence(plan=parallel_plan(line, operators), method="goal-chasing", window=1.3))
    simulation = simulate(line, result, spread=0, units=100)
    assert simulation.metrics["overload"] == pytest.approx(result.metrics["overload"]) and result.metrics["overload"]
    assert [row["overload"] for row in simulation.tables["stations"]] == pytest.approx(
        [row["overload"] for row in result.tables["stations"]]
    )
    assert simulation.metrics["output"] < 30
    at_ease = simulate(line, result, spread=0, units=100, cycle_time=18).metrics
    assert (at_ease["overload"], at_ease["stops"], at_ease["output"]) == pytest.approx((0, 0, 30))


def test_overruns_agree_with_the_sum_of_two_gamma_times():
    result = solve(simple_line([40, 50]), Balance(cycle_time=100))
    (row,) = simulate(result.line, result, spread=0.1, seed=1).tables["stations"]
    rng = np.random.default_rng(0)
    chance = (rng.gamma(100, 0.4, 400_000) + rng.gamma(100, 0.5, 400_000) > 100).mean()
    assert row["overruns_low"] < chance < row["overruns_high"] < row["overruns_low"] + 0.01
    assert row["overruns"] == pytest.approx(1 - NormalDist(90, 41**0.5).cdf(100), abs=0.01)
    assert simulate(result.line, result, spread=0.1, seed=1).tables["stations"] == [row]
    assert simulate(result.line, result, spread=0.1, seed=2).tables["stations"] != [row]
    assert simulate(result.line, result, spread=0, units=50).tables["stations"][0]["overruns"] == 0


def test_a_task_keeps_its_own_deviation():
    line = stations_of(10, 10, cycle_time=10)
    line = replace(line, tasks=[replace(line.tasks[0], deviation=0), replace(line.tasks[1], deviation=10)])
    first, second = simulate(line, spread=0.2, units=5000).tables["stations"]
    assert (first["overruns"], second["overruns"]) == (0, pytest.approx(1 / np.e, abs=0.03))


def test_two_plans_meet_the_same_random_times():
    line = replace(random_day(0), orders=())
    rows = [{"task": task.id, "station": 4 - task.station} for task in line.tasks]
    one = simulate(line, units=500).tables["stations"]
    mirrored = simulated(line, None, Conditions(units=500), LinePlan({"assignments": rows})).tables["stations"]
    assert [row["overruns"] for row in one] == [row["overruns"] for row in mirrored[::-1]] != [0, 0, 0]


def test_a_named_worker_takes_their_own_times():
    line = stations_of(10, workers=[Worker("Slow", 0.5)])
    plan = LinePlan({"assignments": [{"task": "1", "station": 1}], "stations": [{"worker": "Slow"}]})
    conditions = Conditions(flow="unpaced", spread=0, units=20)
    assert simulated(line, None, conditions, plan).metrics["throughput"] == pytest.approx(1 / 20)


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        ({"units": 1_000_001}, "1,000,000"),
        ({"flow": "fast"}, "paced, unpaced"),
        ({"spread": -1}, "negative"),
        ({"window": 0.5}, "at least 1"),
        ({"speed": 1}, "no setting speed"),
        ({"cycle_time": 0.5}, "no balance"),
    ],
)
def test_bad_conditions_are_named(conditions, words):
    with pytest.raises(InputError, match=words):
        simulate(read("p9"), **conditions)


def test_the_command_line_hands_a_plan_from_balance_to_sequence_to_simulation(tmp_path, capsys):
    def printed(*words):
        assert main([str(word) for word in words]) == 0
        return capsys.readouterr().out

    plan, day, orders = tmp_path / "plan.json", tmp_path / "day.json", tmp_path / "orders.csv"
    orders.write_text("Order,Model,Sunroof\n7,Estate,x\n8,Plug-in,\n9,Plug-in,x\n")
    plan.write_text(printed("solve", "cars-day", "--stations", 7, "--iterations", 1, "--json"))
    sequencing = "solve", "cars-day", "--problem", "sequence", "--plan", plan, "--orders", orders
    assert "Position  Order" in printed(*sequencing, "--method", "batches", "--save", day)
    plan.unlink()
    assert "keeps every rule" in printed("check", day)
    figures = json.loads(printed("simulate", "cars-day", "--plan", day, "--spread", 0, "--units", 30, "--json"))
    assert (figures["metrics"]["stations"], figures["metrics"]["planned"]) == (7, 3)
    assert figures["metrics"]["overload"] == pytest.approx(json.loads(day.read_text())["metrics"]["overload"])
    assert "units an hour" in printed("simulate", "cars-day", "--flow", "unpaced", "--buffer", 2, "--units", 500)
