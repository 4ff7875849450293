"""Forms a reading of every table in the file, and accepts the best only if nothing speaks against it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import count, listing, show
from mmal_core.files.cells import as_text
from mmal_core.files.importing.arc_sheets import arcs_in
from mmal_core.files.importing.assembly import Assembly
from mmal_core.files.importing.corrections import ARCS, Corrections
from mmal_core.files.importing.entries import region_of
from mmal_core.files.importing.evidence import CONVINCING, Candidate
from mmal_core.files.importing.finding import layouts_in
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.questions import Question
from mmal_core.files.importing.ragged import refuse_long_lists
from mmal_core.files.importing.regions import Layout, Region
from mmal_core.files.importing.roles import Roles
from mmal_core.files.importing.surroundings import Surroundings
from mmal_core.files.importing.vocabulary import meaning, says
from mmal_core.line import Line, check_size

_SAMPLE = 300  # rows by which a table is judged that is too long to be tasks, unless each has several rows
_LONG = 4 * limits.TASKS
_CLOSE = 1.5  # in merit: a table that comes this near to the best is its rival
_MOST_RIVALS = 8
_MOST_CANDIDATES = 300


@dataclass(frozen=True)
class Rival:
    """One of the readings to choose from, and the corrections that ask for it."""

    description: str
    corrections: Corrections


@dataclass
class Understanding:
    """How far the reading got, for a preview, also when it then fails."""

    notes: list[str] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    roles: Roles | None = None
    question: str = ""
    rivals: list[Rival] = field(default_factory=list)


def read_grids(grids: list[Grid], name: str, given: Corrections, understood: Understanding) -> Line:
    understood.grids = [grid for grid in grids if any(as_text(cell) for row in grid.rows for cell in row)]
    if not understood.grids:
        raise InputError("The file is empty.")
    for grid in understood.grids if not given.sheet else ():
        refuse_long_lists(grid)
    if len(understood.grids) == 1 and len(grids[0].rows) > _LONG and not given.fixes_the_end:
        head = replace(grids[0], rows=grids[0].rows[: limits.TASKS + 3 * _SAMPLE])
        _Choice(given, Understanding(grids=[head])).refuse_too_many(sum(map(any, grids[0].rows)) - 1)
    return _Choice(given, understood).line(name)


class _Choice:
    def __init__(self, given: Corrections, understood: Understanding) -> None:
        self.given, self.understood = given, understood
        self.grids = understood.grids
        visible = [grid for grid in self.grids if not grid.hidden] or self.grids
        self.searched = [self._named(given.sheet)] if given.sheet else visible
        self.around = Surroundings(list(dict.fromkeys([*self.searched, *visible])))

    def _named(self, name: str) -> Grid:
        for grid in sorted(self.grids, key=lambda grid: grid.name != name):
            if grid.name.casefold() == name.casefold():
                return grid
        names = listing(grid.name for grid in self.grids)
        raise InputError(f"There is no sheet “{name}” with anything on it; there is {names}.")

    def line(self, name: str) -> Line:
        layouts = [layout for grid in self.searched for layout in self._layouts(grid)]
        candidates = self._candidates(layouts[:_MOST_CANDIDATES])
        if len(candidates) > 1:
            candidates.sort(key=lambda candidate: -candidate.merit)
            leading = candidates[:_MOST_RIVALS]
            candidates = [
                own for own in candidates if own not in leading or not _lists_arcs(own, leading)
            ] or candidates
        self._refuse_what_is_no_task_table(candidates, layouts)
        best = self._completed(candidates[0])
        self.understood.roles = best.roles
        self._mark_other_task_tables(best, candidates[1:])
        self._ask_among_tables(best, candidates[1:])
        for question in best.questions():
            self._ask(question, best)
        self.understood.notes += [*best.region.notes, *best.roles.notes, *_notes_on_rows(best.roles)]
        line = Assembly(best.roles, self.given.decimal, self.understood.notes).line(name)
        self._account_for_the_rest(best)
        return line

    def refuse_too_many(self, rows: int) -> None:
        """Judged by the top of a sheet, before the whole of it is looked into."""
        for candidate in self._candidates(self._layouts(self.searched[0])):
            if candidate.is_partial and candidate.is_time_said and not candidate.roles.has_several_rows_a_task:
                check_size(rows, 1)

    def _layouts(self, grid: Grid) -> list[Layout]:
        is_free = self.given.range is None and self.given.header_row is None and not self.given.transpose
        return layouts_in(grid, self.given, self.around.layouts(grid) if is_free else [])

    def _candidate(self, layout: Layout, given: Corrections, most: int | None = None) -> Candidate | None:
        if most is None and len(layout.body) > limits.TASKS + _SAMPLE:
            most = _SAMPLE
        region = region_of(layout, given.fixes_the_end, most)
        if not region.entries:
            return None
        return Candidate(
            Roles(region, given.columns, self.around), given, len(layout.body) > (most or len(layout.body))
        )

    def _candidates(self, layouts: Sequence[Layout]) -> list[Candidate]:
        """A correction that names a column rules out the tables without it."""
        candidates, errors = [], []
        for layout in layouts:
            try:
                candidate = self._candidate(layout, self.given)
            except InputError as error:
                errors.append(error)
            else:
                candidates += [candidate] if candidate else []
        if errors and not any(candidate.sources for candidate in candidates):
            raise errors[0]
        return candidates

    def _completed(self, candidate: Candidate) -> Candidate:
        if not candidate.is_partial:
            return candidate
        layout = candidate.region.layout
        if not candidate.roles.has_several_rows_a_task:
            check_size(len(layout.body), 1)
        return self._candidate(layout, self.given, len(layout.body)) or candidate

    def _refuse_what_is_no_task_table(self, candidates: list[Candidate], layouts: Sequence[Layout]) -> None:
        """In one sentence. Candidates that are none are dropped."""
        closest = candidates[0] if candidates else None
        longest = max((len(own.region.entries) for own in candidates if not own.region.grid.is_turned), default=0)
        candidates[:] = [own for own in candidates if not own.is_no_task_table() and not _is_side_note(own, longest)]
        if candidates and (len(layouts) == 1 or candidates[0].merit >= CONVINCING - 1):
            return
        filled = {candidate.region.layout for candidate in (*candidates, closest) if candidate}
        for layout in layouts:
            said = [header for header in layout.headers if says(header, "task", "time") or meaning(header) in ARCS]
            is_empty = (
                layout not in filled and not layout.grid.is_turned and not region_of(layout, most=_SAMPLE).entries
            )
            if said and is_empty and sum(map(bool, layout.headers)) > 1:
                raise InputError(f"{layout.grid.title} has an empty task table: no rows of tasks below its header.")
        if candidates:
            return
        self.understood.roles = closest.roles if closest else None
        if closest and not closest.sources and closest.are_tasks_said:
            example = f"--column {closest.region.columns[-1].label}=time"
            raise InputError(
                f"No column of {closest.region.grid.name} holds task times; if one does, say so as in {example}."
            )
        where = self.searched[0].name if len(self.searched) == 1 else "the file"
        raise InputError(
            f"No table of tasks was found in {where}: mmal needs a row for each task, with its time under a header "
            "such as Time, or else --range and --column to point them out."
        )

    def _mark_other_task_tables(self, best: Candidate, others: Sequence[Candidate]) -> None:
        """Their arcs and their settings are not this line's."""
        others = list(others)
        if self.given.sheet or self.given.range or self.given.columns:
            layouts = self.around.other_tables(best.region)[:_MOST_CANDIDATES]
            others = [own for layout in layouts if (own := self._candidate(layout, Corrections(), _SAMPLE))]
        for other in others:
            if (other.is_time_said or other.has_arcs) and other.merit >= CONVINCING and not _overlap(best, other):
                self.around.task_tables.add((other.region.grid.name, other.region.layout.span))

    def _ask_among_tables(self, best: Candidate, others: Sequence[Candidate]) -> None:
        rivals = [best]
        for other in others:
            is_twin = other.region.layout.headers == best.region.layout.headers and len(other.region.entries) > 1
            is_close = other.merit >= best.merit - _CLOSE or is_twin
            if is_close and not any(_say_the_same(other, rival) for rival in rivals):
                rivals.append(other)
        if len(rivals) == 1:
            return
        sheets = [rival.region.grid.name for rival in rivals]
        choices = []
        for rival in rivals[:_MOST_RIVALS]:
            grid = rival.region.grid
            corrections = self._on_sheet_of(rival)
            if sheets.count(grid.name) > 1:
                corrections = replace(
                    corrections, range=grid.range_of(rival.region.span), transpose=grid.is_turned or None
                )
            choices.append(Rival(_description(rival), corrections))
        spans = sorted(rival.region.span for rival in rivals)
        are_stacked = (
            len({(rival.region.grid, rival.region.span.left, *rival.region.layout.headers) for rival in rivals}) == 1
        )
        if are_stacked and not _share_labels(*rivals[:2]):
            whole = best.region.grid.range_of(spans[0]._replace(bottom=spans[-1].bottom))
            together = replace(choices[0].corrections, range=whole)
            choices.append(Rival(f"All of them as one table, {whole}", together))
        self._raise(f"{len(rivals)} tables each look like a table of tasks. Say which to read.", choices)

    def _on_sheet_of(self, candidate: Candidate) -> Corrections:
        return replace(self.given, sheet=candidate.region.grid.name) if len(self.grids) > 1 else self.given

    def _ask(self, question: Question, candidate: Candidate) -> NoReturn:
        base = self._on_sheet_of(candidate)
        if candidate.region.grid.is_turned:
            base = replace(base, transpose=True)
        rivals = [
            Rival(answer.description, replace(base.with_columns(answer.columns), range=answer.range or base.range))
            for answer in question.answers
        ]
        self._raise(question.text, rivals)

    def _raise(self, question: str, rivals: list[Rival]) -> NoReturn:
        self.understood.question, self.understood.rivals = question, rivals
        raise InputError("\n".join([question, *(f"  {own.description}: {own.corrections.flags()}" for own in rivals)]))

    def _account_for_the_rest(self, best: Candidate) -> None:
        own, around, notes = best.region.grid, self.around, self.understood.notes
        unused = [grid for grid in around.grids if grid.name not in (own.name, *around.used)]
        if lost := [grid.name for grid in unused if grid.separator]:
            raise InputError(f"{lost[0]} holds neither arcs between the tasks of {own.name}, nor their demand.")
        for layout in around.lost_arcs if not (around.arc_tables or self.given.range) else ():
            where = f"{layout.grid.title}, {layout.span}"
            text = f"{where} seems to hold arcs, but not between the tasks in {own.title}."
            self._ask(Question(text, [best.as_it_is("Read the tasks without arcs")]), best)
        beside = [
            str(layout.span)
            for layout in around.other_tables(best.region)
            if layout.grid.name == own.name
            and layout not in around.arc_tables
            and layout.header_row is not None
            and len(layout.body) > 2
        ]
        if beside:
            notes.append(f"The table in {listing(beside, 4)} is taken for another than that of the tasks.")
        if unused:
            notes.append(f"Nothing was taken from {listing(f'“{grid.name}”' for grid in unused)}.")
        if hidden := [f"“{grid.name}”" for grid in self.grids if grid not in around.grids]:
            notes.append(f"The hidden sheet {listing(hidden)} was passed over.")


