"""No text in an exported chart overlaps, is clipped or prints under 7 pt, on a long line and on the examples."""

from dataclasses import replace

import pytest
from oracle.lettering import text_faults
from oracle.long_line import first_plan, long_line
from oracle.pages import answered, at_rest, charts_by_view, opened, stored

from dashboard.charts.export import Look, drawings, size_of
from dashboard.charts.forms import COLUMN, PAGE, SIZES
from dashboard.charts.gallery import diagram_chart, plan_makers
from dashboard.charts.yamazumi import yamazumi
from dashboard.server import deployment
from dashboard.widgets.answer import broker
from dashboard.workspace.document import Document
from mmal_core import Balance, Conveyor, Floating, Smoothing, StationLimit, TwoSided, Walking, Worker, read

PLANS = [
    ("long", Floating, {}),
    ("long", Conveyor, {}),
    ("long", TwoSided, {}),
    ("long", Smoothing, {"stations": 16}),
    ("long", Walking, {"stations": 10}),
    ("gearboxes", Balance, {}),
    ("bmw-p41", Floating, {}),
    ("conveyor-7", Conveyor, {}),
    ("p16", TwoSided, {}),
    ("truck-cabs", Walking, {"stations": 3}),
]


@pytest.fixture(scope="module")
def page(browser):
    return browser.new_page()


def assert_readable(page, chart, size):
    for svg in drawings(chart, Look(size=size)):
        assert text_faults(page, svg) == []
        assert size_of(svg)[0] <= size.width
        assert size_of(svg)[1] <= PAGE.height


def test_the_check_finds_each_kind_of_fault(page):
    texts = [(10, 12, "one"), (14, 12, "two"), (90, 12, "beyond"), (50, 8, "a")]
    marks = "".join(f'<text x="{x}" y="20" font-size="{size}px">{text}</text>' for x, size, text in texts)
    faults = text_faults(page, f'<svg width="100" height="40">{marks}</svg>')
    assert faults == ["overlap: one | two", "clipped: beyond", "too small: a"]


def test_the_balance_of_a_long_line_in_every_size(page):
    result = first_plan(long_line(), Balance)
    for size in SIZES.values():
        assert_readable(page, yamazumi(result), size)
    assert_readable(page, yamazumi(result, model="Van", colour_by="work_type"), COLUMN)
    assert_readable(page, diagram_chart(result), PAGE)


@pytest.mark.parametrize(("name", "kind", "settings"), PLANS)
def test_every_chart_of_a_plan(page, name, kind, settings):
    result = first_plan(long_line() if name == "long" else read(name), kind, **settings)
    for make in plan_makers(result).values():
        assert_readable(page, make(), PAGE)
    if name != "long":
        assert_readable(page, diagram_chart(result), PAGE)


def long_line_with_rules():
    line = long_line()
    tasks = [replace(task, uses={"Strain": number % 5}) for number, task in enumerate(line.tasks)]
    team = [Worker(f"Operator {number} of the late shift", 0.8 + number / 50) for number in range(1, 19)]
    return replace(line, tasks=tasks, station_limits=[StationLimit("Strain", [30])], workers=team)


@pytest.mark.parametrize(
    ("path", "line", "parameters", "least"),
    [
        ("overview", "p9", {}, 1),
        ("sweep", "p9", {}, 3),
        ("phev-workers", "p9", {}, 5),
        ("task-assignment", "p9", {}, 6),
        ("balance", "sewing", {"max-parallel": "3"}, 4),
        ("people", "sewing", {}, 2),
        ("day", "cars-day", {}, 8),
        ("balance", "long", {"shape": "u"}, 6),
        ("people", "long", {}, 2),
        ("day", "long", {}, 6),
    ],
)
def test_every_chart_of_a_page(page, monkeypatch, path, line, parameters, least):
    """Those of all its views. On the long line, side charts are taken with the points that they have at once."""
    monkeypatch.setenv(deployment.MAX_SECONDS, "3")
    is_long = line == "long"
    app = opened(path, line=stored(Document.of(long_line_with_rules())) if is_long else line, **parameters)
    charts = [chart for _, chart in charts_by_view(app, path, answered if is_long else at_rest)]
    broker().keep_only(app.session_state["visit"].id, ())
    assert len(charts) >= least
    for chart in charts:
        assert_readable(page, chart, PAGE)
