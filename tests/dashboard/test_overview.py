"""The overview and the map of savings lead to pages that say the same, and old addresses stay."""

import re
import time
from dataclasses import replace

import pytest
from oracle.lines import simple_line
from oracle.pages import answered, opened, stored

from dashboard.registry import PRESENTERS
from dashboard.sitemap import PAGES, sections
from dashboard.solving import jobs
from dashboard.widgets import controls, what_if, where_it_pays
from dashboard.widgets.answer import broker
from dashboard.workspace.document import Document, examples

RELEASED = "line balance phev-workers task-assignment conveyor two-sided smoothing sweep compare learn"


@pytest.fixture(autouse=True)
def patient_solves(monkeypatch):
    monkeypatch.setattr(controls, "USUAL_SECONDS", 60)
    yield
    for visitor in list(broker()._held):
        broker().keep_only(visitor, ())


def button(app, label):
    return next((button for button in app.button if button.label == label), None)


def ways(app):
    return dict(re.findall(r"\*\*(.+): (\d+) workers?", "\n".join(text.value for text in app.markdown)))


def test_the_navigation_is_short_and_keeps_the_released_addresses():
    menus = sections()
    assert len(menus[""]) + len(menus) - 1 <= 7
    assert {"overview", "phev-workers", "task-assignment"} <= set(menus[""])
    assert set(RELEASED.split()) <= set(PAGES)
    assert {presenter.example for presenter in PRESENTERS.values()} <= {"", *examples()}


def test_the_sentence_names_the_fewest_workers_and_the_page_needs_no_more():
    app = opened("overview", line="p16")
    needed = ways(app)
    assert len(needed) == 4 and f"{min(map(int, needed.values()))} workers" in app.subheader[0].value
    button(app, "PHEV workers").click()
    assert answered(app).title[0].value == "PHEV workers"
    assert int(app.subheader[0].value.split()[0]) <= int(needed["Floating PHEV and jolly workers"])


def test_a_line_of_one_model_meets_no_word_of_models_or_hybrids():
    app = opened("overview", line=stored(Document.of(replace(simple_line([3, 4, 2, 5]), cycle_time=7))))
    assert list(ways(app)) == ["One worker at each station", "Crews that share their tasks"]


def test_where_nothing_is_saved_the_sentence_says_where_something_is(monkeypatch):
    monkeypatch.setattr(what_if, "SECONDS", 30)  # each ends in a proof long before that
    monkeypatch.setattr(where_it_pays, "_places", lambda line, now: [(line.cycle_time, now[1]), now])
    line = stored(Document.of(replace(examples()["gearboxes"], equipment=())))
    app = opened("task-assignment", line=line, **{"cycle-time": "400", "time-limit": "60"})
    while not button(answered(app), "Go there"):
        assert app.get("progress"), "the solves ended without a saving"
        time.sleep(0.3)
    cycle = re.search(r"saves nothing (?:here|so far).* At a cycle of (\d+) s", app.subheader[0].value)[1]
    button(app, "Go there").click()
    assert answered(app).session_state["visit"].value("cycle_time") == cycle


def test_a_line_of_one_model_is_told_why_nothing_is_saved():
    line = stored(Document.of(simple_line([4, 5, 6], cycle_time=10)))
    app = answered(opened("task-assignment", line=line, **{"time-limit": "60"}))
    assert app.subheader[0].value.endswith("this line has one.")


def test_a_curve_grows_outward_from_the_present_value():
    asked = {10: "ten", 25: "twenty-five", 30: "thirty"}
    assert [what_if.on_the_way(asked, 20, value) for value in (5, 15, 35)] == ["ten", None, "thirty"]


def test_a_moved_slider_starts_from_the_plan_on_the_screen(monkeypatch):
    starts = {}
    solve = jobs.solve

    def recording(line, settings, **options):
        starts.setdefault((settings.cycle_time, settings.method), options["start"])
        return solve(line, settings, **options)

    def start_of(*question):
        while question not in starts:
            answered(app)
        return starts[question]

    monkeypatch.setattr(jobs, "solve", recording)
    app = opened("balance", line="p16", view="plan", **{"cycle-time": "7.01"})
    app.session_state["visit"].set("cycle_time", "7.02")
    assert start_of(7.02, "auto").settings.cycle_time == 7.01
    app.session_state["visit"].set("method", "shortest-task")
    assert start_of(7.02, "shortest-task") is None
