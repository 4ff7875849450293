"""Guards that a skill matrix is read either way round and in every notation, and that nothing is guessed silently."""

import io
from dataclasses import replace

import openpyxl
import pytest

from mmal_core import InputError, Line, Model, Task, Worker
from mmal_core.files.importing.grids import grids_of
from mmal_core.problems.people.skill_matrix import find_matrix

TASKS = [Task("1", {"A": 30}, "Fit door"), Task("2", {"A": 20}, "Seal"), Task("3", {"A": 40}, "Test")]
LINE = Line([Model("A")], TASKS, time_unit="s")
GAPS = [Worker("P", cannot=["2"]), Worker("Q", cannot=["1"])]


def matrix(text, line=LINE):
    return find_matrix(grids_of("skills.csv", text.encode()), line)


@pytest.mark.parametrize(
    "text",
    [
        "Name,1,2,3\nP,x,,x\nQ,,X,✓",
        "Task\tP\tQ\nFit door\tyes\tno\nseal\t-\tyes\nTest\tyes\tyes",
        ",P,Q\n1,1,0\n2,0,1\n3,1,1",
        "Skills of shift A,,,,\n,,,,\nNo.,Name,Team,Test,Seal,Fit door\n1,P,Red,x,,x\n2,Q,Blue,x,x,\n,Total,,2,1,1",
        "No,Operation,Time (s),P,Q,Total\n1,Fit door,30,x,,1\n2,Seal,20,,x,1\n3,Test,40,x,x,2",
        "Task,Task name,P,Q\n1,Fit door,✓,\n2,Seal,,✓\n3,Test,✓,✓",
        "P,Q,Name,Task\nx,,Fit door,1\n,x,Seal,2\nx,x,Test,3",
        "Name,1,2,3\nP,1.0,,1.0\nQ,0.0,1.0,1.0",
    ],
)
def test_ticks_in_any_layout(text):
    found = matrix(text)
    assert found.kinds() == ["ticks"] and not found.notes
    assert [replace(worker, cannot=sorted(worker.cannot)) for worker in found.workers("ticks")] == GAPS


@pytest.mark.parametrize(("low", "middle", "high"), ["134", "ILO", "◔◕●"])
def test_the_user_says_which_levels_mean_can(low, middle, high):
    found = matrix(f"Name,1,2,3\nP,{high},{low},{middle}\nQ,,{middle},{high}")
    assert found.kinds()[0] == "levels" and set(found.levels()) == {low, middle, high}
    assert found.workers("levels", [middle, high]) == GAPS
    assert found.workers("levels", [high])[0].cannot == ("2", "3")


@pytest.mark.parametrize("cells", ["90%;;100%", "90;0;100", "0,9;;1"])
def test_percentages(cells):
    found = matrix(f"Name;1;2;3\nP;{cells}\nQ;{cells}")
    assert found.kinds()[0] == "percentages"
    assert found.workers("percentages")[0] == Worker("P", {"1": 0.9}, cannot=["2"])


@pytest.mark.parametrize("cells", ["33,Inf,45", "33 s,,0.75 min", "0:33,,0:45"])
def test_times_in_the_lines_unit(cells):
    found = matrix(f"Name,1,2,3\nP,{cells}\nQ,{cells}")
    assert found.kinds()[0] == "times"
    assert found.workers("times")[0] == Worker("P", times={"1": 33, "3": 45}, cannot=["2"])


def test_the_matrix_is_found_beside_a_sheet_of_tasks():
    book = openpyxl.Workbook()
    for row in [("Task", "Name", "Time"), *((task.id, task.name, 5) for task in TASKS)]:
        book.active.append(row)
    sheet = book.create_sheet("Team")
    for row in [("Name", 1, 2, 3), ("P", True, None, True), ("Q", False, True, True)]:
        sheet.append(row)
    book.save(content := io.BytesIO())
    assert find_matrix(grids_of("plant.xlsx", content.getvalue()), LINE).workers("ticks") == GAPS


def test_what_does_not_match_is_named_and_absences_stay():
    found = matrix("Task,P,Q\nFit door,x,\nSeal,,x\nPolish,x,x", replace(LINE, workers=[Worker("Q", absent=True)]))
    assert "lacks 1 task of the line (3)" in found.notes[0] and "“Polish”" in found.notes[1]
    assert [worker.absent for worker in found.workers("ticks")] == [False, True]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Weld,Paint\nP,x,x", "No row or column names the line's tasks"),
        ("Name,1,2,3\nP,x,x,x\nP,x,,x", "person “P” more than once"),
        ("Name,1,2,3\nP,90%,soon,80%", "cell C2 holds “soon”"),
        ("Name,1,2,3\nP,90%,-5%,80%", "cell C2 holds “-5%”"),
        ("Name,1,2,3\nP,90%,#REF!,80%", "C2 holds the error"),
    ],
)
def test_a_bad_matrix_names_the_cause_and_place(text, words):
    with pytest.raises(InputError, match=words):
        matrix(text).workers("percentages")


def test_a_task_under_another_name_is_found_by_its_id():
    line = replace(LINE, tasks=[*TASKS, Task("4", {"A": 10}, "Pack")])
    found = matrix("Task,Name,P,Q\n1,Hang the door,x,\n2,Seal,,x\n3,Test,x,x\n4,Pack,x,x", line)
    assert found.workers("ticks") == GAPS
    assert found.notes == ["Taken by what stands beside it: “Hang the door” for task 1."]


def test_an_empty_file_is_called_empty():
    with pytest.raises(InputError, match=r"skills\.csv is empty"):
        matrix("\n")
