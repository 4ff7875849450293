"""The Yamazumi chart and the diagram of a long line lose nothing, and a download follows its look."""

import re

import networkx as nx
import pytest
from oracle.long_line import first_plan, long_line

from dashboard.charts import stacks
from dashboard.charts.export import Look, export
from dashboard.charts.forms import COLUMN
from dashboard.charts.precedence import diagram_of
from dashboard.charts.strips import strips
from dashboard.charts.yamazumi import yamazumi
from dashboard.workspace.new_task import with_task
from mmal_core import Balance, InputError, read
from mmal_core.files.tables import to_tables


@pytest.fixture(scope="module")
def result():
    return first_plan(long_line(), Balance)


def test_one_models_stacks_reach_its_loads(result):
    tops = {row["station"]: row["_top"] for row in stacks.stacked(result, "Van")}
    loads = {row["station"]: row["time"] for row in result.tables["loads"] if row["model"] == "Van" and row["time"]}
    assert tops == pytest.approx(loads)


def test_the_legend_gives_the_value_adding_share(result):
    first, *_ = stacks.coloured(result, stacks.stacked(result), "work_type")
    share = float(first.removeprefix("Value-adding: ").removesuffix("%"))
    assert share == pytest.approx(100 * result.metrics["value_adding_share"], abs=0.06)


def test_a_download_has_its_title_its_width_and_only_greys(result):
    svg = export(yamazumi(result), "svg", Look("Hall 3", COLUMN, grey=True)).decode()
    assert ">Hall 3<" in svg and "Lift" in svg
    assert 220 < float(re.search(r'width="([\d.]+)pt"', svg)[1]) <= 241
    assert all(colour == colour[:2] * 3 for colour in re.findall(r'="#(\w{6})"', svg))


def test_just_the_implied_arcs_are_hidden():
    graph = nx.DiGraph((arc.before, arc.after) for arc in long_line().precedence)
    shown = {(edge["before"], edge["after"]) for edge in diagram_of(long_line()).edges if not edge["implied"]}
    assert shown == set(nx.transitive_reduction(graph).edges) != set(graph.edges)


def test_strips_hold_each_task_once_and_draw_or_write_each_arc():
    diagram = diagram_of(long_line())
    parts = strips(diagram, 720, 800)
    nodes = [node for strip in parts for node in strip.nodes]
    assert sorted(node["task"] for node in nodes) == sorted(task.id for task in long_line().tasks)
    drawn = {(edge["before"], edge["after"]) for strip in parts for edge in strip.edges}
    written = {(other, node["task"]) for node in nodes for other in re.findall(r"\d+", " ".join(node["_after"]))}
    assert drawn | written == {(edge["before"], edge["after"]) for edge in diagram.edges if not edge["implied"]}


def test_a_task_is_added_after_the_chosen_one():
    tables = to_tables(read("p9"))
    changed = with_task(tables, "Polish", 2.5, after="9")
    assert changed["tasks"][-1]["id"] == "10" and "2.5" in changed["tasks"][-1].values()
    assert changed["precedence"][-1] == {"before": "9", "after": "10", "models": ""}
    with pytest.raises(InputError, match="above 0"):
        with_task(tables, "Polish", 0)
