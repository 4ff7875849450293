"""Every view of every page, on every example and on awkward lines."""

import time

import pytest
from oracle.lines import awkward_line, random_line, simple_line
from oracle.pages import answered, opened, stored

from dashboard.registry import PRESENTERS
from dashboard.server import deployment
from dashboard.sitemap import PAGES
from dashboard.widgets import answer
from dashboard.widgets.answer import broker
from dashboard.workspace.document import Document, blank_tables, examples
from mmal_core import Floating, generate, read, sweep

LINES = {
    "one task": simple_line([3]),
    "300 tasks": generate(300, 3, 20, instance_class=8),
    "awkward names": awkward_line(),
    "restricted": random_line(4, tasks=7, restricted=True, equipment=2),
}


@pytest.fixture(autouse=True, scope="module")
def warm_workers():
    sweep(read("p48"), Floating(cycle_time=14, method="mip", time_limit=3), {"seed": [0, 1]})


@pytest.fixture(autouse=True)
def short_solves(monkeypatch):
    monkeypatch.setenv(deployment.MAX_SECONDS, "1")
    yield
    for visitor in list(broker()._held):
        broker().keep_only(visitor, ())


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("line", [*examples(), *LINES])
def test_no_page_fails(line, page, monkeypatch):
    monkeypatch.setenv(deployment.MAX_SECONDS, "3" if line == "300 tasks" else "1")
    app = opened(page, line=stored(Document.of(LINES[line])) if line in LINES else line)
    if PAGES[page].problem and line not in ("restricted", "sewing"):
        assert app.subheader and not app.error
    views = [own for own in app.get("button_group") if own.key == f"{page}_view_segmented_control"]
    for title in views[0].options[1:] if views and line in (*LINES, "gearboxes") else ():
        app.session_state["visit"].set("view", title.lower().replace(" ", "-"))
        answered(app)


@pytest.mark.parametrize("page", PAGES)
def test_a_blank_line_and_nonsense_in_the_address(page):
    assert opened(page, line=stored(Document(blank_tables()))).title
    names = "cycle-time phev-share mix stations weights pins view method speed step unit time-limit seed vary1 figure"
    for nonsense in ("-1", "nan", "x=y", "1e99", "0"):
        assert opened(page, line="p9", **dict.fromkeys(names.split(), nonsense)).title


@pytest.mark.parametrize(
    ("page", "parameters", "words"),
    [
        ("balance", {"line": "bmw-p41", "cycle-time": "30"}, "Task 8 takes 32.4 s"),
        ("smoothing", {"line": "p9", "weights": "0,0,0"}, "all zero"),
        ("smoothing", {"line": "p9", "stations": "12"}, "tasks"),
        ("task-assignment", {"line": "gearboxes", "stations": "1"}, "at least"),
        ("sweep", {"line": "p9", "cycle-time-values": "9:1:1"}, "no range"),
    ],
)
def test_bad_settings_get_a_sentence(page, parameters, words):
    app = opened(page, **parameters)
    assert words in app.error[0].value


@pytest.mark.parametrize("lesson", PRESENTERS)
def test_each_lesson_computes_its_answer(lesson, monkeypatch):
    monkeypatch.setenv(deployment.MAX_SECONDS, "3")
    app = opened("learn", view="lessons", lesson=lesson)
    assert not app.success
    app.toggle[0].set_value(True)
    assert any(character.isdigit() for character in answered(app).success[0].value)


def test_today_is_compared_with_the_best():
    app = opened("balance", line="p16", view="by-hand")
    next(button for button in app.button if button.label == "Keep as today's").click()
    answered(app).session_state["visit"].set("view", "today")
    plans = answered(app).dataframe[0].value
    assert list(plans["Plan"]) == ["Today", "Best with at most 3 moves", "Best of all"]
    assert plans["Stations"][0] == plans["Stations"][2]


def test_the_point_that_names_another_worker_gets_the_full_time(monkeypatch):
    """With a moment each, the side solves leave rises unproved that are none."""
    monkeypatch.setenv(deployment.MAX_SECONDS, "60")
    monkeypatch.setattr(answer, "_SIDE_SECONDS", 0.1)
    app = opened("phev-workers", line="bmw-p41", **{"time-limit": "60"})
    for _ in range(600):
        said = [own.value for own in answered(app).caption if own.value.startswith("Another worker")]
        if said and app.subheader[0].value.startswith("5 workers") and not app.get("progress"):
            break
        time.sleep(0.2)
    assert said == ["Another worker is needed at a PHEV share of 55%."]
