"""Which columns of numbers are task times, and so models."""

from itertools import accumulate, pairwise
from statistics import mean

from mmal_core.exact import listing
from mmal_core.files.importing.durations import unit_of
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.vocabulary import folded, model_name, speaks_of_time
from mmal_core.files.units import split_unit

_SMALLER = 4  # a column whose values are this many times smaller than another's is a level or a deviation
_SUMMARIES = {
    "average",
    "avg",
    "mean",
    "weighted",
    "combined",
    "mittel",
    "mittelwert",
    "moyen",
    "moyenne",
    "medio",
    "promedio",
}
_STANDARD = {"standard", "std", "sam", "smv", "vorgabezeit", "estandar", "standart"}


def time_columns(columns: list[Column], notes: list[str]) -> list[Column]:
    numeric = [column for column in columns if column.numeric or (column.named == "time" and column.filled)]
    timed = [
        column
        for column in numeric
        if column.named == "time" or (column.named in ("", "model") and unit_of(column.cells[:20]))
    ]
    unnamed = [column for column in numeric if column not in timed and column.named in ("", "model", "before", "after")]
    plausible = _of_one_kind([column for column in unnamed if not _counts(column) or len(unnamed) == 1])
    if len(plausible) > 1 and timed and all(_summarises(column, plausible) for column in timed):
        timed = []
    chosen = _without_twins(timed) or _without_twins(plausible)
    chosen = (
        chosen
        or [
            column
            for column in numeric
            if column.named != "id" and (speaks_of_time(column.header) or column.named == "cycle")
        ][:1]
    )
    if doubtful := [column for column in numeric if column not in chosen and column.named in ("", "model", "time")]:
        notes.append(
            f"Column {listing(doubtful)} holds numbers but does not look like a model's times, and is not used."
        )
    return chosen


def _counts(column: Column) -> bool:
    """A row number, a station number or a constant."""
    steps = {b - a for a, b in pairwise(column.numbers)}
    full = len(column.numbers) == len(column.cells) > 3
    return full and (len(steps) == 1 or (steps <= {0, 1} and column.numbers[0] <= 1))


def _usual(column: Column) -> float:
    return mean([abs(number) for number in column.numbers if number] or [0])


def _of_one_kind(columns: list[Column]) -> list[Column]:
    def is_level(column: Column) -> bool:
        return len(column.numbers) == len(column.cells) > 5 and set(column.numbers) <= {1, 2, 3, 4, 5}

    fractional = any(number != int(number) for column in columns for number in column.numbers)
    columns = [column for column in columns if not (fractional and is_level(column))] or columns
    largest = max(map(_usual, columns), default=0)
    return [column for column in columns if column.named == "model" or _usual(column) * _SMALLER >= largest]


def _words(column: Column) -> set[str]:
    return set(folded(column.header).split("_"))


def _summarises(column: Column, others: list[Column]) -> bool:
    """It is their sum in every row or, by its name, their mean."""
    rows = [
        (own or 0, [value or 0 for value in rest])
        for own, *rest in zip(column.values, *(other.values for other in others))
    ]
    within = all(min(rest) - 1e-6 <= own <= max(rest) + 1e-6 for own, rest in rows)
    return all(abs(own - sum(rest)) < 1e-6 for own, rest in rows) or (within and bool(_words(column) & _SUMMARIES))


def _without_twins(columns: list[Column]) -> list[Column]:
    """Drops what is computed from the others: their sum or mean, a running total, the same time in another unit."""
    if len(standard := [column for column in columns if _words(column) & _STANDARD]) == 1:
        return standard
    kept: list[Column] = []
    for column in columns:
        others = [other for other in columns if other is not column]
        converted = any(
            model_name(other.header) == model_name(column.header)
            and split_unit(other.header)[1] != split_unit(column.header)[1]
            for other in kept
        )
        running = len(column.numbers) > 3 and any(
            [round(total, 6) for total in accumulate(other.numbers)] == column.numbers for other in kept
        )
        if not (converted or running or (len(kept) > 1 and len(column.cells) > 3 and _summarises(column, others))):
            kept.append(column)
    return kept
