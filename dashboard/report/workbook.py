"""A report as an Excel workbook, with a sheet for each section."""

import io
import textwrap
from typing import Any

from dashboard.charts.export import picture, size_of
from dashboard.charts.forms import Plot
from dashboard.report.blocks import Block, Figures, Lead, Loads, Picture, Points, Section, Table
from dashboard.report.live_loads import add_loads
from dashboard.report.sheet_charts import Source, height_of, new_chart
from mmal_core.files.excel import Book, new_book

_PPI = 120
_PIXELS_A_POINT = 96 / 72
_ROW_PIXELS = 20
_A4 = 9
_DIAGRAM_MARGIN = 0.3  # inches; so narrow that the diagram prints at nearly its own size
_NOTE_COLUMNS = 8  # that a sentence runs over
_LINE = 140  # letters; a longer sentence goes on in the next row


def to_workbook(title: str, sections: list[Section]) -> bytes:
    with new_book(content := io.BytesIO()) as book:
        book.workbook.set_properties({"title": title})
        writer = _Writer(book)
        for section in sections:
            writer.section(section, title)
        writer.chart_data()
        for sheet in book.workbook.worksheets():
            sheet.set_paper(_A4)
            if not sheet.fit_page:
                sheet.fit_to_pages(1, 0)
    return content.getvalue()


class _Writer:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.lead = book.workbook.add_format({"bold": True, "font_size": 13, "font_color": "#0B4F85"})
        self.strong = book.workbook.add_format({"bold": True, "align": "left"})
        self.sheet: Any = None
        self.row = 0
        self.picture_rows: list[int] = []  # on that sheet
        self.plots: list[tuple[Any, int, str, Plot]] = []  # with the sheet and row where each goes

    def section(self, section: Section, title: str) -> None:
        self.sheet = self.book.sheet(section.short_title)
        self.sheet.hide_gridlines(2)
        self.row = 0
        if section.part == "summary":
            self._line(title, self.book.title)
        self._line(section.title, self.book.title)
        self.row += 1
        if section.part in ("summary", "work-sheets"):
            self.sheet.fit_to_pages(1, 1)
        if section.part == "work-sheets":
            self.sheet.set_landscape()
        self.picture_rows = []
        for block in section.blocks:
            self._block(block)
        if section.part == "diagram":
            self.sheet.set_h_pagebreaks(self.picture_rows[1:])
            self.sheet.set_margins(left=_DIAGRAM_MARGIN, right=_DIAGRAM_MARGIN)

    def _line(self, text: str, look: Any = None) -> None:
        for line in textwrap.wrap(text, _LINE * 3 // 4 if look else _LINE):
            self.book.put(self.sheet, self.row, 0, line, look)
            self.row += 1

    def _block(self, block: Block) -> None:
        match block:
            case str():
                self._line(block)
            case Lead():
                self._line(block.text, self.lead)
            case Points():
                self.row += 1
                self._line(block.title, self.strong)
                for sentence in block.sentences:
                    self._line(sentence)
            case Figures():
                self._line("    ".join(f"{label}: {value}" for label, value in block.values.items()), self.strong)
            case Table():
                self._table(block)
            case Picture():
                self._picture(block)
            case Loads():
                add_loads(self.book, block)

    def _table(self, table: Table) -> None:
        self.row += 1
        self._line(table.title, self.strong)
        self.row = self.book.table(self.sheet, table.grid, self.row)
        for row in range(-table.totals, 0):
            for column, cell in enumerate(table.grid[row]):
                self.book.put(self.sheet, self.row + row, column, cell, self.strong)
        self.row += 1

    def _picture(self, block: Picture) -> None:
        self.row += 1
        self._line(block.sentence)
        if plot := block.plot():
            for meaning, colour in (plot.key or {}).items():
                self.sheet.write_blank(self.row, 0, None, self.book.workbook.add_format({"bg_color": colour}))
                self.book.put(self.sheet, self.row, 1, meaning)
                self.row += 1
            self.plots.append((self.sheet, self.row, block.office_title, plot))
            self.row += 1 + height_of(plot) // _ROW_PIXELS
            return
        for svg in block.svgs():
            image = {"image_data": io.BytesIO(picture(svg, _PPI)), "description": block.title}
            scale = 1 / _PIXELS_A_POINT
            self.picture_rows.append(self.row)
            self.sheet.insert_image(self.row, 0, "chart.png", image | {"x_scale": scale, "y_scale": scale})
            self.row += 2 + round(size_of(svg)[1] / _ROW_PIXELS)

    def chart_data(self) -> None:
        """The last sheet holds the numbers of all the charts that are not drawn from a table of tasks."""
        if not self.plots:
            return
        data = self.book.sheet("Chart data")
        self.book.put(data, 0, 0, "The numbers behind the charts are on this sheet. They are not printed.")
        data.print_area(0, 0, 0, _NOTE_COLUMNS)
        top = 2
        for sheet, row, title, plot in self.plots:
            self.book.put(data, top, 0, f"{title} (on the sheet {sheet.name})", self.book.title)
            header = top + 1
            last = self.book.table(data, plot.grid(), header) - 1
            columns = range(1, len(plot.series) + 1)
            source = Source(
                [data.name, header + 1, 0, last, 0],
                [[data.name, header, column] for column in columns],
                [[data.name, header + 1, column, last, column] for column in columns],
            )
            sheet.insert_chart(row, 0, new_chart(self.book.workbook, plot, title, source))
            top = last + 2
