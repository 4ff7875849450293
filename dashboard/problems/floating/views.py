"""The side charts of the PHEV workers page."""

from dataclasses import replace

import streamlit as st

from dashboard.charts.curves import curves, point
from dashboard.charts.style import in_unit
from dashboard.problems.floating.presenter import APPROACHES
from dashboard.problems.floating.sentences import next_worker
from dashboard.solving import defaults
from dashboard.solving.jobs import Job
from dashboard.widgets import answer, chart
from mmal_core import Floating, Line, Result

_IN_DOUBT = "optimal", "feasible"  # the page's own result, and a point above it


def over_phev_share(line: Line, settings: Floating, result: Result) -> None:
    """The chart, and the share at which `result` needs another worker."""

    def ask(approach: str, share: int, seconds: float) -> Job:
        own = replace(settings, approach=approach, phev_share=share / 100, time_limit=seconds)
        return answer.ask(f"{approach} {share}% {seconds}", line, own, side=True)

    def rises(job: Job) -> bool:
        return (job.result.objective or 0) > (result.objective or 0)

    now, shares, brief = 100 * result.metrics["phev_share"], range(0, 100, 5), answer.side_seconds(settings)
    jobs = {name: {share: ask(name, share, brief) for share in shares} for name in APPROACHES}
    own, open_question = jobs[settings.approach], False
    for share in (share for share in shares if share > now + 1e-9 and rises(own[share])):
        if own[share].done and own[share].reusable and (result.status, own[share].result.status) == _IN_DOUBT:
            closer = ask(settings.approach, share, settings.time_limit)  # the sentence hangs on this point
            open_question = not closer.done
            own[share] = closer if closer.result.has_plan else own[share]
        open_question |= not own[share].done
        if rises(own[share]):
            break
    rows = {
        name: [point(title, share, job.result) for share, job in jobs[name].items()]
        for name, title in APPROACHES.items()
    }
    points = [row for series in rows.values() for row in series]
    chart.show(curves(points, "Workers against PHEV share", "PHEV share (%)", "Workers", now))
    if all(job.reusable for job in own.values()):
        st.caption(next_worker(rows[settings.approach], now, result.objective, open_question))


def over_cycle_time(line: Line, settings: Floating) -> None:
    span = defaults.cycle_span(line)
    points = [
        point(title, cycle, answer.aside(f"{name} {cycle}", line, settings, approach=name, cycle_time=cycle))
        for name, title in APPROACHES.items()
        for cycle in defaults.grid(span.low, 0.75 * span.high, 20)
    ]
    title = "Workers against cycle time"
    chart.show(curves(points, title, in_unit("Cycle time", line), "Workers", settings.cycle_time))
