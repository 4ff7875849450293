"""Rebalancing by hand: a board of stations with tasks to drag and pin."""

from dataclasses import dataclass, field

import streamlit as st

from dashboard.charts.precedence import stations_of
from dashboard.problems.balance.presenter import figures_for
from dashboard.problems.balance.sentences import beyond_the_cycle
from dashboard.problems.balance.views import plan_charts
from dashboard.state import visit
from dashboard.widgets import answer, components, day_link, summary
from dashboard.widgets.text import plain, problems
from dashboard.workspace import edits
from mmal_core import Balance, Result
from mmal_core.exact import count, show
from mmal_core.limits import STATIONS
from mmal_core.problems.balance.by_hand import assess
from mmal_core.result import Row
from mmal_core.settings import as_text

_SHORT_CYCLE = 5  # under it, as in minutes, times need a second decimal


@dataclass
class _Hand:
    stations: dict[str, int] = field(default_factory=dict)  # empty while the board shows the solver's plan
    pinned: set[str] = field(default_factory=set)
    history: list[dict[str, int]] = field(default_factory=list)


def by_hand(solved: Result, today: dict[str, int] | None) -> None:
    assert isinstance(solved.settings, Balance)
    here = visit()
    settings = solved.settings
    hand = here.memory.setdefault("hand", _Hand(pinned=set(settings.pins or ())))
    plan = {task: hand.stations.get(task, station) for task, station in stations_of(solved).items()}
    result = assess(solved.line, settings, plan)
    if hand.stations:
        answer.offer(result)

    def take(stations: dict[str, int]) -> None:
        hand.history.append(hand.stations)
        hand.stations = stations

    def on_event(event: dict) -> None:
        if event["action"] == "pin" and event["pinned"]:
            hand.pinned.add(event["task"])
        elif event["action"] == "pin":
            hand.pinned.discard(event["task"])
        elif event["task"] in plan and 1 <= event["station"] <= STATIONS:
            take(plan | hand.stations | {event["task"]: int(event["station"])})

    def solve_the_rest() -> None:
        here.set("pins", as_text({task: station for task, station in plan.items() if task in hand.pinned}) or None)
        take({})

    def undo() -> None:
        hand.stations = hand.history.pop() if hand.history else {}

    used = {station: number for number, station in enumerate(sorted(set(plan.values())), 1)}
    with st.container(horizontal=True):
        pins = count(len(hand.pinned & set(plan)), "pin")
        st.button(f"Solve the rest ({pins})", icon=":material/auto_fix_high:", type="primary", on_click=solve_the_rest)
        st.button("Undo", icon=":material/undo:", on_click=undo, disabled=not hand.history)
        if len(used) < max(used):
            st.button(
                "Close empty stations", on_click=take, args=({task: used[station] for task, station in plan.items()},)
            )
        if today:
            st.button("Start from today's", on_click=take, args=(today,))
        keep = "Writes these stations into the line's column “Station today”."
        st.button(
            "Keep as today's", help=keep, on_click=lambda: here.edit(edits.with_stations(here.document.tables, plan))
        )
        day_link.button(result, "Plan by hand")
    components.mount("board", "board", _board(result, hand.pinned, growing=not settings.stations), on_event)
    beyond = beyond_the_cycle(result)
    if broken := [row["text"] for name in ("overloads", "breaches") for row in result.tables[name]]:
        problems(broken)
    else:
        loads = "every average load fits the cycle" if beyond else "no station is overloaded"
        st.success(f"This plan keeps every arc and rule, and {loads}.", icon=":material/check:")
    if beyond:
        st.warning(plain(beyond), icon=":material/warning:")
    with st.container(key="hand_figures"):
        summary.figures(result, *figures_for(result))
    plan_charts(result)


def _board(result: Result, pinned: set[str], growing: bool) -> dict:
    names = {task.id: task.name for task in result.line.tasks}
    zones = {task.id: task.zone for task in result.line.tasks}
    overloaded = {row["station"] for row in result.tables["overloads"]}
    cycle = result.metrics["cycle_time"]
    places = 1 if cycle >= _SHORT_CYCLE else 2
    broken = {task for row in result.tables["breaches"] for task in row["tasks"]}
    tasks = [
        {"id": row["task"], "name": names[row["task"]], "time": show(row["time"], places), "station": row["station"]}
        | {"pinned": row["task"] in pinned, "broken": row["task"] in broken}
        | {"note": ", ".join(filter(None, [zones[row["task"]], "way back" if row.get("leg") == "back" else ""]))}
        for row in result.tables["task_loads"]
    ]
    stations = [
        {"load": show(row["load"], places), "share": row["load"] / (cycle * row.get("operators", 1))}
        | {"over": row["station"] in overloaded, "note": _station_note(result, row)}
        for row in result.tables["stations"]
    ]
    return {"tasks": tasks, "stations": stations, "growing": int(growing)}


def _station_note(result: Result, station: Row) -> str:
    operators = station.get("operators", 1)
    notes = [station.get("name", ""), f"{operators} operators" if operators > 1 else ""]
    uses = (row for row in result.tables.get("uses", []) if row["station"] == station["station"])
    notes += (f"{row['name']} {show(row['used'])} of {show(row['limit'])}" for row in uses)
    return "\n".join(filter(None, notes))


def unpin_button(pins: int) -> None:
    def unpin() -> None:
        visit().set("pins", None)
        visit().memory.pop("hand", None)

    st.button(f"Remove {count(pins, 'pin')}", icon=":material/keep_off:", on_click=unpin)
