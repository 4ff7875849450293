"""Each file in harder/ has a quirk that once got a real file misread or refused; expected.csv has its right values."""

import csv
from pathlib import Path

import pytest

from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.reading import read_sources, source_of

FOLDER = Path(__file__).parents[3] / "files" / "harder"
EXPECTED = {row["file"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines())}


def reading_of(name, corrections=None):
    return read_sources([source_of(FOLDER / name)], corrections or Corrections())


def figures(line):
    total = sum(time for task in line.tasks for time in task.times.values())
    return len(line.tasks), len(line.models), pytest.approx(total), len(line.precedence)


def expected(name):
    return tuple(float(EXPECTED[name][key]) for key in ("tasks", "models", "total_time", "arcs"))


def stations(line):
    return [task.station for task in line.tasks], list(line.station_names)


def is_the_yamazumi(line):
    adding_value = sum(task.times["Product"] for task in line.tasks if task.work_type == "value-adding")
    return stations(line) == ([1, 1, 1, 2, 2, 2, 3, 3], ["Prepare", "Fill", "Close"]) and adding_value == 88


ALSO = {
    "clock-over-24-hours.xlsx": lambda line: line.tasks[2].times == {"Petrol": 91801, "Hybrid": 91801},
    "constant-column-as-name.csv": lambda line: (line.tasks[0].id, line.tasks[0].name) == ("T1", "Open box"),
    "cycle-in-minutes-times-in-seconds.xlsx": lambda line: (line.cycle_time, line.time_unit) == (120, "s"),
    "merged-cells.xlsx": lambda line: (
        line.tasks[2].times == {"Petrol": 41, "Hybrid": 41}
        and {arc.after for arc in line.precedence if arc.before == "2"} == {"3", "4"}
    ),
    "named-stations-reordered.csv": lambda line: (
        stations(line) == ([1, 1, 2, 2, 3, 4], ["Preparation", "Filling", "Seal", "Dispatch"])
    ),
    "unit-in-header-lost.csv": lambda line: line.time_unit == "s",
    "yamazumi-station-columns.xlsx": is_the_yamazumi,
    "yamazumi-with-summary-rows.xlsx": is_the_yamazumi,
}
ASKED = "mean-and-variance-no-header.txt"


@pytest.mark.parametrize(
    "name", [name for name, row in EXPECTED.items() if row["outcome"] != "refuse" and name != ASKED]
)
def test_is_read_unaided(name):
    reading = reading_of(name)
    assert reading.line, reading.error
    assert figures(reading.line) == expected(name)
    assert name not in ALSO or ALSO[name](reading.line)


def test_a_variance_without_a_header_is_asked_about():
    (rival,) = [own for own in reading_of(ASKED).understood.rivals if "variance" in own.description]
    line = reading_of(ASKED, rival.corrections).line
    assert figures(line) == expected(ASKED) and line.tasks[0].deviation == 1.5


def test_hidden_rows_and_columns_get_a_note():
    assert "row 7 and column D are hidden" in " ".join(reading_of("hidden-row-and-column.xlsx").understood.notes)


CAUSES = {
    "empty-template-reads-setting.xlsx": ["empty task table"],
    "error-cells.xlsx": ["C3 holds the error “#VALUE!”", "D4 holds the error “#DIV/0!”", "E6 holds the error “#REF!”"],
    "formula-without-value.xlsx": ["D4 is a formula without a stored value: open the workbook in Excel and save it"],
}


@pytest.mark.parametrize("name", [name for name, row in EXPECTED.items() if row["outcome"] == "refuse"])
def test_is_refused_with_its_cause(name):
    faults = reading_of(name).error.faults
    assert all(cause in fault.text for cause, fault in zip(CAUSES[name], faults, strict=True))
