"""A line is written in the oldest format that holds it, and the plant's keys survive every form that claims to."""

import io
import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from oracle.lines import simple_line
from oracle.plant import plant_line

from mmal_core import InputError, Task, read, write
from mmal_core.files.cells import split_pairs
from mmal_core.files.converting import losses
from mmal_core.files.json_file import from_dict, to_dict, to_json
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.files.workbook import template, to_workbook
from mmal_core.plant import Option, Order, Spacing, StationLimit, Worker

FORMAT_1 = Path(__file__).parents[2] / "dashboard" / "format-1"


def opened(line):
    return openpyxl.load_workbook(io.BytesIO(to_workbook(line)))


def test_a_line_without_a_plants_keys_is_written_as_ever():
    """A sweep knows what it has solved by a digest of this text."""
    assert to_json(read(FORMAT_1 / "line.json")) == (FORMAT_1 / "line.json").read_text(encoding="utf-8")
    stored = openpyxl.load_workbook(FORMAT_1 / "line.xlsx")
    written = opened(read(FORMAT_1 / "line.json"))
    assert [(sheet.title, *sheet.values) for sheet in written] == [(sheet.title, *sheet.values) for sheet in stored]


@pytest.mark.parametrize(
    "key",
    [
        {"tasks": [Task("1", {"A": 1}, zone="top")]},
        {"tasks": [Task("1", {"A": 1}, uses={"Strain": 1})]},
        {"tasks": [Task("1", {"A": 1}, work_type="waste")]},
        {"station_names": ["Lift"]},
        {"station_limits": [StationLimit("Strain", 0)]},
        {"options": [Option("Sunroof")]},
        {"orders": [Order("1", "A")]},
        {"spacing": [Spacing("A", 0, 1)]},
        {"workers": [Worker("W1")]},
    ],
)
def test_any_one_key_makes_format_2(key):
    line = replace(simple_line([1]), **key)
    titles, values = opened(line)["Line"].values
    assert to_dict(line)["format"] == values[titles.index("mmal format")] == 2
    assert from_dict(to_dict(line)) == from_tables(to_tables(line)) == line
    assert losses(line, ".csv") and losses(line, ".alb") and not losses(line, ".xlsx")


def test_format_1_still_passes_over_other_uses_of_the_new_keys():
    content = to_dict(template()) | {"workers": 12, "options": {"colour": "red"}, "order": 3}
    content["tasks"][0] |= {"uses": "a hammer", "zones": [1, 2]}
    assert from_dict(json.loads(json.dumps(content))) == template()


def test_a_rule_is_kept_even_if_the_file_says_format_1():
    assert from_dict(to_dict(plant_line()) | {"format": 1}) == plant_line()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("suffix", [".csv", ".alb"])
def test_the_smaller_formats_say_what_they_leave_out(suffix, tmp_path):
    with pytest.warns(match="station names, station limits, options .*orders, spacing rules and workers"):
        write(plant_line(), tmp_path / f"a{suffix}")
    assert len(read(tmp_path / f"a{suffix}").tasks) == 3


def test_a_workbooks_mistakes_are_named_by_cell(tmp_path):
    book = opened(plant_line())
    book["Orders"]["A3"] = "4711"
    book["Orders"]["B4"] = "C"
    book["Tasks"]["E2"] = "heavy"
    book["Workers"]["C2"] = "fast"
    book["Station names"]["A3"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError) as error:
        read(tmp_path / "a.xlsx")
    assert str(error.value).splitlines() == [
        "Sheet “Tasks”, row 2, column E (Uses Strain): The Strain of task 1 must be a number, not “heavy”.",
        "Sheet “Station names”, row 3, column A (Station): Station 1 is named twice.",
        "Sheet “Orders”, row 3, column A (Order): The order id 4711 is used twice.",
        "Sheet “Orders”, row 4, column B (Model): Order 4713 names the unknown model C.",
        "Sheet “Workers”, row 2, column C (Own times): “fast” should be a name, a colon and a number, "
        "as in “A: 0.5, B: 1”.",
    ]


def test_what_a_user_adds_to_a_workbook_is_used_or_noted(tmp_path):
    book = opened(template())
    book["Tasks"]["J1"] = "Uses Power"
    book["Tasks"]["J2"] = 3
    book.create_sheet("Orders").append(["Supplier", "Bolts"])
    book.save(tmp_path / "a.xlsx")
    with pytest.warns() as notes:
        line = read(tmp_path / "a.xlsx")
    assert line.tasks[0].uses == {"Power": 3} and not line.station_limits
    assert [str(note.message) for note in notes] == [
        "Sheet “Orders” is not used.",
        "Tasks use Power, which is not on the sheet Station limits, so it has no limit.",
    ]


def test_headings_capitals_and_totals_in_a_workbook_change_nothing(tmp_path):
    book = opened(plant_line())
    book["Models"].append(["Total", 4])
    book["Tasks"].append(["Sum", "", 65, 52])
    for sheet in book:
        for cell in sheet[1]:
            cell.value = cell.value.upper()
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet["A1"] = "Plant 2, week 14"
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(match="is a total"):
        assert read(tmp_path / "a.xlsx") == plant_line()


def test_a_rule_is_not_lost_with_its_header(tmp_path):
    book = opened(plant_line())
    book["Spacing"]["C1"] = "In"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match=r"Sheet “Spacing” needs a row of titles with .* and “Within”"):
        read(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("typed", "rate"),
    [
        ("30%", 0.3),
        ("0,3", 0.3),
        (0.3, 0.3),
        ("-", 0),
        ("A: 30 %, B: 1", {"A": 0.3, "B": 1}),
        ("A=0,3;B=1", {"A": 0.3, "B": 1}),
        ("A: 0,3, B: 12,5%", {"A": 0.3, "B": 0.125}),
        ("A:0.3 B:1", {"A": 0.3, "B": 1}),
    ],
)
def test_take_rates_as_people_type_them(typed, rate):
    tables = to_tables(simple_line([1]))
    tables["models"].append({"key": "b", "name": "B"})
    assert from_tables(tables | {"options": [{"name": "Bell", "take_rate": typed}]}).options[0].take_rate == rate


def test_a_comma_before_a_numbered_task_is_no_decimal_mark():
    assert split_pairs("1:41,2:30,5") == {"1": "41", "2": "30,5"}
    with pytest.raises(InputError, match="1 is given twice"):
        split_pairs("1: 4, 1: 5")
