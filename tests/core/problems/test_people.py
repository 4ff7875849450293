"""Guards who works where: equal to brute force under every rule, true rows, and dead ends that name their cause."""

import random
import time
from dataclasses import replace
from functools import partial
from threading import Event

import pytest
from oracle import people as oracle
from oracle.lines import assert_best, middling_line, random_line, simple_line, with_decimals
from oracle.people import with_team

from mmal_core import (
    InputError,
    Line,
    Model,
    Option,
    People,
    Restriction,
    StationLimit,
    Task,
    Worker,
    check,
    solve,
)
from mmal_core.engine.run import Run
from mmal_core.errors import Impossible
from mmal_core.pooling import pooled
from mmal_core.problems.people.beam import Beam, Style
from mmal_core.problems.people.case import Case
from mmal_core.problems.people.evaluate import evaluate


def small_line(seed):
    line = random_line(seed, tasks=6, loops=seed % 7 == 0)
    return with_team(line, seed, people=2 + (seed % 5 > 0), plant=seed % 2 == 1)


def with_today(line, seed, stations):
    rng = random.Random(seed)
    last = len(line.tasks) - 1
    places = {f"t{n}": rng.choice([1 + n * (stations - 1) // last] * 5 + [None, 1]) for n in range(last)}
    return replace(line, tasks=[replace(task, station=places.get(task.id, stations)) for task in line.tasks])


def assert_as_brute_force(line, settings):
    result = solve(line, replace(settings, time_limit=120))
    assert_best(result, oracle.best(line, settings))
    if result.has_plan:
        oracle.judge(result)
        assert check(result) == []


@pytest.mark.parametrize("seed", range(24))
def test_equal_to_brute_force(seed):
    assert_as_brute_force(small_line(seed), People(method="mip" if seed % 3 == 1 else "auto"))


@pytest.mark.parametrize("seed", range(100, 160))
def test_a_beam_from_either_end_finds_the_best_cycle_and_rules_out_less(seed):
    line = small_line(seed)
    best = oracle.best(line, People())
    try:
        case = Case(line, People())
    except Impossible:
        assert best is None
        return
    run = Run(partial(evaluate, case), People(), time.time() + 600)
    cycle = case.staffing.longest_cycle + 1 if best is None else int(best / case.times.tick)
    for backward in (False, True):
        search = partial(Beam(case.staffing).search, run, width=500, style=Style(backward=backward))
        assert search(cycle - 1) == "none exists"
        if best is not None:
            assert case.bound <= cycle == evaluate(case, case.by_task(search(cycle))).score


@pytest.mark.parametrize("seed", range(12))
def test_a_limit_on_moves_also_when_a_station_must_close(seed):
    line = with_today(small_line(seed), seed, stations=3 + seed % 2)
    assert_as_brute_force(line, People(max_moves=1 + seed % 3, method="mip" if seed % 4 == 3 else "auto"))


@pytest.mark.parametrize("seed", range(12))
def test_the_best_trainings(seed):
    """With an iteration budget the branching runs without the model."""
    line = with_team(random_line(seed, tasks=6, restricted=False), seed, unable=0.55, plant=seed % 4 == 0)
    how = [{"iterations": 50}, {"iterations": 50}, {"method": "mip"}, {}][seed // 3]
    assert_as_brute_force(line, People(trainings=1 + seed % 2, **how))


@pytest.mark.parametrize("seed", range(4))
def test_long_decimals_and_many_efficiencies(seed):
    line = with_team(with_decimals(random_line(seed, tasks=6, restricted=False), seed), seed, unable=0.1)
    rng = random.Random(seed)
    workers = [replace(worker, efficiency=round(rng.uniform(0.6, 1.3), 7)) for worker in line.workers]
    assert_as_brute_force(replace(line, workers=workers), People())


@pytest.mark.parametrize("seed", range(4))
def test_published_rows_of_middling_lines(seed):
    line = with_team(middling_line(seed, 14 + 3 * seed), seed, people=7, unable=0.15, plant=seed % 2 == 1)
    result = solve(line, People(iterations=1, time_limit=120))
    oracle.judge(result)
    assert check(result) == []
    assert result.bound <= result.objective


def test_a_large_team_gets_a_plan_without_any_kernel():
    rng = random.Random(1)
    arcs = [(before, before + rng.randint(1, 9)) for before in range(1, 291)]
    line = with_team(simple_line([rng.randint(5, 40) for _ in range(300)], arcs), 1, people=60)
    stop = Event()
    result = solve(line, People(time_limit=120), on_update=lambda best: best.has_plan and stop.set(), stop=stop)
    assert result.has_plan and check(result) == []


def test_an_own_time_counts_for_the_units_that_need_the_task():
    tasks = [Task("1", {"A": 10}, option="Roof"), Task("2", {"A": 8, "B": 4})]
    team = [Worker("W", 0.8, {"1": 30})]
    line = Line([Model("A", 1), Model("B", 3)], tasks, options=[Option("Roof", 0.5)], workers=team)
    result = solve(line, People(time_limit=120))
    assert result.objective == 30 * 0.5 / 4 + 5 / 0.8
    assert [row["time"] for row in result.tables["loads"]] == [25, 5]


def test_people_beyond_the_tasks_get_empty_stations():
    result = solve(simple_line([4], workers=[Worker("Slow", 0.5), Worker("Quick", 2)]), People(time_limit=120))
    assert {row["worker"]: row["load"] for row in result.tables["stations"]} == {"Quick": 2, "Slow": 0}


def test_the_others_keep_their_tasks_when_a_station_closes():
    tasks = [Task(id, {"A": time}, station=int(id)) for id, time in zip("1234", (1, 2, 5, 5))]
    team = [Worker(name, absent=name == "P") for name in "PQRS"]
    result = solve(Line([Model("A")], tasks, workers=team), People(max_moves=1, time_limit=120))
    assert (result.objective, result.metrics["tasks_moved"]) == (5, 1)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"workers": [Worker("P", cannot=["2"]), Worker("Q", absent=True)]}, "can do task 2; Q could, but is absent"),
        ({"workers": [Worker("P", cannot=["2"])]}, "Nobody can do task 2"),
        ({"workers": [Worker("P", absent=True)]}, "Everybody is absent"),
        ({"workers": [Worker("P", cannot=["2"]), Worker("Q", cannot=["1", "3"])]}, "in the order of the arcs"),
        (
            {
                "workers": [Worker("P", cannot=["2"]), Worker("Q", cannot=["1"])],
                "restrictions": [Restriction("together", ["1", "2"])],
            },
            "nobody present can do them all",
        ),
    ],
)
def test_a_dead_end_names_its_cause(more, words):
    result = solve(simple_line([1, 2, 3], [(1, 2), (2, 3)], **more), People(time_limit=120))
    assert result.status == "infeasible" and words in result.message


