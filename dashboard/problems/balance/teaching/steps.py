"""A textbook heuristic, step by step, beside the optimum."""

from dataclasses import replace

import streamlit as st

from dashboard.charts import style
from dashboard.charts.precedence import plan_diagram
from dashboard.charts.yamazumi import shared_extent, yamazumi
from dashboard.problems.balance.presenter import BALANCE
from dashboard.solving.defaults import Span
from dashboard.state import visit
from dashboard.widgets import answer, chart, controls, diagram, summary
from dashboard.widgets.text import plain
from mmal_core import Balance, Line
from mmal_core.exact import count, show
from mmal_core.problems.balance.by_hand import assess
from mmal_core.problems.balance.settings import TEXTBOOK
from mmal_core.problems.balance.textbook import steps_of
from mmal_core.result import Row

_MOST_READY = 12  # tasks listed for one step
_RULES = {
    "positional-weight": ("Weight", "the largest positional weight: its own time plus that of all its followers"),
    "largest-candidate": ("Time", "the longest time"),
    "most-followers": ("Followers", "the most tasks after it, directly or not"),
    "shortest-task": ("Time", "the shortest time"),
    "kilbridge-wester": ("Column", "the earliest column of the diagram, and within it the longest time"),
    "comsoal": ("", "a lucky draw. The method repeats this many times and keeps the best; here is one pass"),
}


def step_by_step(line: Line, common: dict) -> None:
    best = answer.require_plan(answer.answers(line, {"best": Balance(**common, time_limit=5)})["best"])
    method = controls.menu("rule", "Heuristic", {name: BALANCE.methods[name] for name in TEXTBOOK}, width=320)
    measure, rule = _RULES[method]
    st.markdown(
        f"Among the tasks whose predecessors are placed and that still fit the station, take the one with {rule}."
    )
    assert isinstance(best.settings, Balance)
    steps = steps_of(best.line, replace(best.settings, method=method))
    placed = {task: step["station"] for step in steps for task in step["tasks"]}
    if len(placed) < len(best.tables["task_loads"]):
        st.warning("This rule runs into the line's restrictions and cannot place every task. The solver can.")
        return
    by_rule = assess(best.line, best.settings, placed)
    answer.offer(by_rule)
    needs = f"{BALANCE.methods[method]} needs {count(by_rule.objective or 0, 'station')}"
    summary.headline(
        best,
        f"{needs}; the {'optimum' if best.status == 'optimal' else 'best plan found'} has {best.objective}.",
        savable=False,
    )

    number = min(len(steps), int(controls.stored_number("step", 1, 1)))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for label, step in (("Back", number - 1), ("Next", number + 1)):
            st.button(label, on_click=visit().set, args=("step", str(step)), disabled=not 1 <= step <= len(steps))
        visit().set("step", str(number) if number > 1 else None)
        controls.slider("step", "Step", 1, Span(1, len(steps), 1), label_visibility="collapsed")
    _explain(steps[:number], measure, line)
    so_far = dict.fromkeys(placed, 0) | {task: step["station"] for step in steps[:number] for task in step["tasks"]}
    diagram.show(plan_diagram(best, stations=so_far), line.name)
    for column, result, title in zip(st.columns(2), (by_rule, best), (BALANCE.methods[method], "The solver's plan")):
        with column:
            chart.show(style.retitled(yamazumi(result, shared_extent([by_rule, best])), title))


def _explain(steps: list[Row], measure: str, line: Line) -> None:
    def candidate(task: Row) -> str:
        text = f"{task['task']} ({show(task['value'], 1)})" if measure else task["task"]
        return text if task["fits"] else f"{text} ✕"

    def ready(step: Row) -> str:
        listed = ",  ".join(map(candidate, step["ready"][:_MOST_READY]))
        return f"{listed} …" if len(step["ready"]) > _MOST_READY else listed

    last = steps[-1]
    is_new = len(steps) > 1 and steps[-2]["station"] < last["station"]
    opened = "Nothing more fitted, so a new station opens. " if is_new else ""
    left = plain(f"{show(last['time_left'], 2)} {line.time_unit}".strip())
    st.markdown(f"{opened}**Task {plain(last['choice'])} goes to station {last['station']}**, which has {left} left.")
    heading = f"Ready tasks ({f'{measure.lower()} in brackets; ' if measure else ''}✕ does not fit)"
    rows = [
        {"step": number, "station": step["station"], heading: ready(step), "choice": step["choice"]}
        | {"time": round(step["time"], 2), "time_left": round(step["time_left"], 2)}
        for number, step in enumerate(steps, 1)
    ]
    summary.table(rows[::-1], "Steps", download=False, height=min(len(rows), 5) * 35 + 38)
