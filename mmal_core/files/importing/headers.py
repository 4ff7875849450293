"""Which row is a table's header, and what it says when it takes two rows."""

from collections.abc import Sequence
from itertools import pairwise

from mmal_core.files.cells import as_text
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.grids import Grid, Span
from mmal_core.files.importing.regions import EMPTY, NUMBER, WORD, count_filled
from mmal_core.files.importing.vocabulary import is_plain_header, is_total, meaning
from mmal_core.files.units import unit_named

Kinds = dict[int, str]  # of the cells in each row that holds anything, from the span's left
_ROWS_SEARCHED, _ROWS_BELOW = 60, 12
_LONGEST_HEADER = 60


def texts_in(grid: Grid, span: Span, row: int) -> list[str]:
    return [" ".join(as_text(grid.cell(row, column))[:1000].split()) for column in range(span.left, span.right + 1)]


def _counts_up(texts: Sequence[str], kinds: str) -> bool:
    """As the numbers of observations, stations or models do."""
    numbers = [rough_value(text) or 0 for text, kind in zip(texts, kinds) if kind == NUMBER]
    return len(numbers) > 2 and numbers[0] <= 1 and all(b in (a + 1, 1) and b != a for a, b in pairwise(numbers))


def _known(texts: Sequence[str], kinds: str) -> int:
    """How many different things the row's words name. Beside numbers, they must be plain headers."""
    words = [text for text, kind in zip(texts, kinds) if kind == WORD and len(text) < _LONGEST_HEADER]
    return len({meaning(text) for text in words if NUMBER not in kinds or is_plain_header(text)} - {""})


def _over_numbers(kinds: str, below: Sequence[str]) -> int:
    """How many of the row's words stand over a column of numbers."""
    count = 0
    for at, kind in enumerate(kinds):
        column = "".join(other[at : at + 1] for other in below) if kind == WORD else ""
        count += column.count(NUMBER) > column.count(WORD)
    return count


