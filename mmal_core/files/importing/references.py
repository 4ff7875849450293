"""Cells that name other tasks."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any

from mmal_core.files.cells import as_text, is_nothing, split_names

_JOINED = re.compile(r"\s*(?:[,;\n，、；]|->|→|\s(?:and|und|et|y|e|ve|и)\s)\s*")


_LABEL = re.compile(r"(?i)(?:tasks?|op|operations?|steps?|elements?|activity|no|#)[\s.#]*(?=\d)")
_NO_TASK = {
    "0",
    "-1",
    "start",
    "end",
    "finish",
    "inicio",
    "fin",
    "fim",
    "ninguém",
    "nenhuma",
    "brak",
    "geen",
    "nessuno",
    "tidakada",
    "nothing",
    "no",
    "없음",
    "無",
}
_SAMPLE_CELLS, _SAMPLE_LETTERS = 400, 8_000


def sample_of(cells: Iterable[Any]) -> list[Any]:
    """The first cells: enough to judge a column by, however long its lists are."""
    sample, letters = [], 0
    for cell in cells:
        sample.append(cell)
        letters += len(cell) if isinstance(cell, str) else 1
        if len(sample) >= _SAMPLE_CELLS or letters > _SAMPLE_LETTERS:
            break
    return sample


def count_names(cells: Iterable[Any]) -> int:
    """About how many tasks the cells name, without reading them: by the most frequent separator of each."""
    return sum(
        1 + (max(map(cell.count, ",;\n、|/")) or cell.strip().count(" "))
        for cell in cells
        if isinstance(cell, str) and cell
    )


@lru_cache(maxsize=1 << 15)
def _key(text: str) -> str:
    """Ids match whatever their case, spaces and leading zeros."""
    bare = re.sub(r"(?<!\d)\s+|\s+(?![\d\s])", "", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"(?<![\d.])0+(?=\d)", "", bare).removesuffix(".0").rstrip(".")


class Ids:
    def __init__(self, ids: Iterable[str]) -> None:
        self.place = {id: place for place, id in enumerate(dict.fromkeys(filter(None, ids)))}

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {_key(id): id for id in reversed(self.place)}

    def find(self, text: str) -> str | None:
        return text if text in self.place else self._by_key.get(_key(text))

    def readings(self, cell: Any) -> list[list[str]]:
        """The lists that the cell could be: usually one. Names that are no ids stay as they are."""
        text = as_text(cell)
        if text in self.place:
            return [[text]]
        if not text:
            return [[]]
        plain = [part.strip() for part in text.split(";" if ";" in text else ",")]
        for parts in (plain, text.split()):
            if all(part in self.place for part in parts):
                return [parts]
        if id := self.find(text):
            return [[id]]
        if isinstance(cell, dt.date):
            return [[f"{text} (a list that the spreadsheet turned into a date?)"]]
        if number := re.fullmatch(r"(\d+)\.(\d+)", text):  # 1,2 as a number; and 1,20 has lost its zero
            first, seconds = self.find(number[1]), (self.find(number[2] + zeros) for zeros in ("", "0", "00"))
            return [[first, second] for second in seconds if first and second and second != first] or [[text]]
        if text.isascii() and text.isdigit() and 3 < len(text) < 40:  # 101,102 taken for thousands
            groups = [self.find(group) for group in f"{int(text):,}".split(",")]
            if all(groups):
                return [[group for group in groups if group]]
        quoted = split_names(text, self.place) if '"' in text or "," in text else []
        if quoted and all(name in self.place for name in quoted):
            return [quoted]
        return [[name for part in _JOINED.split(text.strip("[](){} ")) for name in self._names(part)]]

    def _names(self, part: str) -> list[str]:
        part = part.strip() if self.find(part.strip()) else part.strip("'\"[](){} ")
        if id := self.find(part) or self.find(re.sub(r"(?i)(?<=\d)FS$", "", part)):
            return [id]
        if is_nothing(part) or _key(part) in _NO_TASK:
            return []
        if _LABEL.match(part) and (id := self.find(_LABEL.sub("", part, count=1))):
            return [id]
        if len(pieces := [piece for piece in re.split(r"[\s/|+&]+", part) if piece]) > 1:
            names = [name for piece in pieces for name in self._names(piece)]
            return names if any(name in self.place for name in names) else [part]
        if (
            part.isalpha()
            and len(set(part)) == len(part) < 6
            and all(len(id) == 1 for id in self.place)
            and set(part) <= set(self.place)
        ):
            return list(part)
        dashed = [id for piece in re.split("[-–.]", part) if (id := self.find(piece))]
        if len(dashed) == len(re.split("[-–.]", part)) > 1:  # 4-5 and 4-6-9 are lists, but 4-9 could be a range
            is_list = len(dashed) > 2 or abs(self.place[dashed[0]] - self.place[dashed[1]]) == 1
            return dashed if is_list else [part]
        return [part]

    def share_known(self, cells: Iterable[Any]) -> float:
        """Of the names in these cells; -1 if there are none."""
        names = [name for cell in sample_of(cells) for name in self.readings(cell)[0]]
        return sum(name in self.place for name in names) / len(names) if names else -1


@lru_cache(maxsize=1 << 14)
def natural(id: str) -> tuple:
    """Sorts 2 before 10, and Z before AA."""
    return tuple(
        (part.isdigit(), len(part.lstrip("0")), part.lstrip("0").casefold()) for part in re.findall(r"\d+|\D+", id)
    )


def backward_shares(ids: Ids, pairs: list[tuple[str, str]]) -> tuple[float, float]:
    """Of (task, task named) pairs, the share that name an earlier row, and the share that name a lower id."""
    known = [(own, other) for own, other in pairs if own in ids.place and other in ids.place]
    by_row = sum(ids.place[other] < ids.place[own] for own, other in known)
    by_id = sum(natural(other) < natural(own) for own, other in known)
    return (by_row / len(known), by_id / len(known)) if known else (0.5, 0.5)
