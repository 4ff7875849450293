"""Heuristics step by step, exercises, lessons and the glossary."""

from dataclasses import replace

import streamlit as st

from dashboard.problems.balance.teaching.heuristics import line_to_study
from dashboard.problems.balance.teaching.practice import practice
from dashboard.problems.balance.teaching.steps import step_by_step
from dashboard.registry import PRESENTERS
from dashboard.widgets import answer, controls, scenarios, sidebar
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.workspace.document import examples

view = controls.view("Heuristics", "Practice", "Lessons", "Glossary")
if view == "Heuristics":
    step_by_step(*line_to_study())
elif view == "Practice":
    practice()
elif view == "Lessons":
    sidebar.line_picker()
    lessons = {name: lesson for presenter in PRESENTERS.values() for name, lesson in presenter.lessons().items()}
    name = controls.menu("lesson", "Lesson", {name: lesson.title for name, lesson in lessons.items()}, width=420)
    lesson = lessons[name]
    st.subheader(lesson.title, anchor=False)
    st.markdown(lesson.question)
    st.markdown(f"**The model.** {lesson.symbols}")
    st.markdown(
        "\n".join(["| Formula | Meaning |", "|---|---|", *(f"| $\\displaystyle {f}$ | {m} |" for f, m in lesson.model)])
    )
    st.markdown(f"**Exercise.** {lesson.exercise}")
    line = examples()[lesson.example]
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Open the exercise", type="primary", icon=":material/open_in_new:"):
            scenarios.open_page(line, lesson.solves[0])
        asked = st.toggle("Show the answer", key=f"answer {name}")
    if asked:
        jobs = [
            answer.ask(f"{name} {number}", line, replace(settings, time_limit=20))
            for number, settings in enumerate(lesson.solves)
        ]
        if all(job.done and job.result.has_plan for job in jobs):
            doubt = (
                ""
                if all(job.result.status == "optimal" for job in jobs)
                else " (These are the best plans found, not all proved.)"
            )
            st.success(plain(lesson.answer(*(job.result for job in jobs)) + doubt), icon=":material/lightbulb:")
        else:
            st.info("Working it out…", icon=":material/hourglass_top:")
else:
    sidebar.line_picker()
    wanted = st.text_input("Find a term", width=320).casefold()
    for term, meaning in sorted(GLOSSARY.items(), key=lambda entry: entry[0].casefold()):
        if wanted in f"{term} {meaning}".casefold():
            st.markdown(f"**{term}.** {meaning}")
