"""The commands print true answers, and refuse bad input in one sentence with status 2."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from dashboard.cli import main
from mmal_core import Worker, read, write
from mmal_core.registry import PROBLEMS

SAMPLES = Path(__file__).parents[2] / "files" / "samples"
ONE = {"format": 1, "cycle_time": 5, "models": [{"name": "A"}], "tasks": [{"id": "1", "times": {"A": 2}}]}


@pytest.fixture
def mmal(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main([str(word) for word in words]), *capsys.readouterr())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_json_stands_alone_and_text_says_the_same(mmal, problem):
    stations = ["--stations", 2] if problem in ("walking", "smoothing") else []
    write(replace(read("p9"), workers=[Worker("P"), Worker("Q", 0.8)]), "team.json")
    words = ["solve", "team.json" if problem == "people" else "p9", "--problem", problem, *stations]
    status, out, _ = mmal(*words, "--json")
    result = json.loads(out)
    assert (status, result["problem"], result["status"]) == (0, problem, "optimal")
    assert {row["task"] for row in result["assignments"]} == set("123456789")
    assert "Proved optimal" in mmal(*words)[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (ONE | {"precedence": [{"before": "1", "after": "1"}]}, "loop"),
        (ONE | {"precedence": [{"before": "1", "after": "7"}]}, "unknown task 7"),
        (ONE | {"tasks": [{"id": "1", "times": {"A": -2}}]}, "negative"),
        (ONE | {"models": [{"name": "A", "demand": 0}]}, "demand"),
        (ONE | {"format": 99}, "newer"),
        ('{"format": 1,', "line 1, column 14"),
    ],
)
def test_bad_input_gets_one_sentence(mmal, content, words):
    Path("a.json").write_text(content if isinstance(content, str) else json.dumps(content))
    status, out, error = mmal("solve", "a.json", "--json")
    assert (status, out, error.count("\n")) == (2, "", 1) and words in error


@pytest.mark.parametrize(
    "words",
    [
        "solve nowhere.csv",
        "solve p9 --cycle-time soon",
        "solve p9 --mix Z=1",
        "solve p9 --approach joint",
        "solve p9 --problem nothing",
        "solve p9 --start nowhere.json",
        "convert p9 out.doc",
        "convert p9 no/folder.json",
        "sweep p9 --vary colour=1,2 --out a.csv",
        "report --out a.pdf",
    ],
)
def test_bad_flags(mmal, words):
    status, _, error = mmal(*words.split())
    assert status == 2 and error.count("\n") == 1


def test_no_plan_is_status_1(mmal):
    status, out, _ = mmal("solve", "bmw-p41", "--problem", "floating", "--cycle-time", 30)
    assert status == 1 and "Task 8 takes 32.4 s" in out


def test_convert_prints_what_it_understood_and_takes_corrections(mmal):
    status, out, _ = mmal("convert", SAMPLES / "two-models-arc-sheet.xlsx", "a.xlsx", "--column", "Sport=ignore")
    assert status == 0 and "10 tasks, 1 model, 12 arcs; total time 420" in out
    assert len(read("a.xlsx").precedence) == 12


@pytest.mark.parametrize("saved_by", ["--save", "--json"])
def test_a_solve_ends_no_worse_than_its_start(mmal, saved_by):
    question = ["solve", "p16", "--cycle-time", 7]
    printed = mmal(*question, "--json", "--save", "start.json")[1]
    if saved_by == "--json":
        Path("start.json").write_text(printed)
    by_rule = [*question, "--method", "shortest-task", "--json"]
    alone = json.loads(mmal(*by_rule)[1])["objective"]
    started = json.loads(mmal(*by_rule, "--start", "start.json")[1])["objective"]
    assert started == json.loads(printed)["objective"] < alone
