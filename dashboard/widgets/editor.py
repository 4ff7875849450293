"""The line's tables, editable.

An editor reports its changes relative to the rows that it was given, and loses quick edits if those rows change under
it. So it keeps them, and starts anew, under a new key, only when something else has changed its table.
"""

import secrets
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.state import Visit, visit
from dashboard.widgets.showing import showing
from dashboard.workspace import edits
from mmal_core.files.cells import as_flag, as_text
from mmal_core.files.columns import HEADERS, Row, headers
from mmal_core.parts import RESTRICTION_KINDS, SIDES

HINTS = {
    "tasks": "A time column for each model; leave it empty where a model does not need the task.",
    "models": "Demand is in any unit: only the proportions count. Tick PHEV for plug-in hybrids.",
    "precedence": "“Before” is done before “After”. Name models only if the arc does not hold for all.",
    "equipment": "List the tasks that each kind can do. Give one cost, or one per station (the last repeats).",
    "restrictions": "Tasks “together” share a station, “apart” share none, and “stations” keep to those listed.",
}
_HELP = {
    "station": "Where the task is done today. The Balance page compares this with the optimum.",
    "deviation": "The standard deviation of the task's time, for the stress test.",
    "duplication_cost": "The cost of doing the task at one more station, on the Conveyor page.",
    "speedups": "How many times faster crews of 1, 2, 3 work, as in 1, 1.8, 2.4. Empty: in proportion to the crew.",
    "side": "For two-sided lines. Empty means either.",
    "max_in_line": "The most units of this model in the line at once, on the Task assignment page. Empty: no limit.",
}


@dataclass
class _Sheet:
    base: list[Row]
    columns: dict[str, str]
    frame: pd.DataFrame
    produced: list[Row]
    key: str = field(default_factory=lambda: f"sheet_{secrets.token_hex(4)}")


def _field(column: str) -> str:
    return column.replace(".", "_")


def _sheet(here: Visit, table: str) -> _Sheet:
    rows, columns = here.document.tables[table], headers(here.document.tables, table)
    sheet = here.memory.get(f"sheet {table}")
    if not sheet or sheet.key not in st.session_state or sheet.produced != rows or sheet.columns != columns:
        cells = {
            _field(key): pd.array([as_flag(row.get(key)) is True for row in rows], dtype=bool)
            if key == "phev"
            else pd.array([as_text(row.get(key)) or None for row in rows], dtype="string")
            for key in columns
        }
        sheet = here.memory[f"sheet {table}"] = _Sheet(rows, columns, pd.DataFrame(cells), rows)
    return sheet


def _column(key: str, title: str) -> Any:
    if key == "phev":
        return st.column_config.CheckboxColumn(title, default=False)
    if key in ("side", "kind"):
        return st.column_config.SelectboxColumn(
            title, options=SIDES if key == "side" else RESTRICTION_KINDS, help=_HELP.get(key)
        )
    # Numbers are text too, so that a mistyped one stays and is named.
    return st.column_config.TextColumn(title, help=_HELP.get(key), width="medium" if key == "name" else None)


def table_editor(table: str) -> None:
    here = visit()
    sheet = _sheet(here, table)

    def changed() -> None:
        keys = {_field(key): key for key in sheet.columns}
        rows = edits.edited_rows(sheet.base, st.session_state[sheet.key], keys)
        here.memory.pop("loop", None)
        spread = edits.spilled(rows, list(sheet.columns))
        here.edit(edits.with_rows(here.document.tables, table, spread))
        sheet.produced = here.document.tables[table] if spread == rows else []

    st.caption(f"{HINTS[table]} Paste cells from Excel with Ctrl+V; tick a row at its left edge to delete it.")
    st.data_editor(
        sheet.frame,
        key=sheet.key,
        on_change=changed,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=400 if table == "tasks" or len(sheet.base) > 6 else 290,
        column_config={_field(key): _column(key, title) for key, title in sheet.columns.items()},
    )


def details_editor() -> None:
    here = visit()

    def changed(column: str, text: str) -> None:
        tables = here.document.tables
        here.edit(tables | {"line": [tables["line"][0] | {column: text}]})

    columns = st.columns([3, 2, 2, 2])
    for place, (column, title) in zip([*columns, st.container()], HEADERS["line"].items()):
        value = as_text(here.document.tables["line"][0].get(column))
        showing(place.text_input, f"detail_{column}", value, partial(changed, column), title, help=_HELP.get(column))
