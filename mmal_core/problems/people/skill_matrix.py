"""Reads a skill matrix: people against tasks, either way round, in ticks, levels, percentages or times.

The tasks are found by their ids or names, so headings, legends and other columns may stand around the table. What
plain numbers mean, and which levels count as "can", is for the user to say.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import count, exact, listing, plain
from mmal_core.files.cells import as_flag, as_text, is_nothing
from mmal_core.files.importing.durations import decimal_mark, rough_value, share_value, unit_of, value_of
from mmal_core.files.importing.grids import Broken, Grid
from mmal_core.files.importing.vocabulary import is_total
from mmal_core.line import Line
from mmal_core.plant import Worker

Kind = Literal["ticks", "levels", "percentages", "times"]

_TICKS = {"✓", "✔", "✔️", "☑", "✅", "√", "×", "ok", "can", "+"}
_CROSSES = {"✗", "✘", "❌", "☐", "cannot", "inf", "∞"}
_HIGHEST_LEVEL = 5
_MOST_LEVELS = 12
_LARGEST_SHARE = 3  # numbers up to this, without a % sign, are shares: 0.9 is 90%
_HEADER_ROWS = 8  # above the first task, in which the people's names may stand
_LEAST_MERIT = 1 / 3  # of the column that names most tasks: a lesser one names them by chance
_NAME_LABEL = re.compile(r"(?i)(worker|operator|employee|person|associate|staff)?\s*(name)?s?")
_NO_PERSON = re.compile(
    r"(?i)((task|operation|op|process|standard|std|cycle|mean|skill|today's)[\s._]*)?"
    r"(id|no|nr|number|#|name|description|time|smv|sam|zone|machine|station|predecessors?|task|operation|"
    r"coverage|count|required|target|average|remarks?|notes?|comments?)\.?(\s*[(\[].*)?"
)


def is_tick(cell: Any) -> bool:
    return as_flag(cell) is True or as_text(cell).casefold() in _TICKS


def is_gap(cell: Any) -> bool:
    """Empty, 0, "no" or a cross: the person cannot do the task."""
    return as_flag(cell) is False or as_text(cell).casefold() in _CROSSES or share_value(cell) == 0


@dataclass
class SkillMatrix:
    """`grid` is turned so that the tasks run down. `tasks` gives the row of each id, `people` the column of each."""

    line: Line
    grid: Grid
    tasks: dict[str, int]
    people: dict[str, int]
    notes: list[str] = field(default_factory=list)

    def _filled(self) -> list[Any]:
        cells = (self.grid.cell(row, column) for row in self.tasks.values() for column in self.people.values())
        return [cell for cell in cells if not is_gap(cell)]

    def levels(self) -> list[str]:
        return sorted({as_text(cell) for cell in self._filled()})

    def kinds(self) -> list[Kind]:
        """What the cells could mean, the likeliest first."""
        cells = list({as_text(cell): cell for cell in self._filled()}.values())
        numbers = [cell for cell in cells if share_value(cell) is not None]
        if all(map(is_tick, cells)):
            return ["ticks"]
        if any(as_text(cell).endswith("%") for cell in numbers):
            return ["percentages"]
        if unit_of(numbers):
            return ["times"]
        values = sorted(share_value(cell) or 0 for cell in numbers)
        as_levels: list[Kind] = ["levels"] if len(cells) <= _MOST_LEVELS or not numbers else []
        if not numbers:
            return as_levels
        others: list[Kind] = ["times", "percentages"] if self._follows_the_times() else ["percentages", "times"]
        are_small = all(value in range(_HIGHEST_LEVEL + 1) for value in values)
        return as_levels + others if are_small else others + as_levels

    def _follows_the_times(self) -> bool:
        """Whether the cells lie nearer to the tasks' own times than to 100%."""
        usual = {task.id: max(task.times.values(), default=0) for task in self.line.tasks}
        votes = 0
        for task, row in self.tasks.items():
            for column in self.people.values():
                if value := rough_value(self.grid.cell(row, column)):
                    full = 1 if value <= _LARGEST_SHARE else 100
                    votes += 1 if abs(value - usual[task]) * full < abs(value - full) * usual[task] else -1
        return votes > 0

    def workers(self, kind: Kind, able_levels: Collection[str] = ()) -> list[Worker]:
        """Whoever is absent now stays so. A task that the matrix lacks is open to all, at its own time."""
        filled = self._filled()
        mark = decimal_mark(filled, self.grid.separator)
        in_hundredths = any((rough_value(cell) or 0) > _LARGEST_SHARE for cell in filled)
        absent = {worker.name for worker in self.line.workers if worker.absent}
        workers = []
        for name, column in self.people.items():
            cannot, numbers = [], {}
            for task, row in self.tasks.items():
                cell = self.grid.cell(row, column)
                if isinstance(cell, Broken):
                    raise InputError(f"{self.grid.title}: {cell.sentence(self.grid.address(row, column))}")
                if is_gap(cell) or (kind == "levels" and as_text(cell) not in able_levels):
                    cannot.append(task)
                elif kind in ("percentages", "times") and (share_value(cell) is not None or not is_tick(cell)):
                    numbers[task] = self._number(row, column, kind, mark, in_hundredths)
            efficiency = {task: share for task, share in numbers.items() if kind == "percentages" and share != 1}
            workers.append(Worker(name, efficiency, numbers if kind == "times" else {}, cannot, name in absent))
        return workers

    def _number(self, row: int, column: int, kind: Kind, mark: str | None, in_hundredths: bool) -> float:
        cell = self.grid.cell(row, column)
        place = f"{self.grid.title}, cell {self.grid.address(row, column)}"
        has_sign = as_text(cell).endswith("%")
        try:
            value = share_value(cell) if has_sign else value_of(cell, mark, unit=self.line.time_unit)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if not isinstance(value, int | float) or not 0 < value <= limits.NUMBER:
            raise InputError(f"{place} holds “{as_text(cell)[:40]}”, which is no {kind[:-1]} above 0.")
        needs_dividing = kind == "percentages" and in_hundredths and not has_sign
        return plain(exact(value) / 100 if needs_dividing else exact(value))


