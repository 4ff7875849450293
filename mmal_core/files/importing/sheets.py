"""Finds the task table among the sheets, and reads it."""

import math
import re
from dataclasses import dataclass, field

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_text
from mmal_core.files.importing.assembly import Assembly
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.regions import Region, region_of
from mmal_core.files.importing.roles import ARCS, Roles
from mmal_core.files.importing.vocabulary import is_total, meaning
from mmal_core.line import Line, check_size

_SAMPLE = 300


@dataclass
class Understanding:
    """How far the reading got, for a preview, also when it then fails."""

    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    roles: Roles | None = None


def read_grids(grids: list[Grid], name: str, corrections: Corrections, understood: Understanding) -> Line:
    grids = [grid for grid in grids if any(as_text(cell) for row in grid.rows for cell in row)]
    if not grids:
        raise InputError("The file is empty.")
    understood.sheets = [grid.name for grid in grids]
    visible = [grid for grid in grids if not grid.hidden] or grids
    grid = _named(grids, corrections.sheet) if corrections.sheet else _task_sheet(visible)
    others = [other for other in visible if other is not grid and (not corrections.sheet or _merit(other) < 6)]
    _check_length(grid, corrections)
    region = region_of(grid, corrections.header_row)
    if not region.rows:
        raise InputError(f"{grid.name} has no rows of tasks below its header.")
    mentions = [cell for other in others[:20] for row in other.rows[1:100] for cell in row[:3]]
    roles = understood.roles = Roles(region, corrections.columns, mentions)
    if totals := _totals(region, roles):
        roles = understood.roles = Roles(region.without(totals), corrections.columns, mentions)
    understood.notes += roles.notes
    if rows := [row + 1 for row in roles.region.aside]:
        subject = f"Row {rows[0]} is no task" if len(rows) == 1 else f"Rows {listing(rows)} are no tasks"
        understood.notes.append(f"{subject}, but a total, a remark or a setting.")
    assembly = Assembly(roles, others, corrections.decimal, understood.notes)
    line = assembly.line(name)
    if lost := [other.name for other in others if other.separator and other.name not in assembly.used]:
        raise InputError(f"{lost[0]} holds neither arcs between the tasks of {grid.name}, nor their demand.")
    return line


def _named(grids: list[Grid], name: str) -> Grid:
    for grid in sorted(grids, key=lambda grid: grid.name != name):
        if grid.name.casefold() == name.casefold():
            return grid
    raise InputError(
        f"There is no sheet “{name}” with anything on it; there is {listing(grid.name for grid in grids)}."
    )


def _merit(grid: Grid) -> float:
    """How much the sheet looks like a table of tasks. From 6 on, it could well be the one."""
    region = region_of(grid, most_rows=_SAMPLE)
    roles = Roles(region, {}) if region.rows else None
    if not roles or not (times := roles.columns("time")):
        return 0
    ids = next(iter(roles.columns("id")), None)
    distinct = bool(roles.columns("model")) or not ids or len(set(ids.texts)) > 0.85 * len(ids.texts)
    named = any(column.named == "time" for column in times)
    arcs_only = not named and (meaning(grid.name) in ARCS or times[0].named in ("before", "after"))
    signs = (
        3 * named
        + 3 * bool(roles.columns(*ARCS))
        + 2 * distinct
        + (ids is not None and ids.named == "id")
        + bool(roles.columns("name"))
    )
    return max(0.1, signs + min(2, math.log2(len(region.rows)) / 2) - 4 * arcs_only - 3 * (len(region.rows) < 3))


def _task_sheet(grids: list[Grid]) -> Grid:
    if len(grids) == 1:
        return grids[0]
    merits = [_merit(grid) for grid in grids[:100]]
    rivals = [grid for grid, merit in zip(grids, merits) if merit >= max(6, max(merits) - 0.99)]
    if len(rivals) > 1:
        names = listing(f"“{grid.name}”" for grid in rivals)
        raise InputError(f"{names} each look like a table of tasks. Say which to read (--sheet).")
    return grids[merits.index(max(merits))]


def _check_length(grid: Grid, corrections: Corrections) -> None:
    """Before the whole table is looked into."""
    if len(grid.rows) > limits.TASKS + _SAMPLE:
        filled, sample = sum(map(any, grid.rows)), region_of(grid, corrections.header_row, _SAMPLE)
        models = Roles(sample, corrections.columns).columns("model") if sample.rows else []
        if filled > limits.TASKS * (limits.MODELS if models else 1) + _SAMPLE:
            check_size(filled - 1, 1)


def _totals(region: Region, roles: Roles) -> set[int]:
    """Rows without an id that say "total" further right or add up the rows above; or a last one that does so."""
    ids, times = roles.columns("id"), roles.columns("time")
    found: set[int] = set()
    running = section = 0.0
    for index, row in enumerate(region.rows if times else ()):
        time, anonymous = times[0].values[index] or 0, not (ids and ids[0].texts[index])
        words = [
            column.texts[index] for column in region.columns if column.texts[index] and column.values[index] is None
        ]
        adds_up = index > 1 and time > 0 and any(math.isclose(time, own, rel_tol=1e-3) for own in (running, section))
        last = index == len(region.rows) - 1 and not any(column.texts[index] for column in roles.columns(*ARCS))
        foreign = last and index > 3 and adds_up and not anonymous and re.fullmatch(r"\D{2,}", ids[0].texts[index])
        if foreign or (
            anonymous and (any(map(is_total, words)) or (adds_up and (bool(ids) or last) and len(words) < 2))
        ):
            found.add(row)
            section = 0
        else:
            running, section = running + time, section + time
    return found
