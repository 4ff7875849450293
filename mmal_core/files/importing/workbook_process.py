"""Reads a workbook from standard input and pickles its sheets to standard output.

It runs as a script of its own: a damaged file, or one stray cell in the far corner of a sheet, can make the reading
library ask for more memory than there is, and that ends a process without an exception.
"""

import contextlib
import io
import pickle
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_BYTES, _MOST_CELLS = 2 * 2**30, 20_000_000

if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and sheet.end[0] * sheet.end[1] > _MOST_CELLS:
                sys.exit(1)
            sheets.append(
                (about.name, about.visible != SheetVisibleEnum.Visible, sheet.to_python(skip_empty_area=False))
            )
    pickle.dump(sheets, sys.stdout.buffer)
