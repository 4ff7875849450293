"""A newer file updates a line without losing what was done in mmal, and gets the corrections of the older one."""

import json

from dashboard.workspace.imports import Import
from dashboard.workspace.storage import Workspace
from dashboard.workspace.updating import update_of, with_record
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.reading import read_sources
from mmal_core.files.tables import from_tables, to_tables


def source(rows):
    return [("a.csv", rows.replace("|", "\n").encode())]


def line_of(rows):
    return read_sources(source(rows), Corrections()).line


def imported(rows):
    return json.loads(json.dumps(with_record(to_tables(line_of(rows)))))


def test_each_side_keeps_its_own_changes_and_the_file_wins_a_clash():
    tables = imported("Task,Time,Pred|A,5,|B,3,A|C,4,A|D,2,C")
    tables["models"][0]["name"] = "Van"
    tables["tasks"][0]["times.0"], tables["tasks"][1]["times.0"] = "6", "7"
    tables["tasks"].append({"id": "X", "times.0": "1"})
    tables["restrictions"] = [{"kind": "apart", "tasks": "A, B"}, {"kind": "apart", "tasks": "A, D"}]
    update = update_of(tables, line_of("Task,Time,Pred|A,5,|B,9,A|C,4,B|E,8,C"))
    line = from_tables(update.tables)
    assert {task.id: task.times["Van"] for task in line.tasks} == {"A": 6, "B": 9, "C": 4, "E": 8, "X": 1}
    assert {arc.before + arc.after for arc in line.precedence} == {"AB", "BC", "CE"}
    assert [rule.tasks for rule in line.restrictions] == [("A", "B")]
    removed = {change.row for change in update.changes if change.what == "removed"}
    assert removed == {"D", "A → C", "C → D", "apart A, D"}


def test_rules_stay_with_their_tasks_when_the_file_numbers_them_anew():
    tables = imported("Task,Time|Cut cloth,5|Sew hem,3|Iron hem,4")
    tables["restrictions"] = [{"kind": "together", "tasks": "2, 3"}]
    line = from_tables(update_of(tables, line_of("Task,Time|Mark cloth,2|Cut cloth,5|Sew hem,3|Iron hem,4")).tables)
    names = {task.id: task.name for task in line.tasks}
    assert len(names) == 4 and [names[id] for id in line.restrictions[0].tasks] == ["Sew hem", "Iron hem"]


def test_a_line_from_before_loses_nothing():
    tables = to_tables(line_of("Task,Time|A,5|B,3|C,4"))
    line = from_tables(update_of(tables, line_of("Task,Time|A,6|B,3|D,1")).tables)
    assert {task.id: task.times["Product"] for task in line.tasks} == {"A": 6, "B": 3, "C": 4, "D": 1}


def test_corrections_follow_a_table_that_has_moved_and_grown(tmp_path):
    workspace = Workspace(tmp_path, "key")
    first = Import(source("Task,Old time,New time|A,5,4|B,3,2|C,7,6"), workspace)
    first.correct(Corrections(range="A1:C4", columns={"B": "ignore", "C": "time"}))
    first.remember()
    newer = source("Title||Task,Old time,New time|A,5,4|B,3,2|C,7,6|D,9,8")
    assert [task.times["Product"] for task in Import(newer, workspace).reading.line.tasks] == [4, 2, 6, 8]
    assert not Import(source("Task,New time,Old time|A,5,4|B,3,2|C,7,6"), workspace).is_recalled
