"""What a plant adds to a line binds every problem: zones, take rates and orders. What is ignored is said."""

import itertools
import random
from dataclasses import replace

import pytest
from oracle.lines import middling_line, simple_line

from mmal_core import Balance, Conveyor, Floating, Line, Model, Smoothing, Task, TwoSided, Walking, check, solve
from mmal_core.blocks import zones
from mmal_core.blocks.instance import make_instance
from mmal_core.plant import Option, Order, StationLimit

QUICK = {"iterations": 1, "time_limit": 60}
EVERY_PROBLEM = [
    Balance(**QUICK),
    Floating(**QUICK),
    Walking(**QUICK),
    Walking(assignment="model", **QUICK),
    Conveyor(**QUICK),
    Conveyor(assignment="model", **QUICK),
    Conveyor(assignment="unit", **QUICK),
    TwoSided(**QUICK),
    Smoothing(**QUICK),
]


def with_zones(line, names):
    return replace(line, tasks=[replace(task, zone=name) for task, name in zip(line.tasks, names)])


@pytest.mark.parametrize("settings", EVERY_PROBLEM, ids=lambda each: each.problem + getattr(each, "assignment", ""))
def test_no_station_mixes_zones(settings):
    line = with_zones(middling_line(4, tasks=12), itertools.cycle(["front", "", "rear", "roof", "front"]))
    result = solve(line, settings)
    zone = {task.id: task.zone for task in line.tasks}
    used = {(row["station"], zone[row["task"]]) for row in result.assignments if zone[row["task"]]}
    assert result.has_plan and not check(result)
    assert len(used) == len({station for station, _ in used})


def test_zones_part_tasks_that_no_one_unit_has():
    tasks = [Task("1", {"A": 1}, zone="front"), Task("2", {"B": 1}, zone="rear")]
    result = solve(Line([Model("A"), Model("B")], tasks, cycle_time=5), Conveyor(assignment="model"))
    assert len({row["station"] for row in result.assignments}) == 2


def test_too_few_stations_for_the_zones_are_named():
    line = with_zones(simple_line([1, 1, 1], [(1, 2), (2, 3)], cycle_time=5), "aba")
    assert "one zone to a station cannot hold with only 2" in solve(line, Smoothing(stations=2)).message
    assert "2 zones (a and b)" in solve(line, Smoothing(stations=1)).message


@pytest.mark.parametrize("seed", range(20))
def test_the_pairs_left_out_are_implied(seed):
    rng = random.Random(seed)
    zone = [rng.randrange(-1, 3) for _ in range(6)]
    arcs = [pair for pair in itertools.combinations(range(6), 2) if rng.random() < 0.4]
    pairs = zones.pairs_in(zones.rival_sets(zone, arcs))
    for stations in itertools.product(range(3), repeat=6):
        if all(stations[a] <= stations[b] for a, b in arcs):
            assert any(stations[a] == stations[b] for a, b in pairs) == any(zones.mixed_stations(zone, stations))
    runs = zones.zone_runs(zone, arcs)
    assert all(runs[a] <= runs[b] for a, b in arcs) and not any(zones.mixed_stations(zone, runs))


def test_orders_give_the_demand_and_exact_take_rates():
    tasks = [Task("1", {"A": 1, "B": 1}), Task("2", {"A": 1, "B": 1}, option="Roof")]
    orders = [Order("1", "A", ["Roof"]), Order("2", "A"), Order("3", "A"), Order("4", "B")]
    line = Line([Model("A"), Model("B", 9)], tasks, cycle_time=2, options=[Option("Roof", 0.5)], orders=orders)
    instance = make_instance(line, Smoothing())
    assert (instance.counts, instance.scale, instance.times) == ([3, 1], 3, [[3, 3], [1, 0]])
    assert make_instance(line, Smoothing(mix={"A": 1, "B": 1})).times == [[2, 2], [1, 1]]


def test_a_result_names_what_it_ignores():
    line = simple_line([1, 2], cycle_time=5, station_limits=[StationLimit("Strain", [3])])
    assert "takes no account of the line's station limits" in solve(line, TwoSided()).message
