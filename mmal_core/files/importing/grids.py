"""Files as grids of cells."""

import io
import pickle
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mmal_core import limits
from mmal_core.errors import InputError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    name: str  # of the sheet, or of a text file
    rows: list[list[Any]]
    separator: str = ""  # none in a workbook
    hidden: bool = False

    def place(self, row: int, column: int | None = None, header: str = "") -> str:
        sheet = self.name if self.separator else f"Sheet “{self.name}”"
        where = "" if column is None else f", column {letter(column)}{f' ({header})' * bool(header)}"
        return f"{sheet}, row {row + 1}{where}"


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def check_file_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"{name} is {size / 2**20:.1f} MB; the limit is {limits.FILE_BYTES >> 20} MB.")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def workbook_grids(name: str, content: bytes) -> list[Grid]:
    unreadable = InputError(
        f"{name} cannot be read as a workbook: it is damaged, has a password, or has cells very far out."
    )
    try:
        if content.startswith(_ZIP):
            unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            if unpacked > limits.UNPACKED_BYTES:
                raise InputError(
                    f"{name} unpacks to {unpacked >> 20} MB; the limit is {limits.UNPACKED_BYTES >> 20} MB."
                )
        script = Path(__file__).with_name("workbook_process.py")
        done = subprocess.run(
            [sys.executable, "-P", script], input=content, capture_output=True, timeout=60, check=True
        )
    except InputError:
        raise
    except (zipfile.BadZipFile, subprocess.SubprocessError, ValueError, NotImplementedError, OSError):
        raise unreadable from None
    return [Grid(sheet, rows, hidden=hidden) for sheet, hidden, rows in pickle.loads(done.stdout)]
