"""Finds every table on a sheet: one below another, side by side, in halves, or with the tasks across the columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from mmal_core.errors import InputError
from mmal_core.files.cells import as_text
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.importing.grids import Grid, Span
from mmal_core.files.importing.headers import Kinds, could_head, find_header, header_texts, starts_a_table, texts_in
from mmal_core.files.importing.regions import EMPTY, MOST_COLUMNS, NUMBER, OTHER, WORD, Layout, count_filled, kinds_of
from mmal_core.files.importing.vocabulary import meaning, says

_MOST_TABLES = 40  # on one sheet
_MOST_TURNED_ROWS = 60  # a table with the tasks across has a row for each thing that is said of them
_DEEPEST_SPLIT = 2


def layouts_in(grid: Grid, given: Corrections, upright: list[Layout]) -> list[Layout]:
    """The tables that agree with the corrections. `upright` are the sheet's `upright_layouts`, if they may count."""
    if given.range is not None or given.header_row is not None:
        return _given_layouts(grid.turned if given.transpose else grid, given)
    return upright + ([] if given.transpose is False else _turned_layouts(grid, bool(given.transpose)))


def upright_layouts(grid: Grid) -> list[Layout]:
    return list(_layouts(grid, _whole(grid)))[:_MOST_TABLES]


def _whole(grid: Grid) -> Span:
    return Span(0, 0, len(grid.rows) - 1, grid.width - 1)


def _narrowed(span: Span) -> Span:
    return span._replace(right=min(span.right, span.left + MOST_COLUMNS - 1))


def _kinds(grid: Grid, span: Span) -> Kinds:
    """Without the empty rows, and the rules that are drawn in plain text."""
    found = {}
    width = span.right - span.left + 1
    for row in range(span.top, span.bottom + 1):
        cells = grid.rows[row][span.left : span.right + 1]
        kinds = kinds_of(cells)
        if NUMBER in kinds or WORD in kinds or (OTHER in kinds and "".join(map(as_text, cells)).strip(" -=+:_`~|")):
            found[row] = kinds.ljust(width)
    return found


def _given_layouts(grid: Grid, given: Corrections) -> list[Layout]:
    span = _narrowed(given.span_in(grid))
    if given.header_row and given.header_row > len(grid.rows):
        raise InputError(f"{grid.name} has no {grid.row_word} {given.header_row}.")
    if span.top > span.bottom or span.left > span.right:
        return []
    if given.header_row:
        span = span._replace(top=given.header_row - 1)
    kinds = _kinds(grid, span)
    rows = list(kinds)
    if not rows:
        return []
    if given.header_row is None:
        header = find_header(grid, span, kinds, rows)
    else:
        header = given.header_row - 1 if given.header_row else None
    if not given.fixes_the_end:
        rows = next((band for band in _bands(grid, span, kinds) if header is None or header <= band[-1]), rows)
    layout = _layout(grid, span, kinds, rows, header)
    return [_in_halves(layout) or layout]


def _turned_layouts(grid: Grid, is_asked_for: bool) -> list[Layout]:
    """Each block of rows, without the titles above it, read from left to right."""
    if len(grid.rows) > 10 * _MOST_TURNED_ROWS and not is_asked_for:
        return []
    kinds = _kinds(grid, _narrowed(_whole(grid)))
    layouts = []
    for _, numbered in groupby(enumerate(kinds), key=lambda pair: pair[1] - pair[0]):
        block = [row for _, row in numbered]
        widest = max(count_filled(kinds[row]) for row in block)
        top = next(row for row in block if 2 * count_filled(kinds[row]) > widest)
        if is_asked_for or (top < block[-1] < top + _MOST_TURNED_ROWS and widest > 3):
            span = _narrowed(Span(top, 0, block[-1], grid.width - 1).turned())
            turned = _kinds(grid.turned, span)
            rows = _before_side_table(turned, next(_bands(grid.turned, span, turned)))
            header = find_header(grid.turned, span, turned, rows)
            if is_asked_for or header is None or could_head(grid.turned, span, turned, header):
                layouts.append(_layout(grid.turned, span, turned, rows, header))
    return layouts[:_MOST_TABLES]


