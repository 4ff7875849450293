"""How columns of numbers follow from each other. A file that calculates a column thereby says what it is."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import fmean, median

from mmal_core.files.importing.durations import share_value
from mmal_core.files.importing.regions import Column

_ROWS = 80  # enough to tell a rule from chance
_AGREEING = 0.85  # the share of rows that must follow a rule: some cells get typed over
_OFF_BY = 0.012  # as a share; the inputs of a calculation are often shown rounded


class Series:
    """The first numbers of a column, with 0 for an empty cell."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.values = [share_value(cell) or 0.0 for cell in column.cells[:_ROWS]]
        self.given = [value for value in self.values if value]

    @cached_property
    def step(self) -> float:
        """The last decimal place that is shown."""
        places = next((n for n in range(4) if all(abs(v - round(v, n)) < 1e-9 for v in self.given)), 4)
        return 10.0**-places

    @property
    def usual(self) -> float:
        return median(map(abs, self.given)) if self.given else 0

    def equals(self, expected: Iterable[float]) -> bool:
        pairs = [(own, other) for own, other in zip(self.values, expected) if own or other]
        if len(pairs) < 2:
            return False
        allowed = int((1 - _AGREEING) * len(pairs))
        for own, other in pairs:
            rounding = min(0.51 * self.step, 0.08 * abs(own))
            allowed -= abs(own - other) > rounding + _OFF_BY * abs(own)
            if allowed < 0:
                return False
        return True

    def factor_over(self, other: "Series") -> float | None:
        """The constant that turns the other into this one."""
        return self.is_multiple_of(other.values) if len(set(other.given)) > 2 else None

    def is_multiple_of(self, values: Sequence[float]) -> float | None:
        factor = median([own / base for own, base in zip(self.values, values) if base] or [0])
        return factor if factor and self.equals(factor * value for value in values) else None

    def is_product_of(self, one: "Series", other: "Series") -> bool:
        return self.equals(a * b for a, b in zip(one.values, other.values))

    def is_reciprocal_of(self, other: "Series") -> bool:
        """As the output per hour is of a time."""
        products = [own * base for own, base in zip(self.values, other.values) if own and base]
        if len(products) < 3 or len(set(other.given)) < 3:
            return False
        constant = median(products)
        spread = max(other.given) / min(other.given)
        return spread > 1.3 and self.equals(constant / value if value else 0 for value in other.values)

    def accumulates(self, other: "Series") -> bool:
        return len(self.given) > 2 and self.equals(accumulate(other.values))

    def adds_up_groups_of(self, other: "Series") -> bool:
        """As a station's load does: once in each run of rows, or in all of them."""
        changes = [0, *(at for at in range(1, len(self.values)) if self.values[at] not in (0, self.values[at - 1]))]
        ends = [0, *(at + 1 for at, value in enumerate(self.values) if value)]
        for bounds, stated in (([*changes, len(self.values)], changes), (ends, [end - 1 for end in ends[1:]])):
            sums = [sum(other.values[start:end]) for start, end in pairwise(bounds)]
            agreeing = sum(abs(total - self.values[at]) <= _OFF_BY * total for total, at in zip(sums, stated))
            several = sum(end - start > 1 for start, end in pairwise(bounds))
            if several > 1 and agreeing >= max(2, len(sums) - 1):
                return True
        return False

    def summarises(self, others: Sequence["Series"], how: Callable[[list[float]], float]) -> bool:
        """`how` is given each row's filled cells."""
        rows = ([value for value in row if value] for row in zip(*(other.values for other in others)))
        return len(others) > 1 and self.equals(how(row) if row else 0 for row in rows)

    def lies_between(self, others: Sequence["Series"]) -> bool:
        rows = zip(self.values, *(other.values for other in others))
        return len(others) > 1 and all(min(rest) - self.step <= own <= max(rest) + self.step for own, *rest in rows)

    @property
    def is_constant(self) -> bool:
        return len(self.column.numbers) > 2 and len(set(self.column.numbers)) == 1

    @property
    def is_flag(self) -> bool:
        return set(self.column.numbers) <= {0, 1}

    @property
    def counts(self) -> bool:
        """A row number, or the number of a station."""
        numbers = self.column.numbers
        steps = {b - a for a, b in pairwise(numbers)}
        is_full = len(numbers) == len(self.column.cells) > 3
        is_even = len(steps) == 1 and steps <= {1, 5, 10, 100}
        return is_full and (is_even or (steps <= {0, 1} and numbers[0] <= 1))

    @property
    def is_level(self) -> bool:
        numbers = self.column.numbers
        return len(numbers) == len(self.column.cells) > 5 and set(numbers) <= {1, 2, 3, 4, 5}


def as_rating(value: float) -> float:
    return value / 100 if value > 3 else value


def as_allowances(values: Sequence[float]) -> list[float]:
    """As factors. A column may hold shares (0.15), percentages (15) or the factors themselves (1.15)."""
    given = [value for value in values if value] or [0]
    if min(given) >= 1 and 1 < max(given) < 2:
        return [value or 1 for value in values]
    return [1 + value / (100 if max(given) >= 1 else 1) for value in values]


def scatter(columns: Sequence[Series]) -> float:
    """The usual distance between a row's least and greatest number, as a share of their mean."""
    rows = [[value for value in row if value] for row in zip(*(column.values for column in columns))]
    return median([(max(row) - min(row)) / abs(fmean(row) or 1) for row in rows if len(row) > 1] or [0])


def share_tasks(columns: Sequence[Series]) -> bool:
    """Models have tasks that only some need, and tasks that take all of them exactly as long.

    Observations to the whole second also agree now and then, by chance.
    """
    rows = [row for row in zip(*(column.values for column in columns)) if any(row)]
    is_coarse = all(own.step >= own.usual / 8 for own in columns)
    same = sum(len(set(row)) == 1 for row in rows)
    lacking = sum(not all(row) for row in rows)
    return same >= (0.5 if is_coarse and len(columns) > 2 else 0.15) * len(rows) or lacking >= 0.1 * len(rows)


def columns_of(series: Iterable[Series]) -> list[Column]:
    return [own.column for own in series]
