"""Changes to a line's tables that reach beyond one cell. Each returns new tables."""

import secrets
from collections.abc import Mapping
from typing import Any

from dashboard.workspace.renaming import NAME_COLUMN, names_in, renamed
from mmal_core import Arc, InputError
from mmal_core.files.cells import as_text, join_names, split_names
from mmal_core.files.columns import KEYED, Row, Tables, time_columns
from mmal_core.loops import Loop, find_loop


class LoopRefused(InputError):
    def __init__(self, before: str, after: str, loop: Loop) -> None:
        super().__init__(f"The arc {before} → {after} is not added: it would close the loop {loop}.")
        self.loop = loop


def edited_rows(base: list[Row], edits: Mapping[str, Any], keys: Mapping[str, str]) -> list[Row]:
    """The rows after a table editor's changes, which are all relative to `base`. `keys` translates its columns."""

    def cells(row: Row) -> Row:
        return {keys[name]: cell for name, cell in row.items() if name in keys}

    changed = {int(index): row for index, row in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    kept = [row | cells(changed.get(index, {})) for index, row in enumerate(base) if index not in deleted]
    return kept + [cells(row) for row in edits["added_rows"]]


def spilled(rows: list[Row], columns: list[str]) -> list[Row]:
    """A block of cells that was pasted into one open cell runs on into its neighbours."""
    blocks = [(n, key, cell) for n, row in enumerate(rows) for key, cell in row.items() if "\t" in as_text(cell)]
    rows = list(rows)
    for first, key, block in blocks:
        for number, text in enumerate(block.splitlines(), first):
            if number == len(rows):
                rows.append({})
            rows[number] = rows[number] | dict(zip(columns[columns.index(key) :], text.split("\t")))
    return rows


def with_rows(tables: Tables, table: str, rows: list[Row]) -> Tables:
    """Replace a table. Whatever names a renamed or deleted task, model or option follows suit."""
    former = tables.get(table, [])
    if table in KEYED:
        rows = _keyed(rows, former)
    tables = tables | {table: rows}
    if table not in NAME_COLUMN:
        return tables
    old_names = names_in(former, table)
    new_names = names_in(rows, table)
    gone = set(old_names) - set(new_names) - {""}
    fresh = set(new_names) - set(old_names) - {""}
    if len(rows) < len(former):
        changes = dict.fromkeys(gone, "")
    else:
        changes = {old: new for old, new in zip(old_names, new_names) if old in gone and new in fresh}
    return renamed(tables, table, changes, set(old_names))


def _keyed(rows: list[Row], former: list[Row]) -> list[Row]:
    """An editor reports an added row without its key each time, so it is matched by name, or else by place."""
    taken = {row.get("key") for row in rows}
    free = {old["key"]: old for old in former if old["key"] not in taken}
    none_deleted = len(rows) >= len(former)
    keyed = []
    for index, row in enumerate(rows):
        if not row.get("key"):
            matches = [key for key, old in free.items() if old.get("name") == row.get("name")]
            if none_deleted and index < len(former) and former[index]["key"] in free:
                matches.append(former[index]["key"])
            key = matches[0] if matches else secrets.token_hex(3)
            free.pop(key, None)
            row = row | {"key": key}
        keyed.append(row)
    return keyed


def arcs_of(tables: Tables) -> list[Arc | None]:
    """By row; None for an unfinished one."""
    models = set(time_columns(tables).values())

    def arc_in(row: Row) -> Arc | None:
        before = as_text(row.get("before"))
        after = as_text(row.get("after"))
        return Arc(before, after, split_names(row.get("models"), models)) if before and after else None

    return [arc_in(row) for row in tables["precedence"]]


def with_arc(tables: Tables, before: str, after: str, model: str = "") -> Tables:
    arcs = [arc for arc in arcs_of(tables) if arc]
    new = Arc(before, after, [model] if model else [])
    if new in arcs or Arc(before, after) in arcs:
        return tables
    if loop := find_loop([*arcs, new], list(time_columns(tables).values())):
        raise LoopRefused(before, after, loop)
    row = {"before": before, "after": after, "models": join_names(new.models)}
    return tables | {"precedence": [*tables["precedence"], row]}


def without_arc(tables: Tables, before: str, after: str, model: str = "") -> Tables:
    """With a model, the arc stays for the others."""
    rows = []
    for row, arc in zip(tables["precedence"], arcs_of(tables)):
        if not arc or (arc.before, arc.after) != (before, after):
            rows.append(row)
        elif model and (others := [name for name in arc.models or time_columns(tables).values() if name != model]):
            rows.append(row | {"models": join_names(others)})
    return tables | {"precedence": rows}


def with_stations(tables: Tables, stations: Mapping[str, int]) -> Tables:
    """Make an assignment today's."""
    return tables | {
        "tasks": [row | {"station": as_text(stations.get(as_text(row.get("id"))))} for row in tables["tasks"]]
    }