def _before_side_table(kinds: Kinds, rows: list[int]) -> list[int]:
    """Tasks across the columns end at an empty column, if only labels follow it."""
    for place, (former, row) in enumerate(pairwise(rows), 1):
        if row > former + 1 and NUMBER in kinds[former] and NUMBER not in kinds[row]:
            return rows[:place]
    return rows


def _layouts(grid: Grid, span: Span, depth: int = 0) -> Iterator[Layout]:
    span = _narrowed(span)
    kinds = _kinds(grid, span)
    for number, rows in enumerate(_bands(grid, span, kinds)):
        if number == _MOST_TABLES:
            return
        layout = _layout(grid, span, kinds, rows, find_header(grid, span, kinds, rows))
        if halves := _in_halves(layout):
            yield halves
            if halves.span.right < layout.span.right and depth < _DEEPEST_SPLIT:
                yield from _layouts(grid, layout.span._replace(left=halves.span.right + 1), depth + 1)
        elif depth < _DEEPEST_SPLIT and len(parts := _side_by_side(layout, kinds, rows)) > 1:
            for left, right in parts:
                yield from _layouts(grid, Span(rows[0], left, rows[-1], right), depth + 1)
        else:
            yield layout


def _bands(grid: Grid, span: Span, kinds: Kinds) -> Iterator[list[int]]:
    """The rows, cut before each further header. A header that is only repeated, as on a new page, cuts nothing."""
    rows = list(kinds)
    starts, has_entries = [0], False
    for place, row in enumerate(rows):
        if has_entries and starts_a_table(grid, span, kinds, rows, place):
            is_second_row = place == starts[-1] + 1 and len(starts) > 1
            if not is_second_row:
                starts.append(place)
            has_entries = False
        elif NUMBER in kinds[row] and count_filled(kinds[row]) > 1:
            has_entries = True
    band: list[int] = []
    labels: set[str] = set()
    for start, end in pairwise([*starts, len(rows)]):
        section = rows[start:end]
        own = (
            {_first_text(grid, span, kinds, row) for row in section[1:] if NUMBER in kinds[row]}
            if starts[1:]
            else set()
        )
        repeats_header = bool(band) and any(grid.rows[row] == grid.rows[section[0]] for row in band[:20])
        is_new_station = start > 0 and says(_first_text(grid, span, kinds, rows[start - 1]), "station", "operator")
        is_new_station = is_new_station and count_filled(kinds[rows[start - 1]]) == 1
        if band and not (repeats_header and (is_new_station or 2 * len(own & labels) < len(own))):
            yield band
            band, labels = [], set()
        band += section
        labels |= own
    if band:
        yield band


def _first_text(grid: Grid, span: Span, kinds: Kinds, row: int) -> str:
    return as_text(grid.cell(row, span.left + len(kinds[row]) - len(kinds[row].lstrip())))


def _layout(grid: Grid, span: Span, kinds: Kinds, rows: Sequence[int], header: int | None) -> Layout:
    if header is None or header not in kinds:
        headers, top, last = [""] * (span.right - span.left + 1), rows[0], rows[0] - 1
    else:
        headers, top, last = header_texts(grid, span, kinds, header)
    body = [row for row in rows if row > last]
    shapes = {kinds[row] for row in rows if row >= top} or {kinds[rows[0]]}
    left = min(len(shape) - len(shape.lstrip()) for shape in shapes)
    right = max(len(shape.rstrip()) for shape in shapes) - 1
    if grid.separator:  # an empty last cell still counts, for telling a row that is longer than the header
        left, right = 0, span.right - span.left
    own = Span(top, span.left + left, max(rows[-1], top), span.left + right)
    return Layout(grid, own, header, headers[left : right + 1], body)


