"""Tests a reading of a table against what the file says about itself."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from mmal_core.exact import count, listing, show
from mmal_core.files.importing.arithmetic import Series
from mmal_core.files.importing.corrections import ARCS, TIME_SOURCES, Corrections
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.questions import Answer, Question
from mmal_core.files.importing.references import Ids
from mmal_core.files.importing.regions import NUMBER, WORD, Column, Region, count_filled
from mmal_core.files.importing.roles import Roles
from mmal_core.files.importing.time_candidates import is_timed
from mmal_core.files.importing.vocabulary import is_total, says

# What each sign of a task table is worth. A table that says "time" and "task" beats one with arcs alone.
_TIME_SAID, _HAS_ARCS, _TASKS_SAID, _NAMED_ELSEWHERE, _HAS_NAMES, _ADDS_UP, _SHEET_SAID = 3, 3, 2, 2, 1, 1, 1
_MOST_FOR_SIZE, _TINY, _WIDE, _TURNED, _MIXED_COLUMNS, _SUMS_UP = 2, -3, -3, -1, -6, -3
CONVINCING = 5  # from this merit on, a table could well be the one with the tasks
_ROUNDING = 0.002  # how far a stated total may be off, as a share, besides the rounding of its terms


@dataclass(eq=False)
class Candidate:
    """A table with the roles of its columns. Of a very long table, only the first rows (`is_partial`)."""

    roles: Roles
    given: Corrections
    is_partial: bool = False

    @property
    def region(self) -> Region:
        return self.roles.region

    @cached_property
    def sources(self) -> list[Column]:
        return self.roles.columns(*TIME_SOURCES)

    @cached_property
    def is_time_said(self) -> bool:
        is_by_role = any(
            self.roles.role[column.index] in ("observation", "station_time", "start") for column in self.sources
        )
        return is_by_role or self.roles.is_time_study or any(is_timed(column) for column in self.sources)

    @cached_property
    def are_tasks_said(self) -> bool:
        return any(column.says("task") for column in self.region.columns if column not in self.sources) or any(
            column.says("task") and is_timed(column) for column in self.sources
        )

    @cached_property
    def ids(self) -> Ids:
        return Ids(self.roles.id_texts(self.roles.first("id")))

    @cached_property
    def has_arcs(self) -> bool:
        return any(
            abs(self.ids.share_known(column.cells)) >= 0.5 or column.named in ARCS
            for column in self.roles.columns(*ARCS)
        )

    @cached_property
    def is_named_elsewhere(self) -> bool:
        return bool(self.roles.columns("id")) and self.roles.around.share_naming(self.region, self.ids) > 0

    @cached_property
    def merit(self) -> float:
        """How much the table looks like one of tasks."""
        if not self.sources:
            return 0
        size = len(self.region.entries)
        first = self.region.columns[0]
        signs = (
            (_TIME_SAID, self.is_time_said),
            (_HAS_ARCS, self.has_arcs),
            (_TASKS_SAID, self.are_tasks_said),
            (_NAMED_ELSEWHERE, not self.has_arcs and self._has_one_row_a_task() and self.is_named_elsewhere),
            (_HAS_NAMES, bool(self.roles.columns("name"))),
            (_ADDS_UP, any(self._adds_up(column) for column in self.sources[:3])),
            (_SHEET_SAID, not self.region.grid.separator and says(self.region.grid.name, "time", "task")),
            (_TINY, size < 3),
            (_WIDE, len(self.region.columns) > max(8, 2 * size)),
            (_TURNED, self.region.grid.is_turned),
            (_SUMS_UP, first.named in ("station", "operator") and len(set(first.filled)) == size),
            (_SUMS_UP, not self.is_time_said and not self._has_one_row_a_task()),
        )
        merit = sum(worth for worth, is_shown in signs if is_shown) + min(_MOST_FOR_SIZE, math.log2(size) / 2)
        return max(0.1, merit + _MIXED_COLUMNS * self._share_mixed())

    def _share_mixed(self) -> float:
        """Of the columns, those with both words and numbers, as when a table is read in the wrong direction."""
        columns = [
            kinds for kinds in zip(*(entry.kinds for entry in self.region.entries[:50])) if {NUMBER, WORD} & set(kinds)
        ]
        return sum(min(kinds.count(NUMBER), kinds.count(WORD)) > len(kinds) / 5 for kinds in columns) / max(
            1, len(columns)
        )

    def _has_one_row_a_task(self) -> bool:
        labels = self.roles.columns("id", "name")
        if self.roles.has_several_rows_a_task or self.roles.columns(*ARCS):
            return True
        labels = labels or [column for column in self.roles.columns("ignore") if column.named in ("id", "name")]
        return not labels or any(len(set(column.filled)) > 0.6 * len(column.cells) for column in labels)

    def _stated_totals(self, column: Column) -> list[float]:
        values = (rough_value(self.region.cell(entry, column)) for entry in self.region.totals)
        return [value for value in values if value]

    def _adds_up(self, column: Column) -> bool:
        """To a total, or to the sum of the subtotals; also in another unit, or with tasks after the last subtotal."""
        stated = self._stated_totals(column)
        if not stated:
            return False
        last = max(entry.row for entry in self.region.totals)
        above = math.fsum(value or 0 for value, entry in zip(column.values, self.region.entries) if entry.row < last)
        rounding = Series(column).step
        slack = (rounding * math.sqrt(len(column.numbers)) if rounding < 1 else 0) + _ROUNDING * above
        sums = (math.fsum(column.numbers), above)
        claims = [*stated, sum(stated), sum(stated) / 2]
        is_same = any(abs(claim - own) <= slack + 0.05 * (claim > 10) for claim in claims for own in sums)
        return is_same or any(
            abs(claim * factor / (above or 1) - 1) < 0.01 for claim in stated for factor in (60, 1 / 60)
        )

    def is_no_task_table(self) -> bool:
        """Neither its words nor its arcs speak for it, and it is not just a plain list of times."""
        if not self.sources:
            return True
        if any(role in TIME_SOURCES for role in self.roles.given.values()):
            return False
        if self.region.layout.header_row is None:
            return not self._is_even()
        if self.are_tasks_said or self.has_arcs or self.is_named_elsewhere:
            return False
        if not self.is_time_said and self.sources[0].says("value"):
            return True
        if any(column.says("records") for column in self.region.columns) and not self._is_worded():
            return True
        return not (self.is_time_said or self._is_worded())

    def _is_even(self) -> bool:
        """Whether nearly all rows of a table without a header are alike, and hold a number where the time is."""
        entries = self.region.entries
        with_time = sum(any(row) for row in zip(*(column.values for column in self.sources)))
        lost = len(self.region.aside) - len(self.region.totals)
        is_whole = with_time >= 0.85 * len(entries) and lost <= max(2, len(entries) / 5)
        width = len(self.region.columns) - len(self.roles.columns(*ARCS))
        full = sum(count_filled(entry.kinds) >= width for entry in entries)
        is_whole = is_whole and (
            self.has_arcs or len(self.ids.place) == len(entries) or self.roles.has_several_rows_a_task
        )
        return len(entries) > 1 and is_whole and full >= 0.85 * len(entries) and self._share_mixed() < 0.5

    def questions(self) -> list[Question]:
        """What keeps the reading from being accepted."""
        found = [*self.roles.questions, *self.region.questions]
        if not self.given.fixes_the_end and not self.is_partial:
            found += [*self._total_questions(), *self._count_questions()]
        if not any(role in TIME_SOURCES for role in self.roles.given.values()):
            found += self._kind_questions()
        return found

    def as_it_is(self, description: str = "") -> Answer:
        whole = self.region.grid.range_of(self.region.span)
        tasks = count(len(self.region.entries), "task")
        return Answer(description or f"Read the {tasks} in {whole} all the same", range=whole)

    def _total_questions(self) -> Iterator[Question]:
        region = self.region
        if len(region.layout.shifts) > 1 and len(region.totals) > 1:
            return
        for column in self.sources if self.roles.columns("time", "station_time") else ():
            if (stated := self._stated_totals(column)) and not self._adds_up(column):
                place = region.grid.place(region.totals[-1].row)
                yield Question(
                    f"{place}: The total of {column} is {show(stated[-1])}, but its tasks add up to "
                    f"{show(math.fsum(column.numbers))}. Is a task missing, or is a row no task?",
                    [self.as_it_is()],
                )
                return

    def _count_questions(self) -> Iterator[Question]:
        size = len(self.ids.place)
        stated = [
            fact
            for fact in self.roles.around.facts(self.region)
            if fact.says("task")
            and fact.says("count")
            and len(fact.label.split()) < 6
            and fact.value == int(fact.value)
            and not (
                fact.unit
                or fact.says("time", "station", "operator", "model")
                or (
                    is_total(fact.label)
                    and fact.grid.name == self.region.grid.name
                    and any(entry.row == fact.row for entry in self.region.totals)
                )
            )
        ]
        if stated and all(fact.value not in (size, len(self.region.entries)) for fact in stated):
            text = f"{stated[0].place}: The file speaks of {count(stated[0].value, 'task')}, but the table has {size}."
            yield Question(text, [self.as_it_is()])

    def _kind_questions(self) -> Iterator[Question]:
        """Whether these are tasks, and these their times, where the file does not say so."""
        roles = self.roles
        taken = {self.region.key(column): roles.role[column.index] for column in self.sources}
        confirm = [Answer(f"Each row is a task, with its time in {listing(self.sources, 4)}", taken)]
        has_header = self.region.layout.header_row is not None
        is_linked = self.has_arcs or self.is_named_elsewhere
        unexplained = [column for column in roles.columns("ignore") if column.numeric]
        timed = sum(any(row) for row in zip(*(column.values for column in self.sources)))
        station = roles.first("station")
        if station and not roles.columns("id", "name") and any(re.search(r"\d\W*,\W*\d", t) for t in station.filled):
            yield Question("Each row seems to be a station with several tasks.", confirm)
        elif not self._has_one_row_a_task():
            yield Question("The same tasks come up in many rows, as in a log or a list of observations.", confirm)
        elif timed < 0.6 * len(self.region.entries) and self.sources[0].numeric:
            yield Question(
                f"Only {timed} of {len(self.region.entries)} rows have a time in {listing(self.sources, 4)}.", confirm
            )
        elif not has_header and (unexplained or not (is_linked or roles.columns("id", "name"))):
            yield Question("The table has no header, and its numbers do not show what they are.", confirm)
        elif has_header and not self.is_time_said and not is_linked and len(self.sources) == 1:
            yield Question(f"Nothing says that column {self.sources[0]} holds times.", confirm)
        elif has_header and not (self.are_tasks_said or is_linked or self._has_work_in_it()):
            yield Question("Nothing says that the rows are tasks.", confirm)

    def _is_worded(self) -> bool:
        """Whether it has names as tasks have them: of several words, and each different."""
        name = self.roles.first("name")
        if not name or len(set(name.filled)) < 0.6 * len(self.ids.place):
            return False
        worded = [text for text in name.filled if re.search(r"[^\W\d] .*\w", text) or not text.isascii()]
        return len(worded) >= len(name.filled) / 2

    def _has_work_in_it(self) -> bool:
        """Worded names, or a table so plain that it can hold little else."""
        unknown = [column for column in self.roles.columns("ignore") if not column.named]
        is_study = self.roles.is_time_study or bool(self.roles.columns("observation"))
        is_study = is_study or any(column.says("standard") for column in self.sources)
        is_plain = (len(unknown) < 3 or is_study) and bool(self.roles.columns("id", "name", "station"))
        return self._is_worded() or is_plain or bool(self.roles.columns("work_type", "side"))
