"""Arcs in a table of their own, on any sheet or in a second file: as pairs, as lists, or as a matrix."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from mmal_core import limits
from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing.entries import plain_region
from mmal_core.files.importing.grids import Broken, Grid
from mmal_core.files.importing.references import Ids, backward_shares, count_names
from mmal_core.files.importing.regions import NUMBER, Column, Layout, Region, kinds_of
from mmal_core.files.importing.vocabulary import says

_EARLIER, _LATER = ("predecessors", "before"), ("successors", "after")
_MATRIX_SEARCH = 30  # rows
_SAMPLE = 400
_FEWEST_UNANNOUNCED = 5  # rows; fewer could be labelled figures that happen to equal ids


class Link(NamedTuple):
    """An arc, and the cell that states it."""

    before: str
    after: str
    grid: Grid
    row: int
    column: int
    header: str = ""
    model: str = ""

    @property
    def place(self) -> str:
        return self.grid.place(self.row, self.column, self.header)


def speaks_of_arcs(layout: Layout) -> bool:
    """By its headers, its title or its sheet's name."""
    title = as_text(layout.grid.cell(layout.span.top - 1, layout.span.left))
    headers = [header for header in layout.headers if header]
    has_both_ends = any(says(h, "before") for h in headers) and any(says(h, "after") for h in headers)
    names = (layout.grid.name.rpartition(": ")[2], title, *headers)
    return has_both_ends or any(says(name, "predecessors", "successors", "arcs") for name in names)


def arcs_in(layout: Layout, ids: Ids, faults: list[str]) -> list[Link] | None:
    """None if the table holds something else."""
    is_said = speaks_of_arcs(layout)
    headers = [header for header in layout.headers if header]
    if layout.header_row is not None and ids.share_known(headers) == 1:
        rows = [layout.header_row, *layout.body]
        layout = Layout(layout.grid, layout.span, None, [""] * len(layout.headers), rows)
    elif layout.header_row is None and len(layout.body) > 2:
        first = [layout.grid.cell(layout.body[0], column) for column in range(layout.span.left, layout.span.right + 1)]
        if ids.share_known(first) == 0 and NUMBER not in kinds_of(first):  # a header in an unknown language
            layout = replace(layout, body=layout.body[1:])
    if not _ends(plain_region(layout, _SAMPLE), ids, is_said):
        return [] if is_said and not layout.body else None
    limits.check(len(layout.body), 2 * limits.ARCS, "rows", layout.grid.title)
    region = plain_region(layout)
    ends = _ends(region, ids, is_said)
    others = [column for column in region.columns if column not in ends and column.named not in ("number", "model")]
    is_one_column_of_decimals = len(ends) == 1 and ends[0].numeric
    if not is_said and (is_one_column_of_decimals or len(region.entries) < (_FEWEST_UNANNOUNCED if others else 2)):
        return None
    for column in ends[1:]:
        limits.check(count_names(column.cells), limits.ARCS, "arcs")
    links = _pairs(region, ends[0], ids) if len(ends) == 1 else _lists(region, ends, ids) if ends else []
    if not links or not (is_said or _look_like_arcs(links, ids)):
        return None
    for column in ends:
        broken = [(entry.row, cell) for entry, cell in zip(region.entries, column.cells) if isinstance(cell, Broken)]
        faults += [
            f"{region.grid.title}: {cell.sentence(region.grid.address(row, column.index))}" for row, cell in broken
        ]
    return links


def _ends(region: Region, ids: Ids, is_said: bool) -> list[Column]:
    """The columns that name tasks."""
    usable = [column for column in region.columns if column.named in ("", "id", "name", "number", *_EARLIER, *_LATER)]
    ends = [column for column in usable if ids.share_known(column.cells) >= (0.5 if is_said else 0.75)]
    counts_rows = len(ends) > 2 and ends[0].numbers == list(range(1, len(region.entries) + 1))
    has_own_ends = counts_rows and (ends[0].named == "number" or ends[1].named in ("before", "id"))
    return ends[1:] if has_own_ends and len(ends[1].filled) == len(region.entries) else ends