def _in_halves(layout: Layout) -> Layout | None:
    """A table that goes on to its right, under the same headers, with other tasks."""
    headers = [header.casefold() for header in layout.headers]
    first = next((at for at, header in enumerate(headers) if header), 0)
    starts = [at for at, header in enumerate(headers) if header and header == headers[first]]
    if len(starts) < 2:
        return None
    width = max(at + 1 for at in range(first, starts[1]) if headers[at]) - first
    parts = [headers[start : start + width] for start in starts]
    if width < 2 or any(part != parts[0] for part in parts) or any(headers[starts[-1] + width :][:1]):
        return None
    left = layout.span.left
    labels = [{as_text(layout.grid.cell(row, left + start)) for row in layout.body} - {""} for start in starts[:2]]
    if 2 * len(labels[0] & labels[1]) > len(labels[1]):
        return None
    return replace(
        layout,
        span=layout.span._replace(left=left + first, right=left + starts[-1] + width - 1),
        headers=layout.headers[first : first + width],
        shifts=[start - first for start in starts],
    )


def _side_by_side(layout: Layout, kinds: Kinds, rows: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last column of each table in these rows. An empty column alone does not part two tables."""
    grid, span = layout.grid, layout.span
    rows = [row for row in rows if row >= span.top and count_filled(kinds[row]) > 1]
    if not rows:
        return []
    own = _kinds(grid, span) if len(kinds[rows[0]]) != len(layout.headers) else kinds
    rows = [row for row in rows if row in own]
    used = [set(column) != {EMPTY} for column in zip(*{own[row] for row in rows})]
    for merge in grid.merged:
        if merge.top == layout.header_row:
            for column in range(max(merge.left, span.left), min(merge.right, span.right) + 1):
                used[column - span.left] = True
    groups = [list(columns) for is_used, columns in groupby(range(len(used)), key=used.__getitem__) if is_used]
    groups = [part for group in groups for part in _cut_at_repeat(layout, group)]
    if len(groups) < 2 or layout.header_row is None:
        return []
    parts = [groups[0]]
    for group in groups[1:]:
        extents = [[row for row in rows if own[row][part[0] : part[-1] + 1].strip()] for part in (parts[-1], group)]
        if _belong_together(layout, parts[-1], group, *extents):
            parts[-1] = parts[-1] + group
        else:
            parts.append(group)
    return [(span.left + part[0], span.left + part[-1]) for part in parts]


def _cut_at_repeat(layout: Layout, group: list[int]) -> list[list[int]]:
    """Tables that touch: each under the same headers, or the second with the arcs."""
    headers = [layout.headers[at] for at in group]
    said = [meaning(header) for header in headers]
    if said[-2:] == ["before", "after"] and "time" in said and said[0] == "id":
        return [group[:-2], group[-2:]]
    width = headers.index(headers[0], 1) if headers[0] and headers[0] in headers[1:] else 0
    if width < 2 or headers != headers[:width] * (len(headers) // width):
        return [group]
    return [group[start : start + width] for start in range(0, len(group), width)]


def _belong_together(
    layout: Layout, left: list[int], right: list[int], left_rows: list[int], right_rows: list[int]
) -> bool:
    texts = texts_in(layout.grid, layout.span, layout.header_row or 0)
    said = [[meaning(texts[at]) for at in part] for part in (left, right)]
    has_own_tasks = texts[right[0]] == texts[left[0]] != "" or (said[1][0] == "id" and "id" in said[0])
    is_list_of_arcs = {"before", "after"} <= set(said[1]) or {"predecessors", "successors"} == set(said[1])
    if len(right) > 1 and (has_own_tasks or is_list_of_arcs):
        return False
    if not any(layout.headers[at] for at in right):
        return False
    if len(right) == 1:
        return set(right_rows) <= set(left_rows) or len(left) == 1
    shared = len(set(left_rows) & set(right_rows))
    return shared >= 0.8 * max(len(left_rows), len(right_rows)) or "predecessors" in said[1]
