"""A page's solves: asking for them, following them, and saying where they stand."""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st
from streamlit import runtime

from dashboard.server import deployment
from dashboard.solving.jobs import Broker, Job
from dashboard.state import visit
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import plain, problems
from mmal_core import Line, Result
from mmal_core.engine.pool import cores
from mmal_core.exact import count
from mmal_core.settings import Settings

_PATIENCE = 0.4  # seconds that a run waits for its main answer before it draws the old one
_POLL = 0.3  # seconds between looks at the solves
_REDRAW = 1.2  # seconds between redraws while they go on
_FEW = 4  # visitors; with more, pages look and redraw less often, since that takes the time that their solves need
_SIDE_SECONDS = 2  # for each point of a side chart
_brokers: list[Broker] = []
_starting = threading.Lock()


class _Look(NamedTuple):
    """What a page shows of a solve. When it changes, the page is drawn again."""

    done: bool
    status: str
    objective: float | None


@dataclass
class _Asked:
    jobs: dict[str, Job] = field(default_factory=dict)
    drawn: dict[str, _Look] = field(default_factory=dict)
    main: list[Job] = field(default_factory=list)
    place: Any = None
    stale: bool = False
    at: float = field(default_factory=time.monotonic)


def broker() -> Broker:
    def is_present(visitor: str) -> bool:
        return not runtime.exists() or bool(runtime.get_instance().is_active_session(visitor))

    with _starting:
        if not _brokers:
            _brokers.append(Broker(max(2, cores()), is_present))
    return _brokers[0]


def _slowing() -> float:
    return max(1, broker().crowd / _FEW)


def _asked() -> _Asked:
    return st.session_state["asked"]


def _look(job: Job) -> _Look:
    return _Look(job.done, job.result.status, job.result.objective)


def _asks_the_same(saved: Result, line: Line, settings: Settings) -> bool:
    def stated(given: Settings) -> Settings:
        return given if given.cycle_time != line.cycle_time else replace(given, cycle_time=None)

    return saved.has_plan and stated(saved.settings) == stated(settings) and replace(saved.line, name=line.name) == line


def ask(slot: str, line: Line, settings: Settings, side: bool = False) -> Job:
    """`slot` names the question within the page; a newer request for it ends the older one."""
    asked = _asked()
    if settings.time_limit > deployment.max_seconds():
        settings = replace(settings, time_limit=deployment.max_seconds())
    if (saved := visit().memory.get("reopened")) and not side and _asks_the_same(saved, line, settings):
        job = Job("", saved)
        job.finished.set()
        return job
    job = asked.jobs[slot] = broker().want(visit().id, f"{visit().page} {slot}", line, settings, side)
    asked.drawn[slot] = _look(job)
    if not side:
        asked.main.append(job)
    return job


def side_seconds(settings: Settings) -> float:
    return min(settings.time_limit, _SIDE_SECONDS)


def aside(slot: str, line: Line, settings: Settings, **changes: Any) -> Result:
    """One point of a side chart, as far as it has got."""
    changes.setdefault("time_limit", side_seconds(settings))
    return ask(slot, line, replace(settings, **changes), side=True).result


def answers(line: Line, questions: Mapping[str, Settings]) -> dict[str, Result]:
    """The page's main results. Until each has a plan or has ended, the former ones stay and are marked stale."""
    asked = _asked()
    memory = visit().memory.setdefault(f"answers {visit().page}", {})
    jobs = {slot: ask(slot, line, settings) for slot, settings in questions.items()}
    for slot, job in jobs.items():
        if memory.get("waited", {}).get(slot) is not job:
            job.finished.wait(max(0, asked.at + _PATIENCE - time.monotonic()))
            while not job.result.has_plan and time.monotonic() < asked.at + _PATIENCE * min(_slowing(), 6):
                if job.finished.wait(0.1):
                    break
    asked.drawn |= {slot: _look(job) for slot, job in jobs.items()}
    memory["waited"] = jobs
    if error := next((job.error for job in jobs.values() if job.error), ""):
        problems(error.splitlines())
        raise PageEnds
    if all(job.answered for job in jobs.values()):
        memory["results"] = {slot: job.result for slot, job in jobs.items()}
    elif memory.get("results", {}).keys() == jobs.keys() and any(r.has_plan for r in memory["results"].values()):
        asked.stale = True
    else:
        st.info("Looking for a first plan…", icon=":material/hourglass_top:")
        raise PageEnds
    return memory["results"]


def require_plan(result: Result) -> Result:
    if not result.has_plan:
        problems([result.message or "The solve was stopped before it found a plan."], f"**{result.verdict()}.**")
        raise PageEnds
    return result


def is_stale() -> bool:
    return _asked().stale


def progress_here() -> None:
    """Reserve the place for progress and Stop."""
    _asked().place = st.container()


@contextmanager
def solving() -> Iterator[None]:
    """Around a page: drops the solves that it no longer asks for, and redraws it as the others improve."""
    asked = st.session_state["asked"] = _Asked()
    yield
    here = visit()
    broker().keep_only(here.id, {f"{here.page} {slot}" for slot in asked.jobs})
    if asked.stale:
        st.html("<style>.stVegaLiteChart, .stMetric, .st-key-headline h3 { opacity: 0.4; }</style>")
    with asked.place or st.container():
        if not all(look.done for look in asked.drawn.values()):
            asked.at = time.monotonic()
            answered = all(job.answered for job in asked.main) and not asked.stale
            st.fragment(_follow, run_every=_POLL * min(_slowing(), 10 if answered else 2))(asked)
        elif not all(job.reusable for job in asked.jobs.values()):
            st.button("Solve again", icon=":material/replay:", on_click=broker().resume, args=(here.id,))


def _follow(asked: _Asked) -> None:
    changed = [job for slot, job in asked.jobs.items() if _look(job) != asked.drawn[slot]]
    unanswered = [
        slot for slot, job in asked.jobs.items() if job in asked.main and asked.drawn[slot].status == "unknown"
    ]
    answered = unanswered and all(job.answered for job in asked.main)
    left = [job for job in asked.jobs.values() if not job.done]
    age = time.monotonic() - asked.at
    if changed and age > 0.1 and (answered or not left or age > _REDRAW * _slowing()):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(*_progress(asked, left))
        if st.button("Stop", icon=":material/stop_circle:", key="stop"):
            broker().stop(visit().id)
            st.rerun()


def _progress(asked: _Asked, left: list[Job]) -> tuple[float, str]:
    main = [job for job in left if job in asked.main]
    if not main:
        done = len(asked.jobs) - len(left)
        return done / len(asked.jobs), f"{done} of {len(asked.jobs)} solves done"
    for job in main:
        if started := job.started_at:
            limit = job.result.settings.time_limit
            seconds = min(time.monotonic() - started, limit)
            best = plain(job.result.verdict()) if job.result.has_plan else "No plan yet"
            return seconds / limit, f"Solving, {seconds:.0f} of {limit:g} s. {best}"
    return 0, f"In the queue, behind {count(min(map(broker().ahead_of, main)), 'solve')}"
