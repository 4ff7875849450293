"""A report as an Excel workbook, with a sheet for each section."""

import io

from dashboard.charts.export import size_of
from dashboard.report.content import Picture, Section, Table
from mmal_core.files.excel import new_book

_PPI = 120
_ROW_PIXELS = 20


def to_workbook(title: str, sections: list[Section]) -> bytes:
    with new_book(content := io.BytesIO()) as book:
        book.workbook.set_properties({"title": title})
        for section in sections:
            sheet = book.sheet(section.short_title)
            row = 2
            book.put(sheet, 0, 0, section.title, book.title)
            for block in section.blocks:
                if isinstance(block, Table):
                    book.put(sheet, row + 1, 0, block.title, book.title)
                    row = book.table(sheet, block.grid, row + 2)
                elif isinstance(block, Picture):
                    image = {
                        "image_data": io.BytesIO(block.png(_PPI)),
                        "description": block.title,
                        "x_scale": 0.75,
                        "y_scale": 0.75,
                    }
                    sheet.insert_image(row + 1, 0, "chart.png", image)
                    row += 2 + round(size_of(block.svg.decode())[1] / _ROW_PIXELS)
                else:
                    book.put(sheet, row, 0, block)
                    row += 1
            sheet.fit_to_pages(1, 0)
    return content.getvalue()
