"""The Practice view: a line of one's own to balance by hand, and the teacher's handout."""

from functools import partial

import streamlit as st

from dashboard.charts import style
from dashboard.charts.precedence import diagram_of
from dashboard.charts.yamazumi import shared_extent, yamazumi
from dashboard.problems.balance.teaching.attempt import Attempt
from dashboard.problems.balance.teaching.exercises import MOST_SEEDS, exercise
from dashboard.problems.balance.teaching.handout import MOST_EXERCISES, handout
from dashboard.state import visit
from dashboard.widgets import chart, controls, diagram

_CLASS_SIZE = 20


def practice() -> None:
    with st.sidebar:
        seed = controls.number(
            "exercise", "Exercise number", 1, 1, MOST_SEEDS, help="Each number gives another line, and always the same."
        )
        seed = int(seed)
        _for_teachers(seed)
    memory = visit().memory
    if "attempt" not in memory or memory["attempt"].exercise.seed != seed:
        memory["attempt"] = Attempt(exercise(seed))
    attempt = memory["attempt"]
    if attempt.finished:
        _outcome(attempt)
    else:
        _moves(attempt)


def _for_teachers(seed: int) -> None:
    with st.expander("For teachers"):
        amount = st.number_input("Exercises", 1, MOST_EXERCISES, _CLASS_SIZE)
        st.caption(f"Numbers {seed} to {seed + amount - 1}, a page each, and then their worked solutions.")
        content = partial(handout, seed, amount)
        st.download_button(
            "Exercises (PDF)",
            content,
            "exercises.pdf",
            "application/pdf",
            on_click="ignore",
            icon=":material/download:",
        )


def _moves(attempt: Attempt) -> None:
    problem, placed = attempt.exercise, attempt.placed
    st.subheader(f"Balance this line for a cycle of {problem.cycle} s, with as few stations as you can.", anchor=False)
    st.markdown(f"**Station {len(attempt.stations)} has {attempt.time_left} s left.** Which task goes there?")
    with st.container(horizontal=True):
        for task, time in problem.times.items():
            st.button(
                f"**{task}** {time} s", f"place_{task}", on_click=attempt.place, args=(task,), disabled=task in placed
            )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Next station", type="primary", icon=":material/arrow_forward:", on_click=attempt.next_station)
        st.button("Undo", icon=":material/undo:", on_click=attempt.undo, disabled=not placed)
        stations = enumerate(filter(None, attempt.stations), 1)
        st.markdown(" · ".join(f"**{n}:** {', '.join(tasks)} ({attempt.load(tasks)} s)" for n, tasks in stations))
    if attempt.remark:
        st.warning(attempt.remark, icon=":material/lightbulb:")
    stations_so_far = dict.fromkeys(problem.times, 0) | placed if placed else None
    diagram.show(diagram_of(problem.line, stations=stations_so_far), problem.line.name)


def _outcome(attempt: Attempt) -> None:
    problem = attempt.exercise
    first, _, rest = attempt.verdict().partition(". ")
    st.subheader(f"{first}.", anchor=False)
    st.markdown(f"{rest} {attempt.tally()}")
    with st.container(horizontal=True):
        following = str(problem.seed % MOST_SEEDS + 1)
        st.button("Next exercise", type="primary", on_click=visit().set, args=("exercise", following))
        st.button("Try again", on_click=visit().memory.pop, args=("attempt", None))
    plans = {"Your plan": problem.judged(attempt.placed), "An optimal plan": problem.judged(problem.answer)}
    extent = shared_extent(list(plans.values()))
    for column, (title, plan) in zip(st.columns(2), plans.items()):
        with column:
            chart.show(style.retitled(yamazumi(plan, extent), title))
