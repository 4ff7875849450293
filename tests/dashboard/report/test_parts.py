"""A report's first page, parts, work sheets, slides and workbook say what the plan says."""

import io
import zipfile
from dataclasses import replace

import openpyxl
import pptx
import pypdf
import pytest
from oracle.lines import AWKWARD
from oracle.long_line import first_plan, long_line
from oracle.results import awkward_result

from dashboard.cli import main
from dashboard.report.files import Request, report_files, write_report
from dashboard.report.steps import plan_rows, workplaces
from dashboard.wording import findings
from mmal_core import Balance, InputError, Walking, read, solve
from mmal_core.registry import PROBLEMS


@pytest.fixture(scope="module")
def long():
    return first_plan(long_line(), Balance)


@pytest.fixture(scope="module")
def small():
    return solve(read("gearboxes"), Balance())


def made(result, suffix, *parts):
    return io.BytesIO(report_files({"Plan": result}, suffix, request=Request("Our title", parts))[suffix])


def test_page_one_is_the_summary_and_each_station_has_one_page(long):
    pages = [page.extract_text() for page in pypdf.PdfReader(made(long, ".pdf", "summary", "work-sheets")).pages]
    assert len(pages) == 1 + long.metrics["stations"]
    assert all(text in pages[0] for text in ("Our title", "How few stations", "Yamazumi", "What is and is not proved"))
    assert "Lift" in pages[1] and "Running total" in pages[1] and long.line.tasks[0].name in pages[1]


def test_a_stations_steps_add_up_to_its_load(long):
    loads = {row["station"]: row["load"] for row in long.tables["stations"]}
    assert {each.station: sum(step.mean for step in each.steps) for each in workplaces(long)} == pytest.approx(loads)
    assert {row["station"]: row["Running total (s)"] for row in plan_rows(long)} == pytest.approx(loads, abs=1e-3)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_assignment_is_a_step(problem):
    result = awkward_result(problem)
    steps = {(each.station, step.task.id) for each in workplaces(result) for step in each.steps}
    assert steps == {(row["station"], row["task"]) for row in result.assignments}
    assert len(plan_rows(result)) == len(result.assignments)


def test_the_change_against_today_and_the_gap_are_stated(small):
    line = replace(small.line, tasks=[replace(task, station=1) for task in small.line.tasks])
    moved = sum(row["station"] != 1 for row in small.assignments)
    assert (
        f"5 stations, against 1 today. It moves {moved} of 16" in findings.against_today(replace(small, line=line))[0]
    )
    assert "below 4, so at most 20%" in findings.proof(replace(small, status="feasible", bound=4))


def test_the_workbooks_loads_are_formulas_with_the_plans_values(small):
    content = made(small, ".xlsx", "details")
    formulas = openpyxl.load_workbook(content)["1 Loads"]
    values = openpyxl.load_workbook(content, data_only=True)["1 Loads"]
    assert formulas["E6"].value.startswith("=SUMIFS('1 Tasks'!")
    shown = [cell for row in values.iter_rows(6, 10, 5, 7, values_only=True) for cell in row]
    assert shown == pytest.approx([row["time"] for row in small.tables["loads"]])
    assert any(name.startswith("xl/charts/chart") for name in zipfile.ZipFile(content).namelist())


def test_a_slides_yamazumi_is_native_and_names_stay_text():
    result = awkward_result("balance")
    slides = pptx.Presentation(made(result, ".pptx", "summary")).slides
    (chart,) = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    series = list(chart.plots[0].series)
    assert sum(filter(None, (value for each in series for value in each.values))) == pytest.approx(
        sum(row["time"] for row in result.tables["task_loads"])
    )
    assert any(name in each.name for each in series for name in AWKWARD)
    data = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    assert "f" not in {cell.data_type for row in data.iter_rows() for cell in row}


def test_slides_count_whole_workers_and_draw_no_lone_bar():
    result = solve(replace(read("gearboxes"), equipment=()), Walking(iterations=1))
    slides = pptx.Presentation(made(result, ".pptx", "details")).slides
    (crews,) = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    assert crews.value_axis.major_unit == 1


def test_a_workbook_prints_each_part_of_the_diagram_on_one_page(long):
    (sheet,) = openpyxl.load_workbook(made(long, ".xlsx", "diagram")).worksheets
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    assert len(sheet.row_breaks.brk) == len(sheet._images) - 1 > 0


def test_the_command_takes_a_title_and_parts_and_prints_a_cycle_whole(tmp_path):
    out = tmp_path / "report.html"
    flags = ["--cycle-time", "5.425", "--title", "Hall 3", "--parts", "work-sheets", "--out", str(out)]
    assert main(["report", "p9", "--problem", "balance", *flags]) == 0
    html = out.read_text("utf-8")
    assert "<h1>Hall 3</h1>" in html and "5.425" in html and "Appendix" not in html and "<img" not in html


def test_an_unknown_part_is_refused(small, tmp_path):
    with pytest.raises(InputError, match="no part “sumary”"):
        write_report({"Plan": small}, tmp_path / "report.pdf", parts=["sumary"])
