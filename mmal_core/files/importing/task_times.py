"""Works out each row's times from the columns that hold them, and says how."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from mmal_core.errors import InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.importing import durations
from mmal_core.files.importing.arithmetic import as_allowances, as_rating
from mmal_core.files.importing.corrections import TIME_SOURCES
from mmal_core.files.importing.grids import Broken
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.roles import Roles
from mmal_core.files.importing.vocabulary import unit_in

_PLACES = 6  # of a time that is worked out; more would only make the solvers' numbers large
_MEASURED = (*TIME_SOURCES, "deviation", "variance", "duplication_cost", "uses")


class TaskTimes:
    """Reads numbers with the file's decimal mark and in the line's unit. A bad cell is added to `faults`."""

    def __init__(self, roles: Roles, decimal: str | None, faults: list[str], notes: list[str]) -> None:
        self.roles, self.region, self.faults, self.notes = roles, roles.region, faults, notes
        cells = (cell for column in roles.columns(*_MEASURED) for cell in column.cells)
        self.mark = decimal or durations.decimal_mark(cells, self.region.grid.separator)
        self.sources = roles.columns(*TIME_SOURCES)
        self.unit = next(filter(None, map(self.unit_of, self.sources)), "") or self._unit_elsewhere()

    def unit_of(self, column: Column) -> str:
        is_clock = any(durations.clock_seconds(cell) is not None for cell in column.cells if type(cell) is not float)
        return "s" if is_clock else unit_in(column.header) or durations.unit_of(column.cells[:50])

    def _unit_elsewhere(self) -> str:
        """In a column of units, or in the header of an unused column with times of the same size."""
        unused = self.roles.columns("ignore")
        for column in unused:
            if len(set(column.filled)) == 1 and len(column.filled[0]) > 1 and (unit := unit_in(column.filled[0])):
                return unit
        total = sum(self.sources[0].numbers) if self.sources else 0
        alike = [c for c in unused if c.says("time") and 0.5 * total < sum(c.numbers) < 2 * total]
        return next(filter(None, (unit_in(column.header) for column in alike)), "")

    def number(self, cell: Any, place: str, unit: str = "") -> Any:
        try:
            return durations.value_of(cell, self.mark, unit, self.unit)
        except InputError as error:
            self.faults.append(f"{place}: {error}")
            return 1

    def values(self, column: Column, is_time: bool = True) -> list[Any]:
        """Numbers, None for empty cells, and text where it is left to the line to refuse it."""
        unit = self.unit_of(column) if is_time else ""
        is_plain = unit in ("", self.unit)
        values: list[Any] = []
        for number, cell in enumerate(column.cells):
            if is_plain and (
                type(cell) is float or (type(cell) is str and len(cell) < 10 and cell.isascii() and cell.isdigit())
            ):
                values.append(float(cell))
            elif isinstance(cell, Broken):
                values.append(1)  # refused by its cell, with the errors of the other columns
            else:
                values.append(None if cell == "" else self.number(cell, self.region.place(number, column), unit))
        return values

    def numbers(self, column: Column, is_time: bool = True) -> list[float | None]:
        """For calculating with: text is a fault."""
        values = self.values(column, is_time)
        return [
            self._refuse(number, column) if isinstance(value, str) else value for number, value in enumerate(values)
        ]

    def _refuse(self, number: int, column: Column) -> float:
        self.faults.append(f"{self.region.place(number, column)}: “{column.texts[number][:40]}” is no number.")
        return 1

    def shares(self, column: Column) -> list[float]:
        """With 0 for an empty cell."""
        return [
            0 if is_nothing(cell) or isinstance(cell, Broken) else self._share(number, column)
            for number, cell in enumerate(column.cells)
        ]

    def _share(self, number: int, column: Column) -> float:
        value = durations.share_value(column.cells[number])
        return self._refuse(number, column) if value is None else value

    def by_column(self) -> dict[Column, list[Any]]:
        """A list of times for each model or station, by the column that names it."""
        roles = self.roles
        if direct := roles.columns("time") or roles.columns("station_time"):
            times = {column: self.values(column) for column in direct}
            how = str(direct[0]) if len(direct) == 1 else "the column's"
            self._check_clocks(direct)
        else:
            how, worked_out = self._worked_out()
            times = {self.sources[0]: worked_out}
        factors, steps = self._factors()
        if steps or not direct:
            self.notes.append(f"A task's time is {how}{steps}.")
            for own in times.values():
                own[:] = [
                    round(time * factor + added, _PLACES) if isinstance(time, float | int) and time else time
                    for time, (factor, added) in zip(own, factors)
                ]
        return times

    def _worked_out(self) -> tuple[str, list[Any]]:
        for role, word, combine in (("observation", "mean", fmean), ("part", "sum", math.fsum)):
            if columns := self.roles.columns(role):
                rows = ([value for value in row if value] for row in zip(*map(self.numbers, columns)))
                return f"the {word} of {listing(columns, 4)}", [combine(row) if row else None for row in rows]
        start, finish = self.roles.first("start"), self.roles.first("finish")
        if not start or not finish:
            raise InputError("A time is a finish less a start: give one column each of these two roles.")
        ends = zip(self.numbers(start), self.numbers(finish))
        return f"{finish} less {start}", [None if last is None else last - (first or 0) for first, last in ends]

    def _factors(self) -> tuple[list[tuple[float, float]], str]:
        """For each row, what its time is multiplied by and what is then added; and that in words."""
        size = len(self.region.entries)
        factors, added, steps = [1.0] * size, [0.0] * size, ""
        for column in self.roles.columns("rating", "allowance", "frequency"):
            role = self.roles.role[column.index]
            if role == "allowance" and unit_in(column.header):
                added = [sum_ + (value or 0) for sum_, value in zip(added, self.numbers(column))]
                steps += f", plus {column}"
                continue
            shares = self.shares(column)
            if role == "allowance":
                own = as_allowances(shares)
            elif role == "rating":
                own = [as_rating(share) or 1 for share in shares]
            else:
                own = [share if text else 1 for share, text in zip(shares, column.texts)]
            factors = [factor * other for factor, other in zip(factors, own)]
            steps += f", raised by {column}" if role == "allowance" else f", times {column}"
        if allowance := self._general_allowance():
            factors = [factor * allowance[0] for factor in factors]
            steps += f", raised by the allowance of {allowance[0] - 1:.1%} in {allowance[1]}"
        return list(zip(factors, added)), steps

    def _general_allowance(self) -> tuple[float, str] | None:
        """One that is stated beside a time study, for all its tasks."""
        source = self.sources[0]
        is_raw = self.roles.columns("observation", "rating") or source.says("observed", "normal")
        if (
            not is_raw
            or source.says("standard")
            or self.roles.columns("allowance")
            or self.roles.given.get(source.index) == "time"
        ):
            return None
        stated = [fact for fact in self.roles.around.facts(self.region) if fact.says("allowance") and not fact.unit]
        if len(stated) != 1 or not 1 < (factor := as_allowances([stated[0].value])[0]) < 2:
            return None
        return factor, stated[0].place

    def _check_clocks(self, columns: Sequence[Column]) -> None:
        cells = [cell for column in columns for cell in column.cells[:200] if as_text(cell)]
        clocks = [durations.clock_seconds(cell) for cell in cells]
        if len(clocks) > 2 and all(seconds is not None and seconds % 60 == 0 for seconds in clocks):
            self.notes.append(
                "The clock cells are all whole minutes. If 0:42 meant 42 seconds, the sheet took it for hours and "
                "minutes."
            )