def _key(cell: Any) -> str:
    return " ".join(as_text(cell).casefold().split())


def _task_keys(line: Line) -> dict[str, str]:
    """What a cell may say for a task. A name that several tasks have says nothing."""
    names = Counter(_key(task.name) for task in line.tasks)
    keys: dict[str, str] = {}
    for task in line.tasks:
        forms = [f"{word}{task.id}" for word in ("task ", "op ", "operation ", "t", "op")]
        forms += [f"{task.id}{joint}{task.name}" for joint in (" ", ": ", " - ", ". ") if task.name]
        forms += [task.name] if task.name and names[_key(task.name)] == 1 else []
        keys |= dict.fromkeys(map(_key, forms), task.id)
    return keys | {_key(task.id): task.id for task in line.tasks}


def find_matrix(grids: Sequence[Grid], line: Line) -> SkillMatrix:
    """In the sheet whose row or column names most of the line's tasks, and has people beside it."""
    keys = _task_keys(line)
    ids = {task.id for task in line.tasks}
    candidates = []
    for grid in [grid for grid in grids if not grid.hidden] or grids:
        for view, columns in ((grid, grid.turned.rows), (grid.turned, grid.rows)):
            for column, cells in enumerate(columns):
                texts = [as_text(cell) for cell in cells]
                rows = {
                    row: text if text in ids else keys[_key(text)]
                    for row, text in enumerate(texts)
                    if _key(text) in keys
                }
                in_words = sum(not texts[row].isdigit() for row in rows) / max(len(rows), 1)
                is_named_so = bool(re.search("(?i)skill|matrix|qualifi", grid.name))
                if rows:  # names are surer than numbers, which may only count the rows
                    candidates.append(((len(set(rows.values())) * (1 + in_words), is_named_so), view, column, rows))
    if not candidates:
        raise InputError(
            "No row or column names the line's tasks. Head the matrix with their ids or names, "
            f"such as “{line.tasks[0].name or line.tasks[0].id}”."
        )
    candidates.sort(key=lambda candidate: candidate[0], reverse=True)
    best = candidates[0][0][0]
    likely = [(view, column, rows) for merit, view, column, rows in candidates if merit[0] >= best * _LEAST_MERIT]
    for before_tasks in (False, True):  # what stands before the tasks is mostly a heading, so it is the last resort
        for view, column, rows in likely:
            twins = _twin_columns(view, column, rows, keys)
            renamed = _renamed(view, twins, rows, keys)
            beside = range(column) if before_tasks else range(column + 1, view.width)
            if people := _people(view, column, rows | renamed, [other for other in beside if other not in twins]):
                return _matrix(line, view, column, rows | renamed, people, renamed)
    raise InputError("The tasks are there, but no people: head each person's row or column with their name.")


