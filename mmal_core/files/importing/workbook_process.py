"""Reads a workbook from standard input and pickles its sheets, or what is too large about it, to standard output.

It runs as a script of its own: a damaged file, or one stray cell in the far corner of a sheet, can make the reading
library ask for more memory than there is, and that ends a process without an exception.

calamine gives the values, but shows an error, and a formula that was never calculated, as an empty cell. Those, and
what is hidden or merged, are looked up in the file itself.
"""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from collections import defaultdict
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Marks = dict[str, list]  # of one sheet: "broken" (row, column, text), "hidden_rows", "hidden_columns", "merged"
_MOST_BYTES = 2 * 2**30
_NO_VALUE = "="
_FORMULA_OR_ERROR = re.compile(
    rb'<(?:\w+:)?c ([^>]*?(?:t="e"[^>]*(?<!/)>|(?<!/)>(?=\s*<(?:\w+:)?f\b)))(.*?)</(?:\w+:)?c>', re.S
)
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^>]*hidden="(?:1|true)"[^>]*)>')


def _attributes(tag: bytes) -> dict[str, str]:
    return dict(re.findall(r'(\w+)="([^"]*)"', tag.decode(errors="replace")))


def _local(element: ElementTree.Element) -> dict[str, str]:
    """The element's tag and attributes, without their namespaces."""
    named = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    return named | {"tag": element.tag.rpartition("}")[2]}


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1


def _xlsx_sheet(xml: bytes, awaits_calculation: bool) -> Marks:
    marks: Marks = defaultdict(list)
    results = {}
    has_formulas = b't="e"' in xml or re.search(rb"<(?:\w+:)?f[ >/]", xml)
    for tag, body in _FORMULA_OR_ERROR.findall(xml) if has_formulas else ():
        cell = _attributes(tag)
        value = re.search(rb"<(?:\w+:)?v\b[^>/]*>([^<]+)", body)
        if "r" not in cell:
            continue
        if cell.get("t") == "e":
            marks["broken"].append((*_position(cell["r"]), value[1].decode() if value else "#N/A"))
        elif value:
            results[cell["r"]] = value[1]
        elif cell.get("t") not in ("str", "inlineStr"):
            marks["broken"].append((*_position(cell["r"]), _NO_VALUE))
    if awaits_calculation and set(results.values()) == {b"0"}:  # some programs write 0 for every formula
        marks["broken"] += [(*_position(address), _NO_VALUE) for address in results]
    for kind, tag in _HIDDEN.findall(xml) if b'hidden="' in xml else ():
        hidden = _attributes(tag)
        if kind == b"col":
            marks["hidden_columns"] += range(int(hidden["min"]) - 1, min(int(hidden["max"]), 2**14))
        elif "r" in hidden:
            marks["hidden_rows"].append(int(hidden["r"]) - 1)
    return marks


def _xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    links = map(_local, ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")))
    parts = {link["Id"]: "xl/" + link["Target"].removeprefix("/").removeprefix("xl/") for link in links}
    elements = [_local(element) for element in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter()]
    awaits_calculation = any(element.get("fullCalcOnLoad") in ("1", "true") for element in elements)
    return {
        sheet["name"]: _xlsx_sheet(archive.read(parts[sheet["id"]]), awaits_calculation)
        for sheet in elements
        if sheet["tag"] == "sheet" and parts.get(sheet["id"]) in archive.namelist()
    }


def _ods_row(element: ElementTree.Element, row: int, marks: Marks) -> None:
    column = 0
    for child in element:
        cell = _local(child)
        shown = "".join(child.itertext()).strip()
        width = int(cell.get("number-columns-repeated", 1))
        if "formula" in cell and (shown.startswith(("#", "Err:")) or "value-type" not in cell):
            is_empty_text = not shown and len(child) > 0
            if not is_empty_text:
                marks["broken"] += [(row, column + step, shown or _NO_VALUE) for step in range(min(width, 2**14))]
        down, across = (int(cell.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            marks["merged"].append(((row, column), (row + down - 1, column + across - 1)))
        column += width


def _ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    found: dict[str, Marks] = {}
    for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}table"):
        marks = found[_local(table).get("name", "")] = defaultdict(list)
        for way in ("row", "column"):
            at = 0
            for element in table.iterfind(f".//{{*}}table-{way}"):
                about = _local(element)
                repeats = int(about.get(f"number-{way}s-repeated", 1))
                if about.get("visibility", "visible") != "visible":
                    marks[f"hidden_{way}s"] += range(at, at + min(repeats, 2**14))
                if way == "row":
                    _ods_row(element, at, marks)
                at += repeats
    return found


def _xls_marks(content: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return {
        sheet.name: {
            "broken": [
                (row, column, xlrd.error_text_from_code.get(cell.value, "#N/A"))
                for row, cells in enumerate(sheet.get_rows())
                for column, cell in enumerate(cells)
                if cell.ctype == xlrd.XL_CELL_ERROR
            ],
            "hidden_rows": [row for row, about in sheet.rowinfo_map.items() if about.hidden],
            "hidden_columns": [column for column, about in sheet.colinfo_map.items() if about.hidden],
        }
        for sheet in book.sheets()
    }


def _marks(content: bytes) -> dict[str, Marks] | None:
    """None if they cannot be looked up."""
    try:
        if not content.startswith(b"PK"):
            return _xls_marks(content)
        archive = zipfile.ZipFile(io.BytesIO(content))
        return _ods_marks(archive) if "content.xml" in archive.namelist() else _xlsx_marks(archive)
    except Exception:  # the values can still be read, and the user is told what could not be checked
        return None


def _sheets(content: bytes, most_sheets: int, most_cells: int) -> list[dict[str, Any]] | tuple[int, int, str]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    listed = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    if len(listed) > most_sheets:
        return len(listed), most_sheets, "sheets"
    sheets: list[dict[str, Any]] = []
    cells = 0
    for about in listed:
        sheet = book.get_sheet_by_name(about.name)
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if cells > most_cells:
            return cells, most_cells, "cells, the empty ones among them included"
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "rows": sheet.to_python(skip_empty_area=False),
                "merged": sheet.merged_cell_ranges or [],
            }
        )
    marks = _marks(content)
    return [sheet | {"unchecked": marks is None} | dict((marks or {}).get(sheet["name"], {})) for sheet in sheets]


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    pickle.dump(_sheets(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])), sys.stdout.buffer)
