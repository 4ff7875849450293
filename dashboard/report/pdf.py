"""A report as PDF, set by Typst, which shapes any script that an installed font covers."""

import json
import tempfile
from pathlib import Path
from typing import Any

import typst

from dashboard.charts.export import size_of
from dashboard.report.content import Block, Section, Table
from mmal_core.exact import ceil_div

_MOST_COLUMNS = 9
_LANES = 5


def _table(block: Table) -> dict[str, Any]:
    """A wide table is cut into several that repeat its first column; a long, narrow one runs in lanes."""
    width = len(block.grid[0])
    header, *rows = [[*map(str, cells), *[""] * (width - len(cells))] for cells in block.grid]
    narrow = width == 2 and all(len("".join(cells)) < 16 for cells in rows)
    if narrow and len(rows) > 20:
        length = ceil_div(len(rows), _LANES)
        return {
            "lanes": _LANES,
            "tables": [[header, *rows[first : first + length]] for first in range(0, len(rows), length)],
        }
    starts = range(1, max(width, 2), _MOST_COLUMNS - 1)
    return {
        "lanes": 1,
        "tables": [[[cells[0], *cells[at : at + _MOST_COLUMNS - 1]] for cells in (header, *rows)] for at in starts],
    }


def to_pdf(title: str, sections: list[Section]) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def part(block: Block) -> dict[str, Any]:
            if isinstance(block, str):
                return {"kind": "text", "text": block}
            if isinstance(block, Table):
                return {"kind": "table", "title": block.title, **_table(block)}
            (file := folder / f"{id(block)}.svg").write_bytes(block.svg)
            return {"kind": "picture", "file": file.name, **dict(zip(("width", "height"), size_of(block.svg.decode())))}

        parts = [{"title": section.title, "blocks": list(map(part, section.blocks))} for section in sections]
        (folder / "report.json").write_text(json.dumps({"title": title, "sections": parts}))
        (folder / "report.typ").write_bytes(Path(__file__).with_name("report.typ").read_bytes())
        return typst.compile(str(folder / "report.typ"), root=name)
