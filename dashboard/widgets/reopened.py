"""A saved result on its problem's page. The page shows that very plan, for as long as the settings stay as they are."""

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

from dashboard.solving.faulty import Faulty
from dashboard.solving.jobs import Job, settled
from dashboard.solving.known import Known
from dashboard.state import visit
from dashboard.widgets.text import plain
from dashboard.wording.results import warning
from mmal_core import Line, Result
from mmal_core.settings import Settings

_KEY = "reopened"


def keep(result: Result) -> None:
    """Call this once the result's line is open. With that very line, the result can be pooled with the page's."""
    line = visit().document.line or result.line
    visit().memory[_KEY] = settled(Job("", replace(result, line=line) if line == result.line else result))


def job_for(line: Line, settings: Settings) -> Job | None:
    """The saved result as a finished job, if it answers this question."""

    def stated(given: Settings) -> Settings:
        return given if given.cycle_time != line.cycle_time else replace(given, cycle_time=None)

    job = visit().memory.get(_KEY)
    if not job or not (job.result.has_plan or isinstance(job.result, Faulty)):
        return None
    same = stated(job.result.settings) == stated(settings) and replace(job.result.line, name=line.name) == line
    return job if same else None


def is_saved(job: Job) -> bool:
    return job is visit().memory.get(_KEY)


def notice(jobs: Collection[Job], known: Known) -> None:
    """Warn if the saved result is among the jobs, and is wrong or has been overtaken."""
    for job in filter(is_saved, jobs):
        if isinstance(job.result, Faulty):
            _offer_to_solve(warning(job.result))
        elif (best := known.best(job)).objective != job.result.objective:
            _offer_to_solve(f"This is the plan as it was saved. A better one is known now. {best.verdict()}.")


def _offer_to_solve(sentence: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(plain(sentence), icon=":material/warning:")
        st.button("Solve it again", icon=":material/replay:", on_click=visit().memory.pop, args=(_KEY, None))
