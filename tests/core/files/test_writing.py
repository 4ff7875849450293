"""A file is written whole or not at all, and one that another program holds open costs no work."""

from pathlib import Path

import pytest

from mmal_core import InputError
from mmal_core.files import writing
from mmal_core.files.writing import write_bytes


@pytest.fixture
def plan(tmp_path):
    (file := tmp_path / "plan.xlsx").write_bytes(b"old")
    return file


def refuse(monkeypatch, file, times):
    """As Windows does while a program has the file open."""
    refusals, replace = [PermissionError(13, "Access is denied")] * times, Path.replace

    def refusing(draft, target):
        if target == file and refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(writing, "_PAUSES", (0, 0, 0))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_short_hold_is_waited_out(plan, monkeypatch, caplog):
    refuse(monkeypatch, plan, times=3)
    assert write_bytes(plan, b"new") == plan
    assert contents(plan.parent) == {"plan.xlsx": b"new"} and not caplog.messages


def test_a_long_hold_leads_to_a_free_name_and_a_word_on_it(plan, monkeypatch, caplog):
    plan.with_name("plan (2).xlsx").write_bytes(b"the user's")
    refuse(monkeypatch, plan, times=100)
    assert write_bytes(plan, b"new").name == "plan (3).xlsx"
    assert contents(plan.parent) == {"plan.xlsx": b"old", "plan (2).xlsx": b"the user's", "plan (3).xlsx": b"new"}
    assert "open in another program" in caplog.text and "plan (3).xlsx" in caplog.text


@pytest.mark.parametrize("name", ["missing/plan.xlsx", "plan.xlsx/plan.xlsx", "."])
def test_a_place_that_takes_no_file_is_an_error(plan, name):
    with pytest.raises(InputError, match="Cannot write"):
        write_bytes(plan.parent / name, b"new")
    assert contents(plan.parent) == {"plan.xlsx": b"old"}