def _is_side_note(candidate: Candidate, longest: int) -> bool:
    """A few labelled figures without a header, beside a longer table that was not understood."""
    has_own_say = candidate.region.layout.header_row is not None or candidate.has_arcs or candidate.is_named_elsewhere
    return not has_own_say and len(candidate.region.entries) < longest


def _overlap(one: Candidate, other: Candidate) -> bool:
    spans = [own.region.span.turned() if own.region.grid.is_turned else own.region.span for own in (one, other)]
    return one.region.grid.name == other.region.grid.name and spans[0].overlaps(spans[1])


def _lists_arcs(candidate: Candidate, others: Sequence[Candidate]) -> bool:
    """Pairs of numbers pass for ids and times, until another table turns out to have those tasks."""
    if candidate.is_time_said or len(candidate.region.columns) > 3:
        return False
    tables = [
        other for other in others if other.sources and other.roles.columns("id") and not _overlap(candidate, other)
    ]
    return any(arcs_in(candidate.region.layout, other.ids, []) for other in tables)


def _share_labels(one: Candidate, other: Candidate) -> bool:
    columns = [own.roles.first("name") or own.roles.first("id") for own in (one, other)]
    labels = [set(column.filled) if column else set() for column in columns]
    return 2 * len(labels[0] & labels[1]) > len(labels[0])


