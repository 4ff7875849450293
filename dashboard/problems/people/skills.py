"""The skill matrix as cells of text, and what typing in one does to the team.

A cell is empty for "cannot", a tick for the task's own time, a percentage for a pace, or a number for a time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mmal_core import InputError, Line, Worker
from mmal_core.exact import exact, plain
from mmal_core.files.cells import as_share, as_text
from mmal_core.files.importing.durations import value_of
from mmal_core.problems.people.skill_matrix import is_gap, is_tick

TICK = "✓"


def _pace(worker: Worker, task: str) -> float:
    return worker.efficiency.get(task, 1) if isinstance(worker.efficiency, Mapping) else worker.efficiency


def cells_of(line: Line, worker: Worker) -> list[tuple[str, float]]:
    """For each task the text, and the pace that colours it: 0 for "cannot"."""
    cannot = set(worker.cannot)
    cells: list[tuple[str, float]] = []
    for task in line.tasks:
        if task.id in cannot:
            cells.append(("", 0))
        elif task.id in worker.times:
            time = worker.times[task.id]
            usual = sum(task.times.values()) / max(len(task.times), 1)
            cells.append((f"{as_text(time)} {line.time_unit}".strip(), usual / time if time and usual else 1))
        else:
            pace = _pace(worker, task.id)
            cells.append((TICK if pace == 1 else f"{plain(100 * exact(pace))}%", pace))
    return cells


def with_cell(line: Line, worker: Worker, task: str, text: str) -> Worker:
    """Somebody who loses a skill keeps their pace at it, which a training would then give back."""
    cannot = [other for other in worker.cannot if other != task]
    times = {other: time for other, time in worker.times.items() if other != task}
    if is_gap(text):
        return replace(worker, cannot=[*cannot, task])
    text = text.strip()
    is_pace = text.endswith("%") or (is_tick(text) and text != "1")
    if is_pace:
        value = as_share(text) if text.endswith("%") else 1
    else:
        value = value_of(text.removesuffix(f" {line.time_unit}"), None, unit=line.time_unit)
    if not isinstance(value, int | float) or value <= 0:
        raise InputError(
            f"“{text[:40]}” is not understood for {worker.name} at task {task}: "
            "type x, a percentage such as 90%, or a time, or leave the cell empty."
        )
    if not is_pace:
        return replace(worker, cannot=cannot, times=times | {task: value})
    paces = {other.id: _pace(worker, other.id) for other in line.tasks} | {task: value}
    efficiency = value if len(set(paces.values())) == 1 else {id: pace for id, pace in paces.items() if pace != 1}
    return replace(worker, cannot=cannot, times=times, efficiency=efficiency)


def newcomers(team: Sequence[Worker], amount: int) -> list[Worker]:
    """Operator 1, 2 and so on, as far as those names are free. They can do everything."""
    taken = {worker.name for worker in team}
    names = (f"Operator {number}" for number in range(1, len(team) + amount + 1))
    return [Worker(name) for name in names if name not in taken][:amount]


def trained(team: Sequence[Worker], trainings: Sequence[Mapping[str, str]]) -> list[Worker]:
    learnt = {(row["worker"], row["task"]) for row in trainings}
    return [replace(each, cannot=[task for task in each.cannot if (each.name, task) not in learnt]) for each in team]
