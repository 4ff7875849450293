"""Edits carry into a plant's tables, a stored line has the oldest format that holds it, and format 2 keeps opening."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from oracle.plant import plant_line

from dashboard.workspace import edits
from dashboard.workspace.archive import import_workspace, scenarios_in, stored_scenarios
from dashboard.workspace.document import Document
from dashboard.workspace.storage import LINE, Workspace
from mmal_core import read
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.files.workbook import template
from mmal_core.plant import Option, Order, Spacing, Worker

TESTS = Path(__file__).parents[1]


def with_cell(tables, table, row, column, text):
    rows = list(tables[table])
    rows[row] = rows[row] | {column: text}
    return edits.with_rows(tables, table, rows)


def without_first(table):
    tables = to_tables(plant_line())
    return from_tables(edits.with_rows(tables, table, tables[table][1:]))


def test_new_names_reach_every_mention():
    tables = to_tables(plant_line())
    tables = with_cell(tables, "tasks", 0, "id", "1: a, b")
    tables = with_cell(tables, "tasks", 1, "id", "Two")
    tables = with_cell(tables, "models", 1, "name", "Van")
    tables = with_cell(tables, "options", 0, "name", "Glass roof")
    tables = with_cell(tables, "station_limits", 0, "name", "Effort")
    line = from_tables(tables)
    assert line.workers[0] == Worker("W1", 0.9, {"1: a, b": 41}, ["Two"])
    assert line.workers[1].efficiency == {"1: a, b": 1.2, "3": 0.5}
    assert line.options[0] == Option("Glass roof", {"A": 0.3, "Van": 1})
    assert line.orders[2] == Order("4713", "Van", ["Glass roof"])
    assert [rule.of for rule in line.spacing] == ["Glass roof", "Van"]
    assert (line.tasks[1].option, line.tasks[1].uses) == ("Glass roof", {"Effort": 2, "Shelf": 1.5})


def test_a_deleted_task_leaves_the_workers():
    assert without_first("tasks").workers == (Worker("W1", 0.9, cannot=["2"]), Worker("W2", {"3": 0.5}, absent=True))


def test_a_deleted_model_takes_its_orders_and_rates_along():
    line = without_first("models")
    assert [order.id for order in line.orders] == ["4713"] and line.options[0].take_rate == {"B": 1}


def test_a_deleted_option_leaves_its_tasks_and_orders():
    line = without_first("options")
    assert [task.option for task in line.tasks] == ["", "", "Tow bar"]
    assert [order.options for order in line.orders] == [("Tow bar",), (), ()]
    assert line.spacing == (Spacing("B", 1, 2),)


def test_a_deleted_limit_takes_its_column_along():
    assert [task.uses for task in without_first("station_limits").tasks] == [{}, {"Shelf": 1.5}, {}]


def test_a_stored_line_is_format_2_only_while_it_holds_a_plants_key():
    document = Document.of(template())
    document.change(document.tables | {"workers": [{"absent": False}]})
    stored = json.loads((TESTS / "format-1" / "workspace.json").read_text())["lines"][0]["body"]
    assert document.body() == stored
    document.change(document.tables | {"orders": [{"id": "1", "model": "Unknown"}]})
    assert document.faults and document.body()["format"] == 2
    assert Document.from_body(document.body()).tables["orders"] == document.tables["orders"]


def test_format_2_opens(tmp_path):
    """These files are what users have. They must never be written anew."""
    stored = TESTS / "format-2"
    line = plant_line()
    assert read(stored / "line.json") == read(stored / "line.xlsx") == line
    with closing(sqlite3.connect(tmp_path / "workspaces.sqlite")) as database:
        database.executescript((stored / "store.sql").read_text())
    import_workspace(imported := Workspace(tmp_path, "other"), (stored / "workspace.json").read_bytes())
    for workspace in (Workspace(tmp_path, "personal"), imported):
        _, body = workspace.load(LINE, workspace.entries(LINE)[0].id)
        document = Document.from_body(body)
        assert document.line == line and not document.faults
        assert [result.line for result in stored_scenarios(workspace).values()] == [line]
    assert scenarios_in("result.json", (stored / "result.json").read_bytes())["result"].line == line