def _say_the_same(one: Candidate, other: Candidate) -> bool:
    """As a table and its sorted copy do. What only one of them has is no difference."""
    roles = [role for role in ("id", "name", *ARCS) if one.roles.columns(role) and other.roles.columns(role)]

    def rows(candidate: Candidate) -> Counter:
        texts = [candidate.roles.columns(role)[0].texts for role in roles]
        return Counter(zip(*texts, *(column.values for column in candidate.sources)))

    return rows(one) == rows(other)


def _description(candidate: Candidate) -> str:
    region, grid = candidate.region, candidate.region.grid
    tasks = count(len(region.entries), "task") + (" across the columns" if grid.is_turned else "")
    time = candidate.roles.first("time")
    total = f" and a total of {show(sum(time.numbers))}" if time else ""
    return f"{grid.title}, {grid.range_of(region.span)}, with {tasks}{total}"


def _notes_on_rows(roles: Roles) -> list[str]:
    region: Region = roles.region
    grid = region.grid
    notes = []
    if rows := [grid.row_label(row) for row in sorted({entry.row for entry in region.aside})]:
        word = grid.row_word.title()
        subject = f"{word} {rows[0]} is no task" if len(rows) == 1 else f"{word}s {listing(rows)} are no tasks"
        notes.append(f"{subject}, but a total, a heading, a setting or unused.")
    if len(region.layout.shifts) > 1:
        notes.append(f"The table stands in {len(region.layout.shifts)} parts side by side, which were joined.")
    used = [column for column in region.columns if roles.role[column.index] != "ignore"]
    hidden = [
        f"{grid.row_word} {grid.row_label(entry.row)}" for entry in region.entries if entry.row in grid.hidden_rows
    ]
    hidden += [f"{grid.column_word} {column.label}" for column in used if column.index in grid.hidden_columns]
    if hidden:
        notes.append(
            f"On the sheet, {listing(hidden)} {'is' if len(hidden) == 1 else 'are'} hidden, but read all the same."
        )
    timed = [column.index for column in roles.columns("time")]
    if merged := [
        grid.range_of(s)
        for s in grid.merged
        if s.left in timed and s.bottom > s.top and s.top in {e.row for e in region.entries}
    ]:
        notes.append(f"The merged cells {listing(merged, 4)} give their time to each of their tasks.")
    if grid.unchecked:
        notes.append(
            "In a workbook of this kind, a cell with an error reads as empty. Save it as .xlsx to have that checked."
        )
    return notes
