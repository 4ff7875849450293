"""A plan in a workbook, for working on: a table of tasks, and loads and a chart that are formulas over it.

No formula holds a user's text. Each carries its value, for readers that do not calculate.
"""

from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from dashboard.charts import style
from dashboard.charts.forms import Plot, Series
from dashboard.charts.times import operators, station_name
from dashboard.charts.yamazumi import MOST_SERIES
from dashboard.report.blocks import Loads
from dashboard.report.sheet_charts import Source, new_chart
from dashboard.report.steps import Step, cycle_of, workplaces
from mmal_core.files.excel import Book

_SHARES = 2  # rows
_CYCLE = 2
_HEADER = 4
_FIRST = _HEADER + 1
_STATION = 2  # columns of the task table
_PLACE = 3
_TIMES = 4
_OPERATORS = 3  # column of the load table; its loads stand in the same columns as the tasks' times
_ROOM_TO_GROW = 1.25  # of the scale, for loads that are edited
_UPRIGHT = 8  # bars, at most

Bar = tuple[int, str]  # a station and a workplace in it


def add_loads(book: Book, block: Loads) -> None:
    if block.result.assignments:
        sheets = _Sheets(book, block)
        sheets.write_tasks()
        sheets.write_loads()
        sheets.draw()


class _Sheets:
    def __init__(self, book: Book, block: Loads) -> None:
        self.book = book
        self.name = block.name
        self.result = block.result
        self.shares = {row["model"]: row["share"] for row in self.result.tables["demand"]}
        places = workplaces(self.result)
        self.bars: list[Bar] = list(dict.fromkeys((each.station, each.place) for each in places))
        self.steps = [((each.station, each.place), step) for each in places for step in each.steps]
        self.has_places = any(place for _, place in self.bars)
        self.cycle = cycle_of(self.result)
        self.mean = _TIMES + len(self.shares)  # its column
        self.loads = book.sheet(f"{block.number} Loads")
        self.tasks = book.sheet(f"{block.number} Tasks")
        self.time = book.workbook.add_format({"num_format": "0.0##", "align": "left"})
        self.share = book.workbook.add_format({"num_format": "0.0%", "align": "left"})
        self.entry = book.workbook.add_format({"bg_color": "#FFF8DC", "align": "left"})

    def _column(self, column: int) -> str:
        return f"'{self.tasks.name}'!{xl_range_abs(_FIRST, column, _HEADER + len(self.steps), column)}"

    def write_tasks(self) -> None:
        book = self.book
        sheet = self.tasks
        book.put(sheet, 0, 0, f"Tasks: {self.name}", book.title)
        book.put(sheet, 1, 0, "Change a station or a time, and the loads follow. Precedence and rules are not checked.")
        header = ["Task", "Name", "Station", "Workplace", *self.shares, style.in_unit("Mean", self.result.line)]
        book.table(
            sheet,
            [header, *([step.task.id, step.task.name, *[""] * (len(header) - 2)] for _, step in self.steps)],
            _HEADER,
        )
        book.put(sheet, _SHARES, 0, "Share of demand")
        for column, share in enumerate(self.shares.values(), _TIMES):
            sheet.write_number(_SHARES, column, share, self.share)
        for row, ((station, place), step) in enumerate(self.steps, _FIRST):
            book.put(sheet, row, _STATION, station, self.entry)
            book.put(sheet, row, _PLACE, place, self.entry)
            self._write_times(row, step, place)
        if not self.has_places:
            sheet.set_column(_PLACE, _PLACE, None, None, {"hidden": True})
        sheet.freeze_panes(_FIRST, 2)
        sheet.print_area(0, 0, _HEADER + len(self.steps), self.mean)
        sheet.repeat_rows(_HEADER)

    def _write_times(self, row: int, step: Step, place: str) -> None:
        """A time that only some units need here is written as time × their share."""
        for column, model in enumerate(self.shares, _TIMES):
            if model not in step.times:
                continue
            time = step.times[model]
            rate = step.rates[model]
            if rate == 1:
                self.tasks.write_number(row, column, time, self.time)
            else:
                self.tasks.write_formula(row, column, f"={time:.15g}*{rate:.15g}", self.time, time * rate)
        times = xl_range_abs(row, _TIMES, row, self.mean - 1)
        shares = xl_range_abs(_SHARES, _TIMES, _SHARES, self.mean - 1)
        formula = f"=MAX({times})" if place == "PHEV" else f"=SUMPRODUCT({shares},{times})"
        self.tasks.write_formula(row, self.mean, formula, self.time, step.mean)

    def write_loads(self) -> None:
        book = self.book
        sheet = self.loads
        crews = operators(self.result)
        book.put(sheet, 0, 0, f"Loads: {self.name}", book.title)
        header = ["Station", "Name", "Workplace", "Operators", *self.shares, style.in_unit("Mean", self.result.line)]
        if self.cycle:
            header += ["Spare", "Used"]
            book.put(sheet, _CYCLE, 0, "Cycle")
            book.put(sheet, _CYCLE, 1, self.cycle, self.entry)
        rows = [
            [station, station_name(self.result, station), place, crews.get(station, 1), *[""] * (len(header) - _TIMES)]
            for station, place in self.bars
        ]
        book.table(sheet, [header, *rows], _HEADER)
        for column, is_used in ((2, self.has_places), (_OPERATORS, crews)):
            if not is_used:
                sheet.set_column(column, column, None, None, {"hidden": True})
        for row, bar in enumerate(self.bars, _FIRST):
            self._write_load(row, bar, crews.get(bar[0], 1))
        if self.cycle:
            over = book.workbook.add_format({"font_color": "#B3261E", "bold": True})
            rule = f"={xl_rowcol_to_cell(_FIRST, _TIMES)}>{self._available(_FIRST)}+0.000001"
            area = _FIRST, _TIMES, _HEADER + len(self.bars), self.mean
            sheet.conditional_format(*area, {"type": "formula", "criteria": rule, "format": over})

    def _available(self, row: int) -> str:
        return f"{xl_rowcol_to_cell(_CYCLE, 1, True, True)}*{xl_rowcol_to_cell(row, _OPERATORS, col_abs=True)}"

    def _write_load(self, row: int, bar: Bar, crew: int) -> None:
        steps = [step for place, step in self.steps if place == bar]
        loads = [sum(step.times.get(model, 0) * step.rates.get(model, 0) for step in steps) for model in self.shares]
        mean = sum(step.mean for step in steps)
        criteria = f"{self._column(_STATION)},{xl_rowcol_to_cell(row, 0, col_abs=True)}"
        if bar[1]:
            criteria += f",{self._column(_PLACE)},{xl_rowcol_to_cell(row, 2, col_abs=True)}"
        for column, load in enumerate([*loads, mean], _TIMES):
            self.loads.write_formula(row, column, f"=SUMIFS({self._column(column)},{criteria})", self.time, load)
        if self.cycle:
            cell = xl_rowcol_to_cell(row, self.mean)
            available = self._available(row)
            self.loads.write_formula(row, self.mean + 1, f"={available}-{cell}", self.time, self.cycle * crew - mean)
            self.loads.write_formula(row, self.mean + 2, f"={cell}/({available})", self.share, mean / self.cycle / crew)

    def draw(self) -> None:
        """Stacked by task, unless there are more tasks than a chart may have series."""
        first = self.mean + 2  # of the columns that spread each task's time over the bars
        last = first + len(self.bars) - 1
        titles = [f"{station} {place}".strip() for station, place in self.bars]
        self.book.put(self.tasks, _SHARES, first, "For the chart")
        for column, title in enumerate(titles, first):
            self.book.put(self.tasks, _HEADER, column, title, self.book.bold)
        categories = [self.tasks.name, _HEADER, first, _HEADER, last]
        if len(self.steps) > MOST_SERIES:
            means = [sum(step.mean for place, step in self.steps if place == bar) for bar in self.bars]
            series = [Series("Mean load", means, style.WORK)]
            values = [self.loads.name, _FIRST, self.mean, _HEADER + len(self.bars), self.mean]
            source = Source(categories, [[self.loads.name, _HEADER, self.mean]], [values])
        else:
            rows = range(_FIRST, _FIRST + len(self.steps))
            series = [self._spread(row, first, *step) for row, step in zip(rows, self.steps)]
            names: list[Any] = [
                [self.tasks.name, row, 1 if step.task.name else 0] for row, (_, step) in zip(rows, self.steps)
            ]
            source = Source(categories, names, [[self.tasks.name, row, first, row, last] for row in rows])
        value_title = style.in_unit("Mean load", self.result.line)
        if self.cycle:
            value_title += "; dashed: the plan's cycle"
        sideways = len(self.bars) > _UPRIGHT
        plot = Plot("stacked", titles, series, "Station", value_title, sideways, self.cycle, key={})
        plot = replace(plot, top=_ROOM_TO_GROW * plot.highest)
        chart = new_chart(self.book.workbook, plot, "Station loads (Yamazumi chart)", source)
        self.loads.fit_to_pages(1, 1)
        self.loads.insert_chart(_FIRST + len(self.bars) + 1, 0, chart)

    def _spread(self, row: int, first: int, own: Bar, step: Step) -> Series:
        """A task's time in the column of its station, and zero in the others."""
        mean = xl_rowcol_to_cell(row, self.mean, col_abs=True)
        for index, bar in enumerate(self.bars):
            pairs = [(_STATION, 0), (_PLACE, 2)] if bar[1] else [(_STATION, 0)]
            tests = [
                f"({xl_rowcol_to_cell(row, here, col_abs=True)}='{self.loads.name}'!"
                f"{xl_rowcol_to_cell(_FIRST + index, there, True, True)})"
                for here, there in pairs
            ]
            value = step.mean if bar == own else 0
            self.tasks.write_formula(row, first + index, f"={'*'.join(tests)}*{mean}", self.time, value)
        name = f"{step.task.id} {step.task.name}".strip()
        values = [step.mean if bar == own else None for bar in self.bars]
        return Series(name, values, style.SPECIAL if own[1] == "PHEV" else style.WORK, [name])
