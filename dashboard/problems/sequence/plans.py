"""The Day page's choice of a plan, and the settings that follow from it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.solving import defaults
from dashboard.state import visit
from dashboard.widgets import answer, controls, sidebar
from dashboard.widgets.day_link import TRIED
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.text import plain, problems
from dashboard.workspace.storage import SCENARIO, Entry, StorageError
from mmal_core import Balance, InputError, Line, Sequence, limits
from mmal_core.day.plan import BALANCE_ROUNDS, WINDOW, LinePlan, plan_of, todays_plan
from mmal_core.day.units import follows_orders, units_in_shift
from mmal_core.files.result_file import result_from_dict

_TODAY, _BALANCE = "today", "balance"
_BALANCE_SECONDS = 2
_PATIENCE = 1  # seconds that a run waits for the balance
_WINDOWS = defaults.Span(1, 2, 0.05)


def line_and_settings() -> tuple[Line, Sequence]:
    """Draws the sidebar."""
    known = visit().document.line
    plans = _plans(known) if known else {}
    titles = {key: _title(key, plan) for key, plan in plans.items()}
    plan = plans[controls.chosen("plan", titles)] if plans else None
    has_own_cycle = bool(plan and plan["cycle_time"])
    line, common = sidebar.line_and_settings(None if has_own_cycle else "Cycle time")
    with sidebar.page_controls():
        help = "More plans come from “Try it on a day” on the other pages, and from saved scenarios."
        key = controls.menu("plan", "Plan", titles, help=help)
        if plan and has_own_cycle:
            common["cycle_time"] = _pace(line, plan)
        day = _day(line, common, plan)
    settings = Sequence(**common, **day, **controls.solver_options(Sequence))
    if key == _BALANCE:
        return line, replace(settings, plan=_balance(line, common), cycle_time=None)
    return line, replace(settings, plan=plan)


def _title(key: str, plan: LinePlan | None) -> str:
    return {_TODAY: "Today's stations", _BALANCE: "A quick balance"}.get(key) or str(plan)


def _plans(line: Line) -> dict[str, LinePlan | None]:
    """By their names in the address. A reopened scenario's is the text of its setting."""
    memory = visit().memory
    plans: dict[str, LinePlan | None] = {_TODAY: None} if todays_plan(line) else {}
    plans[_BALANCE] = None
    if memory.get(TRIED):
        plans[TRIED] = memory[TRIED]
    if (reopened := _reopened()) and reopened.plan:
        plans[str(reopened.plan)] = reopened.plan
    return plans | _saved(line)


def _saved(line: Line) -> dict[str, LinePlan]:
    """The saved scenarios that can be run on this line."""
    try:
        entries = visit().workspace.entries(SCENARIO)
    except StorageError:
        return {}
    memory = visit().memory.setdefault("plans by scenario", {})
    for entry in entries:
        if (entry.id, entry.name) not in memory:
            memory[entry.id, entry.name] = _plan_in(entry)
    ids = {task.id for task in line.tasks if task.times}
    plans = {entry.id: memory[entry.id, entry.name] for entry in entries}
    return {id: plan for id, plan in plans.items() if plan and {row["task"] for row in plan["assignments"]} <= ids}


def _plan_in(entry: Entry) -> LinePlan | None:
    try:
        stored = visit().workspace.load(SCENARIO, entry.id)
        result = result_from_dict(stored[1]) if stored else None
        return LinePlan(plan_of(result) | {"name": entry.name}) if result else None
    except InputError:
        return None


def _reopened() -> Sequence | None:
    job = visit().memory.get("reopened")
    return job.result.settings if job and isinstance(job.result.settings, Sequence) else None


def _pace(line: Line, plan: LinePlan) -> float | None:
    """The plan's own cycle time is the default here, whatever the other pages are set to."""
    planned = plan["cycle_time"]
    reopened = _reopened()
    saved = reopened.cycle_time if reopened and reopened.plan is plan else None
    label = f"Cycle time ({plain(line.time_unit)})" if line.time_unit else "Cycle time"
    help = f"The plan was made for {planned:g}."
    step = float(defaults.round_step(planned / 100))
    pace = controls.number("pace", label, saved or planned, 1e-9, step=step, help=help)
    return None if pace == planned and not saved else pace


def _day(line: Line, common: dict[str, Any], plan: LinePlan | None) -> dict[str, Any]:
    day = {}
    if not (plan and plan.has_lengths):
        if (stored := controls.stored_number("window", None, 1, 100)) is None:
            visit().set("window", None)
        day["window"] = controls.slider("window", "Window (cycles)", stored or WINDOW, _WINDOWS)
    if follows_orders(line, common["mix"], common.get("phev_share")):
        day["frozen"] = controls.number("frozen", "Frozen orders", 0, 0, len(line.orders))
    else:
        cycle_time = common.get("cycle_time") or (plan and plan["cycle_time"]) or line.cycle_time
        usual = len(line.orders) or units_in_shift(line, cycle_time)
        day["units"] = controls.number("units", "Units in the day", usual, 1, limits.ORDERS, step=10)
    return day


def _balance(line: Line, common: dict[str, Any]) -> LinePlan:
    """The day waits for the final balance: each better one would start the sequence again."""
    job = answer.ask("balance", line, Balance(**common, time_limit=_BALANCE_SECONDS, iterations=BALANCE_ROUNDS))
    if not job.finished.wait(_PATIENCE):
        st.info("Looking for a balance to run the day on…", icon=":material/hourglass_top:")
        raise PageEnds
    if job.error:
        problems(job.error.splitlines())
        raise PageEnds
    return plan_of(answer.require_plan(job.result), "A quick balance")
