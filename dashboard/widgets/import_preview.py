"""What stands beside a file's sheet: the ways to correct its reading, and the tasks or the changes that result."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.state import visit
from dashboard.widgets.sheet_grid import shown_grid
from dashboard.widgets.showing import showing
from dashboard.workspace.imports import Import
from dashboard.workspace.updating import Update
from mmal_core import InputError, Line
from mmal_core.exact import listing
from mmal_core.files.columns import headers
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.tables import to_tables

_ENCODINGS = {
    "": "Automatic",
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_DECIMAL_MARKS = {"": "Automatic", ".": "Point: 1.5", ",": "Comma: 1,5"}
_ROW_HEIGHT, _TABLE_HEIGHT, _MOST_CHANGES = 26, 352, 2000
_KINDS_OF_CHANGE = {"changed": "Changed", "added": "Added", "removed": "Removed", "kept": "Kept"}


def corrections_bar(opened: Import) -> None:
    understood, given, grid = opened.reading.understood, opened.corrections, shown_grid(opened)
    region = understood.roles.region if understood.roles else None

    def select(text: str) -> None:
        try:
            opened.select(text.strip().upper() or None)
        except InputError as error:
            visit().notices.append(str(error))

    if len(understood.grids) > 1:
        names = [own.name for own in understood.grids]
        showing(st.selectbox, "correct_sheet", grid.name, opened.show_sheet, "Sheet", names, width=190)
    cells = given.range or (grid.range_of(region.span) if region else "")
    showing(st.text_input, "correct_range", cells, select, "Range", width=120, placeholder="B3:F40")
    showing(st.toggle, "correct_turn", grid.is_turned, opened.turn, "Tasks across the columns")
    with st.popover("More"):
        found = region.layout.header_row if region else None
        row = given.header_row or (0 if found is None else found + 1)
        showing(st.number_input, "correct_header", row, opened.set_header_row, f"Header {grid.row_word} (0: none)", 0)
        _choice("Decimal mark", given.decimal, _DECIMAL_MARKS, lambda new: opened.correct(replace(given, decimal=new)))
        if grid.separator:
            _choice("Encoding", given.encoding, _ENCODINGS, lambda new: opened.correct(replace(given, encoding=new)))
    st.button(
        "Reset",
        on_click=opened.correct,
        args=(Corrections(),),
        disabled=given == Corrections(),
        help="Drop all corrections",
    )


def _choice(label: str, value: str | None, names: dict[str, str], changed: Callable[[str | None], None]) -> None:
    showing(
        st.selectbox,
        f"correct_{label}",
        value or "",
        lambda new: changed(new or None),
        label,
        list(names),
        format_func=names.get,
    )


def _table(columns: dict[str, list]) -> None:
    rows = len(next(iter(columns.values())))
    height = min(_TABLE_HEIGHT, 38 + _ROW_HEIGHT * rows)
    st.dataframe(columns, hide_index=True, height=height, row_height=_ROW_HEIGHT)


def tasks_table(line: Line) -> None:
    tables = to_tables(line)
    titles = headers(tables, "tasks")
    if len(line.models) == 1:
        titles["times.0"] = f"Time ({line.time_unit})" if line.time_unit else "Time"
    predecessors = defaultdict(list)
    for arc in line.precedence:
        predecessors[arc.after].append(arc.before)
    columns = {}
    for key, title in titles.items():
        columns[title] = [row.get(key, "") for row in tables["tasks"]]
        if key == f"times.{len(line.models) - 1}":
            columns["Predecessors"] = [listing(dict.fromkeys(predecessors[task.id]), 12) for task in line.tasks]
    _table({title: cells for title, cells in columns.items() if any(cells)})


def changes_table(update: Update) -> None:
    counts = Counter(change.what for change in update.changes)
    news = [f"{counts[what]:,} {what}" for what in ("changed", "added", "removed") if counts[what]]
    kept = f" {counts['kept']:,} kept as set in mmal." if counts["kept"] else ""
    st.markdown(f"**{listing(news)}.**{kept}" if news else f"**The file changes nothing.**{kept}")
    order = list(_KINDS_OF_CHANGE)
    changes = sorted(update.changes, key=lambda change: order.index(change.what))[:_MOST_CHANGES]
    if changes:
        _table(
            {
                "Change": [_KINDS_OF_CHANGE[change.what] for change in changes],
                "Of": [f"{change.table.removesuffix('s')} {change.row}".strip() for change in changes],
                "Detail": [_detail(change.column, change.before, change.after, change.what) for change in changes],
            }
        )


def _detail(column: str, before: str, after: str, what: str) -> str:
    value = f"{before or 'none'} → {after or 'none'}" if what == "changed" else after
    return f"{column}: {value}" if column else value
