"""What each column of a task table is, told from its header and from its values."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_side
from mmal_core.files.importing.grids import letter
from mmal_core.files.importing.references import Ids, backward_shares
from mmal_core.files.importing.regions import Column, Region
from mmal_core.files.importing.time_columns import time_columns
from mmal_core.parts import SIDES

ARCS = ("predecessors", "successors")
_SAMPLE = 400


class Roles:
    """`mentions` are cells of other sheets, which may name the tasks."""

    def __init__(self, region: Region, given: Mapping[str, str], mentions: Sequence[Any] = ()) -> None:
        self.region, self.mentions = region, mentions
        self.role: dict[int, str] = {self._index(name): role for name, role in given.items()}
        self.notes: list[str] = []
        self.questions: list[str] = []
        self._by_header()
        self._model_column()
        self._id_and_arcs()
        self._sides()
        if not self.columns("time") or not set(given.values()) & {"time"}:
            self.role |= dict.fromkeys((column.index for column in time_columns(self._free(), self.notes)), "time")
        else:
            self.role |= {
                column.index: "time" for column in time_columns(self._free(), []) if self._like_the_given(column)
            }
        self._name()
        self.role |= {column.index: "ignore" for column in self._free()}

    def _index(self, name: str) -> int:
        for matches in (
            lambda column: name in (column.header, f"#{column.index + 1}"),
            lambda column: letter(column.index) == name.upper(),
            lambda column: column.header.casefold() == name.strip().casefold(),
        ):
            for column in filter(matches, self.region.columns):
                return column.index
        raise InputError(f"{self.region.grid.name} has no column “{name}”; it has {listing(self.region.columns, 20)}.")

    def columns(self, *roles: str) -> list[Column]:
        return [column for column in self.region.columns if self.role.get(column.index) in roles]

    def _free(self) -> list[Column]:
        return [column for column in self.region.columns if column.index not in self.role]

    def _like_the_given(self, column: Column) -> bool:
        """Naming one time column does not drop the other models', nor bring in columns of another kind."""
        return any(own.named == column.named for own in self.columns("time"))

    def _by_header(self) -> None:
        for column in self._free():
            numbers = column.numeric or not column.filled
            if column.named in ARCS:
                self.role[column.index] = column.named
            elif self.columns(column.named):
                continue
            elif (column.named in ("deviation", "duplication_cost") and numbers) or column.named == "station":
                self.role[column.index] = column.named

    def _model_column(self) -> None:
        """With a row for each task and model, ids repeat, and a column of few values tells the repeats apart."""
        for column in [] if self.columns("model") else sorted(self._free(), key=lambda column: column.named != "model"):
            few = 1 <= len(set(column.filled)) <= min(limits.MODELS, len(self.region.rows) / 2)
            fitting = column.named == "model" or (column.named in ("", "ignore") and not column.numeric)
            if few and fitting and any(self._tells_apart(column, other) for other in self._free()):
                self.role[column.index] = "model"
                self.role |= {own.index: "demand" for own in self._free() if own.named == "demand"}
                return

    def _tells_apart(self, models: Column, tasks: Column) -> bool:
        size, ids = len(self.region.rows), filled_down(tasks.texts)
        repeats = 1 < len(set(ids)) <= 0.8 * size and len(set(zip(ids, filled_down(models.texts)))) >= 0.95 * size
        leading = tasks.named in ("id", "number") or self._free()[0].index in (tasks.index, models.index)
        more_tasks = len(set(ids)) >= len(set(models.filled)) or models.named == "model"
        return tasks is not models and tasks.named != "time" and repeats and leading and more_tasks

    def id_texts(self, column: Column | None) -> list[str]:
        if column is None:
            return [str(number) for number in range(1, len(self.region.rows) + 1)]
        return filled_down(column.texts) if self.columns("model") else column.texts

    def _id_candidates(self) -> list[Column | None]:
        """Likeliest first. None stands for the order of the rows."""
        if given := self.columns("id"):
            return [given[0]]
        size, long = len(self.region.rows), bool(self.columns("model"))
        numeric = [
            column for column in self._free() if column.numeric and column.named in ("", "time", "model", "cycle")
        ]

        def standing(column: Column) -> int:
            texts = self.id_texts(column)
            distinct, named = len(set(texts) - {""}), column.named in ("id", "number")
            if column.named in ("time", "cycle") or (
                distinct >= size if long else distinct < (0.5 if named else 0.7) * size
            ):
                return 9
            wordy = sum(" " in text or len(text) > 14 for text in texts) > size / 2 and not all(
                re.search(r"\d", t) for t in texts
            )
            if named:
                return 4 if wordy else int(column.named == "number")
            if column.numeric:
                rising = all(a < b for a, b in pairwise(column.numbers)) or column is self.region.columns[0]
                whole = all(number == int(number) for number in column.numbers)
                return 2 if whole and rising and (numeric != [column] or self.columns("time")) else 7
            return 6 if wordy or column.named == "name" else 2

        ranked = sorted((standing(column), column.index, column) for column in self._free())
        likely, unlikely = (
            [column for rank, _, column in ranked if low <= rank < high] for low, high in ((0, 4), (4, 9))
        )
        return [*likely, *unlikely] if long else [*likely, None, *unlikely]

    def _id_and_arcs(self) -> None:
        """The ids are the column that the others refer to."""
        best: tuple[float, Column | None, list[Column]] = (-2, None, [])
        candidates = self._id_candidates()[:12]
        for rank, candidate in enumerate(candidates):
            own = self.id_texts(candidate)
            ids, found = Ids(own), []
            if named := self.columns(*ARCS):
                share = ids.share_known(cell for column in named for cell in column.cells[:_SAMPLE])
            else:
                found = [column for column in self._free() if column is not candidate and _refers(column, own, ids)]
                share = ids.share_known(found[0].cells[:_SAMPLE] if found else self.mentions)
                share = share if found or share > 0.6 else 0
            last_resort = rank > 0 and candidate is None  # or it would paper over a mistake in the real ids
            if (score := share - 0.02 * rank - 0.35 * last_resort) > best[0]:
                best = score, candidate, found
        _, id, found = best
        if id:
            self.role[id.index] = "id"
        else:
            self.notes.append("No column holds task ids, so the tasks are numbered in the order of their rows.")
        own = self.id_texts(id)
        for column in found:
            if not self._continue_lists(column, Ids(own)):
                self._direct(column, own)
        for column in self._free():
            self._continue_lists(column, Ids(own))

    def _continue_lists(self, column: Column, ids: Ids) -> bool:
        """Columns without a header beside the arcs hold the rest of lists that were not quoted."""
        beside = self.role.get(column.index - 1)
        sparse = len(column.filled) < 0.7 * len(column.cells)
        if beside in ARCS and not column.header and sparse and ids.share_known(column.cells[:_SAMPLE]) > 0.7:
            self.role[column.index] = beside
        return column.index in self.role

    def _direct(self, column: Column, own: list[str]) -> None:
        ids = Ids(own)
        pairs = [(task, other) for task, cell in zip(own, column.cells) for other in ids.readings(cell)[0]]
        shares = backward_shares(ids, pairs)
        sure = [share for share in shares if not 0.15 < share < 0.85]
        self.role[column.index] = ARCS[sum(sure or shares) / len(sure or shares) < 0.5]
        if not sure or max(sure) - min(sure) > 0.5:
            self.questions.append(
                f"Column {column} names other tasks, but are they predecessors or successors? Say which, as in "
                f"--column {letter(column.index)}=predecessors."
            )
        else:
            order = "earlier" if self.role[column.index] == "predecessors" else "later"
            self.notes.append(f"Column {column} names {order} tasks, so it is taken as {self.role[column.index]}.")

    def _sides(self) -> None:
        for column in [] if self.columns("side") else sorted(self._free(), key=lambda column: column.named != "side"):
            sides = [as_side(text) for text in column.filled]
            share = sum(side in SIDES for side in sides) / max(1, len(sides))
            if share >= 0.6 if column.named == "side" else share == 1 and {"left", "right"} <= set(sides):
                self.role[column.index] = "side"
                return

    def _name(self) -> None:
        words = [column for column in self._free() if column.filled and not column.numeric]
        named = [column for column in words if column.named == "name"]
        likely = [
            own
            for own in words
            if own.named in ("", "id")
            and len(set(own.filled)) > 0.5 * len(own.cells)
            and median(map(len, own.filled)) > 2
        ]
        if not self.columns("name") and (named or likely):
            self.role[(named or likely)[0].index] = "name"


def filled_down(texts: list[str]) -> list[str]:
    """Merged cells leave all but their first empty."""
    filled, last = [], ""
    for text in texts:
        filled.append(last := text or last)
    return filled


def _refers(column: Column, own: list[str], ids: Ids) -> bool:
    """Small times can pass for ids, so a column of bare numbers must also look like a precedence: some task names
    none, none names itself, and nearly all point the same way."""
    if column.named not in ("", "before", "after", "id", "name") or ids.share_known(column.cells[:_SAMPLE]) < 0.75:
        return False
    lists = [ids.readings(cell)[0] for cell in column.cells[:_SAMPLE]]
    pairs = [(task, other) for task, names in zip(own, lists) for other in names]
    if sum(task == other for task, other in pairs) > 0.1 * len(pairs):
        return False
    if (
        column.named in ("before", "after")
        or any(len(names) > 1 and value is None for names, value in zip(lists, column.values))
        or not column.numbers
    ):
        return True
    one_way = max(abs(share - 0.5) for share in backward_shares(ids, pairs)) >= 0.4
    return one_way and (not all(lists) or len(lists) == _SAMPLE) and all(task != other for task, other in pairs)
