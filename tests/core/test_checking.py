"""Guards `check`: a true result passes, and each edit by hand gets its sentence."""

import json
from copy import deepcopy
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle.lines import middling_line, simple_line

from dashboard.cli import main
from mmal_core import Balance, Conveyor, Floating, InputError, Smoothing, TwoSided, Walking, check, read, solve
from mmal_core.files.result_file import result_from_dict, result_to_dict

QUESTIONS = {
    "balance": Balance(),
    "floating": Floating(),
    "walking": Walking(stations=3, assignment="model"),
    "conveyor": Conveyor(assignment="unit"),
    "two-sided": TwoSided(),
    "smoothing": Smoothing(stations=3),
}


@cache
def _saved(problem):
    return result_to_dict(solve(middling_line(1, 12), replace(QUESTIONS[problem], iterations=2, time_limit=120)))


def saved(problem):
    return deepcopy(_saved(problem))


def faults(content):
    return check(result_from_dict(content))


@pytest.mark.parametrize("problem", QUESTIONS)
def test_a_true_result_passes_and_a_wrong_figure_is_named(problem):
    content = saved(problem)
    assert faults(json.loads(json.dumps(content))) == []
    true = content["metrics"]["stations"]
    content["metrics"]["stations"] += 1
    assert faults(content) == [f"The figure “stations” is given as {true + 1}, but the plan has {true}."]


@pytest.mark.parametrize("problem", QUESTIONS)
def test_a_missing_a_repeated_and_an_unknown_task(problem):
    content = saved(problem)
    first, *rest = content["assignments"]
    assert faults(content | {"assignments": rest})[0].startswith(f"Task {first['task']} has no station")
    assert "listed more than once" in faults(content | {"assignments": [first, first, *rest]})[0]
    assert "“nothing”" in faults(content | {"assignments": [first | {"task": "nothing"}, first, *rest]})[0]


@pytest.mark.parametrize("problem", QUESTIONS)
def test_a_false_objective_and_a_false_proof(problem):
    content = saved(problem)
    assert "The objective is given as 0," in faults(content | {"objective": 0, "bound": 0})[0]
    assert "does not reach" in faults(content | {"status": "optimal", "bound": 0})[0]


def test_every_broken_rule_has_its_sentence():
    content = result_to_dict(solve(simple_line([4, 4, 4, 1], [(1, 2), (3, 4)], cycle_time=6), Balance()))
    content["assignments"] = [{"task": task, "station": station} for task, station in zip("2143", (1, 2, 2, 2))]
    assert faults(content) == [
        "Task 3 must come before task 4, but station 2 lists it later.",
        "Task 1 (station 2) must come before task 2 (station 1).",
        "Station 2 takes 9, 3 over the cycle.",
    ]


def test_units_listed_with_the_stations_of_the_first_are_found_out():
    content = result_to_dict(
        solve(read("conveyor-7"), Conveyor(cycle_time=3.4, stations=7, assignment="unit", iterations=20))
    )
    first = {}
    for row in sorted(content["assignments"], key=lambda row: row["unit"]):
        row["station"] = first.setdefault((row["model"], row["task"]), row["station"])
    assert any("cannot keep up: one sequence takes" in fault and " of 17." in fault for fault in faults(content))


def test_a_table_that_disagrees_with_the_plan():
    content = saved("conveyor")
    content["tables"]["movement"][2]["work"] = 999
    assert faults(content)[0].startswith("In row 3 of the table “movement”, “work” is given as 999, but the plan has")


def test_missing_equipment_and_a_wrong_side():
    content = saved("walking")
    assert faults(content | {"equipment": []})[0].startswith("Station 1 needs")
    content = saved("two-sided")
    left = next(task["id"] for task in content["line"]["tasks"] if task.get("side") == "left")
    next(row for row in content["assignments"] if row["task"] == left)["side"] = "right"
    assert f"Task {left} must be done on the left." in faults(content)


def test_a_rebalance_that_closes_a_station_is_read_in_todays_numbers():
    line = simple_line([3, 3, 6, 6], [(1, 2), (2, 3), (3, 4)], cycle_time=6)
    line = replace(line, tasks=[replace(task, station=number) for number, task in enumerate(line.tasks, 1)])
    result = solve(line, Balance(max_moves=1))
    assert (result.objective, result.metrics["tasks_moved"], check(result)) == (3, 1, [])
    assert check(replace(result, settings=Balance(max_moves=0))) == ["The plan moves 1 task; the limit is 0."]


@settings(max_examples=150)
@given(st.sampled_from(list(QUESTIONS)), st.data())
def test_no_edit_gives_a_traceback(problem, data):
    content = saved(problem)
    tables = [content["assignments"], content["equipment"], *content["tables"].values(), [content["metrics"]]]
    row = data.draw(st.sampled_from([row for rows in [*tables, *[content["assignments"]] * 5] for row in rows]))
    junk = st.sampled_from([None, "", "x", -1, 0, 2.5, 3, 10**400, 1e999, float("nan"), True, [1], {"a": 1}])
    row[data.draw(st.sampled_from(sorted(row)))] = data.draw(junk)
    try:
        assert all(sentence.endswith(".") for sentence in faults(content))
    except InputError as error:
        assert "damaged" in str(error)


def test_the_command(tmp_path, capsys):
    file = tmp_path / "result.json"
    assert main(["solve", "p9", "--save", str(file), "--json"]) == 0
    printed = tmp_path / "printed.json"
    printed.write_text(capsys.readouterr().out, encoding="utf-16")
    assert main(["check", str(file)]) == main(["check", str(printed), "--line", "p9"]) == 0
    assert main(["check", str(printed)]) == 2 and "without its line" in capsys.readouterr().err
    file.write_text(json.dumps(json.loads(file.read_text()) | {"objective": 1, "bound": 1}))
    assert main(["check", str(file)]) == 1
    assert capsys.readouterr().out.startswith("The objective is given as 1,")
