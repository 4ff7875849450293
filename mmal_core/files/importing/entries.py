"""Which rows of a table are tasks, and which are totals, headings, settings, signatures or spare."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

from mmal_core.exact import listing
from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing.corrections import ARCS
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.grids import Broken
from mmal_core.files.importing.questions import Answer, Question
from mmal_core.files.importing.ragged import Mender
from mmal_core.files.importing.regions import EMPTY, NUMBER, WORD, Entry, Layout, Region, count_filled, kinds_of
from mmal_core.files.importing.vocabulary import is_setting, is_summary, is_total, meaning

_SAMPLE = 300
_RISING = 0.8  # the share of steps that go up in a column of ids
_ROUNDING = 2e-3  # how far a sum of rounded numbers may be off, as a share of it


def plain_region(layout: Layout, most: int | None = None) -> Region:
    """With every row as an entry."""
    region = Region(layout, [])
    region.entries = list(_entries(region, most))
    return region


def region_of(layout: Layout, is_exact: bool = False, most: int | None = None) -> Region:
    """With only the tasks as entries. If the user has said where the table ends (`is_exact`), doubtful rows count."""
    region = plain_region(layout, most)
    halves = [list(rows) for _, rows in groupby(region.entries, key=lambda entry: entry.shift)]
    sample = [entry for entry in region.entries[:_SAMPLE] if NUMBER in entry.kinds] or region.entries[:_SAMPLE]
    region.entries = []
    for rows in halves:
        _Sorter(region, rows, sample, is_exact).sort()
    return region


def _entries(region: Region, most: int | None) -> Iterator[Entry]:
    layout, grid = region.layout, region.grid
    width = len(layout.headers)
    mender = Mender(layout) if Mender.is_needed(layout) else None
    joined = []
    for shift in layout.shifts:
        left = layout.span.left + shift
        above = as_text(grid.cell(layout.span.top - 1, left)) if len(layout.shifts) > 1 else ""
        for row in layout.body[:most]:
            typed = grid.rows[row]
            if mender and (mended := mender.mended(typed)) is None:
                region.faults.append(
                    f"{grid.place(row)}: The row has {len(typed)} cells, but the header {mender.width}. Put quotation "
                    f"marks around a cell that holds “{grid.separator}”."
                )
            elif mender and mended:
                joined += [row + 1] if mended != typed[: len(mended)] else []
                typed = mended
            cells = typed[left : left + width]
            cells += [""] * (width - len(cells))
            kinds = kinds_of(cells)
            if merged := grid.merged_from.get(row):
                cells = [merged.get(column, cell) for column, cell in enumerate(cells, left)]
            if kinds.strip():
                yield Entry(row, cells, kinds, shift, above)
    if joined:
        region.notes.append(
            f"Cells that belong together were joined where a row is longer than the header: {listing(joined)}."
        )


@lru_cache(maxsize=1 << 14)
def _shape(text: str) -> str:
    """What ids of one kind have in common: "9" for 12 and 3.1, "a" for B, "a9" for OP10. Nothing for words."""
    if len(text) > 16 or not text:
        return ""
    if re.fullmatch(r"\d+(?:[.-]\d+)*[a-zA-Z.)]?", text):
        return "9"
    if re.fullmatch(r"[^\W\d_]|[A-Z]{2}", text):
        return "a"
    return "a9" if re.fullmatch(r"\S*\s?\S*\d[a-zA-Z]?", text) and rough_value(text) is None else ""


def _mostly_rise(texts: list[str]) -> bool:
    """As ids do, and times do not."""
    values = [value for text in texts if (value := rough_value(text)) is not None]
    return sum(before < after for before, after in pairwise(values)) >= _RISING * (len(values) - 1)


def _title_of(layout: Layout) -> str:
    """A station's name directly above the header heads the first section."""
    title = as_text(layout.grid.cell(layout.span.top - 1, layout.span.left))
    return title if meaning(title) == "station" else ""


