"""Arcs on a sheet, or in a file, of their own: as pairs, as lists, or as a matrix."""

import re
from dataclasses import dataclass
from typing import Any

from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.references import Ids
from mmal_core.files.importing.regions import Column, Region, region_of
from mmal_core.files.importing.vocabulary import meaning

_EARLIER, _LATER = ("predecessors", "before"), ("successors", "after")


@dataclass(frozen=True)
class Link:
    before: str
    after: str
    place: str
    model: str = ""


def arcs_in(grid: Grid, ids: Ids) -> list[Link] | None:
    """None if the sheet holds something else."""
    if (matrix := _matrix(grid, ids)) is not None:
        return matrix
    region = region_of(grid)
    if region.header_row is not None and all(ids.find(header) for header in region.headers if header):
        region = region_of(grid, 0)
    said = meaning(grid.name) in (*_EARLIER, *_LATER) or any(
        own.named in (*_EARLIER, *_LATER) for own in region.columns
    )
    usable = [own for own in region.columns if own.named in ("", "id", "name", "number", *_EARLIER, *_LATER)]
    ends = [column for column in usable if ids.share_known(column.cells[:400]) >= (0.5 if said else 0.75)]
    if len(ends) > 2 and ends[0].named == "number":
        ends = ends[1:]
    links = _pairs(region, ends[0], ids) if len(ends) == 1 else _lists(region, ends, ids) if ends else []
    if not links or (not said and sum(link.before == link.after for link in links) > 0.05 * len(links)):
        return [] if said and not region.rows else None
    return links


def _pairs(region: Region, column: Column, ids: Ids) -> list[Link]:
    """Cells such as "1;2" or "1 → 2"."""
    links = []
    for row, cell in zip(region.rows, column.cells):
        names = ids.readings(cell)[0]
        if len(names) == 1:
            names = [ids.find(part) or part for part in re.split(r"\s*[-–>]+\s*", names[0])]
        links += [Link(names[0], after, region.grid.place(row, column.index)) for after in names[1:]]
    return links if len(links) >= 0.7 * len(column.filled) else []


def _lists(region: Region, ends: list[Column], ids: Ids) -> list[Link]:
    """The first column's task comes before the others', unless a header says otherwise."""
    model = next((column for column in region.columns if column.named == "model"), None)
    links = []
    for other in ends[1:]:
        backward = other.named in _EARLIER or (ends[0].named in _LATER and other.named not in _LATER)
        backward |= not other.header and ends[1].named in _EARLIER
        for index, row in enumerate(region.rows):
            place, own = region.grid.place(row, other.index, other.header), model.texts[index] if model else ""
            for first in ids.readings(ends[0].cells[index])[0]:
                seconds = ids.readings(other.cells[index])[0]
                links += [Link(*((second, first) if backward else (first, second)), place, own) for second in seconds]
    return links


def _matrix(grid: Grid, ids: Ids) -> list[Link] | None:
    """A mark in a task's row names a successor."""

    def marked(cell: Any) -> bool:
        return not is_nothing(cell) and as_text(cell) not in ("0", "False")

    for top, cells in enumerate(grid.rows[:10]):
        across = {index: id for index, cell in enumerate(cells) if index and (id := ids.find(as_text(cell)))}
        if len(set(across.values())) == len(ids.place) > 3:
            left = min(across) - 1
            down = {
                row: id
                for row, own in enumerate(grid.rows)
                if row > top and len(own) > left and (id := ids.find(as_text(own[left])))
            }
            return [
                Link(before, after, grid.place(row, index))
                for row, before in down.items()
                for index, after in across.items()
                if index < len(grid.rows[row]) and marked(grid.rows[row][index]) and before != after
            ]
    return None
