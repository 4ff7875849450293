"""The parts of the page that change the team: who is absent, the skill matrix, and importing one."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.problems.people import skills
from dashboard.state import Visit, visit
from dashboard.widgets import components
from dashboard.widgets.text import plain, problems
from mmal_core import InputError, Line, Worker, limits
from mmal_core.exact import count, listing
from mmal_core.files.csv_text import to_csv
from mmal_core.files.importing.grids import grids_of
from mmal_core.files.tables import to_tables
from mmal_core.problems.people.skill_matrix import SkillMatrix, find_matrix

_MOST_PILLS = 20  # people; more are picked from a list
_MOST_CELLS = 20_000  # that a browser draws quickly
_KINDS = {"levels": "Skill levels", "percentages": "Percent of the standard pace", "times": "Times"}
_changing = threading.RLock()  # quick edits start runs that overlap, and each must build on the one before


def store(here: Visit, workers: Sequence[Worker]) -> None:
    """Makes this the line's team, as one step that can be undone."""
    with _changing:
        document = here.document
        if document.faults or not document.line:
            here.notices.append("The team is not changed: finish the line on the Line page first.")
            return
        try:
            here.edit(document.tables | {"workers": to_tables(replace(document.line, workers=workers))["workers"]})
        except InputError as error:
            here.notices.append(str(error))


def _team(here: Visit) -> list[Worker]:
    """As it is now, which in a callback may be later than when the widget was drawn."""
    line = here.document.line
    return list(line.workers) if line else []


def absentees(line: Line) -> None:
    names = [worker.name for worker in line.workers]
    absent = [worker.name for worker in line.workers if worker.absent]

    def changed() -> None:
        here, ticked = visit(), st.session_state[key]
        store(here, [replace(worker, absent=worker.name in ticked) for worker in _team(here)])

    key = f"absent_{hash(tuple(names))}"
    if set(st.session_state.get(key, [None])) != set(absent):
        st.session_state[key] = absent
    if len(names) <= _MOST_PILLS:
        st.pills("Absent today", names, selection_mode="multi", format_func=plain, key=key, on_change=changed)
    else:
        st.multiselect("Absent today", names, key=key, on_change=changed, placeholder="Nobody")


def _edited(here: Visit, event: dict) -> None:
    """The browser names a person by their column, and a task by its id.

    The visit is handed in, since a look at the session state would let the next edit's run break this one off.
    """
    with _changing:
        line, team = here.document.line, _team(here)
        if not line:
            return
        ids = {task.id for task in line.tasks}
        for column, task, text in event.get("cells", []):
            try:
                if column < len(team) and task is None:
                    team[column] = replace(team[column], name=text)
                elif column < len(team) and task in ids:
                    team[column] = skills.with_cell(line, team[column], task, text)
            except InputError as error:
                here.notices.append(str(error))
                return
        store(here, [worker for worker in team if worker.name != event.get("remove")])


def _undo() -> None:
    visit().document.undo()
    visit().save()


def matrix(line: Line) -> None:
    columns = [skills.cells_of(line, worker) for worker in line.workers]
    rows = [
        {"Task": task.id, "Task name": task.name}
        | {worker.name: cells[row][0] for worker, cells in zip(line.workers, columns)}
        for row, task in enumerate(line.tasks)
    ]
    if len(line.tasks) * len(line.workers) > _MOST_CELLS:
        st.info("This matrix is too large to edit here. Download it, edit it in a spreadsheet, and import it below.")
    else:
        people = [
            {"name": each.name, "absent": each.absent, "cells": cells} for each, cells in zip(line.workers, columns)
        ]
        tasks = [{"id": task.id, "name": task.name} for task in line.tasks]
        components.mount("skills", "skills", {"people": people, "tasks": tasks}, partial(_edited, visit()))
    with st.container(horizontal=True):
        st.button("Add a person", icon=":material/person_add:", on_click=_add, args=(1,))
        st.button("Undo", icon=":material/undo:", on_click=_undo, disabled=not visit().document.done)
        st.download_button(
            "CSV", lambda: to_csv(rows), "skill-matrix.csv", "text/csv", on_click="ignore", icon=":material/download:"
        )
    with st.expander("Import or paste a skill matrix"):
        importer(line)
    st.caption("A skill matrix is personal data. It is stored with the line, and goes into its files and reports.")


def _add(amount: int) -> None:
    here = visit()
    store(here, [*_team(here), *skills.newcomers(_team(here), amount)])
    here.set("view", "skills")


def _open_example() -> None:
    visit().open("sewing")


def first_team(line: Line, suggested: int) -> None:
    st.subheader("This line has no team yet.", anchor=False)
    st.markdown("Import your skill matrix, or start with people who can do everything and clear what they cannot.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        amount = st.number_input("People", 1, limits.WORKERS, min(suggested, limits.WORKERS), width=160)
        st.button(f"Start with {count(amount, 'person', 'people')}", type="primary", on_click=_add, args=(amount,))
        st.button("Open the sewing example", on_click=_open_example)
    with st.container(border=True):
        importer(line)


def importer(line: Line) -> None:
    """The widgets get new keys after an import, which empties them."""
    memory = visit().memory
    turn = memory.get("matrices imported", 0)
    files, pasted = st.columns(2)
    help = "People down and tasks across, or the other way round. Tasks go by their ids or names."
    upload = files.file_uploader(
        "Your skill matrix (Excel, ODS or CSV)",
        help=help,
        key=f"matrix_file{turn}",
        max_upload_size=limits.FILE_BYTES >> 20,
    )
    example = "Name\t" + "\t".join(task.id for task in line.tasks[:3]) + "\nOperator 1\tx\t\t90%"
    label = "Or paste it with its headings, then press Ctrl+Enter"
    text = pasted.text_area(label, height=96, placeholder=example, key=f"matrix_text{turn}")
    if not upload and not text.strip():
        return
    source = (upload.name, upload.getvalue()) if upload else ("Pasted cells", text.encode())
    try:
        if memory.get("matrix", (None,))[0] != (source, line):
            memory["matrix"] = (source, line), find_matrix(grids_of(*source), line)
        workers = _understood(memory["matrix"][1])
    except InputError as error:
        problems(str(error).splitlines())
        return

    def accept() -> None:
        store(visit(), workers)
        memory["matrices imported"] = turn + 1
        visit().set("view", "skills")

    label = "Replace the team" if line.workers else "Use this team"
    st.button(label, type="primary", on_click=accept, disabled=not workers)


def _understood(found: SkillMatrix) -> list[Worker]:
    """Asks what the cells leave open. Empty until that is answered."""
    people = count(len(found.people), "person", "people")
    st.markdown(plain(f"Found {people} ({listing(found.people)}) and {count(len(found.tasks), 'task')}."))
    for note in found.notes:
        st.warning(plain(note), icon=":material/warning:")
    kinds = found.kinds()
    kind = kinds[0]
    if len(kinds) > 1:
        kind = st.radio("What are the numbers?", kinds, format_func=_KINDS.__getitem__, horizontal=True)
    able: list[str] = []
    if kind == "levels":
        question = "Which levels mean that the person can do the task?"
        able = st.pills(question, found.levels(), selection_mode="multi", format_func=plain)
        if not able:
            return []
    workers = found.workers(kind, able)
    gaps = sum(len(worker.cannot) for worker in workers)
    cells = len(found.tasks) * len(workers)
    st.caption(f"Read as {kind}: {cells - gaps:,} of {cells:,} cells say “can”. An empty cell or a 0 says “cannot”.")
    return workers
