"""On a long line, where little is proved, nothing on a page contradicts anything else on it at any moment."""

import re
import time
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest
from oracle.pages import answered, opened, stored

from dashboard.server import deployment
from dashboard.widgets import answer, chart, summary
from dashboard.widgets.answer import broker
from dashboard.workspace.document import Document
from mmal_core import generate

_GENERATED = generate(120, 4, 5, instance_class=8)
LINE = replace(
    _GENERATED,
    models=[*_GENERATED.models[:-1], replace(_GENERATED.models[-1], phev=True)],
    tasks=[
        replace(task, times={"D": 4 * task.times["D"]}) if number % 8 == 3 else task
        for number, task in enumerate(_GENERATED.tasks)
    ],
)
LOOKS = 3  # at a page whose chart has filled, while its solves go on


class Page:
    """What the last run of a page drew."""

    def __init__(self):
        self.charts = {}
        self.result = None
        self.answers = {}

    def chart(self, title):
        return next(data for name, data in self.charts.items() if name.startswith(title))

    def series(self, title):
        values = defaultdict(dict)
        for row in self.chart(title)["data"]:
            assert (row["at_least"] or 0) <= row["y"]
            values[row["series"]][row["x"]] = row["y"]
        return values

    def looks(self, path, title, points, **parameters):
        """The app after each run, until the chart has been seen with so many points a few times."""
        app = opened(path, line=stored(Document.of(LINE)), **parameters)
        full = 0
        while full < LOOKS:
            assert not answered(app).error
            yield app
            full += len(self.chart(title)["data"]) >= points
            assert full or app.get("progress"), "the solves ended with too few points"
            time.sleep(0.3)


@pytest.fixture
def page(monkeypatch):
    page = Page()
    specification, headline = chart.specification, summary.headline

    def record_chart(drawn):
        page.charts[drawn.title.split(" (")[0]] = drawn.datasets
        return specification(drawn)

    def record_headline(result, *arguments, **options):
        page.charts, page.result = {}, result
        headline(result, *arguments, **options)

    def record_answers(*arguments):
        page.answers = answers(*arguments)
        return page.answers

    answers = answer.answers
    monkeypatch.setattr(answer, "answers", record_answers)
    monkeypatch.setattr(chart, "specification", record_chart)
    monkeypatch.setattr(summary, "headline", record_headline)
    monkeypatch.setenv(deployment.MAX_SECONDS, "10")
    yield page
    for visitor in list(broker()._held):
        broker().keep_only(visitor, ())


def never_above(freer, stricter):
    return all(freer.get(x, y) <= y for x, y in stricter.items())


def never_rises(values):
    return all(values[left] >= values[right] for left, right in pairwise(sorted(values)))


def pass_through(curves, now, figures):
    return all(abs(curves[way].get(now, figure) - figure) < 0.01 for way, figure in figures.items())


def badge_agrees(app):
    green = any(":green-badge" in text.value for text in app.markdown)
    return green != ("proved range" in app.subheader[0].value)


def test_the_staircase_passes_through_the_answer(page):
    for app in page.looks("balance", "Stations against", 4):
        data = page.chart("Stations against")
        cycle = page.result.metrics["cycle_time"]
        steps = page.series("Stations against")["Stations"]
        assert never_rises(steps)
        assert all(stations >= page.result.objective for reached, stations in steps.items() if reached <= cycle)
        if not app.get("progress"):
            assert any(reached <= cycle for reached, stations in steps.items() if stations == page.result.objective)
        for link in data["links"]:
            if link["sure"] and link["x"] <= cycle < link["x2"]:
                assert page.result.status == "optimal"
        for left, right in zip(data["ranges"][::2], data["ranges"][1::2]):
            if left["x"] <= cycle < right["x"]:
                assert left["at_least"] <= page.result.bound


def test_by_hand_tells_of_models_beyond_the_cycle(page):
    app = opened("balance", line=stored(Document.of(LINE)), view="by-hand")
    data = page.chart("Station loads")
    worst = max(data["models"], key=lambda row: row["time"])
    assert worst["time"] > data["cycle"][0]["time"]
    assert "no station is overloaded" not in app.success[0].value
    assert f"{worst['time']:g}" in app.warning[0].value and f"station {worst['station']}." in app.warning[0].value


def test_joint_planning_is_never_above_hierarchical_and_the_caption_follows_the_curve(page):
    for app in page.looks("phev-workers", "Workers against PHEV", 6):
        curves = page.series("Workers against PHEV")
        now = page.chart("Workers against PHEV")["now"][0]["x"]
        assert never_above(curves["Joint"], curves["Hierarchical"])
        assert curves["Joint"][now] == page.result.objective
        for caption in app.caption:
            if share := re.match(r"Another worker .* of ([\d.]+)%", caption.value):
                assert min(curve.get(float(share[1]), 1e9) for curve in curves.values()) > page.result.objective


def test_model_dependent_assignment_is_never_dearer(page):
    for app in page.looks("task-assignment", "Cost against", 8, view="what-if"):
        curves = page.series("Cost against")
        now = page.chart("Cost against")["now"][0]["x"]
        costs = [result.objective for result in page.answers.values()]
        assert never_above(curves["Model-dependent"], curves["Fixed"])
        assert all(map(never_rises, curves.values()))
        assert pass_through(curves, now, {"Fixed": costs[1], "Model-dependent": costs[3]})
        assert costs[3] == min(costs) and costs[0] == max(costs)
        assert badge_agrees(app)


def test_duplicating_tasks_is_never_dearer(page):
    for app in page.looks("conveyor", "Cost against", 9, view="what-if"):
        curves = page.series("Cost against")
        now = page.chart("Cost against")["now"][0]["x"]
        costs = [result.objective for result in page.answers.values()]
        assert never_above(curves["By model"], curves["Fixed"]) and never_above(curves["By unit"], curves["By model"])
        assert pass_through(curves, now, dict(zip(("Fixed", "By model", "By unit"), costs)))
        assert badge_agrees(app)


def test_the_overview_draws_the_workers_that_it_names(page):
    for app in page.looks("overview", "Workers against", 6):
        now = page.chart("Workers against")["now"][0]["x"]
        workers = {way: curve[now] for way, curve in page.series("Workers against").items() if now in curve}
        lines = " ".join(text.value for text in app.markdown)
        assert f"{min(workers.values())} workers" in app.subheader[0].value
        assert all(f"{way}: {amount} workers" in lines for way, amount in workers.items())


def test_the_two_sided_charts_add_up_to_the_figures(page):
    for _ in page.looks("two-sided", "Utility work", 4, stations="4"):
        for series, metric in (("Idle time", "idle_time"), ("Utility work", "utility_work")):
            total = sum(row["value"] for row in page.chart("Utility work")["data"] if row["series"] == series)
            assert total == pytest.approx(page.result.metrics[metric])


def test_the_smoothed_loads_reach_the_longest_one(page):
    for _ in page.looks("smoothing", "Load by station", 4):
        loads = [row["value"] for row in page.chart("Load by station")["data"]]
        assert max(loads) == page.result.metrics["longest_load"]


def test_a_longer_cycle_never_needs_more_in_a_sweep(page):
    cycles = ", ".join(f"{LINE.cycle_time * (1 + step / 200):.2f}" for step in range(3))
    settings = {"problem": "walking", "vary2": "assignment", "cycle-time-values": cycles}
    for _ in page.looks("sweep", "Cost against", 5, **settings):
        curves = page.series("Cost against")
        assert all(map(never_rises, curves.values())) and never_above(curves["model"], curves["fixed"])
