"""Editing, storing, and opening what an earlier release stored."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from dashboard.workspace import archive, edits
from dashboard.workspace.archive import export_workspace, import_workspace, scenarios_in, stored_scenarios
from dashboard.workspace.document import Document
from dashboard.workspace.storage import LINE, SCENARIO, StorageError, Workspace
from mmal_core import Floating, InputError, read, solve, sweep
from mmal_core.files.result_file import result_to_dict
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.files.workbook import template

STORED = Path(__file__).parents[1] / "format-1"


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path, "one")


def reopened(workspace, id):
    entry, body = workspace.load(LINE, id)
    return Document.from_body(body, entry)


def with_cell(tables, table, row, column, text):
    rows = [own | {column: text} if number == row else own for number, own in enumerate(tables[table])]
    return edits.with_rows(tables, table, rows)


def test_renaming_and_deleting_reach_whatever_names_the_task_or_model():
    tables = with_cell(with_cell(to_tables(template()), "tasks", 1, "id", "H"), "models", 0, "name", "Diesel")
    line = from_tables(tables)
    assert [(arc.before, arc.after) for arc in line.precedence] == [("1", "H"), ("H", "3"), ("3", "4")]
    assert line.equipment[0].tasks == ("H", "3") and line.tasks[0].times == {"Diesel": 30, "Hybrid": 30}
    line = from_tables(edits.with_rows(tables, "tasks", tables["tasks"][1:]))
    assert len(line.precedence) == 2 and not line.restrictions


def test_an_arc_deleted_for_one_model_stays_for_the_others():
    line = from_tables(edits.without_arc(to_tables(template()), "1", "2", "Hybrid"))
    assert line.precedence[0].models == ("Petrol",)
    with pytest.raises(edits.LoopRefused, match="1 → 2 → 3 → 4 → 1"):
        edits.with_arc(to_tables(template()), "4", "1")


def test_a_block_pasted_into_one_cell_spreads():
    rows = edits.spilled([{"a": "keep", "b": "1\t2\n3\t4"}], ["a", "b", "c"])
    assert rows == [{"a": "keep", "b": "1", "c": "2"}, {"b": "3", "c": "4"}]


def test_a_mistake_is_stored_beside_the_last_valid_line(workspace):
    document = Document.of(template())
    document.change(with_cell(document.tables, "tasks", 0, "times.0", "soon"))
    document.save(workspace)
    again = reopened(workspace, document.id)
    assert again.line == template() and "soon" in again.faults[0].text
    document.undo()
    assert not document.faults


def test_the_second_tab_to_save_gets_a_copy(workspace):
    first = Document.of(template())
    first.save(workspace)
    second = reopened(workspace, first.id)
    for document, time in ((first, "1"), (second, "2")):
        document.change(with_cell(document.tables, "tasks", 0, "times.0", time))
        notice = document.save(workspace)
    assert "Both versions" in notice
    assert [reopened(workspace, e.id).line.tasks[0].times["Petrol"] for e in workspace.entries(LINE)] == [1, 2]


def test_a_workspace_is_private_and_travels_in_one_file(workspace, tmp_path):
    Document.of(template()).save(workspace)
    workspace.put(SCENARIO, "Base", result_to_dict(result := solve(read("p9"), Floating())))
    other = Workspace(tmp_path, "two")
    assert other.entries(LINE) == [] and other.load(LINE, workspace.entries(LINE)[0].id) is None
    assert import_workspace(other, export_workspace(workspace)) == "Added 1 line and 1 scenario."
    assert import_workspace(other, export_workspace(workspace)) == "Added 0 lines and 0 scenarios."
    assert stored_scenarios(other)["Base"].to_dict() == result.to_dict()


def test_a_workspace_too_large_for_one_file_travels_in_parts(workspace, tmp_path, monkeypatch):
    for name in ("p9", "p16", "bmw-p41"):
        Document.of(read(name)).save(workspace)
    workspace.put(SCENARIO, "Base", result_to_dict(solve(read("p9"), Floating())))
    monkeypatch.setattr(archive, "PART_BYTES", sum(list(workspace.sizes(LINE).values())[:2]))
    parts, other = archive.parts_of(workspace), Workspace(tmp_path, "two")
    assert [len(part) for part in parts[:2]] == [2, 1]
    for part in range(len(parts)):
        import_workspace(other, export_workspace(workspace, part))
    assert export_workspace(other) == export_workspace(workspace)


def test_an_export_larger_than_any_line_file_is_read_from_disk(tmp_path):
    (backup := tmp_path / "backup.json").write_bytes((STORED / "workspace.json").read_bytes() + b" " * 21 * 2**20)
    assert len(archive.scenarios_at(backup)) == 6


def test_an_export_saved_again_by_an_editor_keeps_its_names_or_is_refused(workspace):
    content = json.loads((STORED / "workspace.json").read_text())
    content["lines"][0]["name"] = "Türen"
    text = json.dumps(content, ensure_ascii=False)
    with pytest.raises(InputError, match="UTF-8"):
        import_workspace(workspace, text.encode("cp1252", "replace"))
    import_workspace(workspace, text.encode("utf-16"))
    assert workspace.entries(LINE)[0].name == "Türen"


def test_a_damaged_export_adds_nothing(workspace):
    content = json.loads((STORED / "workspace.json").read_text())
    del content["scenarios"][0]["body"]["metrics"]
    with pytest.raises(InputError, match="damaged"):
        import_workspace(workspace, json.dumps(content).encode())
    assert workspace.entries(LINE) == []


def test_a_newer_or_broken_store_is_left_alone(workspace):
    with closing(sqlite3.connect(workspace.file)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(StorageError, match="newer"):
        workspace.entries(LINE)
    workspace.file.write_text("no database" * 20)
    (document := Document.of(template())).save(workspace)
    assert "cannot be used" in document.unsaved and workspace.file.read_text() == "no database" * 20


def test_format_1_opens(tmp_path):
    """These files are what users have. They must never be written anew."""
    line = read(STORED / "line.json")
    assert (line.summary(), line.equipment[0].cost, line.tasks[1].side) == ("4 tasks, 2 models, 3 arcs", (150,), "left")
    assert read(STORED / "line.xlsx") == line
    with closing(sqlite3.connect(tmp_path / "workspaces.sqlite")) as database:
        database.executescript((STORED / "store.sql").read_text())
    import_workspace(imported := Workspace(tmp_path, "other"), (STORED / "workspace.json").read_bytes())
    for workspace in (Workspace(tmp_path, "personal"), imported):
        assert reopened(workspace, workspace.entries(LINE)[0].id).line == line
        assert [own.status for own in stored_scenarios(workspace).values()] == ["optimal"] * 6
    assert scenarios_in("result.json", (STORED / "result.json").read_bytes())["result"].line == line
    (out := tmp_path / "sweep.csv").write_bytes((STORED / "sweep.csv").read_bytes())
    assert list(sweep(line, Floating(), {"cycle_time": [60, 70]}, out=out)["seconds"]) == [99, 99]
