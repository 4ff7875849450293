"""The Balance page under a plant's rules: the way out of a dead end, the rules' charts, and what each rule costs."""

from dataclasses import replace

import pytest
from oracle.lines import awkward_line, simple_line
from oracle.pages import answered, opened, stored

from dashboard.charts.export import export
from dashboard.problems.balance.charts import rule_charts
from dashboard.problems.balance.lesson import MORE_LESSONS
from dashboard.widgets import answer
from dashboard.workspace.document import Document, examples
from mmal_core import Balance, solve, sweep
from mmal_core.plant import StationLimit


@pytest.fixture(autouse=True, scope="module")
def warm_workers():
    """A page's solves are short, and must not spend their time on starting a worker."""
    line = simple_line([1, 1], cycle_time=5, station_limits=[StationLimit("Strain", [9])])
    sweep(line, Balance(time_limit=60), {"seed": [0, 1, 2, 3]})


def test_a_task_over_the_cycle_offers_the_cure():
    app = opened("balance", line=stored(Document.of(simple_line([259, 100], cycle_time=200))))
    assert "Task 1 takes 259" in app.error[0].value
    next(button for button in app.button if button.label == "Allow 2 operators at a station").click()
    answered(app)
    assert app.subheader[0].value.startswith("2 operators at 1 station") and not app.error


def test_the_rule_that_costs_a_station_is_named(monkeypatch):
    monkeypatch.setattr(answer, "_SIDE_SECONDS", 60)
    line = simple_line([1, 1], cycle_time=5, station_limits=[StationLimit("Strain", [9])])
    line = replace(line, tasks=[replace(task, zone=task.id, uses={"Strain": 1}) for task in line.tasks])
    app = opened("balance", line=stored(Document.of(line)), view="rule-costs", **{"time-limit": "60"})
    for _ in range(2):  # the page asks for the side solves once it has the main answer
        for job in list(app.session_state["asked"].jobs.values()):
            job.finished.wait(60)
        answered(app)
    assert any("saves 1 station without the zones" in text.value for text in app.markdown)


def test_the_u_and_the_limits_are_drawn_whatever_the_names():
    line = awkward_line()
    tasks = [replace(task, uses={"a.b[0]": 1}) for task in line.tasks]
    result = solve(replace(line, tasks=tasks, station_limits=[StationLimit("a.b[0]", [2, 3])]), Balance(shape="u"))
    charts = {name: make() for name, make in rule_charts(result).items()}
    assert [row["limit"] for row in charts["limit-1"].datasets["data"]][:3] == [2, 3, 3]
    drawn = {(row["station"], row["leg"]) for row in charts["u-line"].datasets["data"]}
    assert drawn == {(row["station"], row["leg"]) for row in result.assignments}
    assert all(b"<svg" in export(chart, "svg") for chart in charts.values())
    assert not rule_charts(solve(line, Balance()))


@pytest.mark.parametrize("name", MORE_LESSONS)
def test_each_exercise_shows_a_gain(name):
    lesson = MORE_LESSONS[name]
    before, after = (solve(examples()[lesson.example], replace(each, time_limit=60)) for each in lesson.solves)
    assert after.objective < before.objective and lesson.answer(before, after)