def test_too_few_people_for_a_station_limit():
    tasks = [Task(id, {"A": 1}, uses={"Strain": 3}) for id in "123"]
    line = Line([Model("A")], tasks, station_limits=[StationLimit("Strain", [4])], workers=[Worker("P"), Worker("Q")])
    assert "use 9 of Strain" in solve(line, People(time_limit=120)).message


def test_a_line_without_workers_is_refused():
    with pytest.raises(InputError, match="no workers"):
        solve(simple_line([1, 2]), People(time_limit=120))


@pytest.fixture(scope="module")
def pair():
    line = simple_line([4, 6], [(1, 2)], workers=[Worker("P", cannot=["1"]), Worker("Q"), Worker("R", absent=True)])
    return solve(line, People(time_limit=120))


@pytest.mark.parametrize(
    ("names", "words"), [("PQ", "P cannot do task 1"), ("QQ", "more than one station"), ("QR", "“R”, who is none")]
)
def test_check_finds_the_wrong_person(pair, names, words):
    rows = [row | {"worker": name} for row, name in zip(pair.tables["stations"], names)]
    assert words in " ".join(check(replace(pair, tables=pair.tables | {"stations": rows})))


def test_yesterdays_plan_is_a_start_after_an_absence(pair):
    line = replace(pair.line, workers=[replace(worker, absent=worker.name == "Q") for worker in pair.line.workers])
    result = solve(line, People(time_limit=120), start=pair)
    assert [row["worker"] for row in result.tables["stations"]] == ["R", "P"]


def test_a_bound_without_trainings_says_nothing_of_a_plan_with_them(pair):
    open_question = replace(pair, settings=People(trainings=1), status="feasible", bound=5)
    assert pooled([pair, open_question])[1].bound == 5
