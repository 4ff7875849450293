"""Changes to a line's tables that reach beyond one cell. Each returns new tables."""

import secrets
from collections.abc import Mapping
from typing import Any

from mmal_core import Arc, InputError
from mmal_core.files.cells import as_text, join_names, split_names
from mmal_core.files.tables import Row, Tables, time_columns
from mmal_core.precedence import Loop, find_loop

_NAME_COLUMN = {"tasks": "id", "models": "name"}
_MENTIONS = {"tasks": ("equipment", "restrictions"), "models": ("precedence",)}


class LoopRefused(InputError):
    def __init__(self, before: str, after: str, loop: Loop) -> None:
        super().__init__(f"The arc {before} → {after} is not added: it would close the loop {loop}.")
        self.loop = loop


def edited_rows(base: list[Row], edits: Mapping[str, Any], keys: Mapping[str, str]) -> list[Row]:
    """The rows after a table editor's changes, which are all relative to `base`. `keys` translates its columns."""

    def cells(row: Row) -> Row:
        return {keys[name]: cell for name, cell in row.items() if name in keys}

    changed, deleted = {int(index): row for index, row in edits["edited_rows"].items()}, set(edits["deleted_rows"])
    kept = [row | cells(changed.get(index, {})) for index, row in enumerate(base) if index not in deleted]
    return kept + [cells(row) for row in edits["added_rows"]]


def spilled(rows: list[Row], columns: list[str]) -> list[Row]:
    """A block of cells that was pasted into one open cell runs on into its neighbours."""
    blocks = [(n, key, cell) for n, row in enumerate(rows) for key, cell in row.items() if "\t" in as_text(cell)]
    rows = list(rows)
    for first, key, block in blocks:
        for number, text in enumerate(block.splitlines(), first):
            rows += [{}] * (number == len(rows))
            rows[number] = rows[number] | dict(zip(columns[columns.index(key) :], text.split("\t")))
    return rows


def with_rows(tables: Tables, table: str, rows: list[Row]) -> Tables:
    """Replace a table. Whatever names a renamed or deleted task or model follows suit."""
    former = tables[table]
    if table == "models":
        rows = _keyed(rows, former)
    tables = tables | {table: rows}
    if table not in _NAME_COLUMN:
        return tables
    old, new = ([as_text(row.get(_NAME_COLUMN[table])) for row in own] for own in (former, rows))
    gone, fresh = set(old) - set(new) - {""}, set(new) - set(old) - {""}
    if len(new) < len(old):
        return _renamed(tables, table, dict.fromkeys(gone, ""), set(old))
    return _renamed(tables, table, {a: b for a, b in zip(old, new) if a in gone and b in fresh}, set(old))


def _keyed(models: list[Row], former: list[Row]) -> list[Row]:
    """An editor reports an added model without its key each time, so it is matched by name, or else by place."""
    taken = {row.get("key") for row in models}
    free = [row for row in former if row["key"] not in taken]
    keyed = []
    for index, row in enumerate(models):
        if not row.get("key"):
            same = [old for old in free if old.get("name") == row.get("name")]
            same += [old for old in former[index : index + 1] if old in free and len(models) >= len(former)]
            free = [old for old in free if not same or old is not same[0]]
            row = row | {"key": same[0]["key"] if same else secrets.token_hex(3)}
        keyed.append(row)
    return keyed


def _renamed(tables: Tables, kind: str, names: dict[str, str], known: set[str]) -> Tables:
    """A new name of "" deletes."""
    if not names:
        return tables
    tables = dict(tables)
    for table in _MENTIONS[kind]:
        rows = []
        for row in tables[table]:
            before = split_names(row.get(kind), known)
            after = [name for name in (names.get(name, name) for name in before) if name]
            fewest = {"precedence": 1, "equipment": 0}.get(table, 1 if row.get("kind") == "stations" else 2)
            if after == before:
                rows.append(row)
            elif len(after) >= min(fewest, len(before)):
                rows.append(row | {kind: join_names(after)})
        tables[table] = rows
    if kind == "tasks":
        ends = [{end: names[name] for end in ("before", "after") if (name := as_text(row.get(end))) in names}
                for row in tables["precedence"]]  # fmt: skip
        tables["precedence"] = [row | new for row, new in zip(tables["precedence"], ends) if all(new.values())]
    return tables


def arcs_of(tables: Tables) -> list[Arc | None]:
    """By row; None for an unfinished one."""
    models = set(time_columns(tables).values())
    ends = [(as_text(row.get("before")), as_text(row.get("after")), row.get("models")) for row in tables["precedence"]]
    return [Arc(before, after, split_names(own, models)) if before and after else None for before, after, own in ends]


def with_arc(tables: Tables, before: str, after: str, model: str = "") -> Tables:
    arcs, new = [arc for arc in arcs_of(tables) if arc], Arc(before, after, [model] if model else [])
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