def find_header(grid: Grid, span: Span, kinds: Kinds, rows: Sequence[int]) -> int | None:
    """The row with words above the numbers, as wide as the table, and the more known words the better."""
    best, chosen = 0.0, None
    for place, row in enumerate(rows[:_ROWS_SEARCHED]):
        own = kinds[row]
        below = [kinds[other] for other in rows[place + 1 : place + 1 + _ROWS_BELOW]]
        width = sorted(map(count_filled, below))[len(below) // 2] if below else count_filled(own)
        entries_above = sum(count_filled(kinds[r]) >= max(width, 2) and NUMBER in kinds[r] for r in rows[:place])
        if entries_above > 3:
            break
        if WORD not in own or count_filled(own) < min(width, max(2, width / 4)):
            continue
        texts = texts_in(grid, span, row)
        known, over_numbers = _known(texts, own), _over_numbers(own, below)
        numbers = 0 if _counts_up(texts, own) else own.count(NUMBER)
        leads_with_known_word = known > 0 and place == 0 and own.lstrip()[0] == WORD
        if not (over_numbers or known >= min(2, width) or leads_with_known_word):
            continue
        score: float = 2 * over_numbers + 2 * known + count_filled(own) - 2 * entries_above
        if numbers and known:
            score -= numbers
        elif numbers:
            score -= 2.5 * numbers + 3
        if is_total(texts[own.index(WORD)]):
            score -= 4
        if score > best:
            best, chosen = score, row
    return chosen


def could_head(grid: Grid, span: Span, kinds: Kinds, row: int) -> bool:
    """Whether its texts all differ, and any numbers among them count up."""
    texts = texts_in(grid, span, row)
    filled = [text for text in texts if text]
    return len(set(filled)) == len(filled) and (NUMBER not in kinds[row] or _counts_up(texts, kinds[row]))


def starts_a_table(grid: Grid, span: Span, kinds: Kinds, rows: Sequence[int], place: int) -> bool:
    """Whether a row below other entries is the header of a new table. A task whose time is a word is not."""
    row, former = rows[place], rows[place - 1]
    own = kinds[row]
    if own.count(WORD) < 1 or count_filled(own) < 2:
        return False
    is_apart = former < row - 1 or count_filled(kinds[former]) == 1
    if NUMBER in own and not (is_apart and own.count(NUMBER) > 2):
        return False
    texts = texts_in(grid, span, row)
    if NUMBER in own and not (_counts_up(texts, own) and own.lstrip()[0] == WORD):
        return False
    if len({meaning(text) for text in texts if is_plain_header(text)}) >= 2:
        return True
    below = [kinds[other] for other in rows[place + 1 : place + 5]]
    first = len(own) - len(own.lstrip())
    is_like_an_id = (len(texts[first]) < 3 and texts[first].isascii()) or texts[first][-1].isdigit()
    has_own_words = own.count(WORD) > 1 and not is_like_an_id
    return is_apart and has_own_words and len(below) > 1 and _over_numbers(own, below) > 0


def header_texts(grid: Grid, span: Span, kinds: Kinds, row: int) -> tuple[list[str], int, int]:
    """The header's texts, with its first and its last row."""
    own = texts_in(grid, span, row)
    if row + 1 in kinds and _continues(grid, span, kinds, row):
        return _stacked(grid, span, row), row, row + 1
    above = kinds.get(row - 1, "")
    entries = [kinds.get(other, "") for other in range(row + 1, row + 6)]
    completes = any(
        kind == WORD and not own[at] and any(entry[at : at + 1].strip() for entry in entries)
        for at, kind in enumerate(above)
    )
    if completes and NUMBER not in above and count_filled(above) > 1:
        return _stacked(grid, span, row - 1), row - 1, row
    groups = [
        merge
        for merge in grid.merged
        if merge.bottom == row - 1 and merge.left > span.left and merge.overlaps(span._replace(top=row - 1))
    ]
    for merge in groups if above and NUMBER not in above else ():
        heading = as_text(grid.cell(merge.top, merge.left))
        for at in range(merge.left - span.left, min(merge.right, span.right) + 1 - span.left):
            if own[at] and not meaning(own[at]) and meaning(heading):
                own[at] = f"{heading} {own[at]}"
    return own, row, row


def _continues(grid: Grid, span: Span, kinds: Kinds, row: int) -> bool:
    """Whether the next row is the header's second: it has only units, or names the columns under a wide heading."""
    upper, lower = kinds[row].ljust(len(kinds[row + 1])), kinds[row + 1]
    texts = texts_in(grid, span, row + 1)
    if all(unit_named(text.strip("()[]")) or text.strip("()[]") in ("%", "-") for text in texts if text):
        return WORD in lower
    entries = [kinds.get(other, "") for other in range(row + 2, row + 7)]
    fills_a_gap = any(
        upper[at] == EMPTY != kind and any(entry[at : at + 1].strip() for entry in entries)
        for at, kind in enumerate(lower)
    )
    leaves_the_first = lower[len(upper) - len(upper.lstrip())] == EMPTY if len(lower) >= len(upper.rstrip()) else False
    if NUMBER in lower:
        return fills_a_gap and leaves_the_first and _counts_up(texts, lower)
    return fills_a_gap and _over_numbers(lower, entries) > 0


def _stacked(grid: Grid, span: Span, row: int) -> list[str]:
    """Two header rows as one. A heading that spans several columns stands only over the first."""
    stacked, spanning = [], ""
    merged = grid.merged_from.get(row)
    for at, (upper, lower) in enumerate(zip(texts_in(grid, span, row), texts_in(grid, span, row + 1))):
        if merged:
            spanning = upper or (as_text(merged.get(span.left + at)) if lower else "")
        else:
            spanning = upper or (spanning if lower and not is_plain_header(lower) else "")
        is_unit = bool(unit_named(lower)) and not lower.isupper()
        stacked.append(f"{spanning} ({lower})".strip() if is_unit else f"{spanning} {lower}".strip())
    return stacked
