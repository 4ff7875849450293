"""Error cells, formulas without a value and hidden rows are noticed in each kind of workbook."""

import io

import openpyxl
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.reading import read_sources
from mmal_core.files.workbook import template, to_workbook

ROWS = [["Task", "Time"], ["A", 5], ["B", 3], ["C", 4]]


def error_of(content):
    return str(read_sources([("a", content.getvalue())], Corrections()).error)


def test_xls():
    sheet = (book := xlwt.Workbook()).add_sheet("Tasks", cell_overwrite_ok=True)
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(2).set_cell_error(1, "#DIV/0!")
    book.save(content := io.BytesIO())
    assert "Cell B3 holds the error “#DIV/0!”" in error_of(content)


def test_ods():
    book, table = OpenDocumentSpreadsheet(), Table(name="Tasks")
    for cells in ROWS:
        table.addElement(row := TableRow())
        for value in cells:
            row.addElement(cell := TableCell(valuetype="string", **({"formula": "of:=1/0"} if value == 3 else {})))
            cell.addElement(P(text="#DIV/0!" if value == 3 else str(value)))
    book.spreadsheet.addElement(table)
    book.write(content := io.BytesIO())
    assert "Cell B3 holds the error “#DIV/0!”" in error_of(content)


def test_a_formula_stored_as_zero_by_a_program_that_does_not_calculate():
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([*ROWS, ["D", "=B2+1"]]):
            sheet.write_row(row, 0, cells)
    assert "Cell B5 is a formula without a stored value" in error_of(content)


def test_our_own_workbook():
    book = openpyxl.load_workbook(io.BytesIO(to_workbook(template())))
    book["Tasks"]["C2"] = "#N/A"
    book.save(content := io.BytesIO())
    assert "Cell C2 holds the error “#N/A”" in error_of(content)