def _look_like_arcs(links: list[Link], ids: Ids) -> bool:
    """A table that does not say so must show it: a skill level or a flag for each task also passes for a task."""
    pairs = [(link.after, link.before) for link in links[:_SAMPLE]]
    if any(link.before == link.after for link in links):
        return False
    are_bare_numbers = all(after.isdigit() and before.isdigit() for after, before in pairs)
    return not are_bare_numbers or max(abs(share - 0.5) for share in backward_shares(ids, pairs)) >= 0.3


def _pairs(region: Region, column: Column, ids: Ids) -> list[Link]:
    """Cells such as "1;2" or "1 → 2"."""
    links = []
    for entry, cell in zip(region.entries, column.cells):
        names = ids.readings(cell)[0]
        if len(names) == 1:
            names = [ids.find(part) or part for part in re.split(r"\s*[-–>]+\s*", names[0])]
        links += [Link(names[0], after, region.grid, entry.row, column.index) for after in names[1:]]
    return links if len(links) >= 0.7 * len(column.filled) else []


def _lists(region: Region, ends: list[Column], ids: Ids) -> list[Link]:
    """The first column's task comes before the others', unless a header says otherwise, or all the arcs do."""
    model = next((column for column in region.columns if column.named == "model"), None)
    firsts = [ids.readings(cell)[0] for cell in ends[0].cells]
    links = []
    for other in ends[1:]:
        said = other.named if other.header else ends[1].named
        is_backward = said in _EARLIER or (ends[0].named in _LATER and said not in _LATER)
        for number, entry in enumerate(region.entries):
            place = region.grid, entry.row, other.index, other.header, model.texts[number] if model else ""
            for second in ids.readings(other.cells[number])[0]:
                for first in firsts[number]:
                    links.append(Link(second, first, *place) if is_backward else Link(first, second, *place))
        limits.check(len(links), 2 * limits.ARCS, "arcs")
    is_plain = any(column.named in ("predecessors", "successors", "before") for column in ends)
    return links if is_plain else _forward(links, ids)


def _forward(links: list[Link], ids: Ids) -> list[Link]:
    """Where nothing says which end is which, and every arc would lead back to an earlier task, it is the other way."""
    if len(links) > 1 and backward_shares(ids, [(link.before, link.after) for link in links]) == (1, 1):
        return [link._replace(before=link.after, after=link.before) for link in links]
    return links


def _is_marked(cell: Any) -> bool:
    return cell not in ("", "0", 0) and not is_nothing(cell) and as_text(cell).casefold() not in ("0.0", "false", "no")


def matrix_in(grid: Grid, ids: Ids) -> list[Link] | None:
    """A mark in a task's row names a successor. Without headers, the rows and columns are the tasks in their order."""
    size = len(ids.place)
    if size < 4 or grid.width < size - 1:
        return None
    rows = [row for row, cells in enumerate(grid.rows) if any(cell != "" for cell in cells)]
    if len(rows) == size == grid.width and all(
        as_text(cell) in ("0", "1") for row in rows[:20] for cell in grid.rows[row]
    ):
        return _marked_links(grid, dict(zip(rows, ids.place)), dict(enumerate(ids.place)), ids)
    for top in rows[:_MATRIX_SEARCH] + rows[-size - 1 : -size]:
        across = {at: id for at, cell in enumerate(grid.rows[top]) if at and (id := ids.find(as_text(cell)))}
        if len(set(across.values())) < size:
            continue
        lefts = [
            {row: id for row in rows if row > top and (id := ids.find(as_text(grid.cell(row, left))))}
            for left in range(min(min(across), _MATRIX_SEARCH))
        ]
        down = max(lefts, key=lambda own: len(set(own.values())))
        marks = {as_text(grid.cell(row, at)) for row in list(down)[:50] for at in across}
        if len(set(down.values())) >= size - 1 and len(marks) <= 4:
            return _marked_links(grid, down, across, ids)
    return None


def _marked_links(grid: Grid, down: dict[int, str], across: dict[int, str], ids: Ids) -> list[Link]:
    links = []
    for row, before in down.items():
        marked = [(at, cell) for at, cell in enumerate(grid.rows[row]) if cell not in ("", "0", 0) and at in across]
        for at, cell in marked:
            if _is_marked(cell) and before != across[at]:
                ends = (across[at], before) if as_text(cell) == "-1" else (before, across[at])
                links.append(Link(*ends, grid, row, at))
        limits.check(len(links), 2 * limits.ARCS, "arcs")
    return _forward(links, ids)
