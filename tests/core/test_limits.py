"""Input beyond a limit is refused by its size alone, before its parts are built, in every form that it can take."""

from dataclasses import replace

import pytest
from oracle.lines import simple_line

from mmal_core import Arc, Equipment, InputError, Line, Model, Restriction, Task
from mmal_core.files.columns import TITLES
from mmal_core.files.importing.grids import Grid
from mmal_core.files.json_file import from_dict, to_dict
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.files.workbook import from_workbook
from mmal_core.precedence import model_arcs

SMALL = simple_line([1, 2])
MOST_ROWS = {
    "precedence": 200_000,
    "equipment": 1_000,
    "restrictions": 20_000,
    "station_names": 1_000,
    "station_limits": 20,
    "options": 200,
    "orders": 20_000,
    "spacing": 200,
    "workers": 200,
}


def refusal(make, *arguments, **keywords):
    with pytest.raises(InputError) as error:
        make(*arguments, **keywords)
    return str(error.value)


@pytest.mark.parametrize(("table", "most"), MOST_ROWS.items())
def test_too_many_rows_in_python_and_json(table, most):
    """The rows are nonsense, which would be the complaint if any had been looked at."""
    rows = [[]] * (most + 1)
    sentence = refusal(replace, SMALL, **{table: rows})
    assert sentence.startswith(f"The line has {most + 1:,} ") and sentence.endswith(f"; the limit is {most:,}.")
    assert refusal(from_dict, to_dict(SMALL) | {"format": 2, table: rows}) == sentence


def test_too_many_arcs_in_the_editor_and_a_workbook():
    sentence = "The line has 200,001 arcs; the limit is 200,000."
    assert refusal(from_tables, to_tables(SMALL) | {"precedence": [{"before": "?"}] * 200_001}) == sentence
    sheets = [
        Grid("Line", [["mmal format"], [1]]),
        Grid(TITLES["precedence"], [["Before", "After"], *[["?"]] * 200_001]),
    ]
    assert refusal(from_workbook, sheets, []) == sentence


def test_too_many_station_limits_in_the_editor():
    rows = [{"key": str(n), "name": f"Use {n}", "limit": "1"} for n in range(21)]
    assert "the limit is 20." in refusal(from_tables, to_tables(SMALL) | {"station_limits": rows})


IDS = [str(number) for number in range(1001)]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"restrictions": [Restriction("apart", IDS[:633])]}, "200,028 pairs of tasks that must be apart"),
        ({"restrictions": [Restriction("together", IDS)] * 200}, "200,200 mentions of tasks in its restrictions"),
        ({"restrictions": [Restriction("stations", IDS, range(1, 1001))]}, "1,001,000 pairs of a task and an allowed"),
        ({"equipment": [Equipment("Lifter", IDS)] * 500}, "500,500 mentions of tasks in its equipment"),
        ({"models": [Model("A")] * 50, "precedence": [Arc("1", "2")] * 40_001}, "2,000,050 arcs when each model's"),
        ({"tasks": [Task(id, {"A": 1}, zone=id) for id in IDS]}, "1,001 zones"),
        ({"tasks": [Task("1", {"A": 1}, uses=dict.fromkeys(IDS[:51], 1))]}, "51 kinds of things"),
    ],
)
def test_what_few_rows_imply(parts, words):
    assert words in refusal(replace, SMALL, **parts)


def test_arcs_that_bridge_a_skipped_task_count():
    """Model B skips the one task between two groups of 500, so that 1,000 arcs stand for 250,000."""
    tasks = [Task("0", {"A": 1}), *(Task(id, {"A": 1, "B": 1}) for id in IDS[1:])]
    arcs = [*(Arc(id, "0") for id in IDS[1:501]), *(Arc("0", id) for id in IDS[501:])]
    line = Line([Model("A"), Model("B")], tasks, arcs)
    assert len(model_arcs(line, ["A"])[0]) == 1000
    assert "Model B has 250,000 arcs" in refusal(model_arcs, line, ["A", "B"])


def test_long_texts_and_lists():
    assert "has 1,001 characters; the limit is 1,000." in refusal(Task, "x" * 1001, {})
    sentence = refusal(Task, "1", {}, "x" * 100_001)
    assert "the limit is 100,000." in sentence and len(sentence) < 200
    assert "given for 1,001 stations" in refusal(Equipment, "Lifter", [], [1] * 1001)
