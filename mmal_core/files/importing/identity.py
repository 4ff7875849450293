"""Which column tells the tasks apart, which name other tasks, and which tells a task's rows apart by model."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import pairwise
from typing import TYPE_CHECKING

from mmal_core import limits
from mmal_core.files.importing.corrections import ARCS, TIME_SOURCES
from mmal_core.files.importing.questions import Answer, Question
from mmal_core.files.importing.references import Ids, backward_shares, sample_of
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.vocabulary import folded, meaning

if TYPE_CHECKING:
    from mmal_core.files.importing.roles import Roles

# How likely a column is to hold the ids. The order of the rows ranks between CODES and WORDS.
_NAMED, _ROW_NUMBERS, _CODES, _NAMED_WORDS, _WORDS, _AMOUNTS, _NEVER = range(7)
_RANK_COST = 0.02  # of the share of known names, so that a likelier column wins a tie
_ROW_ORDER_COST = 0.35  # or the order of the rows would paper over a mistake in the real ids
_MOST_CANDIDATES = 12
_MAY_NAME_TASKS = ("", "before", "after", "id", "name", "number")


def filled_down(texts: list[str]) -> list[str]:
    """People write a value once for a run of rows."""
    filled, last = [], ""
    for text in texts:
        last = text or last
        filled.append(last)
    return filled


class Identity:
    def __init__(self, roles: Roles) -> None:
        self.roles, self.region = roles, roles.region
        self.size = len(self.region.entries)

    def find(self) -> None:
        roles = self.roles
        said = [column for column in roles.free() if column.named in ARCS]
        roles.role |= {column.index: column.named for column in said if not _counts_tasks(column)}
        roles.role |= {column.index: "ignore" for column in said if _counts_tasks(column)}
        self._repeat_column()
        self._model_column()
        id, unnamed = self._best_ids()
        if id:
            roles.role[id.index] = "id"
        else:
            order = f"the order of their {self.region.grid.row_word}s"
            roles.notes.append(f"No column holds task ids, so the tasks are numbered in {order}.")
        own = roles.id_texts(id)
        ids = Ids(own)
        for column in roles.columns(*ARCS):
            self._check_direction(column, own, ids)
        for column in roles.free():
            if not self._continues_lists(column, ids) and column in unnamed:
                self._direct(column, own, ids)
        self._look_for_lost_arcs(ids)

    def _repeat_column(self) -> None:
        """With a row for each timing of a task, a column counts the timings."""
        roles = self.roles
        for column in [] if roles.has_several_rows_a_task else roles.free():
            is_count = column.numeric and all(number == int(number) for number in column.numbers)
            is_fitting = is_count and column.says("observed", "cycle") and not column.says("time")
            if is_fitting and any(self._repeats_with(column, other) for other in roles.free()):
                roles.role[column.index] = "repeat"
                roles.notes.append(f"A task has a row for each observation in column {column}; its time is their mean.")
                return

    def _repeats_with(self, counter: Column, tasks: Column) -> bool:
        """Whether the tasks recur, and each time with another value of the counter."""
        ids = filled_down(tasks.texts)
        pairs = set(zip(ids, filled_down(counter.texts)))
        recur = 1 < len(set(ids)) <= 0.8 * self.size and len(pairs) >= 0.95 * self.size
        return recur and tasks is not counter and tasks.named in ("", "id", "number", "name")

    def _model_column(self) -> None:
        """With a row for each task and model, ids repeat, and a column of few values tells the repeats apart."""
        roles = self.roles
        for column in (
            [] if roles.has_several_rows_a_task else sorted(roles.free(), key=lambda column: not column.says("model"))
        ):
            is_fitting = column.says("model") or (
                column.named == "" and not column.numeric and not column.says("observed", "version")
            )
            is_few = 1 <= len(set(column.filled)) <= min(limits.MODELS, self.size / 2)
            if is_fitting and is_few and any(self._tells_apart(column, other) for other in roles.free()):
                roles.role[column.index] = "model"
                break
        if roles.columns("model") and not roles.columns("demand"):
            roles.role |= {column.index: "demand" for column in roles.free() if column.named == "demand"}

    def _tells_apart(self, models: Column, tasks: Column) -> bool:
        is_leading = tasks.named in ("id", "number") or tasks in self.roles.free()[:3]
        if not is_leading or not self._repeats_with(models, tasks):
            return False
        if models.says("model"):
            return True
        ids = filled_down(tasks.texts)
        others = [column for column in self.roles.free() if column not in (tasks, models) and not column.numeric]
        names = [column for column in others if column.named in ("name", "id")]
        return len(set(ids)) >= len(set(models.filled)) and all(_agrees(ids, column) for column in names)

    def _standing(self, column: Column, is_only_amount: bool) -> int:
        texts = self.roles.id_texts(column)
        distinct = len(set(texts) - {""})
        is_named = column.named in ("id", "number")
        if column.named in ("time", "cycle", "deviation", "variance") or column.says("start", "finish"):
            return _NEVER
        if self.roles.has_several_rows_a_task:
            if distinct >= self.size and not is_named:
                return _NEVER
        elif distinct < (0.5 if is_named else 0.7) * self.size:
            return _NEVER
        sample = texts[:400]
        if distinct < self.size and all(meaning(text) == "station" for text in sample):
            return _NEVER
        is_wordy = sum(" " in text or len(text) > 14 for text in sample) > len(sample) / 2
        is_wordy = is_wordy and not all(re.search(r"\d", text) and len(text) < 16 for text in sample)
        if is_named:
            return _NAMED_WORDS if is_wordy else _ROW_NUMBERS if column.named == "number" else _NAMED
        if column.named not in ("", "name", "before", "after") and not column.says("id"):
            return _AMOUNTS
        if column.numeric:
            rises = all(a < b for a, b in pairwise(column.numbers)) or column is self.region.columns[0]
            is_whole = all(number == int(number) for number in column.numbers)
            return _CODES if is_whole and rises and not is_only_amount else _AMOUNTS
        return _WORDS if is_wordy or column.named == "name" else _CODES

    def _candidates(self) -> list[Column | None]:
        """Likeliest first. None stands for the order of the rows."""
        roles = self.roles
        if given := roles.columns("id"):
            return [given[0]]
        amounts = [
            c for c in roles.free() if c.numeric and c.named in ("", "time", "model", "cycle", "station", "operator")
        ]
        is_timed = bool(roles.columns(*TIME_SOURCES))
        standing = {column: self._standing(column, amounts == [column] and not is_timed) for column in roles.free()}
        ranked = sorted(standing, key=standing.__getitem__)
        likely = [column for column in ranked if standing[column] <= _CODES]
        unlikely = [column for column in ranked if _CODES < standing[column] < _NEVER]
        if roles.has_several_rows_a_task:
            return [*likely, *unlikely] or [None]
        if not roles.columns(*ARCS) and any(
            column.named in ("name", "id") and standing[column] > _CODES for column in ranked
        ):
            repeating = [column for column in likely if len(set(column.texts) - {""}) < self.size]
            if repeating == likely:  # numbers that start again at each station, and that nothing refers to
                return [None, *likely, *unlikely]
        return [*likely, None, *unlikely]

    def _best_ids(self) -> tuple[Column | None, list[Column]]:
        """The ids are the column that the others refer to. Also returns such others as no header has announced."""
        roles = self.roles
        best: tuple[float, Column | None, list[Column]] = (-2, None, [])
        for rank, candidate in enumerate(self._candidates()[:_MOST_CANDIDATES]):
            own = roles.id_texts(candidate)
            ids = Ids(own)
            found = []
            if named := roles.columns(*ARCS):
                share = ids.share_known(cell for column in named for cell in sample_of(column.cells) if cell != "")
            else:
                found = [
                    column for column in roles.free() if column is not candidate and self._refers(column, own, ids)
                ]
                share = ids.share_known(found[0].cells) if found else roles.around.share_naming(self.region, ids)
            score = share - _RANK_COST * rank - (_ROW_ORDER_COST if rank > 0 and candidate is None else 0)
            if score > best[0]:
                best = score, candidate, found
            if share == 1:
                break
        return best[1], best[2]

    def _refers(self, column: Column, own: list[str], ids: Ids) -> bool:
        """Small times can pass for ids, so a column of bare numbers must also look like a precedence: some task names
        none, none names itself, and nearly all point the same way."""
        if column.named not in _MAY_NAME_TASKS or ids.share_known(column.cells) < 0.75:
            return False
        if column.says("start", "finish", "observed", "standard") and column.numeric:
            return False
        if column is self.region.columns[0] and len(column.numbers) == self.size and not column.header:
            return False  # an index that a program has added
        lists = [ids.readings(cell)[0] for cell in sample_of(column.cells)]
        pairs = [(task, other) for task, names in zip(own, lists) for other in names]
        if sum(task == other for task, other in pairs) > 0.1 * len(pairs):
            return False
        has_lists = any(len(names) > 1 and value is None for names, value in zip(lists, column.values))
        if column.named in ("before", "after") or has_lists or not column.numbers:
            return True
        if column.named in ("id", "number") or len(set(column.filled)) < len(column.filled) / 4:
            return False
        is_mostly_whole = sum(number == int(number) for number in column.numbers) >= len(column.numbers) / 2
        if len(set(column.filled)) < 2 < self.size - 2 or sum(map(bool, lists)) < len(lists) / 2 or not is_mostly_whole:
            return False
        is_one_way = max(abs(share - 0.5) for share in backward_shares(ids, pairs)) >= 0.4
        has_open_end = not all(lists) or len(lists) < len(column.cells)
        return is_one_way and has_open_end and all(task != other for task, other in pairs)

    def _continues_lists(self, column: Column, ids: Ids) -> bool:
        """Columns without a header beside the arcs hold the rest of their lists."""
        beside = next((other for other in self.roles.columns(*ARCS) if other.index == column.index - 1), None)
        if not beside or column.header or ids.share_known(column.cells) <= 0.7:
            return False
        if len(column.filled) >= len(beside.filled) or any(
            own and not other for own, other in zip(column.texts, beside.texts)
        ):
            return False
        self.roles.role[column.index] = self.roles.role[beside.index]
        return True

    def _shares(self, column: Column, own: list[str], ids: Ids) -> tuple[float, float]:
        cells = sample_of(column.cells)
        return backward_shares(
            ids, [(task, other) for task, cell in zip(own, cells) for other in ids.readings(cell)[0]]
        )

    def _direct(self, column: Column, own: list[str], ids: Ids) -> None:
        shares = self._shares(column, own, ids)
        sure = [share for share in shares if not 0.15 < share < 0.85]
        points_back = sum(sure or shares) / len(sure or shares) >= 0.5
        role = self.roles.role[column.index] = "predecessors" if points_back else "successors"
        if not sure or max(sure) - min(sure) > 0.5:
            self._ask_direction(column, f"Column {column} names other tasks, but are they predecessors or successors?")
        else:
            self.roles.notes.append(
                f"Column {column} names {'earlier' if points_back else 'later'} tasks, so it is taken as {role}."
            )

    def _check_direction(self, column: Column, own: list[str], ids: Ids) -> None:
        """A header such as "Precedence" or "Following task" is used in both senses."""
        is_plain = re.search("predec|succes|suces|vorg|nachf", folded(column.header))
        if column.index in self.roles.given or is_plain or len(column.filled) < 3:
            return
        says_earlier = self.roles.role[column.index] == "predecessors"
        if set(self._shares(column, own, ids)) == {0 if says_earlier else 1}:
            order = "later" if says_earlier else "earlier"
            self._ask_direction(column, f"Column {column} names only {order} tasks, against what its header suggests.")

    def _ask_direction(self, column: Column, text: str) -> None:
        answers = [
            Answer("They come before the task of their row", self.region.assign([column], "predecessors")),
            Answer("They come after it", self.region.assign([column], "successors")),
        ]
        self.roles.questions.append(Question(text, answers))

    def _look_for_lost_arcs(self, ids: Ids) -> None:
        """A column with lists of tasks must not be passed over in silence."""
        for column in [] if self.roles.columns(*ARCS) else self.roles.free():
            if column.named not in _MAY_NAME_TASKS:
                continue
            lists = [ids.readings(cell)[0] for cell in sample_of(column.cells)]
            several = [names for names, value in zip(lists, column.values) if value is None and len(names) > 1]
            if (
                any(all(name in ids.place for name in names) for names in several)
                and ids.share_known(column.cells) >= 0.5
            ):
                self._ask_direction(column, f"Column {column} seems to name other tasks.")
                asked = self.roles.questions.pop()
                neither = Answer("It holds no arcs", self.region.assign([column], "ignore"))
                self.roles.questions.append(Question(asked.text, [*asked.answers, neither]))
                self.roles.role[column.index] = "ignore"


def _counts_tasks(column: Column) -> bool:
    """ "Number of followers" names none of them."""
    tokens = folded(column.header)
    is_count = re.search(
        r"^(number_of|no_of|num|nb|n|#|total|anzahl|nombre_de|cantidad|numero_de|jumlah)_|_(count|sayisi)$", tokens
    )
    return bool(is_count) and len(column.numbers) == len(column.filled)


def _agrees(ids: list[str], names: Column) -> bool:
    """Whether each id has one name."""
    found: dict[str, set[str]] = defaultdict(set)
    for id, name in zip(ids, names.texts):
        found[id] |= {name} - {""}
    return sum(len(own) > 1 for own in found.values()) <= 0.2 * len(found)