class _Sorter:
    """A row is a task if it is like most rows: it has an id of their kind, or else a name and a number."""

    def __init__(self, region: Region, rows: list[Entry], sample: list[Entry], is_exact: bool) -> None:
        self.region, self.rows, self.sample, self.is_exact = region, rows, sample, is_exact
        self.meanings = [meaning(header) for header in region.layout.headers]
        no_amounts = (*ARCS, "number", "station" if self.meanings.count("station") == 1 else "number")
        self.columns = ["".join(kinds) for kinds in zip(*(entry.kinds for entry in self.sample))]
        self.key, self.shape = self._key_column()
        self.name = self._name_column()
        self.amounts = [
            at
            for at, kinds in enumerate(self.columns)
            if at != self.key
            and self.meanings[at] not in no_amounts
            and (kinds.count(NUMBER) > kinds.count(WORD) or self.meanings[at] == "time")
        ]
        self.usual = [at for at, kinds in enumerate(self.columns) if count_filled(kinds) > 0.7 * len(kinds)]

    def _texts(self, at: int) -> list[str]:
        return [text for entry in self.sample if (text := as_text(entry.cells[at]))]

    def _key_column(self) -> tuple[int | None, str]:
        for at, said in enumerate(self.meanings[:6]):
            texts = self._texts(at)
            may_be_ids = said in ("id", "number", "name") or (said in ("", "station") and at < 2)
            if not may_be_ids or len(texts) < 0.5 * len(self.sample) or len(self.meanings) == 1:
                continue
            shape, count = Counter(map(_shape, texts)).most_common(1)[0]
            is_lone_amount = shape == "9" and not said and not any(NUMBER in kinds for kinds in self.columns[at + 1 :])
            varies = len(set(texts)) >= (0.3 if said in ("id", "number") else 0.7) * len(texts)
            is_amount_beside_names = shape == "9" and not said and at > 0 and not _mostly_rise(texts)
            if shape and count >= 0.6 * len(texts) and varies and not is_lone_amount and not is_amount_beside_names:
                return at, shape
        return None, ""

    def _name_column(self) -> int | None:
        wordy = [
            at
            for at, kinds in enumerate(self.columns)
            if at != self.key and self.meanings[at] not in ARCS and kinds.count(WORD) > 0.3 * len(kinds)
        ]
        return max(wordy, key=lambda at: len(set(self._texts(at))), default=None)

    def _has_key(self, entry: Entry) -> bool:
        return self.key is not None and _shape(as_text(entry.cells[self.key])) == self.shape

    def _is_identified(self, entry: Entry) -> bool:
        return any(at is not None and entry.kinds[at] != EMPTY for at in (self.key, self.name))

    def _has_amount(self, entry: Entry) -> bool:
        return any(entry.kinds[at] == NUMBER for at in self.amounts)

    def _labels(self, entry: Entry) -> list[str]:
        return [as_text(cell) for cell, kind in zip(entry.cells, entry.kinds) if kind == WORD][:3]

    def _is_lone(self, entry: Entry) -> bool:
        return count_filled(entry.kinds) == 1 and len(self.usual) > 1

    def sort(self) -> None:
        self._drop_unused()
        verdicts = self._verdicts()
        doubtful = self._end(verdicts)
        region = self.region
        heading = _title_of(region.layout) if not self.rows or not self.rows[0].shift else ""
        for entry, verdict in zip(self.rows, verdicts):
            if verdict == "task":
                region.entries.append(entry._replace(heading=heading) if heading else entry)
            else:
                region.aside.append(entry)
                region.totals += [entry] if verdict == "total" else []
                heading = entry.label if verdict == "heading" else heading
        if doubtful and region.entries:
            region.questions.append(self._question(doubtful))

    def _drop_unused(self) -> None:
        """A template's spare rows have no name, and only zeros, errors, a running number and what every row has."""
        constant = {at for at in range(len(self.columns)) if len(set(self._texts(at))) == 1 and len(self.sample) > 2}
        constant -= {at for at, said in enumerate(self.meanings) if said in ("time", *ARCS)}

        def is_void(at: int, cell: Any) -> bool:
            is_error = isinstance(cell, Broken)
            return at == self.key or at in constant or is_error or is_nothing(cell) or rough_value(cell) == 0

        def is_unused(entry: Entry) -> bool:
            return all(is_void(at, cell) for at, cell in enumerate(entry.cells))

        used = [place for place, entry in enumerate(self.rows) if not is_unused(entry)]
        last = max((place for place in used if self.key is None or self._has_key(self.rows[place])), default=-1)
        kept = set(used)
        for place, entry in enumerate(self.rows):
            lacks_name = self.name is not None or all(entry.kinds[at] == EMPTY for at in self.amounts)
            is_numbered = self.key is not None and entry.kinds[self.key] != EMPTY
            if is_numbered and (place < last or not lacks_name):
                kept.add(place)
        self.region.aside += [entry for place, entry in enumerate(self.rows) if place not in kept]
        self.rows = [entry for place, entry in enumerate(self.rows) if place in kept]

    def _verdicts(self) -> list[str]:
        """Of each row by itself: a task, a total, a heading, or something else."""
        verdicts = []
        overall, section = _Sums(self.amounts), _Sums(self.amounts)
        for place, entry in enumerate(self.rows):
            verdict = self._by_label(entry)
            if verdict == "task" and not self._has_key(entry) and self._is_unlabelled_total(place, overall, section):
                verdict = "total"
            if verdict == "task":
                overall.rows.append(entry)
                section.rows.append(entry)
            elif verdict == "total":
                section = _Sums(self.amounts)
            verdicts.append(verdict)
        return verdicts

    def _by_label(self, entry: Entry) -> str:
        if self._has_key(entry) and self.shape != "a9":
            is_numbered_total = self.name is not None and entry is self.rows[-1] and is_total(entry.label)
            return "total" if is_numbered_total else "task"
        labels = self._labels(entry)
        if any(map(is_total, labels[:2])):
            return "total"
        if self._is_lone(entry) and labels and (not self._has_key(entry) or meaning(labels[0]) == "station"):
            return "heading"
        if self._has_key(entry) or not labels:
            return "task"
        is_header = all(as_text(cell) == header for cell, header in zip(entry.cells, self.region.layout.headers))
        is_comment = labels[0].startswith(("#", "//", "*")) and not self._has_amount(entry)
        has_name = (
            self.key is not None
            and self.name is not None
            and EMPTY not in (entry.kinds[self.key], entry.kinds[self.name])
        )
        is_fact = is_setting(labels[0]) or (
            is_summary(labels[0])
            and not has_name
            and (self.key is not None or len(labels) < 2)
            and self._is_late(entry)
        )
        return "other" if is_header or is_comment or is_fact else "task"

    def _is_late(self, entry: Entry) -> bool:
        """Summaries stand below the tasks. Among them, "Delay" is a task."""
        following = next((other for other in self.rows[-12:] if other.row > entry.row), None)
        ends_run = not following or following.row > entry.row + 1 or self._is_lone(following)
        is_followed_by_more = bool(
            following and any(test(following.label) for test in (is_summary, is_setting, is_total))
        )
        is_near_end = entry.row >= self.rows[max(0, len(self.rows) - 12)].row
        return self.key is not None or (is_near_end and (ends_run or is_followed_by_more))

    def _is_unlabelled_total(self, place: int, overall: "_Sums", section: "_Sums") -> bool:
        """A task's time can be the sum of those above by chance, so the row must also differ from a task's."""
        entry, following = self.rows[place], self.rows[place + 1 : place + 2]
        is_sparse = any(entry.kinds[at] == EMPTY for at in self.usual if self.meanings[at] not in ARCS)
        is_last = not following or following[0].row != entry.row + 1
        if not self._is_identified(entry) and (self.key is not None or self.name is not None):
            least = 1
        elif self.key is not None or (is_sparse and is_last):
            least = 2
        else:
            least = 3 if is_last or is_sparse else 6
        return any(sums.are_in(entry, least) for sums in (section, overall))

    def _end(self, verdicts: list[str]) -> list[Entry]:
        """Sets aside what follows the last sure task. Returns those of these rows that could be tasks all the same."""
        tasks = [place for place, verdict in enumerate(verdicts) if verdict == "task"]
        last_total = max((place for place, verdict in enumerate(verdicts) if verdict == "total"), default=len(verdicts))
        sure = [place for place in tasks if self._is_sure(place, last_total)]
        if not sure:
            return []
        if self.key is None:
            sure = self._without_postscript(sure)
        doubtful, is_apart = [], False
        for place in range(sure[-1] + 1, len(self.rows)):
            entry = self.rows[place]
            is_apart = is_apart or entry.row != self.rows[place - 1].row + 1 or verdicts[place - 1] != "task"
            if verdicts[place] != "task":
                continue
            is_full = self._has_amount(entry) and self._is_identified(entry) and self._fills_the_usual(entry)
            if not is_apart and (self.is_exact or self._goes_on(entry)):
                continue
            if self.is_exact and is_full:
                continue
            verdicts[place] = "other"
            if not is_apart and self._has_amount(entry) and not self._is_identified(entry):
                verdicts[place] = "total"
            elif is_full and (self.key is None or not is_apart) and not entry.label.endswith((":", "=")):
                doubtful.append(entry)
        return doubtful

    def _fills_the_usual(self, entry: Entry) -> bool:
        needed = [at for at in self.usual if self.meanings[at] not in ARCS and at != self.key]
        return sum(entry.kinds[at] == EMPTY for at in needed) <= len(needed) / 4

    def _is_sure(self, place: int, last_total: int) -> bool:
        entry = self.rows[place]
        if self.key is not None:
            return self._has_key(entry) and (self._has_amount(entry) or place < last_total < len(self.rows))
        is_named = self.name is None or entry.kinds[self.name] != EMPTY
        return is_named and self._has_amount(entry) and place < last_total and self._fills_the_usual(entry)

    def _without_postscript(self, sure: list[int]) -> list[int]:
        """A row or two after the table's only gap may well be settings in an unknown language."""
        gaps = [
            at
            for at in range(1, len(sure))
            if self.rows[sure[at]].row - self.rows[sure[at - 1]].row > sure[at] - sure[at - 1]
        ]
        is_postscript = len(gaps) == 1 and gaps[0] > 3 and len(sure) - gaps[0] <= 2
        return sure[: gaps[0]] if is_postscript else sure

    def _goes_on(self, entry: Entry) -> bool:
        """Whether a row directly below the last sure task is one too, be it with a mistake."""
        if self._has_key(entry):
            return True
        has_arcs = any(entry.kinds[at] != EMPTY for at, said in enumerate(self.meanings) if said in ARCS)
        is_named = self.name is not None and entry.kinds[self.name] != EMPTY
        return count_filled(entry.kinds) > 1 and (has_arcs or is_named or len(entry.label) in (1, 2, 3))

    def _question(self, doubtful: Sequence[Entry]) -> Question:
        region, grid = self.region, self.region.grid
        rows = listing(f"{grid.row_label(entry.row)} (“{entry.label[:30]}”)" for entry in doubtful[:20])
        without = grid.range_of(region.span)
        together = grid.range_of(region.span._replace(bottom=max(entry.row for entry in doubtful)))
        return Question(
            f"{grid.title}: {grid.row_word} {rows} could be a further task, or something else.",
            [Answer("The tasks end before it", range=without), Answer("It is a task", range=together)],
        )


class _Sums:
    """Running sums of some columns, brought up to date only when asked for."""

    def __init__(self, columns: Sequence[int]) -> None:
        self.rows: list[Entry] = []
        self.sums = dict.fromkeys(columns, 0.0)
        self.terms = dict.fromkeys(columns, 0)
        self.counted = 0

    def are_in(self, entry: Entry, least: int) -> bool:
        """Whether most of the entry's numbers are these sums, of at least so many numbers in all."""
        for row in self.rows[self.counted :]:
            for at in self.sums:
                value = rough_value(row.cells[at]) or 0
                self.sums[at] += value
                self.terms[at] += bool(value)
        self.counted = len(self.rows)
        stated = {at: number for at in self.sums if (number := rough_value(entry.cells[at]))}
        equal = [at for at, number in stated.items() if abs(number - self.sums[at]) <= _ROUNDING * number]
        return 2 * len(equal) >= len(stated) and sum(self.terms[at] for at in equal) >= least
