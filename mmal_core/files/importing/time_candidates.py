"""The columns of numbers that could be task times: not a flag, a counter, or what is calculated on the side."""

from collections.abc import Sequence
from itertools import permutations

from mmal_core.files.importing.arithmetic import Series
from mmal_core.files.importing.durations import unit_of
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.vocabulary import folded, is_output, speaks_of_time, unit_in

MOST_COMPARED = 14  # columns that are tried against each other, two by two
NEVER_TIMES = ("start", "finish", "no_duration", "takt")
_MAY_BE_TIMES = ("", "time", "cycle", "model", "before", "after", "station", "operator", "work_type")
_UNIT_FACTORS = (60, 100, 1000, 3600, 1 / 0.036, 1 / 0.6, 1 / 0.0006)


def is_timed(column: Column) -> bool:
    """Whether its header or its cells speak of time."""
    by_header = column.named in ("time", "cycle") or (column.named != "ignore" and speaks_of_time(column.header))
    return by_header or (column.named in ("", "model") and bool(unit_of(column.cells[:20])))


def candidates_among(numeric: Sequence[Series]) -> list[Series]:
    possible = [own for own in numeric if own.column.numeric and own.given and _may_be_time(own.column)]
    likely = [own for own in possible if is_timed(own.column) or own.column.says("observed") or _looks_like_time(own)]
    if not likely and len(possible) == 1 and not possible[0].is_flag:
        return possible
    compared = likely if len(likely) <= MOST_COMPARED else [*likely[:2], *likely[2 - MOST_COMPARED :]]
    by_products = {own for own, time in permutations(compared, 2) if _is_by_product(own, time)}
    return _without_unit_twins([own for own in likely if own not in by_products] or likely)


def _may_be_time(column: Column) -> bool:
    is_constant_cycle = column.named == "cycle" and len(set(column.numbers)) == 1 and len(column.cells) > 1
    if column.says(*NEVER_TIMES) or is_output(column.header) or is_constant_cycle:
        return False
    is_bare_sum = column.says("sum") and "_" not in folded(column.header)
    return column.named in _MAY_BE_TIMES or is_bare_sum


def _looks_like_time(own: Series) -> bool:
    is_signed = sum(value < 0 for value in own.values) > len(own.values) / 4
    return not (own.is_flag or own.counts or own.is_constant or is_signed)


def _is_by_product(own: Series, time: Series) -> bool:
    """A running total, a station's load, an output per hour, or a share of the whole."""
    if own.column.says("model"):
        return False
    is_lesser = is_timed(time.column) and not own.column.says("time")
    return (is_lesser and own.is_reciprocal_of(time)) or own.accumulates(time) or own.adds_up_groups_of(time)


def _without_unit_twins(series: list[Series]) -> list[Series]:
    """Of the same time in two units, the one with the larger numbers stays, unless only the other is named."""
    twins = set()
    for large, small in permutations(series[-MOST_COMPARED:], 2):
        if large.usual > 20 * small.usual or unit_in(large.column.header) != unit_in(small.column.header):
            factor = 1 / (small.factor_over(large) or 1)
            if any(abs(factor / known - 1) < 0.03 for known in _UNIT_FACTORS):
                is_named_alone = is_timed(small.column) and not is_timed(large.column)
                twins.add(large if is_named_alone or unit_in(small.column.header) == "s" else small)
    return [own for own in series if own not in twins]
