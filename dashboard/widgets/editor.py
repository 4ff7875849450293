"""The line's tables, editable.

An editor reports its changes relative to the rows that it was given, and loses quick edits if those rows change under
it. So it keeps them, and starts anew, under a new key, only when something else has changed its table.
"""

import secrets
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import pandas as pd
import streamlit as st

from dashboard.state import Visit, visit
from dashboard.widgets.showing import showing
from dashboard.workspace import edits
from mmal_core.files.cells import as_flag, as_text
from mmal_core.files.columns import FLAGS, HEADERS, Row, is_blank, shown_headers
from mmal_core.parts import RESTRICTION_KINDS, SIDES, WORK_TYPES

HINTS = {
    "tasks": "A time column for each model; leave it empty where a model does not need the task.",
    "models": "Demand is in any unit: only the proportions count. Tick PHEV for plug-in hybrids.",
    "precedence": "“Before” is done before “After”. Name models only if the arc does not hold for all.",
    "equipment": "List the tasks that each kind can do. Give one cost, or one per station (the last repeats).",
    "restrictions": "Tasks “together” share a station, “apart” share none, and “stations” keep to those listed.",
    "station_names": "Stations count from 1. Without a number, a row names the next station.",
    "station_limits": "Each row gives the Tasks table a column for how much a task uses. "
    "Give one limit, one per station (the last repeats), or none yet.",
    "options": "The take rate is the share of units with the option: 0.3 or 30%, or by model as in “A: 0.3, B: 1”. "
    "Name the option beside its tasks in the Tasks table.",
    "orders": "A row for each unit of the day, in today's order, with its options apart by commas.",
    "spacing": "For at most 1 sunroof in any 3 units in a row, enter Sunroof, 1 and 3.",
    "workers": "At an efficiency of 0.9, or 90%, a task takes its time ÷ 0.9. "
    "Own times replace that: “7: 41, 8: 35” for tasks 7 and 8.",
}
_GIVEN_BY_ORDERS = {"models": "the demand", "options": "the take rates"}
_CHOICES = {"side": SIDES, "kind": RESTRICTION_KINDS, "work_type": WORK_TYPES}
_TALL = 400  # pixels
_SHORT = 290
_ROWS_OF_SHORT = 6
_HELP = {
    "station": "Where the task is done today. The Balance page compares this with the optimum.",
    "deviation": "The standard deviation of the task's time, for the stress test.",
    "duplication_cost": "The cost of doing the task at one more station, on the Conveyor page.",
    "speedups": "How many times faster crews of 1, 2, 3 work, as in 1, 1.8, 2.4. Empty: in proportion to the crew.",
    "side": "For two-sided lines. Empty means either.",
    "max_in_line": "The most units of this model in the line at once, on the Task assignment page. Empty: no limit.",
    "zone": "A mounting position or machine type. Tasks of different zones never share a station. Empty: any station.",
    "option": "One from the Options table: only units that have it need the task. Empty: all units.",
    "work_type": "For charts and figures only.",
    "weight": "How much a unit too many counts against the other rules. Empty: 1.",
    "efficiency": "One figure, or one per task as in “7: 90%, 8: 120%”. Empty: 100%.",
    "times": "Each task's id, a colon, and this worker's time for it.",
    "cannot": "The ids of tasks, apart by commas.",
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


def _sheet(here: Visit, table: str, features: Collection[str]) -> _Sheet:
    rows = here.document.tables[table]
    columns = shown_headers(here.document.tables, table, features)
    sheet = here.memory.get(f"sheet {table}")
    is_current = sheet and sheet.key in st.session_state and sheet.produced == rows and sheet.columns == columns
    if not is_current:
        frame = pd.DataFrame({_field(key): _cells(rows, key) for key in columns})
        here.memory[f"sheet {table}"] = _Sheet(rows, columns, frame, rows)
    return here.memory[f"sheet {table}"]


def _cells(rows: list[Row], key: str) -> Any:
    if key in FLAGS:
        return pd.array([as_flag(row.get(key)) is True for row in rows], dtype=bool)
    return pd.array([as_text(row.get(key)) or None for row in rows], dtype="string")


def _column(table: str, key: str, title: str) -> Any:
    explanation = None if table == "station_names" else _HELP.get(key)  # its station is not a task's
    if key in FLAGS:
        return st.column_config.CheckboxColumn(title, default=False)
    if key in _CHOICES:
        return st.column_config.SelectboxColumn(title, options=_CHOICES[key], help=explanation)
    # Numbers are text too, so that a mistyped one stays and is named.
    width: Literal["medium"] | None = "medium" if key == "name" else None
    return st.column_config.TextColumn(title, help=explanation, width=width, pinned=(table, key) == ("tasks", "id"))


def _hint(here: Visit, table: str) -> str:
    sentences = [HINTS[table]]
    has_orders = not all(map(is_blank, here.document.tables["orders"]))
    if has_orders and table in _GIVEN_BY_ORDERS:
        sentences.append(f"The line's orders give {_GIVEN_BY_ORDERS[table]}, unless you set a mix or a PHEV share.")
    return " ".join([*sentences, "Paste cells from Excel with Ctrl+V; tick a row at its left edge to delete it."])


def table_editor(table: str, features: Collection[str]) -> None:
    """`features` are the plant's columns to show."""
    here = visit()
    sheet = _sheet(here, table, features)

    def changed() -> None:
        keys = {_field(key): key for key in sheet.columns}
        rows = edits.edited_rows(sheet.base, st.session_state[sheet.key], keys)
        here.memory.pop("loop", None)
        spread = edits.spilled(rows, list(sheet.columns))
        here.edit(edits.with_rows(here.document.tables, table, spread))
        sheet.produced = here.document.tables[table] if spread == rows else []

    st.caption(_hint(here, table))
    st.data_editor(
        sheet.frame,
        key=sheet.key,
        on_change=changed,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=_TALL if table == "tasks" or len(sheet.base) > _ROWS_OF_SHORT else _SHORT,
        column_config={_field(key): _column(table, key, title) for key, title in sheet.columns.items()},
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
