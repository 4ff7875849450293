"""A report as PDF, set by Typst, which shapes any script that an installed font covers."""

import json
import tempfile
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Any

import typst

from dashboard.charts import lettering
from dashboard.charts.export import size_of
from dashboard.charts.forms import PAGE
from dashboard.report.blocks import Block, Figures, Lead, Picture, Points, Section, Table
from mmal_core.exact import ceil_div

_WIDTH = 510  # points between the margins
_TEXT = 8.5  # points, in a table
_INSET = 8  # points that a column takes beside its text
_WRAPPED = 110  # points; a longer cell can run over several lines
_GUTTER = 14
_MOST_LANES = 5
_LONG = 24  # rows; a longer table runs in lanes if it is narrow
_ROWS_ON_A_PAGE = 55
_MOST_INPUT_ROWS = 2000

Part = dict[str, Any]


def _widths(texts: list[list[str]]) -> list[float]:
    return [_INSET + max(lettering.width(text, _TEXT, bold=True) for text in cells) for cells in zip(*texts)]


def _table(block: Table, whole: bool) -> Part:
    """A wide table is cut into several that repeat its first column; a long, narrow one runs in lanes."""
    header, *rows = texts = block.texts()
    numeric = block.numeric()
    widths = _widths(texts)
    lanes = min(_MOST_LANES, int((_WIDTH + _GUTTER) / (sum(widths) + _GUTTER)))
    part = {"kind": "table", "title": block.title, "lanes": 1, "half": False}

    def piece(columns: list[int], body: list[list[str]]) -> Part:
        cells = [[row[column] for column in columns] for row in (header, *body)]
        widest = max(range(len(columns)), key=lambda at: widths[columns[at]])
        look = {"numeric": [numeric[column] for column in columns], "widest": widest}
        return {"rows": cells, "totals": block.totals, "shares": list(block.shares), **look}

    every = list(range(len(header)))
    if whole:
        return part | {"tables": [piece(every, rows)]}
    if lanes > 1 and len(rows) > _LONG:
        pages = ceil_div(len(rows), lanes * _ROWS_ON_A_PAGE)
        length = ceil_div(len(rows), lanes * pages)
        pieces = [piece(every, rows[first : first + length]) for first in range(0, len(rows), length)]
        return part | {"lanes": lanes, "tables": pieces}
    needed = [_needed(title, width, cells) for title, width, cells in zip(header, widths, zip(*texts))]
    runs = [[0]]
    for column in every[1:]:
        if sum(needed[each] for each in runs[-1]) + needed[column] > _WIDTH:
            runs.append([0])
        runs[-1].append(column)
    is_small = lanes > 1 and len(header) == 2
    return part | {"half": is_small, "tables": [piece(columns, rows) for columns in runs]}


def _needed(title: str, width: float, cells: tuple[str, ...]) -> float:
    """A column's width if its header is wrapped."""
    longest = max(lettering.width(text, _TEXT, bold=True) for text in ("", *title.split(), *cells[1:]))
    return min(width, _WRAPPED, longest + _INSET)


def _parts(block: Block, section: Section, folder: Path) -> list[Part]:
    match block:
        case str():
            return [{"kind": "text", "text": block}]
        case Lead():
            return [{"kind": "lead", "text": block.text}]
        case Points():
            return [{"kind": "points", "title": block.title, "sentences": list(block.sentences)}]
        case Figures():
            return [{"kind": "figures", "values": list(block.values.items())}]
        case Table() if section.part == "inputs" and len(block.grid) > _MOST_INPUT_ROWS + 1:
            note = (
                f"These are the first {_MOST_INPUT_ROWS:,} of {len(block.grid) - 1:,}. The Excel report has them all."
            )
            start = Table(block.title, block.grid[: _MOST_INPUT_ROWS + 1])
            return [_table(start, whole=False), {"kind": "text", "text": note}]
        case Table():
            return [_table(block, whole=section.part == "work-sheets")]
        case Picture():
            return _pictures(block, folder)
    return []


def _pictures(block: Picture, folder: Path) -> list[Part]:
    parts: list[Part] = []
    for number, svg in enumerate(block.svgs()):
        file = folder / f"{id(block)}-{number}.svg"
        file.write_text(svg, "utf-8")
        width, height = (side * PAGE.points for side in size_of(svg))
        parts.append({"kind": "picture", "file": file.name, "width": width, "height": height, "sentence": ""})
    parts[-1]["sentence"] = block.sentence
    return parts


def _paired(parts: list[Part]) -> list[Part]:
    """Two small tables in a row stand side by side."""
    for first, second in pairwise(parts):
        if first.get("half") and second.get("half"):
            first["beside"] = second | {"half": False}
            second.update(kind="nothing", half=False)
    return parts


def to_pdf(title: str, sections: list[Section]) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        chapters = [
            {"title": section.title, "part": section.part, "listed": section.listed_as}
            | {"blocks": _paired([part for block in section.blocks for part in _parts(block, section, folder)])}
            for section in sections
        ]
        report = {"title": title, "date": date.today().isoformat(), "sections": chapters}
        (folder / "report.json").write_text(json.dumps(report))
        (folder / "report.typ").write_bytes(Path(__file__).with_name("report.typ").read_bytes())
        return typst.compile(str(folder / "report.typ"), root=name)
