"""A page's solves: asking for them, following them, and saying where they stand."""

import threading
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from streamlit import runtime

from dashboard.server import deployment
from dashboard.solving.faulty import Faulty
from dashboard.solving.jobs import Broker, Job
from dashboard.solving.known import Known, Look
from dashboard.solving.neighbours import standing
from dashboard.state import visit
from dashboard.widgets import reopened
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import problems
from mmal_core import Line, Result
from mmal_core.engine.pool import cores
from mmal_core.exact import count
from mmal_core.pooling import pooled
from mmal_core.settings import Settings

_PATIENCE = 0.5  # seconds that a run waits for its main answer before it draws the old one
_PROOF_PATIENCE = 0.25  # and for the solve to end, once it has a plan
_POLL = 0.3  # seconds between looks at the solves
_REDRAW = 1.2  # seconds between redraws while they go on
_FIRST_REDRAW = 0.5  # after the first plans, which are hasty and soon bettered
_FEW = 4  # visitors; with more, pages look and redraw less often, since that takes the time that their solves need
_SIDE_SECONDS = 2  # for each point of a side chart
_brokers: list[Broker] = []
_starting = threading.Lock()


@dataclass
class _Asked:
    """One run of a page."""

    jobs: dict[str, Job] = field(default_factory=dict)
    drawn: dict[str, Look] = field(default_factory=dict)
    main: list[Job] = field(default_factory=list)
    known: Known = field(default_factory=Known)
    shown: list[tuple[Job, Result]] = field(default_factory=list)  # as pooled at the time
    place: Any = None
    stale: bool = False
    first_plans: bool = False  # no earlier run has shown an answer to these questions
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


def _memory(page: str = "") -> dict[str, Any]:
    """What a page keeps of its answers, for as long as the line is open."""
    return visit().memory.setdefault(f"answers {page or visit().page}", {})


def bring(results: Iterable[Result], page: str = "") -> None:
    """Plans that the user has clicked on. The page that the click leads to will show none that is worse."""
    _memory(page)["brought"] = [result for result in results if result.has_plan]


def _want(slot: str, line: Line, settings: Settings, side: bool, shown: Result | Job | None = None) -> Job:
    """The automatic method starts from the plan `shown`, so that tasks do not jump about for no gain."""
    asked = _asked()
    usable = isinstance(shown, Job) or (shown and shown.has_plan)
    start = shown if usable and settings.method == "auto" else None
    if settings.time_limit > deployment.max_seconds():
        settings = replace(settings, time_limit=deployment.max_seconds())
    if not side and (saved := reopened.job_for(line, settings)):
        return saved
    job = asked.jobs[slot] = broker().want(visit().id, f"{visit().page} {slot}", line, settings, side, start)
    if not side:
        asked.main.append(job)
    return job


def _meet(slot: str, job: Job) -> None:
    """From here on, this run sees the job as it is now."""
    asked = _asked()
    if not isinstance(job.result, Faulty):
        asked.known.add(job)
    if slot in asked.jobs:
        asked.drawn[slot] = asked.known.look(job)


def ask(slot: str, line: Line, settings: Settings, side: bool = False, start: Result | Job | None = None) -> Job:
    """`slot` names the question within the page; a newer request for it ends the older one.

    A job as `start` hands on the plan that it has when this one begins, so a curve can grow from point to point.
    Show the job's result through `best`, unless the point is what this one solve finds by itself.
    """
    job = _want(slot, line, settings, side, start)
    _meet(slot, job)
    return job


def best(job: Job) -> Result:
    """The job's result, helped by every plan and bound that the page knows. Ask for all of a chart's jobs first."""
    if reopened.is_saved(job):
        return job.result
    result = _asked().known.best(job)
    _asked().shown.append((job, result))
    return result


def offer(result: Result) -> None:
    """Let the page's questions use a plan that no solve made, such as one by hand, if it is valid."""
    if result.status == "feasible":
        _asked().known.offer(result)


def side_seconds(settings: Settings) -> float:
    return min(settings.time_limit, _SIDE_SECONDS)


def aside(slot: str, line: Line, settings: Settings, **changes: Any) -> Job:
    """Ask for one point of a side chart."""
    changes.setdefault("time_limit", side_seconds(settings))
    return ask(slot, line, replace(settings, **changes), side=True)


