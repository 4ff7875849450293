"""Text files of bare numbers, as solvers read them: a block of times and a block of arcs, in either order.

Nothing labels the blocks, so a reading must account for every number, and every arc must name a task.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from mmal_core.errors import InputError
from mmal_core.files.benchmark_files import Numbered, line_of_sections, numbered_lines
from mmal_core.line import Line, check_size

_ONLY_NUMBERS = re.compile(r"[0-9\s.,;-]+")
_WHOLE = re.compile(r"-?[0-9]{1,9}")
Row = tuple[int, list[str]]  # a line's number, and its numbers
Pair = tuple[int, int, int]  # a line's number, and two tasks


@dataclass
class _Blocks:
    times: list[Numbered]
    pairs: list[Pair]
    notes: list[str] = field(default_factory=list)


def from_numbers(text: str, name: str, notes: list[str]) -> Line | None:
    """None if the text is something else, such as a table."""
    if not _ONLY_NUMBERS.fullmatch(text):
        return None
    rows = [(number, re.findall(r"[^\s,;]+", line)) for number, line in numbered_lines(text)]
    rows = [row for row in rows if row[1]]
    if rows and rows[-1][1] == ["-1", "-1"]:
        rows.pop()
    for blocks in _readings(rows) if len(rows) > 2 else ():
        check_size(len(blocks.times), 1, len(blocks.pairs))
        if (arcs := _arcs(blocks)) is None:
            continue
        times = [(number, f"{task} {time}") for task, (number, time) in enumerate(blocks.times, 1)]
        try:
            line = line_of_sections({"task times": times, "precedence relations": arcs}, name)
        except InputError:
            continue
        notes += [
            f"The file has only numbers. They were read as {len(times)} times and the arcs between them.",
            *blocks.notes,
        ]
        return line
    return None


def _readings(rows: list[Row]) -> Iterator[_Blocks]:
    head, rest = rows[0][1], rows[1:]
    if len(head) <= 3 and _WHOLE.fullmatch(head[0]) and (size := int(head[0])) > 1:
        passed_over = head[1:]
        while len(rest[0][1]) == 1 and len(rest) > 1 and len(rest[1][1]) > 1 and len(passed_over) < 3:
            passed_over, rest = passed_over + rest[0][1], rest[1:]
        notes = [f"The number {' and '.join(passed_over)} at its top is not used."] if passed_over else []
        for times, after in _time_blocks(rest, size):
            for pairs in _arc_blocks(after, size):
                yield _Blocks(times, pairs, list(notes))
    singles = [len(numbers) == 1 for _, numbers in rows]
    size = sum(singles)
    if 2 < size < len(rows) and singles == sorted(singles):
        times = [(number, numbers[0]) for number, numbers in rows[-size:]]
        yield from (_Blocks(times, pairs) for pairs in _arc_blocks(rows[:-size], size))


def _time_blocks(rows: list[Row], size: int) -> Iterator[tuple[list[Numbered], list[Row]]]:
    """The times, and the rows after them."""
    first = rows[:size]
    if len(rows[0][1]) == size:
        yield [(rows[0][0], time) for time in rows[0][1]], rows[1:]
    if len(first) == size and all(len(numbers) == 1 for _, numbers in first):
        yield [(number, numbers[0]) for number, numbers in first], rows[size:]
    is_numbered = len(first) == size and all(
        own[0] == str(task) and len(own) == 2 for task, (_, own) in enumerate(first, 1)
    )
    if is_numbered:
        yield [(number, numbers[1]) for number, numbers in first], rows[size:]


def _arc_blocks(rows: Sequence[Row], size: int) -> Iterator[list[Pair]]:
    """As a matrix, as a list for each task that starts with its length, or as pairs."""
    if not rows or not all(_WHOLE.fullmatch(text) for _, numbers in rows for text in numbers):
        return
    lists = [(number, [int(text) for text in numbers]) for number, numbers in rows]
    if len(lists) == size and all(len(own) == size and set(own) <= {0, 1} for _, own in lists):
        yield [(n, task, other) for task, (n, own) in enumerate(lists, 1) for other, mark in enumerate(own, 1) if mark]
    elif len(lists) == size and all(own[0] == len(own) - 1 for _, own in lists):
        first = 0 if any(0 in own[1:] for _, own in lists) else 1
        yield [(n, task, other + 1 - first) for task, (n, own) in enumerate(lists, 1) for other in own[1:]]
    else:
        lists = lists[1:] if lists[0][1] == [len(lists) - 1] else lists
        if all(len(own) == 2 for _, own in lists):
            counts_from_zero = any(0 in own for _, own in lists) and all(size not in own for _, own in lists)
            yield [(n, a + counts_from_zero, b + counts_from_zero) for n, (a, b) in lists]


def _arcs(blocks: _Blocks) -> list[Numbered] | None:
    """They lead from the first number to the second, unless that would make all of them lead backwards."""
    pairs = [(number, a, b) for number, a, b in blocks.pairs if a and b]
    if not all(0 < a <= len(blocks.times) and 0 < b <= len(blocks.times) and a != b for _, a, b in pairs):
        return None
    backward = sum(a > b for _, a, b in pairs)
    if backward == len(pairs):
        blocks.notes.append("Each task is taken to name its predecessors, since it names only earlier ones.")
        return [(number, f"{b},{a}") for number, a, b in pairs]
    return [(number, f"{a},{b}") for number, a, b in pairs] if backward < len(pairs) / 2 else None
