"""The parts of the overview: the ways of running a line, their chart, and what each assumes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts.curves import POINT_LAYER, clickable, curves, point
from dashboard.charts.style import Chart, in_unit
from dashboard.presenter import Way
from dashboard.registry import PRESENTERS, presenter_of
from dashboard.report.blocks import Points, Table
from dashboard.report.study import Study
from dashboard.sitemap import PAGES
from dashboard.solving import defaults
from dashboard.solving.jobs import Job
from dashboard.state import visit
from dashboard.widgets import answer, controls, scenarios, what_if
from dashboard.widgets.text import plain
from dashboard.wording.overview import way_in_words
from dashboard.wording.results import STATUSES
from dashboard.wording.settings import settings_text
from mmal_core import Line, Result
from mmal_core.exact import count, show
from mmal_core.mix import phev_share_of
from mmal_core.settings import Settings

Point = tuple[Way, float, Result]  # at a PHEV share or a cycle time
_SHARES = [percent / 100 for percent in range(10, 80, 10)]
_SOME_SHARE = 0.5
_CYCLES = 0.75, 1.25, 8  # from and to these multiples of the line's own, in about so many points


def ways_of(line: Line, common: dict[str, Any]) -> list[Way]:
    """Each with the settings of its own page."""
    ways = []
    for presenter in PRESENTERS.values():
        values = common | controls.set_on_page(presenter) | {"method": "auto"}
        ways += presenter.ways(line, values)
    return ways


def answers(line: Line, ways: list[Way]) -> dict[str, Result]:
    """By the ways' titles. Each objective is a number of workers."""
    return answer.answers(_bare(line), {way.title: replace(way.settings, **way.counting) for way in ways})


def _bare(line: Line) -> Line:
    """Without equipment, whose cost would be traded against workers. Made once: the queue hashes each new line."""
    memory = visit().memory
    if memory.get("bare line", [None])[0] is not line:
        memory["bare line"] = line, replace(line, equipment=()) if line.equipment else line
    return memory["bare line"][1]


def points_over(
    name: str, line: Line, common: dict[str, Any], ways: list[Way], results: Mapping[str, Result]
) -> list[Point]:
    """Each way at each value of the setting `name`. The page's own `results` come first, at the present value."""
    now = common.get(name)
    if now is None:
        now = phev_share_of(line, common["mix"])
    cycle = defaults.cycle_time(line)
    low, high, points = _CYCLES
    values = _SHARES if name == "phev_share" else defaults.grid(low * cycle, high * cycle, points)
    jobs: dict[str, dict[float, Job]] = {way.title: {} for way in ways}

    def ask(way: Way, value: float) -> Job | None:
        """None where the page's own result holds."""
        if name == "phev_share" and way.any_share:
            if 0 < now < 1:
                return None
            value = _SOME_SHARE
        change: dict[str, Any] = {name: value, "time_limit": what_if.SECONDS}
        question = replace(way.settings, **way.counting, **change)
        nearest = what_if.on_the_way(jobs[way.title], now, value) or results[way.title]
        job = answer.ask(f"{way.title} {name} {value}", _bare(line), question, side=True, start=nearest)
        jobs[way.title][value] = job
        return job

    nearest_first = sorted(set(values) - {now}, key=lambda value: abs(value - now))
    asked = [(way, value, ask(way, value)) for value in nearest_first for way in ways]
    present = [(way, now, results[way.title]) for way in ways]
    others = [(way, value, answer.best(job) if job else results[way.title]) for way, value, job in asked]
    if name == "phev_share":  # a repeating set cannot have every share
        others = [
            (way, value, result)
            for way, value, result in others
            if abs(result.metrics.get(name, value) - value) < 0.025
        ]
    return present + others


def workers_chart(line: Line, points: list[Point], over: str) -> Chart:
    """The first point stands at the present setting."""
    by_share = over == "phev_share"
    factor = 100 if by_share else 1
    rows = [
        point(way.title, round(factor * value, 6), result) | {"_number": number}
        for number, (way, value, result) in enumerate(points)
    ]
    title = "Workers against PHEV share" if by_share else "Workers against cycle time"
    return curves(rows, title, _axis_title(line, over), "Workers", rows[0]["x"], height=230)


def _axis_title(line: Line, over: str) -> str:
    return "PHEV share (%)" if over == "phev_share" else in_unit("Cycle time", line)


def show_chart(line: Line, points: list[Point], over: str, drawn: Chart) -> None:
    """A click on a point opens its page."""
    clicked = what_if.click_on(clickable(drawn, POINT_LAYER), f"overview {over}")
    if clicked is not None and clicked < len(points):
        way, value, result = points[clicked]
        is_present = value == points[0][1]
        _open(line, way.settings if is_present else replace(way.settings, **{over: value}), result)  # type: ignore[arg-type]


def study(line: Line, sentence: str, points: list[Point], over: str, drawn: Chart) -> Study:
    present = [(way, result) for way, value, result in points if value == points[0][1]]
    ways = [" ".join(way_in_words(way, result)) for way, result in present]
    factor = 100 if over == "phev_share" else 1
    rows = [
        [round(factor * value, 6), way.title, result.objective, result.bound, STATUSES[result.status]]
        for way, value, result in sorted(points, key=lambda point: point[1])
    ]
    table = Table("All scenarios", [[_axis_title(line, over), "Way", "Workers", "At least", "Status"], *rows])
    settings = settings_text(present[0][0].settings)
    shared = {
        name: text
        for name, text in settings.items()
        if all(settings_text(way.settings).get(name) == text for way, _ in present)
    }
    results = [result for _, _, result in points]
    return Study(line, PAGES["overview"].question, sentence, Points("The ways", ways), [drawn], results, table, shared)


def where_they_differ(points: list[Point], over: str, line: Line) -> str:
    """The nearest point at which one way needs fewer workers than another; empty if none is known."""
    workers: dict[float, set[float]] = {}
    for _, value, result in points:
        if result.objective is not None:
            workers.setdefault(value, set()).add(result.objective)
    for value, amounts in workers.items():
        if len(amounts) > 1:
            place = f"{show(100 * value)}% PHEVs" if over == "phev_share" else f"a cycle of {value} {line.time_unit}"
            return f"At {place.rstrip()} they differ by {count(max(amounts) - min(amounts), 'worker')}."
    return ""


def assumptions(line: Line, ways: list[Way], results: Mapping[str, Result]) -> None:
    """A line for each way, with the button that leads to its page."""
    for way in ways:
        result = results[way.title]
        needs, assumes = way_in_words(way, result)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{needs}** {plain(assumes)}", width="stretch")
            page = presenter_of(result.problem).title
            if st.button(page, key=f"open {way.title}", icon=":material/arrow_forward:", width=180):
                _open(line, way.settings, result)


def _open(line: Line, settings: Settings, result: Result) -> None:
    """Only the plan goes along: its bound was proved for another line and objective."""
    plan = replace(result, line=line, settings=settings, status="feasible", bound=None)
    answer.bring([plan], presenter_of(settings.problem).page)
    scenarios.switch_to(settings)