def _twin_columns(grid: Grid, task_column: int, rows: dict[int, str], keys: dict[str, str]) -> list[int]:
    """Other columns that name the same tasks, as one of ids does beside one of names."""
    others = [column for column in range(grid.width) if column != task_column and len(rows) > 2]
    return [
        column for column in others if all(keys.get(_key(grid.cell(row, column))) == task for row, task in rows.items())
    ]


def _renamed(grid: Grid, twins: list[int], rows: dict[int, str], keys: dict[str, str]) -> dict[int, str]:
    """The rows whose task only a twin column tells."""
    open_rows = [row for row in range(len(grid.rows)) if row not in rows]
    named = {row: keys.get(_key(grid.cell(row, column))) for column in twins[:1] for row in open_rows}
    found = set(rows.values())
    return {row: task for row, task in named.items() if task and task not in found}


def _people(grid: Grid, task_column: int, rows: dict[int, str], columns: list[int]) -> list[tuple[str, int]]:
    """Names and their columns, from the row above the tasks that has most."""

    def names_in(row: int) -> list[tuple[str, int]]:
        cells = ((as_text(grid.cell(row, column)), column) for column in columns)
        return [
            (name, column) for name, column in cells if name and not is_total(name) and not _NO_PERSON.fullmatch(name)
        ]

    def merit(row: int) -> tuple[int, bool, int]:
        labels = (as_text(grid.cell(row, column)) for column in range(task_column + 1))
        is_labelled = any(label and _NAME_LABEL.fullmatch(label) for label in labels)
        return len({name for name, _ in names_in(row) if rough_value(name) is None}), is_labelled, row

    above = range(max(0, min(rows) - _HEADER_ROWS), min(rows))
    if not above:
        return []
    header = max(above, key=merit)
    is_task_table = any(re.match(r"(?i)time\b|predecessor|station today", as_text(cell)) for cell in grid.rows[header])
    return [] if is_task_table and len(names_in(header)) < 2 else names_in(header)


def _matrix(
    line: Line,
    grid: Grid,
    task_column: int,
    rows: dict[int, str],
    people: list[tuple[str, int]],
    renamed: Collection[int],
) -> SkillMatrix:
    limits.check(len(people), limits.WORKERS, "people", "The matrix")
    for what, names in (("task", list(rows.values())), ("person", [name for name, _ in people])):
        if twice := [name for name, times in Counter(names).items() if times > 1]:
            raise InputError(f"{grid.title} lists the {what} “{twice[0]}” more than once.")
    tasks = {task: row for row, task in rows.items()}
    notes = []
    if taken := [f"“{as_text(grid.cell(row, task_column))[:40]}” for task {rows[row]}" for row in renamed]:
        notes.append(f"Taken by what stands beside it: {listing(taken)}.")
    if missing := [task.id for task in line.tasks if task.id not in tasks]:
        notes.append(
            f"The matrix lacks {count(len(missing), 'task')} of the line ({listing(missing)}), "
            "so everybody counts as able to do those."
        )
    strangers = [
        f"“{as_text(grid.cell(row, task_column))[:40]}”"
        for row in range(min(rows), len(grid.rows))
        if row not in rows and not is_nothing(grid.cell(row, task_column))
    ]
    if strangers:
        notes.append(f"Left out, since the line has no such task: {listing(strangers)}.")
    return SkillMatrix(line, grid, tasks, dict(people), notes)
