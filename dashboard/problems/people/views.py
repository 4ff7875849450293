"""The People page's figures and side questions: output, absences and trainings."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.charts import style
from dashboard.presenter import CYCLE_TIME
from dashboard.problems.people import charts, sentences, skills, team
from dashboard.problems.people.sentences import output, task_title
from dashboard.solving.defaults import Span
from dashboard.solving.jobs import Job
from dashboard.state import visit
from dashboard.widgets import answer, chart, controls, summary
from dashboard.widgets.text import plain
from dashboard.wording.results import figure, label
from mmal_core import Line, People, Result
from mmal_core.exact import listing
from mmal_core.files.units import SECONDS, unit_named
from mmal_core.result import Row

_MOST_MOVES = 40
_USUAL_MOVES = 5
_TRAININGS = 1, 2
_ABSENCE_SHARES = 12  # all absences together get about so many times the time limit


def shift_length(line: Line) -> float:
    """The working time of a shift, in the line's unit."""
    if unit := unit_named(line.time_unit):
        return controls.number("available", "Working hours per shift", 7.5, 0.001, step=0.5) * 3600 / SECONDS[unit]
    return controls.number("available", "Working time per shift", 450.0, 0.001, step=10.0)


def limit_on_moves(line: Line) -> int | None:
    placed = sum(task.station is not None for task in line.tasks)
    if not placed:
        return None
    most = min(placed, _MOST_MOVES)
    usual = min(_USUAL_MOVES, most)
    is_on = controls.stored_number("max_moves", None) is not None
    help = "People keep the work that they know. If somebody is absent, one station closes and its tasks must move."
    controls.control(
        st.toggle,
        "max_moves",
        is_on,
        "Stay near today's stations",
        store={True: str(usual), False: None}.get,
        help=help,
    )
    return int(controls.slider("max_moves", "Tasks that may move", usual, Span(0, most, 1))) if is_on else None


def figures(result: Result, shift: float) -> None:
    more = {}
    takt = sentences.takt_of(result)
    if result.objective:
        made = output(shift, result.objective)
        more["Units per shift"] = f"{made:,}"
        if takt:
            wanted = output(shift, takt)
            more["Units at the takt"] = f"{wanted:,}"
            more["Short by" if made < wanted else "To spare"] = f"{abs(made - wanted):,}"
    more["Bottleneck"] = result.tables["stations"][int(result.metrics["bottleneck"]) - 1]["worker"]
    if getattr(result.settings, "max_moves", None) is not None:
        more[label(result, "tasks_moved")] = figure(result, "tasks_moved")
    more[label(result, "efficiency")] = figure(result, "efficiency")
    summary.figures(result, more=more)


def by_person(result: Result) -> None:
    chart.show(charts.by_person(result))
    if why := sentences.beyond_reach(result):
        st.caption(plain(why))
    if getattr(result.settings, "max_moves", None) is not None and result.tables.get("moves"):
        st.markdown("**Tasks that move**, by today's station numbers")
        summary.table(_moves(result), "Moves")


def _moves(result: Result) -> list[Row]:
    """The person is named, since the chart numbers the stations anew once one has closed."""
    names = {task.id: task.name for task in result.line.tasks if task.name}
    people = [row["worker"] for row in result.tables["stations"]]
    doers = {row["task"]: people[row["station"] - 1] for row in result.assignments}
    rows = []
    for move in result.tables["moves"]:
        task = move["task"]
        name = {"name": names.get(task, "")} if names else {}
        rows.append({"task": task, **name, "from": move["from"], "to": move["to"], "done_by": doers[task]})
    return rows


def _without(line: Line, name: str) -> Line:
    return replace(line, workers=[replace(each, absent=True) if each.name == name else each for each in line.workers])


def absences(result: Result, settings: People, shift: float) -> None:
    line = result.line
    question = replace(settings, cycle_time=None)  # moving the takt changes no plan
    present = [worker.name for worker in line.workers if not worker.absent]
    seconds = min(
        settings.time_limit, max(answer.side_seconds(settings), _ABSENCE_SHARES * settings.time_limit / len(present))
    )
    jobs = {
        name: answer.aside(f"without {name}", _without(line, name), question, time_limit=seconds) for name in present
    }
    sole = sentences.sole_skills(line, result)
    results = {name: answer.best(job) for name, job in jobs.items()}
    losses = {name: sentences.loss_of(result, without) for name, without in results.items()}
    for without in results.values():  # a plan without somebody is also one with them
        if without.objective is not None and sentences.is_longer(result.objective or 0, without.objective):
            answer.offer(replace(without, line=line, status="feasible", bound=None))
    remarks = {}
    for name, without in results.items():
        if cycle := without.objective:
            cycle = max(cycle, result.objective or 0)
            remarks[name] = f"cycle {CYCLE_TIME.text(cycle, line)}, {output(shift, cycle):,} units a shift"
        elif alone := [task_title(line, task) for task, who in sole.items() if who == name]:
            remarks[name] = f"No plan: nobody else can do {listing(alone, 3)}"
        else:
            remarks[name] = "No plan: the others cannot cover all tasks under the line's rules"
    st.markdown(f"**{plain(sentences.about_absences(losses))}**")
    chart.show(charts.absences(losses, remarks))
    if not sole:
        st.caption("At least two of the people present can do each task.")
        return
    st.markdown("**Tasks that only one person present can do**")
    names = {task.id: task.name for task in line.tasks}
    away = [worker for worker in line.workers if worker.absent]
    rows = [{"Task": task, "Name": names[task], "Only": who} for task, who in sole.items()]
    for row in rows:
        row["Able, but absent"] = listing(worker.name for worker in away if row["Task"] not in worker.cannot)
    filled = [column for column in rows[0] if any(row[column] for row in rows)]
    summary.table([{column: row[column] for column in filled} for row in rows], "Tasks with one person")


def training(result: Result, settings: People) -> None:
    line = result.line
    if not any(worker.cannot for worker in line.workers if not worker.absent):
        st.info("Everybody present can do every task, so there is nothing to train. Mark the gaps under **Skills**.")
        return
    jobs = [
        answer.aside(f"trainings {amount}", line, settings, trainings=amount, time_limit=settings.time_limit)
        for amount in _TRAININGS
    ]
    before = shown = result
    for title, job in zip(("One training", "Two trainings"), jobs):
        trained = answer.best(job)
        with st.container(border=True):
            _advice(title, job, result, trained, before)
        if sentences.gains(before, trained):
            before = shown = trained
    st.caption("A trained person is taken to do the task at their usual pace.")
    if shown is not result:
        drawn = charts.by_person(shown)
        chart.show(style.retitled(drawn, f"Load by person after training {sentences.lessons_of(shown)}"))


def _advice(title: str, job: Job, now: Result, trained: Result, before: Result) -> None:
    is_proved = trained.status in ("optimal", "infeasible")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{title}**", width="content")
        if is_proved:
            st.badge("Proved", icon=":material/verified:", color="green")
        else:
            st.badge("Not proved: more may be gained" if job.done else "Still looking", color="orange")
        if sentences.gains(before, trained):
            learnt = skills.trained(now.line.workers, trained.tables["trainings"])
            enter = partial(team.store, visit(), learnt)
            st.button(
                "Enter in the matrix", f"learn_{title}", icon=":material/school:", type="tertiary", on_click=enter
            )
    st.markdown(plain(sentences.about_training(now, trained, before)))
