"""The side charts of the PHEV workers page."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.problems.floating.presenter import APPROACHES
from dashboard.problems.floating.sentences import next_worker
from dashboard.solving import defaults
from dashboard.solving.jobs import Job
from dashboard.widgets import answer, chart, what_if
from mmal_core import Floating, Line, Result
from mmal_core.mix import part_set, shares

_PERCENTS = range(0, 100, 5)  # as on the slider
_GLANCE = 0.5  # seconds for each point at first, so that a long line's curve settles soon
_FEW_OPEN = 4  # points; if no more than these are left unproved, they get a longer look


def _reachable_shares(line: Line, settings: Floating) -> dict[float, float]:
    """By the percentage that the repeating set really has, the share to ask for.

    Each model keeps a unit in the set, so with many models the highest shares cannot be had.
    """
    phevs = [model.name for model in line.models if model.phev]
    asked_for: dict[float, float] = {}
    for percent in _PERCENTS:
        mix = shares(line, settings.mix, percent / 100)
        if len(mix) <= (settings.mps_size or len(mix)):
            units, _ = part_set(mix, settings.mps_size, sequenced=True)
            real = round(100 * sum(units.get(name, 0) for name in phevs) / sum(units.values()), 6)
            if real == percent or real not in asked_for:
                asked_for[real] = percent / 100
    return asked_for


def over_phev_share(line: Line, settings: Floating, results: Mapping[str, Result]) -> None:
    """The chart, and the share at which another worker is needed. `results` are the page's own, by approach."""
    result = results[settings.approach]
    now = round(100 * result.metrics["phev_share"], 6)
    others = {percent: share for percent, share in _reachable_shares(line, settings).items() if percent != now}
    jobs: dict[str, dict[float, Job]] = {approach: {} for approach in APPROACHES}

    def ask(approach: str, percent: float, seconds: float) -> Job:
        question = replace(settings, approach=approach, phev_share=others[percent], time_limit=seconds)
        nearest = what_if.on_the_way(jobs[approach], now, percent) or results[approach]
        return answer.ask(f"{approach} {percent}% {seconds}", line, question, side=True, start=nearest)

    def rises(job: Job) -> bool:
        return (answer.best(job).objective or 0) > (result.objective or 0)

    brief = min(_GLANCE, answer.side_seconds(settings))
    for percent in sorted(others, key=lambda percent: abs(percent - now)):  # the nearest are solved first
        for approach in APPROACHES:
            jobs[approach][percent] = ask(approach, percent, brief)
    points_asked = [(approach, percent, job) for approach in jobs for percent, job in jobs[approach].items()]
    unproved = [(approach, percent) for approach, percent, job in points_asked if job.result.status == "feasible"]
    if all(job.done for _, _, job in points_asked) and len(unproved) <= _FEW_OPEN:
        for approach, percent in unproved:
            ask(approach, percent, answer.side_seconds(settings))  # pooling brings what it finds to the point
    chosen = jobs[settings.approach]
    searching = False
    for percent in sorted(others):
        if percent < now or not rises(chosen[percent]):
            continue
        job = chosen[percent]
        rise_in_doubt = (answer.best(job).bound or 0) <= (result.objective or 0)
        if result.status == "optimal" and rise_in_doubt and job.done and job.reusable:
            job = ask(settings.approach, percent, settings.time_limit)  # the sentence hangs on this point
        searching |= not job.done
        if rises(job):
            break

    rows = {}
    for approach, title in APPROACHES.items():
        known = {percent: answer.best(job) for percent, job in jobs[approach].items()} | {now: results[approach]}
        rows[approach] = [point(title, percent, known[percent]) for percent in sorted(known)]
    points = [row for series in rows.values() for row in series]
    chart.show(curves(points, "Workers against PHEV share", "PHEV share (%)", "Workers", now, stepwise=True))
    if all(job.reusable or answer.best(job).has_plan for job in chosen.values()):
        sentence = next_worker(rows[settings.approach], now, result.objective, searching)
        if sentence:
            st.caption(sentence if settings.approach == "joint" else f"With hierarchical planning: {sentence}")


def over_cycle_time(line: Line, settings: Floating) -> None:
    span = defaults.cycle_span(line)
    cycles = defaults.grid(span.low, 0.75 * span.high, 20)
    ways = {title: {"approach": approach} for approach, title in APPROACHES.items()}
    rows = what_if.series(line, settings, "cycle_time", cycles, ways, answer.side_seconds(settings))
    points = [point(*row) for row in rows]
    x_title = in_unit("Cycle time", line)
    chart.show(curves(points, "Workers against cycle time", x_title, "Workers", settings.cycle_time, stepwise=True))