def _wait_briefly(jobs: list[Job], since: float) -> None:
    """An answer that comes now spares the page a drawing of the old one."""
    if len(jobs) > 1:
        pooled([job.result for job in jobs])  # sets up their questions while the workers do the same
    for job in jobs:
        job.finished.wait(max(0, since + _PROOF_PATIENCE - time.monotonic()))
        while not job.answered and time.monotonic() < since + _PATIENCE * min(_slowing(), 6):
            job.finished.wait(0.03)


def answers(line: Line, questions: Mapping[str, Settings]) -> dict[str, Result]:
    """The page's main results. Until each has a plan or has ended, the former ones stay and are marked stale.

    A page calls this before it asks for anything else.
    """
    asked = _asked()
    memory = _memory()
    on_screen = memory.get("results", {})
    freest_first = reversed(list(questions))  # pages list that last, and its first plan takes longest
    wanted = {slot: _want(slot, line, questions[slot], False, on_screen.get(slot)) for slot in freest_first}
    jobs = {slot: wanted[slot] for slot in questions}
    _wait_briefly([job for slot, job in jobs.items() if memory.get("waited", {}).get(slot) is not job], asked.at)
    all_answered = all(job.answered for job in jobs.values())
    if memory.get("waited") != jobs:
        memory["known"] = Known(list(jobs.values()))
    memory["waited"] = jobs
    asked.known = memory["known"]
    asked.known.refresh()
    for slot, job in jobs.items():
        _meet(slot, job)
    for result in memory.get("brought", ()):
        asked.known.offer(result)
    reopened.notice(jobs.values(), asked.known)
    if error := next((job.error for job in jobs.values() if job.error), ""):
        problems(error.splitlines())
        raise PageEnds
    if all_answered:
        asked.first_plans = memory.get("answered") != jobs
        memory["answered"] = jobs
        memory["results"] = {slot: best(job) for slot, job in jobs.items()}
    elif memory.get("results", {}).keys() == jobs.keys() and any(r.has_plan for r in memory["results"].values()):
        asked.stale = True
    else:
        st.info("Looking for a first plan…", icon=":material/hourglass_top:")
        raise PageEnds
    return memory["results"]


def begin_grid(identity: Any, apart: Collection[str] = ()) -> None:
    """In place of `answers`, on a page that has only side charts. What it knows lasts as long as `identity` does."""
    memory = _memory()
    if memory.get("identity") != identity:
        memory["identity"] = identity
        memory["known"] = Known(apart=apart)
    _asked().known = memory["known"]
    _asked().known.refresh()


def require_plan(result: Result) -> Result:
    if isinstance(result, Faulty) and not result.has_plan:
        raise PageEnds  # its warning says why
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
    if any(standing(asked.known.best(job)) != standing(result) for job, result in asked.shown):
        st.rerun()  # something further down the page has bettered what stands above it
    if asked.stale:
        st.html("<style>.stVegaLiteChart, .stMetric, .st-key-headline h3 { opacity: 0.4; }</style>")
    with asked.place or st.container():
        if not all(look.done for look in asked.drawn.values()):
            asked.at = time.monotonic()
            answered = all(job.answered for job in asked.main) and not asked.stale
            st.fragment(_follow, run_every=_POLL * min(_slowing(), 10 if answered else 2))(asked)
        elif not all(job.reusable for job in asked.jobs.values()):
            st.button(
                "Solve again", icon=":material/replay:", type="tertiary", on_click=broker().resume, args=(here.id,)
            )


def _follow(asked: _Asked) -> None:
    changed = [job for slot, job in asked.jobs.items() if Look.of(job.result, job.done) != asked.drawn[slot]]
    unanswered = [
        slot for slot, job in asked.jobs.items() if job in asked.main and asked.drawn[slot].status == "unknown"
    ]
    answered = unanswered and all(job.answered for job in asked.main)
    left = [job for job in asked.jobs.values() if not job.done]
    age = time.monotonic() - asked.at
    bettered = asked.first_plans and any(job in asked.main for job in changed)
    pause = _FIRST_REDRAW if bettered and _slowing() == 1 else _REDRAW * _slowing()
    if changed and age > 0.1 and (answered or not left or age > pause):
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
            return seconds / limit, f"Solving, {seconds:.0f} of {limit:g} s"
    return 0, f"In the queue, behind {count(min(map(broker().ahead_of, main)), 'solve')}"
